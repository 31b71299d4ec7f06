// Coarse, pruned walks of a random construction, which estimate its size and find its bounds.
#include "figure/construction.h"

enum { MOST_STEPS = 1 << 22, MOST_BOUNDS_STEPS = 1 << 18, STEPS_PER_POLL = 1 << 14 };

// The first walk's tolerance is a share of the initiator's size, and the last's of the figure's.
static const double COARSEST_TOLERANCE = 1.0 / 128, FINEST_TOLERANCE = 1e-8;
// Each walk for the bounds is this many times finer than the one before.
static const double REFINEMENT = 8;
// A proxy's descendants stay within this many tolerances of it. This follows from LEAST_SIZE_SHARE
// in descendant_bounds.c.
static const double MOST_OVERSHOOT = 5;

typedef struct {
    Totals totals;
    double edges;  // How many edges were drawn, with each proxy counted as one.
    bool is_exact; // Whether none of them was a proxy.
} PrunedWalk;

static void add_edge(const Subdivider *subdivider, const ConstructionEdge *edge,
                     PrunedWalk *result) {
    const DescendantBound *descendants = edge_bound(subdivider, edge);
    const Piece *piece = &edge->piece;
    Totals *totals = &result->totals;
    if (!descendants && !piece->draws)
        return;
    result->edges++;
    box_add(&totals->bounds, piece->place.origin);
    box_add(&totals->bounds, point_add(piece->place.origin, piece->place.axis));
    double length = point_length(piece->place.axis);
    if (descendants) {
        result->is_exact = false;
        totals->segments.value += descendants->segments;
        totals->length += descendants->length * length;
    } else {
        totals->segments.value += 1;
        totals->length += length;
        totals->longest = MAX(totals->longest, length);
    }
    totals->depth = MAX(totals->depth, piece->pen.depth);
    totals->takes_colour |= !piece->pen.ink;
    totals->widest = MAX(totals->widest, piece->pen.fixed_width ? piece->pen.width : 0);
}

// Returns false if the walk takes too many steps.
static bool walk_pruned(Subdivider *subdivider, size_t most_steps, PrunedWalk *result) {
    *result = (PrunedWalk){.totals = EMPTY_TOTALS, .is_exact = true};
    subdivider_start(subdivider, &result->totals.end);
    for (size_t steps = 1; subdivider->waiting.count && steps < most_steps; steps++) {
        const ConstructionEdge *edge = subdivider_step(subdivider);
        if (edge)
            add_edge(subdivider, edge, result);
        if (steps % STEPS_PER_POLL == 0)
            job_poll(subdivider->tracer.job);
    }
    return subdivider->waiting.count == 0;
}

// Tightens the bounds by ever finer walks. Each skips what lies well inside the bounds found so
// far, so it looks only at the few edges near the figure's extremes.
static Box refined_bounds(Subdivider *subdivider, PrunedWalk result) {
    Pruning *pruning = &subdivider->pruning;
    Box bounds = result.totals.bounds;
    while (!result.is_exact && pruning->tolerance > FINEST_TOLERANCE * box_size(bounds)) {
        pruning->known = box_grown(bounds, -MOST_OVERSHOOT * pruning->tolerance);
        pruning->tolerance /= REFINEMENT;
        if (!walk_pruned(subdivider, MOST_BOUNDS_STEPS, &result))
            break;
        bounds = result.totals.bounds;
    }
    return bounds;
}

static double initiator_size(Subdivider *subdivider) {
    Box box = EMPTY_BOX;
    subdivider_start(subdivider, &(Vector){0});
    EACH (edge, subdivider->waiting) {
        box_add(&box, edge->piece.place.origin);
        box_add(&box, point_add(edge->piece.place.origin, edge->piece.place.axis));
    }
    return box_is_empty(box) ? 0 : box_size(box);
}

bool construction_survey(Job *job, const Program *program,
                         const DescendantBounds *descendant_bounds, Totals *totals) {
    Subdivider subdivider = {.tracer = tracer_new(job, program),
                             .pruning = {.descendant_bounds = descendant_bounds,
                                         .window = {-INFINITY, -INFINITY, INFINITY, INFINITY},
                                         .known = EMPTY_BOX},
                             .last_stage = program->order};
    subdivider.pruning.tolerance = COARSEST_TOLERANCE * initiator_size(&subdivider);
    PrunedWalk result;
    bool finished = false;
    if (subdivider.pruning.tolerance > 0)
        finished = walk_pruned(&subdivider, MOST_STEPS, &result);
    bool is_usable = finished && result.edges > 0 && result.totals.widest == 0;
    if (is_usable) {
        *totals = result.totals;
        totals->segments = count_of_estimate(totals->segments.value);
        totals->bounds = refined_bounds(&subdivider, result);
        totals->seen = totals->bounds;
        totals->depth = MAX(totals->depth, descendant_bounds->has_branches);
        totals->takes_width = true;
    }
    subdivider_free(&subdivider);
    return is_usable;
}

// Walks at 4^4 and 4^3 times the tolerance show how fast the number of edges grows as the tolerance
// is quartered. That growth is then extrapolated over the three remaining steps.
double construction_count_pruned(Job *job, const Program *program, Pruning pruning) {
    enum { STEP = 4 };
    Subdivider subdivider = {
        .tracer = tracer_new(job, program), .pruning = pruning, .last_stage = program->order};
    PrunedWalk coarse, fine;
    subdivider.pruning.tolerance *= pow(STEP, 4);
    bool done = walk_pruned(&subdivider, MOST_STEPS, &coarse);
    subdivider.pruning.tolerance /= STEP;
    if (done)
        done = walk_pruned(&subdivider, MOST_STEPS, &fine);
    subdivider_free(&subdivider);
    if (!done)
        return INFINITY;
    double growth = MAX(1, fine.edges / MAX(1, coarse.edges));
    return MIN(fine.totals.segments.value, fine.edges * pow(growth, 3));
}
