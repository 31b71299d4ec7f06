// A flat figure with polygons or dots has no shapes. But each node of its derivation draws within
// some distance of where it starts, so a walk for a window can pass over most of them.
#ifndef KOCH_TURTLE_REACHES_H
#define KOCH_TURTLE_REACHES_H

#include "rewrite/derivation.h"
#include "turtle/mark.h"

typedef struct Reaches Reaches;

// For a derivation that tally_by_sharing has accepted, so that no polygon spans two nodes. NULL for
// a figure of another kind.
const Reaches *reaches_of(Job *job, const Derivation *derivation);
// About how many modules a walk of the window takes, and how many things it draws.
void reaches_census(Job *job, const Reaches *reaches, Box window, double *modules, double *drawn);
// Does not finish the sink.
void reaches_walk(Job *job, const Reaches *reaches, Box window, double along_per_mark, Sink *sink);

#endif
