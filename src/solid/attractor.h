// The attractor of affine maps in space, as many small copies of its own convex hull. For the
// Menger sponge and the Sierpinski tetrahedron, those are the cubes and tetrahedra of the
// textbooks.
//
// Call attractor_hull once, and then attractor_emit whenever the pieces are wanted.
#ifndef KOCH_SOLID_ATTRACTOR_H
#define KOCH_SOLID_ATTRACTOR_H

#include "model/program.h"
#include "solid/primitives.h"

// With no order, a mesh's pieces are subdivided until they are this share of the attractor's size.
static const double MESH_PIECE_SIZE = 0.04;
// A limit on recursion, for maps that barely contract.
enum { DEEPEST_PIECE = 2000 };

// Fails the job if some map does not contract.
TriangleMesh attractor_hull(Job *job, const Program *program);

// Subdivides the attractor until each piece is at most `piece_size` across, or the program's order
// is reached. For a picture, pieces that small are sent as balls, and the size is raised if there
// would be too many. With `for_export`, neither shortcut is taken.
void attractor_emit(Job *job, const Program *program, const TriangleMesh *hull, double piece_size,
                    bool for_export, PrimitiveSink *sink);

#endif
