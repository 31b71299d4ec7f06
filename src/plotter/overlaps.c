// Removes the parts of edges that later edges cover, so that the pen draws nothing twice.
//
// Only edges on the same straight line can overlap. Sorting by angle groups the parallel edges, and
// sorting each group by its offset from the origin groups those on one line. The line is then cut
// into intervals at every end of an edge. From the last edge drawn to the first, each edge claims
// those of its intervals that are still free:
//
//     drawn first    rrrrrrrrrrrr
//     drawn second         bbbbbbbbbbbb
//     cuts           |     |     |     |
//     result         rrrrrrbbbbbbbbbbbb
#include "plotter/steps.h"

#include <string.h>

// Edges are collinear if they differ by no more than this angle in radians and this offset in
// millimetres. Both are well above errors of rounding, and too small for a pen to show.
static const double SAME_ANGLE = 1e-7, SAME_LINE = 1e-4;
// Angles are measured from this direction, and wrap round there. Nearly equal angles on either side
// of it would be sorted far apart, so it is a direction that no figure is likely to have.
static const Point ZERO_ANGLE = {1, 0.0123456789};

// The number of an edge, or of an edge's end, with a key to sort it by.
typedef struct {
    double key;
    uint32_t number;
} SortEntry;

typedef struct {
    Job *job;
    PlotEdges edges, result;
    ARRAY(SortEntry) spare;

    // The rest describes the current line. Its edge i has the ends 2i and 2i + 1, and its interval
    // k runs from cut k to cut k + 1.
    ARRAY(SortEntry) ends;
    ARRAY(uint32_t) cut_of_end;
    Points cuts;
    // A free interval has its own number here, and a claimed one has that of a later interval.
    ARRAY(uint32_t) next_free;
} OverlapRemover;

// The bitwise operators avoid branches that the processor could not predict.
static bool comes_before(SortEntry a, SortEntry b) {
    return (a.key < b.key) | ((a.key == b.key) & (a.number < b.number));
}

// A merge sort, with room for half the entries in `spare`. Edges come in long runs that are already
// in order, and their comparison is cheap, so this takes a fraction of the time of qsort.
static void merge_sort(SortEntry *entries, size_t count, SortEntry *spare) {
    size_t half = count / 2;
    if (half == 0)
        return;
    merge_sort(entries, half, spare);
    merge_sort(entries + half, count - half, spare);
    if (comes_before(entries[half - 1], entries[half]))
        return;
    memcpy(spare, entries, half * sizeof *entries);
    size_t left = 0, right = half;
    while (left < half && right < count) {
        bool takes_right = comes_before(entries[right], spare[left]);
        entries[left + right - half] = takes_right ? entries[right] : spare[left];
        right += takes_right;
        left += !takes_right;
    }
    memcpy(entries + left + right - half, spare + left, (half - left) * sizeof *entries);
}

static void sort_entries(OverlapRemover *self, SortEntry *entries, size_t count) {
    RESERVE(self->job, self->spare, count / 2);
    merge_sort(entries, count, self->spare.items);
}

// Counts the leading entries whose keys are each within `tolerance` of the one before.
static size_t group_length(const SortEntry *entries, size_t count, double tolerance) {
    size_t length = 1;
    while (length < count && entries[length].key - entries[length - 1].key <= tolerance)
        length++;
    return length;
}

static Segment segment_of(const OverlapRemover *self, SortEntry edge) {
    return self->edges.items[edge.number].segment;
}

// Returns the first free interval at or after this one. As in union-find, the chain is halved on
// the way, so that many edges on top of one another stay cheap.
static uint32_t first_free(OverlapRemover *self, uint32_t interval) {
    uint32_t *next = self->next_free.items;
    while (next[interval] != interval) {
        next[interval] = next[next[interval]];
        interval = next[interval];
    }
    return interval;
}

