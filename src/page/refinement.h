// Finds whether higher orders add detail to the same figure, so that a zoom can raise the order.
//
// A construction, or an L-system with the right `ratio`, stays in place as its order rises. Most
// other L-systems grow, and some turn as they do: the dragon by 45 degrees at each order. Such a
// figure is put back in place by changing its `step` and its `heading`, so that one point of it,
// the anchor, stays where it was. A curve that changes sides at each order is raised two at a time.
#ifndef KOCH_PAGE_REFINEMENT_H
#define KOCH_PAGE_REFINEMENT_H

#include "page/scene.h"

typedef enum { ANCHOR_NONE, ANCHOR_END, ANCHOR_CENTROID } Anchor;

typedef struct {
    Job *job;
    const Program *program; // It has a whole order.
    Quality quality;
    Totals totals; // Those of its figure.
    Anchor anchor;
    uint32_t period; // The order rises in multiples of this.
    // How many times shorter and more numerous the lines get at each order.
    double shortening, multiplication;
    bool fills_area; // It has an anchor, and finer lines would soon merge into a patch.
} Refinement;

// Returns false if higher orders give another figure, or are too much to draw.
bool refinement_find(Job *job, const Program *program, const Quality *quality, Refinement *found);

// Returns the program so many orders higher, with its figure in place, or NULL if that would be
// slow to draw. The rise must be a multiple of the period, but may have a fraction if there is no
// anchor.
Program *refinement_raised(const Refinement *refinement, double rise);

// Putting a figure in place shifts its lines a little. This says whether that has left none of
// them in the middle of the window.
bool refinement_loses_sight(const Refinement *refinement, const Program *raised, Box window);

#endif
