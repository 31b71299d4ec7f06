// A solid figure as triangles to take away. It is never held: each walk makes it again.
#ifndef KOCH_SOLID_MESH_H
#define KOCH_SOLID_MESH_H

#include "solid/body.h"

// How a format wants it.
typedef struct {
    bool z_is_up;
    bool closes_sheets; // they become thin slabs
    double millimetre;  // in the format's unit
} MeshDialect;

typedef struct {
    const Body *body;
    MeshDialect dialect;
    const char *title;
    double scale;
    double thickness; // of a flat figure's extrusion, or of slabs; in the figure's units
    bool extruded;
    uint32_t sides; // of a tube
    // Of the shells that mesh_walk gives.
    uint64_t points, triangles;
    Extent extent;
} Mesh;

// `thickness` may be 0, for none. Counts it, and fails the job if it is past the limit.
Mesh mesh_open(const Scene *scene, MeshDialect dialect, Length thickness);
// Gives each part in the format's own axes and unit, with a normal for every point, and rounded to
// single precision.
void mesh_walk(const Mesh *mesh, void (*take)(void *context, const Shell *shell), void *context);

#endif
