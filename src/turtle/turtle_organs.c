// Stems and surfaces become lines and small polygons, so every back end and measure knows them.
#include "turtle/turtle.h"

enum { USUAL_PIECES = 6, MOST_PIECES = 1000 };
// A stem leaves and meets its rings at this many times their distance. It is what makes a quarter
// turn nearly a circle's.
static const double TANGENT = 1.2;

typedef struct {
    Vector at, normal;
} Corner;

static void add_quadrangle(Turtle *turtle, const Corner corners[4]) {
    for (size_t i = 0; i < 4; i++) {
        Mark *mark = turtle_mark(turtle, i < 3 ? MARK_CORNER : MARK_FILL, corners[i].at);
        Vector normal = vector_scale(vector_unit(corners[i].normal), INT8_MAX);
        mark->normal[0] = (int8_t)normal.x;
        mark->normal[1] = (int8_t)normal.y;
        mark->normal[2] = (int8_t)normal.z;
    }
    turtle->in_path = false;
    turtle->drawn++;
}

static Vector in_frame(const Frame *frame, double forward, double left, double up) {
    return vector_mix(vector_mix(frame->forward, forward, frame->left, left), 1, frame->up, up);
}

static Corner placed_corner(const Turtle *turtle, const Organ *surface, size_t index, Vector size) {
    Vector p = surface->points[index], n = surface->normals[index];
    return (Corner){vector_mix(turtle->pose.at, 1,
                               in_frame(&turtle->frame, p.x * size.x, p.y * size.y, p.z * size.z),
                               turtle->pose.step),
                    in_frame(&turtle->frame, n.x * size.y * size.z, n.y * size.x * size.z,
                             n.z * size.x * size.y)};
}

static void draw_surface(Turtle *turtle, const Symbol *symbol, const double *arguments) {
    const Organ *surface = symbol->organ;
    size_t side = surface->side;
    double scale = symbol->arity ? arguments[0] : 1;
    Vector size = symbol->arity == 3 ? (Vector){arguments[0], arguments[1], arguments[2]}
                                     : (Vector){scale, scale, scale};
    size.y *= turtle->pose.mirrored ? -1 : 1;
    for (size_t i = 0; i < surface->count && vector_length(size) > 0; i++) {
        if (i % side == side - 1 || i / side % side == side - 1)
            continue;
        add_quadrangle(turtle, (Corner[]){placed_corner(turtle, surface, i, size),
                                          placed_corner(turtle, surface, i + side, size),
                                          placed_corner(turtle, surface, i + side + 1, size),
                                          placed_corner(turtle, surface, i + 1, size)});
    }
}

// The stem between two rings.
typedef struct {
    const Stem *from, *to;
    double widths[2], slopes[2];
} Stretch;

static Vector axis_at(const Stretch *stretch, double t) {
    Vector a = stretch->from->at, b = stretch->to->at;
    double speed = TANGENT * vector_distance(a, b);
    Vector u = vector_scale(stretch->from->forward, speed),
           v = vector_scale(stretch->to->forward, speed);
    return (Vector){hermite(a.x, u.x, b.x, v.x, t), hermite(a.y, u.y, b.y, v.y, t),
                    hermite(a.z, u.z, b.z, v.z, t)};
}

static double width_at(const Stretch *stretch, double t) {
    return MAX(0, hermite(stretch->widths[0], stretch->slopes[0], stretch->widths[1],
                          stretch->slopes[1], t));
}

static Vector wall_at(const Stretch *stretch, double t, size_t index) {
    static const double NEARBY = 1e-4;
    Vector forward =
        vector_unit(vector_minus(axis_at(stretch, t + NEARBY), axis_at(stretch, t - NEARBY)));
    Vector up = vector_unit(
        vector_cross(forward, vector_mix(stretch->from->left, 1 - t, stretch->to->left, t)));
    Vector point = stretch->to->section->points[index];
    return vector_mix(axis_at(stretch, t), 1,
                      vector_mix(vector_cross(up, forward), point.x, up, point.y),
                      width_at(stretch, t) / 2);
}

