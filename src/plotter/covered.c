// Finds the parts of lines that lie under later fills, by Warnock's method.
//
// The picture is halved again and again, and each half gets only the pieces of lines and fills that
// lie in it. A fill that covers a whole region hides every earlier line there, and makes the
// earlier fills irrelevant. Once a region has few lines or few corners, each line is tried against
// each fill. So a line only meets the sides that are near it, however large or deeply piled the
// fills.
//
// A line along the outside of a fill still shows in the picture, but one along the seam between two
// fills does not. So a line is hidden only where both of its flanks are covered. The flanks are two
// copies of the line, moved a very little to its left and to its right.
#include "plotter/hidden.h"

#include <stdlib.h>

// The flanks are this many millimetres from their line.
static const double FLANK = 10 * SAME_PLACE;
// With no more lines or corners than these, trying every pair is cheaper than halving again.
enum { FEW_LINES = 8, FEW_CORNERS = 32 };

// Lines and fills are both in drawing order.
typedef struct {
    Box box;
    LineParts parts;
    FillStack stack;
} Region;

// A place where a flank crosses the side of a fill.
typedef struct {
    double along;
    int flank;
    int change; // This is 1 on entering the fill, and -1 on leaving it.
} FlankCrossing;

typedef struct {
    Job *job;
    const StackedLine *lines;
    double smallest_region;
    Points polygon, scratch;
    ARRAY(FlankCrossing) crossings;
    LineParts covered;
} CoverFinder;

void fill_stack_add(Job *job, FillStack *stack, const Points *polygon, size_t edges_under) {
    PUSH(job, stack->fills, (StackedFill){stack->corners.count, polygon->count, edges_under});
    EACH (corner, *polygon)
        PUSH(job, stack->corners, *corner);
}

// A dot is given a little length, so that it has flanks like any other line.
static Segment segment_of(const CoverFinder *self, size_t line) {
    Segment segment = self->lines[line].segment;
    if (point_distance(segment.from, segment.to) < SAME_PLACE)
        segment.to.x = segment.from.x + SAME_PLACE;
    return segment;
}

// Returns how far along the segment a point is, where the ends are 0 and 1.
static double along_segment(Segment segment, Point point) {
    return point_over(point_minus(point, segment.from), point_minus(segment.to, segment.from)).x;
}

static int by_along(const void *first, const void *second) {
    const FlankCrossing *a = first, *b = second;
    return (a->along > b->along) - (a->along < b->along);
}

static void sort_crossings_from(CoverFinder *self, size_t first) {
    if (self->crossings.count > first)
        qsort(self->crossings.items + first, self->crossings.count - first, sizeof(FlankCrossing),
              by_along);
}

// The flank is taken to be endless, so by the even-odd rule it enters and leaves the fill in turn.
static void cross_fill(CoverFinder *self, Segment segment, int flank, const Point *corners,
                       size_t count) {
    Point direction = point_minus(segment.to, segment.from);
    double offset = (flank ? FLANK : -FLANK) * point_length(direction);
    size_t first = self->crossings.count;
    for (size_t i = 0; i < count; i++) {
        Point a = corners[i], b = corners[(i + 1) % count];
        double a_left = point_cross(direction, point_minus(a, segment.from)) - offset;
        double b_left = point_cross(direction, point_minus(b, segment.from)) - offset;
        if ((a_left > 0) == (b_left > 0))
            continue;
        Point crossing = point_between(a, b, a_left / (a_left - b_left));
        PUSH(self->job, self->crossings,
             (FlankCrossing){along_segment(segment, crossing), flank, 0});
    }
    sort_crossings_from(self, first);
    for (size_t i = first; i < self->crossings.count; i++)
        self->crossings.items[i].change = (i - first) % 2 ? -1 : 1;
}

static void cover_part(CoverFinder *self, LinePart part, const FillStack *stack) {
    Segment segment = segment_of(self, part.line);
    self->crossings.count = 0;
    EACH (fill, stack->fills)
        if (fill->edges_under > self->lines[part.line].edge)
            for (int flank = 0; flank < 2; flank++)
                cross_fill(self, segment, flank, stack->corners.items + fill->first, fill->count);
    sort_crossings_from(self, 0);
    int fills_over[2] = {0, 0};
    for (size_t i = 0; i + 1 < self->crossings.count; i++) {
        const FlankCrossing *crossing = &self->crossings.items[i];
        fills_over[crossing->flank] += crossing->change;
        double from = MAX(part.from, crossing->along), to = MIN(part.to, crossing[1].along);
        if (fills_over[0] > 0 && fills_over[1] > 0 && from < to)
            PUSH(self->job, self->covered, (LinePart){part.line, from, to});
    }
    job_poll(self->job);
}

