// Builds the triangles of tubes from rings and caps, and those of slabs from polygons.
#include "solid/tessellate.h"

// A tube is a surface of revolution. It is built as a series of rings of points round its axis, and
// each ring is joined to the one before by a band of triangles. A ring of radius 0 is one point.
typedef struct {
    Job *job;
    TriangleMesh *mesh;
    Vector axis, across, up;
    uint32_t sides;
    uint32_t previous_first; // The index of the previous ring's first point.
    uint32_t previous_count; // The number of points in the previous ring.
} Revolution;

static void join_to_previous_ring(Revolution *self, uint32_t first, uint32_t count) {
    for (uint32_t i = 0; i < self->sides; i++) {
        uint32_t previous = self->previous_first + i % self->previous_count;
        uint32_t previous_next = self->previous_first + (i + 1) % self->previous_count;
        uint32_t next = first + (i + 1) % count;
        if (self->previous_count > 1)
            triangle_mesh_add_triangle(self->job, self->mesh, previous, previous_next, next);
        if (count > 1)
            triangle_mesh_add_triangle(self->job, self->mesh, previous, next, first + i);
    }
}

// The normal's x is its component away from the axis, and its y is the component along the axis.
static void add_ring(Revolution *self, Vector centre, double radius, Point normal, bool joined) {
    TriangleMesh *mesh = self->mesh;
    uint32_t first = (uint32_t)mesh->points.count;
    uint32_t count = radius > 0 ? self->sides : 1;
    for (uint32_t i = 0; i < count; i++) {
        Point turn = direction_of(360.0 * i / self->sides);
        Vector out = vector_mix(self->across, turn.x, self->up, turn.y);
        PUSH(self->job, mesh->points, vector_mix(centre, 1, out, radius));
        PUSH(self->job, mesh->normals,
             vector_unit(vector_mix(out, normal.x, self->axis, normal.y)));
    }
    if (joined)
        join_to_previous_ring(self, first, count);
    self->previous_first = first;
    self->previous_count = count;
}

// Adds the part of a sphere between two latitudes. They are in degrees, from -90 at the back of the
// tube to 90 at its front.
static void add_cap(Revolution *self, Vector centre, double radius, double from, double to) {
    // A whole number of steps must not gain another by an error of rounding.
    static const double ROUNDING = 1e-9;
    uint32_t steps = (uint32_t)MAX(1, ceil((to - from) / 360 * self->sides - ROUNDING));
    for (uint32_t i = 0; i <= steps; i++) {
        Point normal = direction_of(i == steps ? to : from + (to - from) * i / steps);
        add_ring(self, vector_mix(centre, 1, self->axis, radius * normal.y), radius * normal.x,
                 normal, self->mesh->points.count > 0);
    }
}

// Each rim is added twice, with different normals, so that it is shaded as a sharp edge.
static void add_flat_ended_tube(Revolution *self, const Tube *tube, double length) {
    Point side = {length, tube->radii[0] - tube->radii[1]};
    add_ring(self, tube->ends[0], 0, (Point){0, -1}, false);
    add_ring(self, tube->ends[0], tube->radii[0], (Point){0, -1}, true);
    add_ring(self, tube->ends[0], tube->radii[0], side, false);
    add_ring(self, tube->ends[1], tube->radii[1], side, true);
    add_ring(self, tube->ends[1], tube->radii[1], (Point){0, 1}, false);
    add_ring(self, tube->ends[1], 0, (Point){0, 1}, true);
}

void triangle_mesh_of_tube(Job *job, TriangleMesh *mesh, const Tube *given, uint32_t sides) {
    Tube tube = *given;
    size_t wider = tube_wider_end(given);
    double least_radius = tube_least_radius(given);
    tube.radii[1 - wider] = MAX(tube.radii[1 - wider], least_radius);
    double length = vector_distance(tube.ends[0], tube.ends[1]);
    double slope = (tube.radii[0] - tube.radii[1]) / length;

    Revolution revolution = {.job = job, .mesh = mesh, .sides = sides, .axis = {0, 1, 0}};
    if (length > 0)
        revolution.axis = vector_unit(vector_minus(tube.ends[1], tube.ends[0]));
    revolution.across = perpendicular_to(revolution.axis);
    revolution.up = vector_cross(revolution.axis, revolution.across);
    triangle_mesh_clear(mesh);
    mesh->colour = tube.colour;
    mesh->closed = true;

    if (tube.flat_ends && length > 0) {
        add_flat_ended_tube(&revolution, &tube, length);
    } else if (length > least_radius && fabs(slope) < SLOPE_OF_BALL) {
        // The cone is the band between the two caps, and touches both spheres at this latitude.
        double latitude = asin(slope) * 180 / M_PI;
        add_cap(&revolution, tube.ends[0], tube.radii[0], -90, latitude);
        add_cap(&revolution, tube.ends[1], tube.radii[1], latitude, 90);
    } else {
        add_cap(&revolution, tube.ends[wider], tube.radii[wider], -90, 90);
    }
}

void triangle_mesh_of_slab(Job *job, TriangleMesh *mesh, const TriangleMesh *polygon, double below,
                           double above) {
    uint32_t count = (uint32_t)polygon->points.count;
    Vector normal = vector_unit(polygon_normal(polygon->points.items, count));
    triangle_mesh_clear(mesh);
    mesh->colour = polygon->colour;
    mesh->closed = true;
    EACH (point, polygon->points)
        PUSH(job, mesh->points, vector_mix(*point, 1, normal, below));
    EACH (point, polygon->points)
        PUSH(job, mesh->points, vector_mix(*point, 1, normal, above));
    // The lower face is wound the other way, so that it too faces outwards.
    for (size_t i = 0; i < polygon->corners.count; i += 3) {
        const uint32_t *at = polygon->corners.items + i;
        triangle_mesh_add_triangle(job, mesh, at[2], at[1], at[0]);
        triangle_mesh_add_triangle(job, mesh, count + at[0], count + at[1], count + at[2]);
    }
    // Each edge of the polygon gets a wall of two triangles.
    for (uint32_t i = 0; i < count; i++) {
        uint32_t next = (i + 1) % count;
        triangle_mesh_add_triangle(job, mesh, i, next, count + next);
        triangle_mesh_add_triangle(job, mesh, i, count + next, count + i);
    }
}
