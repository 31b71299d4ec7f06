// Cuts an outline, which may have many pieces and holes, into triangles. They have the outline's
// own corners and no others, and use every one, so they fit the walls of an extrusion exactly.
#ifndef KOCH_SOLID_TRIANGULATE_OUTLINE_H
#define KOCH_SOLID_TRIANGULATE_OUTLINE_H

#include "solid/polygon_union.h"

// `outline` is a result of polygons_unite, with coordinates below 2^25, so that the arithmetic is
// exact. Adds three indices to `triangles` for each triangle, anticlockwise. If the outline touches
// or crosses itself, such places are added to `faults`, and the triangles are of no use.
void outline_triangulate(Job *job, const Rings *outline, Indices *triangles, Points *faults);

#endif
