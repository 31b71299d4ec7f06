// Every solid is made of two kinds of primitive: tubes and triangle meshes. A producer, such as
// figure_emit or attractor_emit, sends them one at a time to a PrimitiveSink. There are sinks that
// measure the solid (solid.c), draw it (rasterise.c) and export it (mesh_export.c).
#ifndef KOCH_SOLID_PRIMITIVES_H
#define KOCH_SOLID_PRIMITIVES_H

#include "solid/triangle_mesh.h"

// A truncated cone with a sphere at each end, unless its ends are flat. A ball is a tube whose ends
// are in the same place.
typedef struct {
    Vector ends[2];
    double radii[2];
    Colour colour;
    bool flat_ends;
} Tube;

// A round-ended tube is taken for a ball if its radius changes by this share of its length, since
// the ball at its wide end then holds nearly all of it.
static const double SLOPE_OF_BALL = 0.99;

static inline size_t tube_wider_end(const Tube *tube) {
    return tube->radii[1] > tube->radii[0] ? 1 : 0;
}

// In a mesh, the narrow end is given at least this radius, since an end that came to a point would
// have triangles of no area. A round-ended tube that is no longer than this is a ball.
static inline double tube_least_radius(const Tube *tube) {
    static const double SHARE_OF_WIDE_END = 0.02;
    return SHARE_OF_WIDE_END * tube->radii[tube_wider_end(tube)];
}

// A sink embeds this struct as its first member. A primitive is valid only during the call.
typedef struct PrimitiveSink {
    void (*take_tube)(struct PrimitiveSink *self, const Tube *tube);
    void (*take_mesh)(struct PrimitiveSink *self, const TriangleMesh *mesh);
} PrimitiveSink;

static inline void emit_ball(PrimitiveSink *sink, Vector centre, double radius, Colour colour) {
    Tube ball = {.ends = {centre, centre}, .radii = {radius, radius}, .colour = colour};
    sink->take_tube(sink, &ball);
}

// Returns a unit vector at right angles to a tube's axis, which must be a unit vector too.
static inline Vector perpendicular_to(Vector axis) {
    Vector not_parallel = fabs(axis.z) < 0.9 ? (Vector){0, 0, 1} : (Vector){1, 0, 0};
    return vector_unit(vector_cross(axis, not_parallel));
}

#endif
