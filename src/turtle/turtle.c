// Carries out each of the turtle's words. The common ones are in obey(), which is the inner loop of
// most figures, and the rest are in obey_rare_word().
#include "turtle/turtle.h"

#include "base/number.h"
#include "turtle/turtle_parts.h"

// Rounding slowly skews a frame, so it is made orthonormal again after this many rotations.
enum { TURNS_PER_CORRECTION = 64 };

// A '!' without an argument multiplies the width by this.
static const double THINNING = 0.7;

// A heading counts as vertical if the square of its horizontal part is at most this.
static const double VERTICAL_SQUARED = 1e-24;

Turtle turtle_new(Job *job, const Program *program) {
    Turtle turtle = {.job = job,
                     .program = program,
                     .angles = angle_units_new(job, program->settings.angle),
                     .spatial = program->needs == NEEDS_SPACE,
                     .tapers = program->settings.solid && program->kind == KIND_LSYSTEM};
    memcpy(turtle.bending.tropism, program->settings.tropism, sizeof turtle.bending.tropism);
    turtle_reset(&turtle);
    return turtle;
}

void turtle_free(Turtle *turtle) {
    memory_free(turtle->job, turtle->angles);
    memory_free(turtle->job, turtle->saved_poses.items);
    memory_free(turtle->job, turtle->saved_frames.items);
    memory_free(turtle->job, turtle->saved_stems.items);
    memory_free(turtle->job, turtle->saved_bendings.items);
    memory_free(turtle->job, turtle->corners.items);
    memory_free(turtle->job, turtle->polygon_starts.items);
}

void turtle_reset(Turtle *turtle) {
    turtle->pose = (Pose){.step = 1, .pen = PLAIN_PEN};
    turtle->frame = (Frame){.forward = {1, 0, 0}, .left = {0, 1, 0}, .up = {0, 0, 1}};
}

// Unlike vector_unit(), this assumes a vector whose length is neither zero nor extreme.
static Vector unit(Vector v) {
    return vector_scale(v, 1 / sqrt(vector_dot(v, v)));
}

// Rotates two of the frame's vectors, the first towards the second.
static void rotate(Turtle *turtle, Vector *from, Vector *towards, Heading by) {
    Point turn = heading_direction(turtle->angles, by);
    Vector turned = vector_mix(*from, turn.x, *towards, turn.y);
    *towards = vector_mix(*towards, turn.x, *from, -turn.y);
    *from = turned;
    Frame *frame = &turtle->frame;
    frame->turns++;
    if (frame->turns % TURNS_PER_CORRECTION == 0) {
        frame->forward = unit(frame->forward);
        frame->up = unit(vector_cross(frame->forward, frame->left));
        frame->left = vector_cross(frame->up, frame->forward);
    }
}

ALWAYS_INLINE void turn_left(Turtle *turtle, Heading by) {
    if (turtle->spatial)
        rotate(turtle, &turtle->frame.forward, &turtle->frame.left, by);
    else
        turtle->pose.heading = heading_add(turtle->angles, turtle->pose.heading, by);
}

void turtle_take_settings(Turtle *turtle) {
    const Program *program = turtle->program;
    Heading heading = heading_from_degrees(turtle->angles, program->settings.heading);
    turn_left(turtle, heading);
    turtle->pose.second_heading = heading;
    turtle->pose.step = program->settings.step;
    if (program->kind == KIND_LSYSTEM)
        turtle->pose.step *= pow(program->settings.ratio, program->order);
}

// Rolls the turtle until its left vector is horizontal. A turtle that is heading straight up or
// down stays as it is.
static void level(Frame *frame) {
    Vector left = vector_cross((Vector){0, 1, 0}, frame->forward);
    if (vector_dot(left, left) > VERTICAL_SQUARED) {
        frame->left = unit(left);
        frame->up = vector_cross(frame->forward, frame->left);
    }
}

ALWAYS_INLINE void go_to(Turtle *turtle, Vector to, bool draws) {
    Vector from = turtle->pose.at;
    Vector end = turtle->path_end;
    turtle->pose.at = to;
    if (!draws)
        return;
    if (!turtle->in_path || from.x != end.x || from.y != end.y || from.z != end.z)
        turtle_mark(turtle, MARK_MOVE, from);
    turtle_mark(turtle, MARK_LINE, to);
    turtle->in_path = true;
    turtle->path_end = to;
    turtle->path_depth = turtle->pose.pen.depth;
    turtle->drawn++;
}

