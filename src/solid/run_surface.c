// Builds the triangles of a run of tubes by sweeping a ring of points along it.
#include "solid/run_surface.h"

enum { MOST_SIDES = 48 };

// A point of a ring is on the outside of a bend if it faces outwards by more than this cosine.
// Points nearer to the bend's axis would sweep out only slivers.
static const double OUTSIDE_OF_BEND = 0.05;

// A tube is built as a series of rings of points round its axis, and each ring is joined to the one
// before by a band of triangles. Points may coincide: a ring of radius 0 is one point, and a sharp
// edge is the same ring twice, with different normals. Triangles of no area are left out.
typedef struct {
    Job *job;
    TriangleMesh *mesh;
    double tolerance;
    uint32_t sides;
    Joint joint;               // The joint whose rings are being added.
    Vector axis;               // The direction of the tube there.
    Vector spokes[MOST_SIDES]; // Unit vectors from the axis towards the points of a ring.
    uint32_t ring[MOST_SIDES]; // The latest ring's points.
    bool has_ring;
} RunSurface;

// A polygon of n sides falls short of its circle by r (1 - cos(pi / n)), or about r pi^2 / 2 n^2.
// From 8 up the result is a multiple of 4, so that a ball has its full width along every axis.
uint32_t sides_for(double radius, double tolerance) {
    double needed = radius > 0 ? ceil(M_PI * sqrt(radius / (2 * tolerance))) : 0;
    if (needed <= 6)
        return (uint32_t)MAX(3, needed);
    return 4 * (uint32_t)ceil(MIN(needed, MOST_SIDES) / 4);
}

static uint32_t add_point(RunSurface *self, Vector from_joint, Vector normal) {
    TriangleMesh *mesh = self->mesh;
    PUSH(self->job, mesh->points, vector_mix(self->joint.at, 1, from_joint, self->joint.radius));
    PUSH(self->job, mesh->normals, normal);
    PUSH(self->job, mesh->colours, self->joint.colour);
    return (uint32_t)mesh->points.count - 1;
}

static bool coincide(const RunSurface *self, uint32_t i, uint32_t j) {
    const Vector *a = &self->mesh->points.items[i], *b = &self->mesh->points.items[j];
    return a->x == b->x && a->y == b->y && a->z == b->z;
}

static void add_triangle(RunSurface *self, uint32_t a, uint32_t b, uint32_t c) {
    if (!coincide(self, a, b) && !coincide(self, b, c) && !coincide(self, c, a))
        triangle_mesh_add_triangle(self->job, self->mesh, a, b, c);
}

static void join_ring(RunSurface *self, const uint32_t ring[MOST_SIDES]) {
    for (uint32_t i = 0; self->has_ring && i < self->sides; i++) {
        uint32_t next = (i + 1) % self->sides;
        add_triangle(self, self->ring[i], self->ring[next], ring[next]);
        add_triangle(self, self->ring[i], ring[next], ring[i]);
    }
    for (uint32_t i = 0; i < self->sides; i++)
        self->ring[i] = ring[i];
    self->has_ring = true;
}

// In `place` and `normal`, x is away from the axis and y is along it. A place is in radii.
static void add_ring(RunSurface *self, Point place, Point normal) {
    uint32_t ring[MOST_SIDES] = {0};
    for (uint32_t i = 0; i < self->sides; i++) {
        Vector spoke = self->spokes[i];
        if (i > 0 && place.x == 0)
            ring[i] = ring[0];
        else
            ring[i] = add_point(self, vector_mix(spoke, place.x, self->axis, place.y),
                                vector_mix(spoke, normal.x, self->axis, normal.y));
    }
    join_ring(self, ring);
}

// Returns how many steps make an arc about as smooth as a ring.
static uint32_t steps_for(const RunSurface *self, double degrees) {
    // This is under a half, so that an exact half step is dropped however it was rounded.
    static const double ROUND_UP = 0.4;
    return (uint32_t)MAX(1, floor(degrees / 360 * self->sides + ROUND_UP));
}

// Adds the part of a sphere between two latitudes. They are in degrees, from -90 at the back of the
// tube to 90 at its front.
static void add_zone(RunSurface *self, double from, double to, uint32_t steps) {
    for (uint32_t i = 0; i <= steps; i++) {
        Point normal = direction_of(i == steps ? to : from + (to - from) * i / steps);
        add_ring(self, normal, normal);
    }
}

// Closes the latest ring with a flat face.
static void add_lid(RunSurface *self, bool at_front) {
    for (uint32_t i = 2; i < self->sides; i++) {
        if (at_front)
            add_triangle(self, self->ring[0], self->ring[i - 1], self->ring[i]);
        else
            add_triangle(self, self->ring[0], self->ring[i], self->ring[i - 1]);
    }
}

