// Gathers consecutive lines into runs, and writes each run as one stroke.
#include "figure/decimation.h"

// A run may get this share of its line's width from its start. More would show as lost ink.
static const double RUN_SHARE = 0.35;

// This share of a run's breadth is added to its stroke's width, so that the stroke leaves as much
// ink as the segments would. It was measured on the built-in weed.
static const double BREADTH_SHARE = 1.1;

// A stroke is widened in eighths of its width, because the rasteriser needs stamps for each width.
static const double WIDTH_STEPS = 8;

// A run of lines that is being merged into one stroke.
typedef struct {
    Point start, farthest;
    double squared_length; // The square of the distance from `start` to `farthest`.
    double squared_limit;  // The square of the distance that the run may get from `start`.
    // Twice the area of the largest triangle that has been seen between the run's points. Divided
    // by the run's length, this gives its breadth.
    double double_area;
    const Mark *last; // The run's last line, or NULL if there is no run.
} SegmentRun;

ALWAYS_INLINE double pen_width_unit(const Pen *pen, double default_width) {
    return pen->fixed_width ? 1 : default_width;
}

// Writes a run as a move and a line, and returns the position after them. The stroke takes the pen
// of the run's last line, which would have been on top.
ALWAYS_INLINE Mark *put_run(Mark *to, const SegmentRun *run, double default_width) {
    if (!run->last)
        return to;
    Mark *move = &to[0];
    Mark *line = &to[1];
    *line = *run->last;
    *move = *line;
    move->verb = MARK_MOVE;
    move->at = flat(run->start);
    line->at = flat(run->farthest);
    if (run->double_area > 0) {
        double width = line->pen.width * pen_width_unit(&line->pen, default_width);
        double widening = BREADTH_SHARE * run->double_area / (sqrt(run->squared_length) * width);
        int steps = (int)(widening * WIDTH_STEPS + 0.5);
        line->pen.width *= 1 + steps / WIDTH_STEPS;
    }
    return to + 2;
}

ALWAYS_INLINE double square_distance(Point a, Point b) {
    Point gap = point_minus(a, b);
    return point_dot(gap, gap);
}

ALWAYS_INLINE SegmentRun run_new(Decimation decimation, Point from, const Mark *line) {
    double unit = pen_width_unit(&line->pen, decimation.width);
    double limit = MIN(decimation.largest, RUN_SHARE * line->pen.width * unit);
    return (SegmentRun){.start = from,
                        .farthest = mark_point(line),
                        .squared_length = square_distance(from, mark_point(line)),
                        .squared_limit = limit * limit,
                        .last = line};
}

// Adds a line to the run, unless it goes too far or has another width. Returns whether it did.
ALWAYS_INLINE bool try_to_extend(SegmentRun *run, Point from, const Mark *line) {
    if (!run->last)
        return false;
    Point to = mark_point(line);
    double squared_length = square_distance(run->start, to);
    if (MAX(squared_length, square_distance(run->start, from)) > run->squared_limit)
        return false;
    if (line->pen.width != run->last->pen.width ||
        line->pen.fixed_width != run->last->pen.fixed_width)
        return false;
    double double_area =
        fabs(point_cross(point_minus(run->farthest, run->start), point_minus(to, run->start)));
    run->double_area = MAX(run->double_area, double_area);
    run->farthest = squared_length > run->squared_length ? to : run->farthest;
    run->squared_length = MAX(run->squared_length, squared_length);
    run->last = line;
    return true;
}

void decimate(Job *job, Decimation decimation, const Marks *marks, Marks *merged) {
    RESERVE(job, *merged, 2 * marks->count + 1);
    Mark *to = merged->items;
    SegmentRun run = {0};
    for (const Mark *mark = marks->items; mark < marks->items + marks->count; mark++) {
        // A line comes after most moves. Stepping to it here saves a branch that cannot be
        // predicted.
        mark += (mark->verb == MARK_MOVE) & (mark > marks->items) & (mark < &LAST(*marks));
        // Polygons and dots are copied. So is the first mark, since a line there starts at a point
        // of the previous batch.
        if (mark == marks->items || !verb_is_of_path(mark->verb)) {
            to = put_run(to, &run, decimation.width);
            *to++ = *mark;
            run.last = NULL;
        } else if (mark->verb == MARK_LINE) {
            Point from = mark_point(mark - 1);
            if (try_to_extend(&run, from, mark))
                continue;
            to = put_run(to, &run, decimation.width);
            run = run_new(decimation, from, mark);
        }
    }
    to = put_run(to, &run, decimation.width);
    if (marks->count && verb_is_of_path(LAST(*marks).verb)) {
        *to = LAST(*marks);
        to->verb = MARK_MOVE;
        to++;
    }
    merged->count = (size_t)(to - merged->items);
}