static void add_corner(Turtle *turtle) {
    if (turtle->polygon_starts.count)
        PUSH(turtle->job, turtle->corners, turtle->pose.at);
}

ALWAYS_INLINE void go_forward(Turtle *turtle, Action action, double steps) {
    Vector direction = turtle->spatial
                           ? turtle->frame.forward
                           : flat(heading_direction(turtle->angles, turtle->pose.heading));
    bool draws = action == ACTION_DRAW || action == ACTION_DRAW_ONLY;
    go_to(turtle, vector_mix(turtle->pose.at, 1, direction, steps * turtle->pose.step), draws);
    // F and f add a corner to an open polygon, and G and g do not.
    if (turtle->polygon_starts.count && (action == ACTION_DRAW || action == ACTION_MOVE))
        add_corner(turtle);
    if (draws && turtle->spatial && turtle->bending.tropism[3] != 0)
        turtle_apply_tropism(turtle);
}

// Returns where to report an unbalanced brace: at `loose`, a word that was seen to have one too
// many, or failing that at the brace's first use.
static Span place_to_blame(const Program *program, Span loose, Action brace) {
    for (size_t i = 0; i < program->symbol_count && !loose.source; i++)
        if (program->symbols[i].action == brace)
            loose = program->symbols[i].first_use;
    return loose;
}

static void close_polygon(Turtle *turtle) {
    if (turtle->polygon_starts.count == 0)
        job_fail(turtle->job, STATUS_ERROR,
                 place_to_blame(turtle->program, turtle->program->loose_close, ACTION_CLOSE),
                 "this '}' closes a polygon that was never opened\nstart the polygon with '{'");
    size_t start = turtle->polygon_starts.items[--turtle->polygon_starts.count];
    size_t end = turtle->corners.count;
    turtle->corners.count = start;
    if (end - start < 3)
        return;
    for (size_t i = start; i < end; i++)
        turtle_mark(turtle, i + 1 < end ? MARK_CORNER : MARK_FILL, turtle->corners.items[i]);
    turtle_end_element(turtle);
}

void turtle_finish(const Turtle *turtle) {
    if (turtle->polygon_starts.count)
        job_fail(turtle->job, STATUS_ERROR,
                 place_to_blame(turtle->program, turtle->program->loose_open, ACTION_OPEN),
                 "a polygon opened here is never closed\nend it with '}'");
}

// An argument gives the diameter in steps. Without one, the dot is as wide as the pen, and a
// relative width counts as a number of steps.
static void draw_dot(Turtle *turtle, const Symbol *symbol, const double *arguments) {
    const Pose *pose = &turtle->pose;
    Mark *dot = turtle_mark(turtle, MARK_DOT, pose->at);
    if (symbol->arity)
        dot->pen.width = fabs(arguments[0] * pose->step);
    else if (!pose->pen.fixed_width)
        dot->pen.width = pose->pen.width * fabs(pose->step);
    dot->pen.fixed_width = true;
    turtle_end_element(turtle);
}

ALWAYS_INLINE void save(Turtle *turtle) {
    if (turtle->saved_poses.count == DEEPEST_BRANCH)
        job_fail(turtle->job, STATUS_TOO_BIG, NOWHERE,
                 "branches are nested more deeply than the limit of %s",
                 number_grouped(DEEPEST_BRANCH).text);
    PUSH(turtle->job, turtle->saved_poses, turtle->pose);
    if (turtle->spatial) {
        PUSH(turtle->job, turtle->saved_frames, turtle->frame);
        if (turtle->program->has_stems)
            PUSH(turtle->job, turtle->saved_stems, turtle->stem);
        if (turtle->program->sets_tropism)
            PUSH(turtle->job, turtle->saved_bendings, turtle->bending);
    }
    turtle->pose.pen.depth++;
}

ALWAYS_INLINE void restore(Turtle *turtle) {
    turtle->pose = turtle->saved_poses.items[--turtle->saved_poses.count];
    if (turtle->spatial) {
        turtle->frame = turtle->saved_frames.items[--turtle->saved_frames.count];
        if (turtle->program->has_stems)
            turtle->stem = turtle->saved_stems.items[--turtle->saved_stems.count];
        if (turtle->program->sets_tropism)
            turtle->bending = turtle->saved_bendings.items[--turtle->saved_bendings.count];
    }
}

