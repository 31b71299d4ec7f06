// Sums up how two figures differ, as the one word that programs read in `difference`.
#include "teach/judge.h"
#include "teach/walk.h"

// Only the angles among this many first lines are looked at, which keeps the search quick.
enum { MOST_TURNS = 500 };
// Landmarks are parts of two figures that are likely to correspond even if the figures differ.
enum { LANDMARKS = 4 };
// Rotations that differ by less than this many radians count as the same.
static const double SAME_ROTATION = 1e-3;
// A line must be longer by this share to count as longer, so that rounding does not break a tie.
static const double CLEARLY_LONGER = 1e-6;

static bool follows_on(const Outline *outline, size_t index) {
    return points_meet(outline->drawn.items[index - 1].to, outline->drawn.items[index].from, 1);
}

// Whether the two lift the pen between the same segments. They must have equally many.
static bool have_same_jumps(const Outline *a, const Outline *b) {
    for (size_t i = 1; i < a->drawn.count; i++)
        if (follows_on(a, i) != follows_on(b, i))
            return false;
    return true;
}

// Whether one rotation makes each segment of `a` parallel to the segment of `b` that was drawn at
// the same point in the sequence. As complex numbers, the quotient of two segments is that
// rotation.
static bool run_parallel(const Outline *a, const Outline *b) {
    if (a->drawn.count != b->drawn.count)
        return false;
    Point turn = {0, 0};
    for (size_t i = 0; i < a->drawn.count; i++) {
        Point ratio = point_over(point_minus(a->drawn.items[i].to, a->drawn.items[i].from),
                                 point_minus(b->drawn.items[i].to, b->drawn.items[i].from));
        ratio = point_scale(ratio, 1 / point_length(ratio));
        if (i == 0)
            turn = ratio;
        if (!(point_distance(ratio, turn) < SAME_ROTATION))
            return false;
    }
    return true;
}

// Finds the first segment, the last, the chord from the start to the end, and the longest line.
static void find_landmarks(const Outline *outline, Segment landmarks[LANDMARKS]) {
    Segment first = outline->drawn.items[0];
    Segment last = LAST(outline->drawn);
    Segment longest = first;
    EACH (line, outline->lines) {
        double to_beat = point_distance(longest.from, longest.to) * (1 + CLEARLY_LONGER);
        if (point_distance(line->from, line->to) > to_beat)
            longest = *line;
    }
    landmarks[0] = first;
    landmarks[1] = last;
    landmarks[2] = (Segment){first.from, last.to};
    landmarks[3] = longest;
}

// Whether all of `part` is on `whole`, once its segment `own` is laid on the segment `other`.
static bool lies_on(Job *job, const Walk *part, Segment own, const Walk *whole, Segment other) {
    if (walk_points_meet(part, own.from, own.to) || walk_points_meet(whole, other.from, other.to))
        return false;
    Similarity map = map_between(own, other, false);
    return walk_departure(job, part, &map, whole).line == part->lines.count;
}

// A single line is a part of every figure, which says nothing about it.
static bool is_part_of(Job *job, const Walk *part, const Walk *whole) {
    if (part->lines.count == 0 || part->outline->lines.count == 1)
        return false;
    Segment own[LANDMARKS], others[LANDMARKS];
    find_landmarks(part->outline, own);
    find_landmarks(whole->outline, others);
    for (size_t i = 0; i < LANDMARKS; i++)
        for (size_t k = 0; k < LANDMARKS; k++)
            if (lies_on(job, part, own[i], whole, others[k]) ||
                lies_on(job, part, own[i], whole, (Segment){others[k].to, others[k].from}))
                return true;
    return false;
}

// Returns the angles of the corners, whether they turn left or right.
static Numbers corners_of(Job *job, const Walk *walk) {
    Numbers angles = {0};
    for (size_t i = 1; i < MIN(walk->lines.count, MOST_TURNS); i++) {
        const WalkLine *line = &walk->lines.items[i];
        if (walk_line_follows_on(walk, line))
            PUSH(job, angles,
                 fabs(turn_between(walk_line_direction(line - 1), walk_line_direction(line))));
    }
    return angles;
}

static bool has_other_angle(Job *job, const Walk *answer, const Walk *model) {
    Numbers own = corners_of(job, answer);
    Numbers wanted = corners_of(job, model);
    EACH (angle, own) {
        bool is_wanted = false;
        EACH (other, wanted)
            is_wanted |= fabs(*angle - *other) < SAME_ANGLE;
        if (!is_wanted && wanted.count > 0)
            return true;
    }
    return false;
}

Difference difference_between(Job *job, const Outline *answer, const Outline *model) {
    Similarity mirror;
    if (outlines_match(job, answer, model, true, &mirror))
        return DIFFERENCE_MIRROR;
    if (run_parallel(answer, model) && have_same_jumps(answer, model))
        return DIFFERENCE_PROPORTION;
    Walk own = walk_of(job, answer);
    Walk wanted = walk_of(job, model);
    if (is_part_of(job, &own, &wanted))
        return DIFFERENCE_MISSING;
    if (is_part_of(job, &wanted, &own))
        return DIFFERENCE_EXTRA;
    return has_other_angle(job, &own, &wanted) ? DIFFERENCE_ANGLE : DIFFERENCE_SHAPE;
}
