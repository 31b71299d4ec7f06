// A vertical line sweeps over the outline from left to right, and stops at each corner. The line
// meets the inside in some intervals. Behind each interval is a chain of corners, which runs from
// its lower edge to its upper edge, and all that lies to the left of the chain is already cut into
// triangles. A new corner joins one end of a chain, and cuts off every triangle that it can see. A
// corner may also open an interval, close one, split one in two, or merge two.
#include "solid/triangulate_outline.h"

#include <stdlib.h>
#include <string.h>

enum { CORNERS_PER_POLL = 1 << 12 };

typedef enum { LOWER, UPPER } Side;

typedef struct {
    Point at;
    uint32_t index;
    // The lower edge of an interval runs to the next corner of its ring, and the upper edge to the
    // previous one.
    uint32_t neighbours[2];
} SweptCorner;

typedef struct ChainLink {
    uint32_t corner;
    struct ChainLink *next[2]; // Towards each end of the chain.
} ChainLink;

typedef struct {
    ChainLink *ends[2];  // The left ends of the two edges.
    uint32_t targets[2]; // Their right ends.
    ChainLink *rightmost;
} SweptInterval;

typedef struct {
    Job *job;
    const Point *points;
    Indices *triangles;
    Arena links;
    ARRAY(SweptInterval) intervals; // From the bottom up.
} Sweep;

// Corners with the same x are met from the bottom up, as if the line were slightly tilted.
static bool precedes(Point a, Point b) {
    return a.x < b.x || (a.x == b.x && a.y < b.y);
}

static int compare_corners(const void *first, const void *second) {
    const SweptCorner *a = first;
    const SweptCorner *b = second;
    return precedes(b->at, a->at) - precedes(a->at, b->at);
}

// Is positive if the three corners run anticlockwise.
static double turn(const Sweep *self, uint32_t a, uint32_t b, uint32_t c) {
    const Point *at = self->points;
    return point_cross(point_minus(at[b], at[a]), point_minus(at[c], at[a]));
}

static ChainLink *link_new(Sweep *self, uint32_t corner) {
    ChainLink *link = ARENA_NEW(&self->links, ChainLink, 1);
    link->corner = corner;
    return link;
}

// Adds a corner to one end of a chain. The corner that closes an interval sees the whole chain.
static void extend_chain(Sweep *self, SweptInterval *interval, Side side,
                         const SweptCorner *corner) {
    Side other = side == LOWER ? UPPER : LOWER;
    bool closes =
        interval->targets[other] == corner->index && interval->targets[side] == corner->index;
    ChainLink *end = interval->ends[side];
    for (; end->next[other]; end = end->next[other]) {
        uint32_t pair[2];
        pair[side] = end->corner;
        pair[other] = end->next[other]->corner;
        if (!closes && turn(self, corner->index, pair[UPPER], pair[LOWER]) <= 0)
            break;
        PUSH(self->job, *self->triangles, corner->index);
        PUSH(self->job, *self->triangles, pair[UPPER]);
        PUSH(self->job, *self->triangles, pair[LOWER]);
    }
    ChainLink *link = link_new(self, corner->index);
    link->next[other] = end;
    end->next[side] = link;
    interval->ends[side] = interval->rightmost = link;
    interval->targets[side] = corner->neighbours[side];
}

// Is positive if the corner is above that edge of the interval.
static double height_over(const Sweep *self, size_t index, Side side, uint32_t corner) {
    const SweptInterval *interval = &self->intervals.items[index];
    return turn(self, interval->ends[side]->corner, interval->targets[side], corner);
}

