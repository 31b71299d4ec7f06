// Compares a figure with that of a higher order, under each way of putting that one in place.
#include "page/refinement.h"

// A figure is in place if its bounds and its centroid have moved by less than the first share of
// its size. If it had to be put there, its bounds must also be within the second share, or within
// a few segments.
static const double GREATEST_DRIFT = 0.3, CLOSE_DRIFT = 0.02, DRIFTING_SEGMENTS = 3;
// The lines must get shorter by at least this factor at each order.
static const double LEAST_SHORTENING = 1.1;
// If the lines of a growing figure multiply this much faster than they would in filling an area,
// higher orders only blacken it.
static const double GREATEST_CROWDING = 1.25;
// An anchor that is nearer to the start than this share of the figure's size gives no sure
// direction.
static const double NEAREST_ANCHOR = 0.1;
// A figure is drawn in moments if it has this many segments. So it is if it has this many shapes
// for each order, since they then recur often enough to be stamped.
enum { FEW_SEGMENTS = 1 << 21, FEW_SHAPES_PER_ORDER = 64 };

static Program *copy_at_order(const Refinement *self, double rise) {
    Program *program = NEW(self->job, Program, 1);
    *program = *program_at_order(self->job, self->program, self->program->order + rise);
    return program;
}

static Figure *planned(const Refinement *self, Program program, bool walks) {
    Program *whole = NEW(self->job, Program, 1);
    *whole = program;
    whole->settings.given[KEYWORD_WINDOW] = false;
    Purpose purpose = purpose_for(whole, &self->quality);
    purpose.use = USE_PIXELS;
    return plan_dry_run(self->job, whole, &purpose, walks);
}

static bool is_quick(const Figure *figure) {
    const Shape *shape = figure->whole.shape;
    if (figure->tree || figure->descendant_bounds || figure->size.segments <= FEW_SEGMENTS)
        return true;
    return shape && shape->number <= FEW_SHAPES_PER_ORDER * (figure->program->order + 1);
}

static Point anchor_of(const Totals *totals, Anchor anchor) {
    return anchor == ANCHOR_END ? (Point){totals->end.x, totals->end.y} : totals->centroid;
}

typedef struct {
    const Refinement *refinement;
    double rise;
    Program *program;
} Raising;

static void raise_order(void *context) {
    Raising *raising = context;
    const Refinement *self = raising->refinement;
    Program *program = copy_at_order(self, raising->rise);
    Figure *figure = planned(self, *program, false);
    if (!is_quick(figure))
        return;
    if (self->anchor) {
        Point change = point_over(anchor_of(&self->totals, self->anchor),
                                  anchor_of(figure_totals(figure), self->anchor));
        if (!isfinite(change.x + change.y))
            return;
        program->settings.step *= point_length(change);
        program->settings.heading += atan2(change.y, change.x) * (180 / M_PI);
    }
    raising->program = program;
}

Program *refinement_raised(const Refinement *refinement, double rise) {
    Raising raising = {refinement, rise, NULL};
    job_attempt(refinement->job, raise_order, &raising);
    return raising.program;
}

static bool is_in_place(const Refinement *self, const Totals *fine) {
    const Totals *coarse = &self->totals;
    Box a = coarse->bounds, b = fine->bounds;
    double drift = MAX(point_distance((Point){a.x0, a.y0}, (Point){b.x0, b.y0}),
                       point_distance((Point){a.x1, a.y1}, (Point){b.x1, b.y1}));
    double centroid_drift = point_distance(coarse->centroid, fine->centroid);
    double size = box_size(a);
    double close = MAX(CLOSE_DRIFT * size, DRIFTING_SEGMENTS * totals_mean_segment(coarse));
    return MAX(drift, centroid_drift) < GREATEST_DRIFT * size && (!self->anchor || drift < close);
}

// Tries the anchor and the period that are set.
static bool refines(Refinement *self) {
    const Totals *coarse = &self->totals;
    if (self->anchor &&
        point_length(anchor_of(coarse, self->anchor)) < NEAREST_ANCHOR * box_size(coarse->bounds))
        return false;
    const Program *raised = refinement_raised(self, self->period);
    if (!raised)
        return false;
    const Totals *fine = figure_totals(planned(self, *raised, true));
    self->shortening =
        pow(totals_mean_segment(coarse) / totals_mean_segment(fine), 1.0 / self->period);
    self->multiplication = pow(fine->segments.value / coarse->segments.value, 1.0 / self->period);
    double crowding = self->multiplication / pow(self->shortening, 2);
    if (self->anchor && crowding > GREATEST_CROWDING)
        return false;
    self->fills_area = self->anchor && crowding > 1 / GREATEST_CROWDING;
    return is_in_place(self, fine) && self->shortening > LEAST_SHORTENING &&
           isfinite(self->shortening);
}

// With chance, a figure that grows is a new one at each order, so only one in place can be refined.
static void try_anchors(void *context) {
    Refinement *self = context;
    const Program *program = self->program;
    self->totals = *figure_totals(planned(self, *program, true));
    bool can_be_moved =
        program->kind == KIND_LSYSTEM && !program->has_chance && program->needs != NEEDS_PLACE;
    for (self->period = 1; self->period <= 2; self->period++)
        for (self->anchor = ANCHOR_NONE;
             self->anchor <= (can_be_moved ? ANCHOR_CENTROID : ANCHOR_NONE); self->anchor++)
            if (refines(self))
                return;
    self->period = 0;
}

bool refinement_find(Job *job, const Program *program, const Quality *quality, Refinement *found) {
    if (!program_has_lines(program) || program->applied || program->dataset ||
        program->needs == NEEDS_SPACE)
        return false;
    *found = (Refinement){
        .job = job, .program = program_at_order(job, program, program->order), .quality = *quality};
    // Any warnings about the figure have been given already.
    bool was_muted = job->muted;
    job->muted = true;
    bool is_tried = job_attempt(job, try_anchors, found);
    job->muted = was_muted;
    return is_tried && found->period;
}

bool refinement_loses_sight(const Refinement *refinement, const Program *raised, Box window) {
    const Shape *shape = planned(refinement, *raised, false)->whole.shape;
    Box middle = box_around(box_centre(window), box_size(window) / 4);
    return refinement->anchor && shape &&
           shape_segments_within(refinement->job, shape, middle) == 0;
}