// Returns the module's argument as an angle, or the script's angle if it has no argument.
ALWAYS_INLINE Heading angle_of(const Turtle *turtle, const Symbol *symbol, const double *arguments,
                               bool negated) {
    Heading angle = symbol->arity ? heading_from_degrees(turtle->angles, arguments[0])
                                  : turtle->angles->script_angle;
    return negated ? heading_negate(turtle->angles, angle) : angle;
}

// Returns whether the turtle is still where its last line ended, in the same branch.
static bool is_at_end_of_line(const Turtle *turtle) {
    return turtle->in_path && turtle->pose.pen.depth == turtle->path_depth &&
           vector_distance(turtle->pose.at, turtle->path_end) == 0;
}

// The pen is changed in place, as pen_changed() would change it, since this is common in trees.
static void change_width(Turtle *turtle, const Symbol *symbol, const double *arguments) {
    Pose *pose = &turtle->pose;
    Pen *pen = &pose->pen;
    double width_unit = turtle->program->settings.width_unit;
    if (symbol->arity == 0) {
        pen->width *= THINNING;
    } else if (symbol->action == ACTION_WIDTH) {
        pen->width = fabs(arguments[0]) * width_unit * fabs(pose->step);
    } else {
        double before = pen->fixed_width ? pen->width : 0;
        pen->width = MAX(0, before + arguments[0] * width_unit * fabs(pose->step));
    }
    pen->fixed_width |= symbol->arity > 0;
    if (turtle->tapers && is_at_end_of_line(turtle))
        turtle_mark(turtle, MARK_MOVE, pose->at)->tapers = true;
}

static void change_ink(Turtle *turtle, const Symbol *symbol, const double *arguments) {
    Pen change = PLAIN_PEN;
    if (symbol->action == ACTION_COLOUR) {
        change.ink = INK_COLOUR;
        double opacity = symbol->arity > 3 ? arguments[3] : 1;
        change.colour = colour_of(arguments[0], arguments[1], arguments[2], opacity);
    } else {
        // '(n) picks the tint n. A bare ' and @shift(n) move on from the current tint.
        change.ink = INK_PALETTE;
        change.tint = symbol->arity ? arguments[0] : 1;
        change.fixed_tint = symbol->arity && symbol->action == ACTION_TINT;
    }
    turtle->pose.pen = pen_changed(&turtle->pose.pen, &change, 1);
}

static void go_to_point(Turtle *turtle, const Symbol *symbol, const double *arguments) {
    Vector to = {arguments[0], arguments[1], symbol->arity > 2 ? arguments[2] : 0};
    go_to(turtle, to, action_draws_line(symbol->action));
}

static void go_along_second_heading(Turtle *turtle, const Symbol *symbol, const double *arguments) {
    const Pose *pose = &turtle->pose;
    Vector direction = flat(heading_direction(turtle->angles, pose->second_heading));
    double steps = symbol->arity ? arguments[0] : 1;
    go_to(turtle, vector_mix(pose->at, 1, direction, steps * pose->step),
          action_draws_line(symbol->action));
}

// Obeys the words that obey() leaves out to keep the inner loop small. A new word's case goes here.
static void obey_rare_word(Turtle *turtle, const Symbol *symbol, const double *arguments) {
    Pose *pose = &turtle->pose;
    switch (symbol->action) {
    case ACTION_TO:
    case ACTION_AT:
        go_to_point(turtle, symbol, arguments);
        break;
    case ACTION_DRAW2:
    case ACTION_MOVE2:
        go_along_second_heading(turtle, symbol, arguments);
        break;
    case ACTION_TURN2:
        pose->second_heading = heading_add(turtle->angles, pose->second_heading,
                                           angle_of(turtle, symbol, arguments, pose->mirrored));
        break;
    case ACTION_TURN:
        turn_left(turtle, angle_of(turtle, symbol, arguments, false));
        break;
    case ACTION_SCALE:
        pose->step *= arguments[0];
        break;
    case ACTION_MIRROR:
        pose->mirrored = !pose->mirrored;
        break;
    case ACTION_DOT:
        draw_dot(turtle, symbol, arguments);
        break;
    case ACTION_AIM:
        turtle_aim(turtle, symbol, arguments);
        break;
    case ACTION_TROPISM:
        turtle_set_tropism(turtle, symbol, arguments);
        break;
    case ACTION_BEND:
    case ACTION_TWIST:
        turtle_bend(turtle, symbol, arguments);
        break;
    case ACTION_STEM:
    case ACTION_RING:
        turtle_place_ring(turtle, symbol, arguments);
        break;
    case ACTION_SWELL:
        turtle_swell(turtle, arguments);
        break;
    case ACTION_SECTION:
        turtle->stem.section = symbol->organ;
        break;
    case ACTION_SURFACE:
        turtle_draw_surface(turtle, symbol, arguments);
        break;
    default:
        // Cuts and queries are dealt with in rewriting, and @reverse and @flip in generator.c.
        break;
    }
}