// Returns the first interval that is not wholly below the corner.
static size_t find_interval(const Sweep *self, uint32_t corner) {
    size_t low = 0;
    size_t high = self->intervals.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (height_over(self, middle, UPPER, corner) > 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void insert_interval(Sweep *self, size_t index, SweptInterval interval) {
    PUSH(self->job, self->intervals, interval);
    SweptInterval *at = &self->intervals.items[index];
    memmove(at + 1, at, (self->intervals.count - 1 - index) * sizeof *at);
    *at = interval;
}

static void remove_interval(Sweep *self, size_t index) {
    SweptInterval *at = &self->intervals.items[index];
    self->intervals.count--;
    memmove(at, at + 1, (self->intervals.count - index) * sizeof *at);
}

// The chain is cut at its rightmost corner, which the new corner can always see.
static void split_interval(Sweep *self, size_t index, const SweptCorner *corner) {
    SweptInterval *lower = &self->intervals.items[index];
    SweptInterval upper = *lower;
    ChainLink *cut = lower->rightmost;
    ChainLink *copy = link_new(self, cut->corner);
    copy->next[UPPER] = cut->next[UPPER];
    if (cut->next[UPPER])
        cut->next[UPPER]->next[LOWER] = copy;
    else
        upper.ends[UPPER] = copy;
    cut->next[UPPER] = NULL;
    lower->ends[UPPER] = cut;
    upper.ends[LOWER] = copy;
    extend_chain(self, lower, UPPER, corner);
    extend_chain(self, &upper, LOWER, corner);
    insert_interval(self, index + 1, upper);
}

// Both edges of the corner lead to the right.
static bool start_edges(Sweep *self, size_t index, const SweptCorner *corner) {
    const uint32_t *to = corner->neighbours;
    bool is_inside =
        index < self->intervals.count && height_over(self, index, LOWER, corner->index) >= 0;
    bool is_convex = turn(self, corner->index, to[LOWER], to[UPPER]) > 0;
    if (is_inside == is_convex)
        return false;
    if (is_inside) {
        split_interval(self, index, corner);
    } else {
        ChainLink *link = link_new(self, corner->index);
        insert_interval(self, index, (SweptInterval){{link, link}, {to[LOWER], to[UPPER]}, link});
    }
    return true;
}

static bool edge_ends_at(const Sweep *self, size_t index, Side side, const SweptCorner *corner) {
    return index < self->intervals.count &&
           self->intervals.items[index].targets[side] == corner->index;
}

// Both edges of the corner come from the left.
static bool end_edges(Sweep *self, size_t index, const SweptCorner *corner) {
    if (!edge_ends_at(self, index, UPPER, corner))
        return false;
    SweptInterval *lower = &self->intervals.items[index];
    if (edge_ends_at(self, index, LOWER, corner)) {
        extend_chain(self, lower, UPPER, corner);
        remove_interval(self, index);
        return true;
    }
    if (!edge_ends_at(self, index + 1, LOWER, corner))
        return false;
    SweptInterval *upper = lower + 1;
    extend_chain(self, lower, UPPER, corner);
    extend_chain(self, upper, LOWER, corner);
    ChainLink *above = upper->ends[LOWER]->next[UPPER];
    lower->ends[UPPER]->next[UPPER] = above;
    above->next[LOWER] = lower->ends[UPPER];
    lower->ends[UPPER] = upper->ends[UPPER];
    lower->targets[UPPER] = upper->targets[UPPER];
    remove_interval(self, index + 1);
    return true;
}

// Returns false if the corner is not where its edges say, because some edges cross.
static bool pass_corner(Sweep *self, const SweptCorner *corner) {
    size_t index = find_interval(self, corner->index);
    bool starts_lower = precedes(corner->at, self->points[corner->neighbours[LOWER]]);
    bool starts_upper = precedes(corner->at, self->points[corner->neighbours[UPPER]]);
    if (starts_lower == starts_upper)
        return starts_lower ? start_edges(self, index, corner) : end_edges(self, index, corner);
    Side side = starts_lower ? LOWER : UPPER;
    if (!edge_ends_at(self, index, side, corner))
        return false;
    extend_chain(self, &self->intervals.items[index], side, corner);
    return true;
}

static SweptCorner *sorted_corners(Job *job, const Rings *outline) {
    SweptCorner *corners = NEW(job, SweptCorner, outline->points.count);
    for (size_t ring = 0; ring < outline->ends.count; ring++) {
        uint32_t first = ring_start(outline, ring);
        uint32_t last = outline->ends.items[ring] - 1;
        for (uint32_t i = first; i <= last; i++) {
            uint32_t next = i == last ? first : i + 1;
            uint32_t previous = i == first ? last : i - 1;
            corners[i] = (SweptCorner){outline->points.items[i], i, {next, previous}};
        }
    }
    qsort(corners, outline->points.count, sizeof *corners, compare_corners);
    return corners;
}

void outline_triangulate(Job *job, const Rings *outline, Indices *triangles, Points *faults) {
    Sweep sweep = {
        .job = job, .points = outline->points.items, .triangles = triangles, .links = {.job = job}};
    SweptCorner *corners = sorted_corners(job, outline);
    for (size_t i = 1; i < outline->points.count; i++)
        if (!precedes(corners[i - 1].at, corners[i].at))
            PUSH(job, *faults, corners[i].at);
    for (size_t i = 0; i < outline->points.count && faults->count == 0; i++) {
        if (i % CORNERS_PER_POLL == 0)
            job_poll(job);
        if (!pass_corner(&sweep, &corners[i]))
            PUSH(job, *faults, corners[i].at);
    }
    memory_free(job, corners);
    memory_free(job, sweep.intervals.items);
}