static Corner wall_corner(const Stretch *stretch, double t, size_t index) {
    static const double STEP = 0.01;
    const Organ *section = stretch->to->section;
    size_t last = section->count - 1, before = index ? index - 1 : (last - 1) * section->closed,
           after = index + 1;
    if (index == last)
        after = section->closed ? 1 : last;
    double inside = clamp(t, STEP, 1 - STEP);
    return (Corner){wall_at(stretch, t, index),
                    vector_cross(vector_minus(wall_at(stretch, inside, after),
                                              wall_at(stretch, inside, before)),
                                 vector_minus(wall_at(stretch, inside + STEP, index),
                                              wall_at(stretch, inside - STEP, index)))};
}

static void draw_wall(Turtle *turtle, const Stretch *stretch, double from, double to) {
    Corner corners[4] = {[1] = wall_corner(stretch, from, 0), [2] = wall_corner(stretch, to, 0)};
    for (size_t i = 1; i < stretch->to->section->count; i++) {
        corners[0] = corners[1];
        corners[3] = corners[2];
        corners[1] = wall_corner(stretch, from, i);
        corners[2] = wall_corner(stretch, to, i);
        add_quadrangle(turtle, corners);
    }
}

static void draw_piece(Turtle *turtle, const Stretch *stretch, double from, double to) {
    turtle_mark(turtle, MARK_MOVE, axis_at(stretch, from));
    turtle_mark(turtle, MARK_LINE, axis_at(stretch, to))->pen.width = width_at(stretch, from);
    Mark *end = turtle_mark(turtle, MARK_MOVE, axis_at(stretch, to));
    end->pen.width = width_at(stretch, to);
    end->tapers = true;
    turtle->in_path = false;
    turtle->drawn++;
}

// A section needs a width in steps, and has one step if '!' has given none.
static double ring_width(const Turtle *turtle, const Pen *pen) {
    return pen->width * (turtle->stem.section && !pen->fixed_width ? fabs(turtle->pose.step) : 1);
}

static void draw_stretch(Turtle *turtle, const Stem *from, const Stem *to, double pieces) {
    const Pen *first = from->pen.fixed_width == to->pen.fixed_width ? &from->pen : &to->pen;
    Stretch stretch = {from, to, {ring_width(turtle, first), ring_width(turtle, &to->pen)}, {0, 0}};
    double even = stretch.widths[1] - stretch.widths[0];
    stretch.slopes[0] = isnan(from->leaving) ? even : from->leaving;
    stretch.slopes[1] = from->swells ? from->swell[0] : even;
    size_t count = (size_t)clamp(round(pieces), 1, MOST_PIECES);
    // A turtle that comes back to a ring misses it by its rounding.
    if (vector_distance(from->at, to->at) <= 1e-9 * fabs(turtle->pose.step))
        return;
    for (size_t i = 0; i < count; i++)
        (to->section ? draw_wall : draw_piece)(turtle, &stretch, (double)i / (double)count,
                                               (double)(i + 1) / (double)count);
}

void turtle_grow_organ(Turtle *turtle, const Symbol *symbol, const double *arguments) {
    Stem *stem = &turtle->stem;
    if (symbol->action == ACTION_SURFACE) {
        draw_surface(turtle, symbol, arguments);
    } else if (symbol->action == ACTION_SECTION) {
        stem->section = symbol->organ;
    } else if (symbol->action == ACTION_SWELL) {
        for (size_t i = 0; i < 2; i++)
            stem->swell[i] =
                arguments[i] * fabs(turtle->pose.step) * turtle->program->settings.width_unit;
        stem->swells = true;
    } else {
        Stem ring = {.started = true,
                     .at = turtle->pose.at,
                     .forward = turtle->frame.forward,
                     .left = turtle->frame.left,
                     .pen = turtle->pose.pen,
                     .leaving = stem->swells ? stem->swell[1] : NAN,
                     .section = stem->section};
        if (symbol->action == ACTION_RING && stem->started)
            draw_stretch(turtle, stem, &ring, symbol->arity ? arguments[0] : USUAL_PIECES);
        *stem = ring;
    }
}
