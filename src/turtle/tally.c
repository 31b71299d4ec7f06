#include "turtle/tally.h"

static double distance(Vector a, Vector b) {
    Vector between = vector_minus(a, b);
    return sqrt(vector_dot(between, between));
}

bool tally_is_closed(const Tally *tally) {
    return tally->segments.value >= 2 && !tally->broken && tally->length > 0 &&
           distance(tally->first, tally->last) <= 1e-9 * box_size(tally->bounds);
}

// Moments and areas are taken about the first point, where they lose the fewest digits.
ALWAYS_INLINE void add_line(TallySink *self, const Mark *mark) {
    Tally *tally = &self->tally;
    if (self->segments++ == 0)
        tally->first = tally->last = self->at;
    Vector from = vector_minus(self->at, tally->first), to = vector_minus(mark->at, tally->first);
    double length = distance(self->at, mark->at);
    tally->length += length;
    tally->area += from.x * to.y - from.y * to.x;
    self->moment =
        point_add(self->moment, (Point){(from.x + to.x) * length, (from.y + to.y) * length});
    tally->last = mark->at;
    if (mark->pen.fixed_width)
        tally->widest = MAX(tally->widest, mark->pen.width);
}

static void add_to_view(TallySink *self, const Mark *mark, double reach) {
    Vector seen = view_project(self->view, mark->at);
    self->tally.seen = box_union(self->tally.seen, box_around((Point){seen.x, seen.y}, reach));
    self->nearest = MAX(self->nearest, seen.z);
    self->farthest = MIN(self->farthest, seen.z);
}

static void take(Sink *sink, const Mark *marks, size_t count) {
    TallySink self = *(TallySink *)sink; // a local copy stays in registers
    for (const Mark *mark = marks; mark < marks + count; mark++) {
        double reach = mark->verb == MARK_DOT ? mark->pen.width / 2 : 0;
        if (mark->verb == MARK_LINE) {
            add_line(&self, mark);
        } else if (mark->verb == MARK_MOVE) {
            double gap = self.segments ? distance(mark->at, self.tally.last) : 0;
            self.gap = MAX(self.gap, gap);
        } else if (mark->verb != MARK_CORNER) {
            self.tally.fills++;
            self.tally.bounds = box_union(self.tally.bounds, box_around(mark_point(mark), reach));
        }
        box_add(&self.tally.bounds, mark_point(mark));
        self.tally.depth = MAX(self.tally.depth, mark->pen.depth);
        self.at = mark->at;
        if (self.view)
            add_to_view(&self, mark, reach);
    }
    *(TallySink *)sink = self;
}

static void finish(Sink *sink) {
    TallySink *self = (TallySink *)sink;
    Tally *tally = &self->tally;
    tally->segments = count_of(self->segments);
    tally->area /= 2;
    tally->broken = self->gap > 1e-11 * box_size(tally->bounds);
    tally->centroid =
        point_add((Point){tally->first.x, tally->first.y},
                  point_scale(self->moment, tally->length > 0 ? 0.5 / tally->length : 0));
    tally->relief = self->nearest > self->farthest ? self->nearest - self->farthest : 0;
    if (!self->view)
        tally->seen = tally->bounds;
}

TallySink tally_sink(const View *view) {
    return (TallySink){.sink = {take, finish},
                       .tally = EMPTY_TALLY,
                       .view = view,
                       .nearest = -INFINITY,
                       .farthest = INFINITY};
}
