// `surface`, `section`, `bend` and `twist`, each of which gives a symbol a meaning by numbers.
#include "model/checker.h"

enum { PATCH_POINTS = 16, MOST_NUMBERS = 3 * PATCH_POINTS * 256 };
// Points along the side of a patch. A surface of many patches has small ones.
enum { FINE_SIDE = 9, COARSE_SIDE = 6, MOST_FINE_PATCHES = 2 };

static Vector bezier(const Vector *points, size_t stride, double t) {
    double s = 1 - t;
    return vector_mix(vector_mix(points[0], s * s * s, points[stride], 3 * s * s * t), 1,
                      vector_mix(points[2 * stride], 3 * s * t * t, points[3 * stride], t * t * t),
                      1);
}

static Vector patch_point(const Vector *controls, double u, double v) {
    Vector rows[4];
    for (size_t i = 0; i < 4; i++)
        rows[i] = bezier(controls + 4 * i, 1, v);
    return bezier(rows, 1, u);
}

// Taken a little inside, since a leaf's edge may shrink to a point.
static Vector patch_normal(const Vector *controls, double u, double v) {
    static const double STEP = 0.01;
    u = clamp(u, 2 * STEP, 1 - 2 * STEP);
    v = clamp(v, 2 * STEP, 1 - 2 * STEP);
    return vector_cross(
        vector_minus(patch_point(controls, u + STEP, v), patch_point(controls, u - STEP, v)),
        vector_minus(patch_point(controls, u, v + STEP), patch_point(controls, u, v - STEP)));
}

static Organ surface_of(Checker *checker, const Vector *controls, size_t patches) {
    size_t side = patches <= MOST_FINE_PATCHES ? FINE_SIDE : COARSE_SIDE,
           count = patches * side * side;
    Vector *points = NEW(checker->job, Vector, 2 * count), *normals = points + count;
    for (size_t i = 0; i < count; i++) {
        const Vector *own = controls + i / (side * side) * PATCH_POINTS;
        size_t row = i / side % side;
        double u = (double)row / (double)(side - 1), v = (double)(i % side) / (double)(side - 1);
        points[i] = patch_point(own, u, v);
        normals[i] = patch_normal(own, u, v);
    }
    return (Organ){.points = points, .normals = normals, .count = count, .side = side};
}

static bool has_right_count(Checker *checker, const Statement *statement) {
    size_t count = statement->values.count;
    if (count > MOST_NUMBERS)
        report_error(checker->job, statement->span, "this has %zu numbers, and the limit is %d",
                     count, MOST_NUMBERS);
    else if (statement->keyword == KEYWORD_SURFACE && count % (3 * (size_t)PATCH_POINTS))
        report_error(checker->job, statement->span,
                     "a surface takes 48 numbers for each patch, but is given %zu\ngive four rows "
                     "of four points, each as x, y, z",
                     count);
    else if (statement->keyword == KEYWORD_SECTION && (count % 2 || count < 4))
        report_error(checker->job, statement->span,
                     "a section takes two or more points, each as x, y, but is given %zu numbers",
                     count);
    else if ((statement->keyword == KEYWORD_BEND && count != 3 && count != 4) ||
             (statement->keyword == KEYWORD_TWIST && count != 3))
        report_error(checker->job, statement->span,
                     "this takes a direction, as x, y, z%s, but is given %zu numbers",
                     statement->keyword == KEYWORD_BEND ? ", and perhaps an angle" : "", count);
    else
        return true;
    return false;
}

static Organ bend_of(Checker *checker, const Statement *statement, Vector *points) {
    points[0] = vector_unit(points[0]);
    if (vector_length(points[0]) == 0)
        report_error(checker->job, statement->span, "0, 0, 0 is no direction");
    if (checker->bends == MOST_BENDS)
        job_fail(checker->job, STATUS_LIMIT, statement->span,
                 "this script has more bends and twists than the limit of %d", MOST_BENDS);
    return (Organ){
        .points = points, .count = 1, .angle = points[1].x * M_PI / 180, .slot = checker->bends++};
}

// The first statement for a name wins, as the using script's comes first.
void declare_organ(Checker *checker, const Statement *statement) {
    Name *name = declare_name(checker, statement->name, statement->span);
    if (!name || !has_right_count(checker, statement))
        return;
    if (name->action != ACTION_NONE && (!name->organ || statement->rank == 0))
        report_error(checker->job, statement->span,
                     "'%.*s' has a meaning already\nchoose another name", QUOTE(statement->name));
    if (name->action != ACTION_NONE)
        return;
    size_t parts = statement->keyword == KEYWORD_SECTION ? 2 : 3,
           count = statement->values.count / parts;
    Vector *points = NEW(checker->job, Vector, count + 1), *point = points;
    for (const Expr *expr = statement->values.first; expr; point++) {
        double numbers[3] = {0, 0, 0};
        for (size_t i = 0; i < parts && expr; i++, expr = expr->next)
            numbers[i] = compile_constant(&checker->compiler, expr, "organ");
        *point = (Vector){numbers[0], numbers[1], numbers[2]};
    }
    Organ *organ = NEW(checker->job, Organ, 1);
    name->organ = organ;
    if (statement->keyword == KEYWORD_SURFACE) {
        *organ = surface_of(checker, points, count / PATCH_POINTS);
        name->action = ACTION_SURFACE;
    } else if (statement->keyword == KEYWORD_SECTION) {
        *organ = (Organ){.points = points,
                         .count = count,
                         .closed = vector_distance(points[0], points[count - 1]) == 0};
        name->action = ACTION_SECTION;
    } else {
        *organ = bend_of(checker, statement, points);
        name->action = statement->keyword == KEYWORD_BEND ? ACTION_BEND : ACTION_TWIST;
    }
}