// Says whether a polygon that was clipped to the box fills it. Then no side enters the box, and the
// polygon goes round it an odd number of times.
static bool fills_box(const Points *polygon, Box box) {
    Box inner = box_grown(box, -SAME_PLACE);
    Point centre = box_centre(box);
    double area = 0;
    for (size_t i = 0; i < polygon->count; i++) {
        Segment side = {polygon->items[i], polygon->items[(i + 1) % polygon->count]};
        area += point_cross(point_minus(side.from, centre), point_minus(side.to, centre)) / 2;
        if (segment_clip(&side, inner))
            return false;
    }
    return llround(area / ((box.x1 - box.x0) * (box.y1 - box.y0))) % 2 != 0;
}

// Gives the region its pieces of the fills. Returns the number of edges that lie under a fill that
// covers it all, or 0 if none does.
static size_t clip_fills(CoverFinder *self, const FillStack *whole, Region *region) {
    // The flanks of a line may lie just outside its region.
    Box box = box_grown(region->box, 2 * FLANK);
    size_t covered_edges = 0;
    EACH (fill, whole->fills) {
        self->polygon.count = 0;
        for (size_t i = 0; i < fill->count; i++)
            PUSH(self->job, self->polygon, whole->corners.items[fill->first + i]);
        polygon_clip(self->job, &self->polygon, &self->scratch, box);
        if (self->polygon.count < 3)
            continue;
        if (fills_box(&self->polygon, box)) {
            covered_edges = fill->edges_under;
            region->stack.fills.count = 0;
            region->stack.corners.count = 0;
        } else {
            fill_stack_add(self->job, &region->stack, &self->polygon, fill->edges_under);
        }
    }
    return covered_edges;
}

// Gives the region those of its pieces of lines that are still in doubt.
static void clip_lines(CoverFinder *self, const LineParts *whole, size_t covered_edges,
                       Region *region) {
    size_t under_top =
        region->stack.fills.count ? LAST(region->stack.fills).edges_under : covered_edges;
    EACH (part, *whole) {
        size_t edge = self->lines[part->line].edge;
        Segment segment = segment_of(self, part->line), inside = segment;
        if (edge >= under_top || !segment_clip(&inside, region->box))
            continue;
        LinePart clipped = {part->line, along_segment(segment, inside.from),
                            along_segment(segment, inside.to)};
        if (edge < covered_edges)
            PUSH(self->job, self->covered, clipped);
        else
            PUSH(self->job, region->parts, clipped);
    }
}

static void halve(Box box, Box halves[2]) {
    Point centre = box_centre(box);
    halves[0] = halves[1] = box;
    if (box.x1 - box.x0 > box.y1 - box.y0)
        halves[0].x1 = halves[1].x0 = centre.x;
    else
        halves[0].y1 = halves[1].y0 = centre.y;
}

static void search_box(CoverFinder *self, const Region *parent, Box box) {
    Region region = {.box = box};
    size_t covered_edges = clip_fills(self, &parent->stack, &region);
    clip_lines(self, &parent->parts, covered_edges, &region);
    job_poll(self->job);
    bool is_simple = region.parts.count <= FEW_LINES || region.stack.corners.count <= FEW_CORNERS;
    if (is_simple || box_size(box) < self->smallest_region) {
        EACH (part, region.parts)
            cover_part(self, *part, &region.stack);
    } else {
        Box halves[2];
        halve(box, halves);
        search_box(self, &region, halves[0]);
        search_box(self, &region, halves[1]);
    }
    memory_free(self->job, region.parts.items);
    memory_free(self->job, region.stack.fills.items);
    memory_free(self->job, region.stack.corners.items);
}

LineParts covered_parts(Job *job, const Stacking *stacking, double pen_width) {
    CoverFinder self = {.job = job, .lines = stacking->lines.items, .smallest_region = pen_width};
    const Points *corners = &stacking->stack.corners;
    if (corners->count == 0)
        return self.covered;
    Region all = {.box = box_of_points(corners->items, corners->count), .stack = stacking->stack};
    for (size_t i = 0; i < stacking->lines.count; i++)
        PUSH(job, all.parts, (LinePart){i, 0, 1});
    search_box(&self, &all, all.box);
    memory_free(job, all.parts.items);
    memory_free(job, self.polygon.items);
    memory_free(job, self.scratch.items);
    memory_free(job, self.crossings.items);
    return self.covered;
}
