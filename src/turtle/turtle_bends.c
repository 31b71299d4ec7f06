// Turns that depend on a direction in space: tropisms, bends, twists and @aim.
#include "turtle/turtle.h"

// By Rodrigues' formula, about a unit axis.
static Vector turned_about(Vector v, Vector axis, Point turn) {
    Vector swung = vector_mix(v, turn.x, vector_cross(axis, v), turn.y);
    return vector_mix(swung, 1, axis, vector_dot(axis, v) * (1 - turn.x));
}

void turtle_feel_tropism(Turtle *turtle) {
    const double *tropism = turtle->habit.tropism;
    Frame *frame = &turtle->frame;
    Vector torque = vector_cross(frame->forward, (Vector){tropism[0], tropism[1], tropism[2]});
    double strength = sqrt(vector_dot(torque, torque)), angle = tropism[3] * strength;
    if (!(strength > 1e-12) || angle == 0)
        return;
    Vector axis = vector_scale(torque, 1 / strength);
    Point turn = {cos(angle), sin(angle)};
    frame->forward = vector_unit(turned_about(frame->forward, axis, turn));
    frame->up = vector_unit(vector_cross(frame->forward, turned_about(frame->left, axis, turn)));
    frame->left = vector_cross(frame->up, frame->forward);
}

// Turns the first vector towards the second, by the angle with this sine.
static void lean(Vector *from, Vector *towards, double sine) {
    sine = clamp(sine, -1, 1);
    double cosine = sqrt(1 - sine * sine);
    Vector turned = vector_mix(*from, cosine, *towards, sine);
    *towards = vector_mix(*towards, cosine, *from, -sine);
    *from = turned;
}

// The direction at the bend's angle from its own, on the side where the heading is.
static Vector goal_of(const Frame *frame, const Organ *bend) {
    Vector direction = bend->points[0], normal = vector_cross(frame->forward, direction);
    normal = vector_length(normal) > 1e-12 ? vector_unit(normal) : frame->left;
    return vector_mix(direction, cos(bend->angle), vector_cross(direction, normal),
                      sin(bend->angle));
}

static void obey_bend(Turtle *turtle, const Symbol *symbol, const double *arguments) {
    Frame *frame = &turtle->frame;
    double *strength = &turtle->habit.strengths[symbol->organ->slot];
    if (symbol->arity) {
        *strength = arguments[0] + (symbol->arity > 1 ? arguments[1] * *strength : 0);
    } else if (symbol->action == ACTION_TWIST) {
        lean(&frame->up, &frame->left,
             *strength * vector_dot(symbol->organ->points[0], frame->left));
    } else {
        Vector pull = vector_scale(goal_of(frame, symbol->organ), *strength);
        lean(&frame->forward, &frame->up, vector_dot(pull, frame->up));
        lean(&frame->forward, &frame->left, vector_dot(pull, frame->left));
    }
}

// With no up given, the turtle turns the shortest way; and about its up, if it must turn round.
static void aim(Frame *frame, Vector heading, Vector up) {
    if (vector_length(heading) == 0)
        return;
    Vector axis = vector_cross(frame->forward, heading);
    if (!(vector_length(vector_cross(up, heading)) > 1e-12))
        up = vector_length(axis) > 1e-12
                 ? turned_about(frame->up, vector_unit(axis),
                                (Point){vector_dot(frame->forward, heading), vector_length(axis)})
                 : frame->up;
    frame->forward = heading;
    frame->left = vector_unit(vector_cross(up, heading));
    frame->up = vector_cross(heading, frame->left);
}

static Vector unit_of(const double *parts) {
    return vector_unit((Vector){parts[0], parts[1], parts[2]});
}

void turtle_bend(Turtle *turtle, const Symbol *symbol, const double *arguments) {
    double *tropism = turtle->habit.tropism;
    if (symbol->action == ACTION_AIM)
        aim(&turtle->frame, unit_of(arguments),
            symbol->arity > 3 ? unit_of(arguments + 3) : (Vector){0, 0, 0});
    else if (symbol->action == ACTION_TROPISM)
        memcpy(tropism + 4 - symbol->arity, arguments, symbol->arity * sizeof *arguments);
    else
        obey_bend(turtle, symbol, arguments);
}
