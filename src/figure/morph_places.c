// Finds a morph's motion, follows rounded corners, and pairs the corners of polygons.
#include "figure/morph_places.h"

// A figure counts as turning as a whole if its points agree this well on the angle, from 0 to 1.
static const double LEAST_AGREEMENT = 0.9;
// A turn of fewer degrees than this does no harm, and allowing for it would make the figure rock.
static const double LEAST_TURN = 20;

// A corner is straight, and two lines meet, if they miss by less than this share of their lengths.
static const double ROUNDING = 1e-9;

// The growth and the turn are those that best take the ends of the old elements to their new
// places, by least squares about the origin. New points do not count, so a stem that only adds to
// its tip is not taken to be growing as a whole.
Motion motion_of(const Tweens *tweens, double fraction, bool is_flat) {
    double early_squares = 0, late_squares = 0;
    Point products = {0, 0};
    EACH (tween, *tweens) {
        if (tween->early.is_point || tween->late.is_point || tween->early.end != 1)
            continue;
        Vector a = tween->early.element->to, b = tween->late.element->to;
        early_squares += vector_dot(a, a);
        late_squares += vector_dot(b, b);
        products = point_add(products, point_times((Point){a.x, -a.y}, (Point){b.x, b.y}));
    }
    double growth = 1, degrees = 0;
    if (isnormal(early_squares) && isnormal(late_squares)) {
        growth = sqrt(late_squares) / sqrt(early_squares);
        if (is_flat && point_length(products) > LEAST_AGREEMENT * growth * early_squares)
            degrees = atan2(products.y, products.x) * 180 / M_PI;
    }
    if (fabs(degrees) < LEAST_TURN)
        degrees = 0;
    return (Motion){.progress = fraction / (fraction + growth * (1 - fraction)),
                    .early_turn = direction_of(degrees * fraction),
                    .late_turn = direction_of(degrees * (fraction - 1))};
}

static Vector turned(Vector v, Point turn) {
    Point in_plane = point_times((Point){v.x, v.y}, turn);
    return (Vector){in_plane.x, in_plane.y, v.z};
}

Vector motion_apply(const Motion *motion, Vector early, Vector late) {
    return vector_mix(turned(early, motion->early_turn), 1 - motion->progress,
                      turned(late, motion->late_turn), motion->progress);
}

static Vector on_line(const Element *line, double share) {
    return vector_mix(line->from, 1 - share, line->to, share);
}

// As in filter_round.c, a corner is rounded where a line follows another in the same branch.
static bool is_round_corner(const Element *in, const Element *out) {
    Vector first = vector_minus(in->to, in->from), second = vector_minus(out->to, out->from);
    double lengths = vector_length(first) * vector_length(second);
    bool are_lines = in->verb == MARK_LINE && out->verb == MARK_LINE;
    bool are_joined = in->pen.depth == out->pen.depth &&
                      vector_distance(in->to, out->from) <= ROUNDING * vector_length(first);
    return are_lines && are_joined &&
           vector_length(vector_cross(first, second)) > ROUNDING * lengths;
}

static Vector on_parabola(const Element *in, const Element *out, double round, double t) {
    return vector_mix(vector_mix(on_line(in, 1 - round), 1 - t, in->to, t), 1 - t,
                      vector_mix(in->to, 1 - t, on_line(out, round), t), t);
}

// Rounding the blended lines would not do, since those are cut into pieces, some of no length. So
// each end is rounded first. A line then stands for the curve from the middle of one corner to the
// middle of the next. The last line meets the first if the figure is closed.
Vector place_on(const KeyFrame *frame, const TweenEnd *end, double share, double round) {
    const Element *line = end->element;
    if (!line)
        return end->at;
    double s = end->start * (1 - share) + end->end * share;
    const Element *first = frame->elements.items, *last = &LAST(frame->elements);
    const Element *before = line == first ? last : line - 1;
    const Element *after = line == last ? first : line + 1;
    if (s < round && is_round_corner(before, line))
        return on_parabola(before, line, round, (1 + s / round) / 2);
    if (1 - s < round && is_round_corner(line, after))
        return on_parabola(line, after, round, (1 - (1 - s) / round) / 2);
    return on_line(line, s);
}

// A polygon's corners, which are taken in runs. A run is all that one early module set, or all that
// its successor set.
typedef struct {
    const FrameCorner *next, *end;
    const FrameModule *children; // The late frame's modules, or NULL in the early frame.
    FrameCorner last;            // The corner before the next run.
} CornerCursor;

static CornerCursor cursor_on(const KeyFrame *frame, const TweenEnd *end, bool is_late) {
    if (end->is_point)
        return (CornerCursor){.last = {.at = end->at}};
    const FrameCorner *first = frame->corners.items + end->element->first_corner;
    size_t count = end->element->corner_count;
    return (CornerCursor){first, first + count, is_late ? frame->modules.items : NULL,
                          first[count - 1]};
}

// Returns the early module that the corner at this offset belongs to, or UINT32_MAX past the end.
static uint32_t family_of(const CornerCursor *cursor, size_t offset) {
    if (cursor->next == cursor->end || offset >= (size_t)(cursor->end - cursor->next))
        return UINT32_MAX;
    uint32_t module = cursor->next[offset].module;
    return cursor->children ? cursor->children[module].parent : module;
}

static size_t run_length(const CornerCursor *cursor, uint32_t family) {
    size_t length = 0;
    while (family_of(cursor, length) == family)
        length++;
    return length;
}

// Returns corner `index` of `wanted`, from a run of `length`. The extra corners lie on the outline:
// along the run's one edge, or else on top of its corners.
static FrameCorner corner_of_run(const CornerCursor *cursor, size_t length, size_t index,
                                 size_t wanted) {
    if (length == 0 || !cursor->next)
        return cursor->last;
    FrameCorner corner = cursor->next[((index + 1) * length - 1) / wanted];
    double share = (double)(index + 1) / (double)wanted;
    if (length == 1)
        corner.at = vector_mix(cursor->last.at, 1 - share, corner.at, share);
    return corner;
}

static void pass_run(CornerCursor *cursor, size_t length) {
    if (length == 0 || !cursor->next)
        return;
    cursor->last = cursor->next[length - 1];
    cursor->next += length;
}

CornerPairs corner_pairs(const KeyFrame *early, const KeyFrame *late, const Tween *tween) {
    CornerCursor from = cursor_on(early, &tween->early, false);
    CornerCursor to = cursor_on(late, &tween->late, true);
    CornerPairs pairs = {0};
    while (from.next != from.end || to.next != to.end) {
        uint32_t family = MIN(family_of(&from, 0), family_of(&to, 0));
        size_t early_run = run_length(&from, family), late_run = run_length(&to, family);
        size_t wanted = MAX(early_run, late_run);
        for (size_t i = 0; i < wanted; i++)
            PUSH(late->job, pairs,
                 (CornerPair){corner_of_run(&from, early_run, i, wanted),
                              corner_of_run(&to, late_run, i, wanted)});
        pass_run(&from, early_run);
        pass_run(&to, late_run);
    }
    return pairs;
}