// Cuts a line at the ends of all its edges, and leaves every interval free.
static void cut_line(OverlapRemover *self, const SortEntry *line, size_t count, Point direction) {
    self->ends.count = 0;
    self->cuts.count = 0;
    self->next_free.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        Segment segment = segment_of(self, line[i]);
        PUSH(self->job, self->ends, (SortEntry){point_dot(segment.from, direction), 2 * i});
        PUSH(self->job, self->ends, (SortEntry){point_dot(segment.to, direction), 2 * i + 1});
    }
    sort_entries(self, self->ends.items, self->ends.count);
    RESERVE(self->job, self->cut_of_end, self->ends.count);
    EACH (end, self->ends) {
        if (end == self->ends.items || end->key - end[-1].key > ROUNDING_SLACK) {
            Segment segment = segment_of(self, line[end->number / 2]);
            PUSH(self->job, self->next_free, (uint32_t)self->cuts.count);
            PUSH(self->job, self->cuts, end->number % 2 ? segment.to : segment.from);
        }
        self->cut_of_end.items[end->number] = (uint32_t)self->cuts.count - 1;
    }
}

// Claims the free intervals between two cuts for an edge of this colour.
static void claim_intervals(OverlapRemover *self, uint32_t from, uint32_t to, Colour colour) {
    for (uint32_t at = first_free(self, from); at < to; at = first_free(self, at)) {
        self->next_free.items[at] = at + 1;
        Segment interval = {self->cuts.items[at], self->cuts.items[at + 1]};
        if (colour != TRANSPARENT)
            PUSH(self->job, self->result, (PlotEdge){interval, colour});
    }
}

static void resolve_line(OverlapRemover *self, SortEntry *line, size_t count, Point direction) {
    // The edge that was drawn last is on top, so it is sorted first.
    for (size_t i = 0; i < count; i++)
        line[i].key = -(double)line[i].number;
    sort_entries(self, line, count);
    cut_line(self, line, count, direction);
    for (size_t i = 0; i < count; i++) {
        const uint32_t *cuts = &self->cut_of_end.items[2 * i];
        claim_intervals(self, MIN(cuts[0], cuts[1]), MAX(cuts[0], cuts[1]),
                        self->edges.items[line[i].number].colour);
    }
}

// Returns a unit vector along the segment that is the same whichever way the segment was drawn.
static Point line_direction(Segment segment) {
    Point along = point_minus(segment.to, segment.from);
    double sign = point_cross(ZERO_ANGLE, along) < 0 ? -1 : 1;
    return point_scale(along, sign / point_length(along));
}

static void resolve_parallels(OverlapRemover *self, SortEntry *parallels, size_t count) {
    Point direction = line_direction(segment_of(self, parallels[0]));
    for (size_t i = 0; i < count; i++)
        parallels[i].key = point_cross(direction, segment_of(self, parallels[i]).from);
    sort_entries(self, parallels, count);
    for (size_t at = 0; at < count;) {
        size_t length = group_length(parallels + at, count - at, SAME_LINE);
        resolve_line(self, parallels + at, length, direction);
        at += length;
    }
    job_poll(self->job);
}

PlotEdges without_overlaps(Job *job, PlotEdges edges) {
    OverlapRemover self = {.job = job, .edges = edges};
    ARRAY(SortEntry) by_angle = {0};
    EACH (edge, edges) {
        if (point_distance(edge->segment.from, edge->segment.to) > 0) {
            Point turned = point_over(line_direction(edge->segment), ZERO_ANGLE);
            uint32_t number = (uint32_t)(edge - edges.items);
            PUSH(job, by_angle, (SortEntry){atan2(turned.y, turned.x), number});
        } else if (edge->colour != TRANSPARENT) {
            // A dot lies on no one line, so it is kept as it is.
            PUSH(job, self.result, *edge);
        }
    }
    sort_entries(&self, by_angle.items, by_angle.count);
    for (size_t at = 0; at < by_angle.count;) {
        size_t length = group_length(by_angle.items + at, by_angle.count - at, SAME_ANGLE);
        resolve_parallels(&self, by_angle.items + at, length);
        at += length;
    }
    memory_free(job, by_angle.items);
    memory_free(job, self.spare.items);
    memory_free(job, edges.items);
    return self.result;
}