ALWAYS_INLINE void obey(Turtle *turtle, const Symbol *symbol, const double *arguments) {
    Action action = symbol->action;
    Frame *frame = &turtle->frame;
    switch (action) {
    case ACTION_NONE:
        break;
    case ACTION_DRAW:
    case ACTION_DRAW_ONLY:
    case ACTION_MOVE:
    case ACTION_MOVE_ONLY:
        go_forward(turtle, action, symbol->arity ? arguments[0] : 1);
        break;
    case ACTION_LEFT:
    case ACTION_RIGHT:
        turn_left(turtle, angle_of(turtle, symbol, arguments,
                                   (action == ACTION_RIGHT) != turtle->pose.mirrored));
        break;
    case ACTION_AROUND:
        turn_left(turtle, turtle->angles->circle / 2);
        break;
    case ACTION_PUSH:
        save(turtle);
        break;
    case ACTION_POP:
        restore(turtle);
        break;
    case ACTION_PITCH_DOWN:
    case ACTION_PITCH_UP:
        rotate(turtle, &frame->forward, &frame->up,
               angle_of(turtle, symbol, arguments, action == ACTION_PITCH_DOWN));
        break;
    case ACTION_ROLL_LEFT:
    case ACTION_ROLL_RIGHT:
        rotate(turtle, &frame->left, &frame->up,
               angle_of(turtle, symbol, arguments, action == ACTION_ROLL_RIGHT));
        break;
    case ACTION_LEVEL:
        level(frame);
        break;
    case ACTION_OPEN:
        PUSH(turtle->job, turtle->polygon_starts, turtle->corners.count);
        break;
    case ACTION_VERTEX:
        add_corner(turtle);
        break;
    case ACTION_CLOSE:
        close_polygon(turtle);
        break;
    case ACTION_WIDTH:
    case ACTION_WIDEN:
        change_width(turtle, symbol, arguments);
        break;
    case ACTION_TINT:
    case ACTION_SHIFT:
    case ACTION_COLOUR:
        change_ink(turtle, symbol, arguments);
        break;
    default:
        obey_rare_word(turtle, symbol, arguments);
    }
}

void turtle_walk(Turtle *turtle, Modules modules) {
    const Symbol *symbols = turtle->program->symbols;
    size_t argument = 0;
    for (size_t i = 0; i < modules.count; i++) {
        const Symbol *symbol = &symbols[modules.symbols[i]];
        obey(turtle, symbol, modules.arguments + argument);
        argument += symbol->arity;
    }
}

void turtle_obey(Turtle *turtle, SymbolId symbol, const double *arguments) {
    turtle_walk(turtle, (Modules){&symbol, arguments, NULL, 1});
    turtle->marks.count = 0;
}

Similarity turtle_place(Turtle *turtle) {
    const Pose *pose = &turtle->pose;
    return (Similarity){{pose->at.x, pose->at.y},
                        point_scale(heading_direction(turtle->angles, pose->heading), pose->step),
                        pose->mirrored};
}

void turtle_follow(Turtle *turtle, const Pose *end) {
    Pose *pose = &turtle->pose;
    Similarity place = turtle_place(turtle);
    pose->at = flat(similarity_apply(&place, (Point){end->at.x, end->at.y}));
    Heading turn = pose->mirrored ? heading_negate(turtle->angles, end->heading) : end->heading;
    turn_left(turtle, turn);
    pose->pen = pen_changed(&pose->pen, &end->pen, fabs(pose->step));
    pose->step *= end->step;
    pose->mirrored = pose->mirrored != end->mirrored;
}
