// The part of planning that refuses a figure which is too large for its purpose. Only plan.c calls
// these functions.
#ifndef KOCH_FIGURE_PLAN_LIMITS_H
#define KOCH_FIGURE_PLAN_LIMITS_H

#include "figure/plan.h"

// Fails the job if what is known of the figure's size shows that a limit would be passed.
void plan_check_cost(const Figure *figure, const Purpose *purpose);
// Fails the job if the figure has too many segments for a film of the turtle.
void plan_check_trace(const Figure *figure);

static inline bool use_is_picture(Use use) {
    return use == USE_PIXELS || use == USE_EVERY_PIXEL || use == USE_VECTORS;
}

// Says whether a tree that has long trunks is quicker to draw by passing subtrees by than whole.
bool plan_pruning_pays(Figure *figure, const Purpose *purpose);

#endif
