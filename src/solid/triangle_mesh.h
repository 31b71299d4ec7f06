// An indexed triangle mesh. A mesh of all zeros is empty. The functions in tessellate.h, hull.h and
// triangulate.h fill one, and reuse its memory, so one mesh can serve for many parts in turn.
//
// A closed mesh is the whole surface of a volume, and its triangles run anticlockwise when seen
// from outside. An open mesh is a polygon with two visible sides: its points are the polygon's
// corners in order, and its triangles cover the polygon.
#ifndef KOCH_SOLID_TRIANGLE_MESH_H
#define KOCH_SOLID_TRIANGLE_MESH_H

#include "base/colour.h"
#include "base/geometry.h"

typedef ARRAY(uint32_t) Indices;

typedef struct {
    Vectors points;
    Vectors normals;       // One for each point, or none at all if the triangles are shaded flat.
    Indices corners;       // Three indices into `points` for each triangle.
    ARRAY(Colour) colours; // One for each point, or none at all if every point has `colour`.
    Colour colour;
    bool closed;
} TriangleMesh;

void triangle_mesh_add_triangle(Job *job, TriangleMesh *mesh, uint32_t a, uint32_t b, uint32_t c);
// Removes all points and triangles, but keeps their memory.
void triangle_mesh_clear(TriangleMesh *mesh);
void triangle_mesh_free(Job *job, TriangleMesh *mesh);

// Triangles whose unit normals are nearer than this face the same way.
static const double SAME_NORMAL = 1e-6;

// Returns a vector at right angles to the polygon, whose length is twice the polygon's area.
Vector polygon_normal(const Vector *corners, size_t count);
// Returns the same for the triangle whose corners start at this index of `corners`.
Vector triangle_normal(const TriangleMesh *mesh, size_t first_corner);

static inline Colour colour_of_point(const TriangleMesh *mesh, size_t point) {
    return mesh->colours.count > 0 ? mesh->colours.items[point] : mesh->colour;
}

#endif
