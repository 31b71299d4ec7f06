// Tallies a deterministic L-system that has no shapes (it is 3D, say, or has polygons) without
// walking it. What a node draws is the same, but for place and size, whenever the turtle meets
// it facing the same way, so each such meeting is worked out once.
#ifndef KOCH_TURTLE_SHARED_TALLY_H
#define KOCH_TURTLE_SHARED_TALLY_H

#include "rewrite/derivation.h"
#include "turtle/tally.h"

// Returns false if the turtle faces too many ways, goes to fixed points, or leaves a polygon open
// across a module that is rewritten.
bool tally_by_sharing(Job *job, const Derivation *derivation, const View *view, Tally *tally);

#endif