// `slope` is how fast the tube narrows towards its front. A cone touches the ball at its end at the
// latitude whose sine is that slope. An end too small to see is only a lid on the tube's own ring.
static void add_end(RunSurface *self, bool flat, double slope, bool at_front) {
    const Point rim = {1, 0}, side = point_scale((Point){1, slope}, 1 / hypot(1, slope));
    if (self->joint.radius <= self->tolerance) {
        add_ring(self, rim, side);
        add_lid(self, at_front);
    } else if (flat && at_front) {
        add_ring(self, rim, side);
        add_ring(self, rim, (Point){0, 1});
        add_lid(self, true);
    } else if (flat) {
        add_ring(self, rim, (Point){0, -1});
        add_lid(self, false);
        add_ring(self, rim, side);
    } else {
        double latitude = asin(slope) * 180 / M_PI;
        if (at_front)
            add_zone(self, latitude, 90, steps_for(self, 90 - latitude));
        else
            add_zone(self, -90, latitude, steps_for(self, 90 + latitude));
    }
}

// Turns a spoke as the axis turns towards `inwards`, by the angle whose direction is `turn`.
static Vector turned_spoke(const RunSurface *self, Vector spoke, Vector inwards, Point turn) {
    Vector change = vector_mix(inwards, turn.x - 1, self->axis, -turn.y);
    return vector_mix(spoke, 1, change, vector_dot(spoke, inwards));
}

// Two cylinders meet in an ellipse, as in the mitre of a picture frame, and that one ring will do
// if its outer tip hardly stands out. Otherwise only the inner half of the ring is mitred, and the
// outer half swings round the joint in steps, which sweeps out what would show of a ball there.
static void add_bend(RunSurface *self, Vector next_axis) {
    Vector normal = vector_cross(self->axis, next_axis);
    Vector inwards = vector_unit(vector_cross(normal, self->axis));
    double angle = atan2(vector_length(normal), vector_dot(self->axis, next_axis)) * 180 / M_PI;
    Point half = direction_of(angle / 2);
    bool is_mitred = self->joint.radius * (1 / half.x - 1) <= self->tolerance;
    uint32_t steps = is_mitred ? 0 : steps_for(self, angle);
    uint32_t ring[MOST_SIDES] = {0};
    for (uint32_t step = 0; step <= steps; step++) {
        Point turn = is_mitred ? half : direction_of(angle * step / steps);
        for (uint32_t i = 0; i < self->sides; i++) {
            Vector spoke = self->spokes[i];
            Vector turned = turned_spoke(self, spoke, inwards, turn);
            double inward_part = vector_dot(spoke, inwards);
            Vector on_mitre = vector_mix(spoke, 1, self->axis, -inward_part * half.y / half.x);
            if (!is_mitred && inward_part < -OUTSIDE_OF_BEND)
                ring[i] = add_point(self, turned, turned);
            else if (step == 0 || step == steps)
                ring[i] = add_point(self, on_mitre, turned);
        }
        join_ring(self, ring);
    }
    Point whole = direction_of(angle);
    for (uint32_t i = 0; i < self->sides; i++)
        self->spokes[i] = turned_spoke(self, self->spokes[i], inwards, whole);
    self->axis = next_axis;
}

static RunSurface start_surface(Job *job, TriangleMesh *mesh, Vector axis, uint32_t sides) {
    RunSurface surface = {.job = job, .mesh = mesh, .sides = sides, .axis = axis};
    Vector across = perpendicular_to(axis);
    Vector up = vector_cross(axis, across);
    for (uint32_t i = 0; i < sides; i++) {
        Point turn = direction_of(360.0 * i / sides);
        surface.spokes[i] = vector_mix(across, turn.x, up, turn.y);
    }
    triangle_mesh_clear(mesh);
    mesh->closed = true;
    return surface;
}

void triangle_mesh_of_ball(Job *job, TriangleMesh *mesh, Joint ball, uint32_t sides) {
    RunSurface surface = start_surface(job, mesh, (Vector){0, 1, 0}, MAX(4, sides));
    surface.joint = ball;
    add_zone(&surface, -90, 90, (surface.sides + 1) / 2);
}

// The offsets are multiples of three irrational numbers, less their whole parts, so none repeats.
static Joint scattered(Joint joint, size_t index, double scatter) {
    Vector multiple = vector_scale((Vector){sqrt(2), sqrt(3), sqrt(5)}, (double)index);
    Vector whole = {round(multiple.x), round(multiple.y), round(multiple.z)};
    joint.at = vector_mix(joint.at, 1, vector_minus(multiple, whole), scatter);
    return joint;
}

void triangle_mesh_of_run(Job *job, TriangleMesh *mesh, const TubeRun *run, double tolerance,
                          double scatter) {
    const Joint *joints = run->joints.items;
    size_t last = run->joints.count - 1;
    double widest = 0;
    EACH (joint, run->joints)
        widest = MAX(widest, joint->radius);
    uint32_t sides = sides_for(widest, tolerance);
    if (last == 0) {
        triangle_mesh_of_ball(job, mesh, joints[0], sides);
        return;
    }
    RunSurface surface = start_surface(job, mesh, axis_between(&joints[0], &joints[1]), sides);
    surface.tolerance = tolerance;
    surface.joint = joints[0];
    add_end(&surface, run->flat_ends, slope_between(&joints[0], &joints[1]), false);
    for (size_t i = 1; i < last; i++) {
        surface.joint = scattered(joints[i], i, scatter);
        add_bend(&surface, axis_between(&joints[i], &joints[i + 1]));
    }
    surface.joint = scattered(joints[last], last - 1, scatter);
    add_end(&surface, run->flat_ends, slope_between(&joints[last - 1], &joints[last]), true);
}
