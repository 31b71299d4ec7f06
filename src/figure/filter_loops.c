// Finds the closed curves among a figure's lines, and passes them on as polygons to be filled.
#include "figure/filters.h"

// Gaps are judged at this share of the figure's size, so that its small loops are told apart.
static const double GAP_SCALE = 1e-2;

// A run of lines that join end to end, and that may yet come back to its start.
typedef struct {
    ARRAY(Vector) points; // Its corners, without those that the tolerance drops.
    Point end;            // Where it ends, even if that point was dropped.
} LineChain;

typedef struct {
    Sink sink;
    Job *job;
    double tolerance, size;
    // Each branch depth has a chain, since a loop in brackets interrupts the curve that it is on.
    ARRAY(LineChain) chains;
    Vector at; // The position of the last mark.
    Batcher batcher;
} LoopFinder;

static Point without_z(Vector at) {
    return (Point){at.x, at.y};
}

static bool has_closed(const LoopFinder *self, const LineChain *chain) {
    if (chain->points.count < 3)
        return false;
    Point start = without_z(chain->points.items[0]);
    if (!points_meet(chain->end, start, self->size))
        return false;
    // Under a deep zoom, whole segments are shorter than the gap that points_meet() allows. So the
    // gap must also be small beside the last line.
    return 4 * point_distance(chain->end, start) <= point_distance(chain->end, without_z(self->at));
}

static void extend_chain(LoopFinder *self, const Mark *line) {
    while (self->chains.count <= line->pen.depth)
        PUSH(self->job, self->chains, (LineChain){0});
    LineChain *chain = &self->chains.items[line->pen.depth];
    if (chain->points.count == 0 || !points_meet(chain->end, without_z(self->at), self->size)) {
        chain->points.count = 0;
        PUSH(self->job, chain->points, self->at);
    }
    chain->end = mark_point(line);
    if (has_closed(self, chain)) {
        EACH (point, chain->points)
            batcher_add(&self->batcher, point == &LAST(chain->points) ? MARK_FILL : MARK_CORNER,
                        *point, line);
        chain->points.count = 0;
    } else if (point_distance(without_z(LAST(chain->points)), chain->end) >= self->tolerance) {
        PUSH(self->job, chain->points, line->at);
    }
}

static void loops_take(Sink *sink, const Mark *marks, size_t count) {
    LoopFinder *self = (LoopFinder *)sink;
    for (const Mark *mark = marks; mark < marks + count; mark++) {
        if (mark->verb == MARK_LINE)
            extend_chain(self, mark);
        self->at = mark->at;
    }
}

static void loops_finish(Sink *sink) {
    batcher_finish(&((LoopFinder *)sink)->batcher);
}

Sink *filter_loops(Job *job, double tolerance, Box bounds, Sink *next) {
    LoopFinder *self = NEW(job, LoopFinder, 1);
    *self = (LoopFinder){.sink = {loops_take, loops_finish},
                         .job = job,
                         .tolerance = tolerance,
                         .size = GAP_SCALE * box_size(bounds),
                         .batcher = {.sink = next}};
    return &self->sink;
}
