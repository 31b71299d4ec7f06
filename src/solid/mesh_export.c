// Turns each primitive into triangles for a mesh format, and chooses the mesh's scale and detail.
#include "solid/mesh_export.h"

#include "base/number.h"
#include "plane/field.h"
#include "solid/attractor.h"
#include "solid/extrusion.h"
#include "solid/from_figure.h"
#include "solid/hull_union.h"
#include "solid/run_surface.h"
#include "solid/tessellate.h"

// By default, a slab is as thick as this share of the figure's size.
static const double USUAL_THICKNESS = 0.004;
// Programs that read a mesh weld corners that coincide, which would wrongly join parts that only
// touch. So each closed part is enlarged by a small multiple of this share of the figure, which is
// just enough to survive rounding to single precision.
static const double OVERLAP = 2e-6;
// Successive parts are enlarged by this many different amounts, in case the parts coincide.
enum { OVERLAP_MULTIPLES = 7 };
// Corners of hulls are in the same place if they agree to one part in this many of the overlap.
static const double PLACES_PER_OVERLAP = 1000;
// A round surface may be this share of the figure's size from its true place, which is a quarter of
// a pixel in a picture of 1000. The share is doubled, to at most two pixels, until the mesh has
// no more than USUAL_TRIANGLES, which make about 15 MB in the largest format.
static const double FINEST_TOLERANCE = 1.0 / 4000, USUAL_TRIANGLES = 2e5;
enum { MOST_DOUBLINGS = 3 };
// Balls with sides in this range are instances. Smaller balls cost little as they are, and a larger
// one would force its many sides on all the others.
enum { FEWEST_INSTANCE_SIDES = 6, MOST_INSTANCE_SIDES = 24 };
// A viewer draws each instance separately, so more than this would make it slow.
enum { MOST_INSTANCES = 5000 };

// A sink that turns each primitive into a part for the format.
typedef struct {
    PrimitiveSink sink;
    Job *job;
    const MeshExport *mesh;
    void (*take)(void *context, const TriangleMesh *part); // If NULL, triangles are only counted.
    void *context;
    double triangles;
    double most_triangles; // Once there are more than this, the rest of the figure is ignored.
    double overlap;        // In the figure's units.
    uint64_t closed_parts;
    bool has_normals;
    BallInstances instances;
    RunBuilder runs;
    HullUnion hulls;
    // These are reused for each primitive.
    TriangleMesh tessellated; // A tube or a slab, in the figure's coordinates.
    TriangleMesh placed;      // The finished part, in the format's coordinates.
} MeshWalker;

// An extruded figure keeps its axes, so it lies flat on a printer's bed and stands up in a viewer.
static Vector in_format_axes(const MeshExport *mesh, Vector v) {
    return mesh->dialect.z_is_up && !mesh->extruded ? (Vector){v.x, -v.z, v.y} : v;
}

// Without `volatile`, gcc 12 at -O3 leaves x and y unrounded.
static Vector to_single_precision(Vector v) {
    volatile float x = (float)v.x;
    volatile float y = (float)v.y;
    volatile float z = (float)v.z;
    return (Vector){x, y, z};
}

static Vector in_format(const MeshExport *mesh, Vector at) {
    return to_single_precision(vector_scale(in_format_axes(mesh, at), mesh->scale));
}

static void add_normal(MeshWalker *self, Vector normal) {
    normal = vector_length(normal) > 0 ? vector_unit(normal) : (Vector){0, 0, 1};
    PUSH(self->job, self->placed.normals, in_format_axes(self->mesh, normal));
}

// Gives the placed part the normals of `part`'s flat faces. A point can carry only one normal, so
// it is copied whenever a triangle needs another.
static void add_flat_normals(MeshWalker *self, const TriangleMesh *part) {
    TriangleMesh *placed = &self->placed;
    for (size_t i = 0; i < placed->points.count; i++)
        add_normal(self, (Vector){0, 0, 0});
    bool *is_used = NEW(self->job, bool, part->points.count);
    for (size_t i = 0; i < part->corners.count; i++) {
        uint32_t point = part->corners.items[i];
        add_normal(self, triangle_normal(part, i - i % 3));
        Vector normal = LAST(placed->normals);
        if (is_used[point] && vector_distance(placed->normals.items[point], normal) > SAME_NORMAL) {
            Vector at = placed->points.items[point];
            placed->corners.items[i] = (uint32_t)placed->points.count;
            PUSH(self->job, placed->points, at);
        } else {
            placed->normals.items[point] = normal;
            placed->normals.count--;
        }
        is_used[point] = true;
    }
    memory_free(self->job, is_used);
}

// Counts a part, enlarges it about its centre, converts it to the format's coordinates, and passes
// it on.
static void emit_part(void *context, const TriangleMesh *part) {
    MeshWalker *self = context;
    self->triangles += (double)part->corners.count / 3;
    self->has_normals |= part->normals.count > 0;
    bool is_trial = self->most_triangles < INFINITY;
    if (!is_trial && job_exceeds(self->job, self->triangles, self->job->limits.triangles))
        fail_too_many_triangles(self->job);
    if (!self->take)
        return;
    Extent extent = EMPTY_EXTENT;
    EACH (point, part->points)
        extent_add(&extent, *point, 0);
    Vector centre = extent_centre(extent);
    double growth = 0;
    if (part->closed) {
        double multiple = (double)(1 + self->closed_parts % OVERLAP_MULTIPLES);
        growth = self->overlap * multiple / (extent_size(extent) / 2);
        self->closed_parts++;
    }

    TriangleMesh *placed = &self->placed;
    triangle_mesh_clear(placed);
    placed->colour = part->colour;
    EACH (point, part->points)
        PUSH(self->job, placed->points,
             in_format(self->mesh, vector_mix(*point, 1 + growth, centre, -growth)));
    EACH (normal, part->normals)
        add_normal(self, *normal);
    EACH (colour, part->colours)
        PUSH(self->job, placed->colours, *colour);
    EACH (corner, part->corners)
        PUSH(self->job, placed->corners, *corner);
    if (self->mesh->has_normals && part->normals.count == 0)
        add_flat_normals(self, part);
    self->take(self->context, placed);
}

static void take_mesh(PrimitiveSink *sink, const TriangleMesh *part) {
    MeshWalker *self = (MeshWalker *)sink;
    const MeshExport *mesh = self->mesh;
    if (self->triangles > self->most_triangles)
        return;
    if (!mesh->solid->figure) {
        hull_union_add(&self->hulls, part);
    } else if (part->closed || !mesh->dialect.closes_sheets) {
        emit_part(self, part);
    } else {
        double half = mesh->thickness / 2;
        triangle_mesh_of_slab(self->job, &self->tessellated, part, -half, half);
        emit_part(self, &self->tessellated);
    }
}

// Returns false if the ball must be an ordinary part. So must a ball that comes first, so that
// every mesh has at least one ordinary part.
static bool add_instance(MeshWalker *self, Joint ball) {
    const MeshExport *mesh = self->mesh;
    BallInstances *instances = &self->instances;
    uint32_t sides = sides_for(ball.radius, FINEST_TOLERANCE * extent_size(mesh->solid->extent));
    bool has_room = self->triangles > 0 && instances->balls.count < MOST_INSTANCES;
    if (!has_room || sides < FEWEST_INSTANCE_SIDES || sides > MOST_INSTANCE_SIDES)
        return false;
    PUSH(self->job, instances->balls,
         (Joint){in_format(mesh, ball.at), ball.radius * mesh->scale, ball.colour});
    instances->sides = MAX(instances->sides, sides);
    self->has_normals = true;
    return true;
}

static void take_run(void *context, const TubeRun *run) {
    MeshWalker *self = context;
    bool may_be_instance = run->joints.count == 1 && self->mesh->dialect.has_instances;
    if (may_be_instance && add_instance(self, run->joints.items[0]))
        return;
    triangle_mesh_of_run(self->job, &self->tessellated, run, self->mesh->tolerance,
                         OVERLAP_MULTIPLES * self->overlap);
    emit_part(self, &self->tessellated);
}

static void take_tube(PrimitiveSink *sink, const Tube *tube) {
    MeshWalker *self = (MeshWalker *)sink;
    if (self->triangles <= self->most_triangles)
        run_builder_add(&self->runs, tube);
}

// A format for printers has no colours to keep, and needs one closed surface.
static bool is_united(const MeshExport *mesh) {
    return mesh->extruded && mesh->dialect.closes_sheets;
}

// The caller sets the walker's mesh, its `take` and its context, and frees its instances.
static void walk(MeshWalker *self, double most_triangles) {
    const MeshExport *mesh = self->mesh;
    const Solid *solid = mesh->solid;
    Job *job = solid->job;
    self->sink = (PrimitiveSink){take_tube, take_mesh};
    self->job = job;
    self->most_triangles = most_triangles;
    self->overlap = OVERLAP * (solid->radius + vector_length(solid->pivot));
    self->runs = (RunBuilder){.job = job, .take = take_run, .context = self};
    self->hulls = (HullUnion){.job = job,
                              .precision = self->overlap / PLACES_PER_OVERLAP,
                              .take = emit_part,
                              .context = self};
    if (is_united(mesh)) {
        take_mesh(&self->sink, &mesh->united);
    } else if (mesh->extruded) {
        extrusion_emit(solid, mesh->thickness, &self->sink);
    } else if (solid->figure) {
        figure_emit(solid->figure, &solid->style, solid->line_width, false, &self->sink);
    } else {
        bool has_order = depth_limit(solid->program) != UINT32_MAX;
        double piece_size = has_order ? 0 : MESH_PIECE_SIZE * extent_size(solid->extent);
        attractor_emit(job, solid->program, &solid->hull, piece_size, true, &self->sink);
    }
    run_builder_finish(&self->runs);
    hull_union_finish(&self->hulls);
    triangle_mesh_free(job, &self->tessellated);
    triangle_mesh_free(job, &self->placed);
}

void mesh_export_walk(const MeshExport *mesh, void (*take)(void *context, const TriangleMesh *part),
                      void *context) {
    MeshWalker walker = {.mesh = mesh, .take = take, .context = context};
    walk(&walker, INFINITY);
    memory_free(walker.job, walker.instances.balls.items);
}

static void count_part(void *context, const TriangleMesh *part) {
    MeshExport *mesh = context;
    mesh->points += part->points.count;
    mesh->triangles += part->corners.count / 3;
    EACH (point, part->points)
        extent_add(&mesh->extent, *point, 0);
}

// Walks the mesh with ever coarser tolerances until it is small enough, and keeps what the last
// walk found.
static void choose_detail(MeshExport *mesh) {
    const Solid *solid = mesh->solid;
    Job *job = solid->job;
    bool is_faceted = mesh->extruded || solid->hull.corners.count > 0;
    for (int doublings = 0;; doublings++) {
        bool is_last = is_faceted || doublings == MOST_DOUBLINGS;
        mesh->tolerance = ldexp(FINEST_TOLERANCE, doublings) * extent_size(solid->extent);
        MeshWalker walker = {.mesh = mesh};
        walk(&walker, is_last ? INFINITY : USUAL_TRIANGLES);
        if (is_last || walker.triangles <= USUAL_TRIANGLES) {
            if (job_exceeds(job, walker.triangles, job->limits.triangles))
                fail_too_many_triangles(job);
            mesh->has_normals = walker.has_normals;
            mesh->instances = walker.instances;
            return;
        }
        memory_free(job, walker.instances.balls.items);
    }
}

static void choose_scale_and_thickness(MeshExport *mesh, Length thickness) {
    const Solid *solid = mesh->solid;
    const Settings *settings = &solid->program->settings;
    double millimetre = mesh->dialect.millimetre;
    double size = mesh->extruded ? extrusion_size(solid) : extent_size(solid->extent);
    if (settings->sheet.real && size > 0) {
        double points = MAX(settings->size[0], settings->size[1]) * settings->sheet.pixel;
        mesh->scale = points / POINTS_PER_MM * millimetre / size;
    }
    if (thickness.real && !settings->sheet.real)
        job_fail(solid->job, STATUS_USAGE, NOWHERE,
                 "the thickness has a unit, so the size needs one too" REMEDY(SIZE) "80mm");
    if (thickness.amount > 0 && !thickness.real && settings->sheet.real)
        job_fail(solid->job, STATUS_USAGE, NOWHERE,
                 "the size has a unit, so the thickness needs one" REMEDY(THICKNESS) "3mm");
    mesh->thickness = thickness.amount;
    if (thickness.real)
        mesh->thickness = thickness.amount / POINTS_PER_MM * millimetre / mesh->scale;
    if (!(mesh->thickness > 0))
        mesh->thickness = USUAL_THICKNESS * size;
}

static MeshExport uncounted_mesh(const Solid *solid, MeshDialect dialect, Length thickness) {
    MeshExport mesh = {.solid = solid,
                       .dialect = dialect,
                       .scale = 1,
                       .extruded = thickness.amount > 0 && solid_is_flat(solid),
                       .extent = EMPTY_EXTENT};
    choose_scale_and_thickness(&mesh, thickness);
    if (!is_united(&mesh))
        choose_detail(&mesh);
    return mesh;
}

void mesh_export_check(const Solid *solid, MeshDialect dialect, Length thickness) {
    // solid_open has already counted the copies of a hull at a given order.
    if (solid->hull.corners.count > 0 && depth_limit(solid->program) != UINT32_MAX)
        return;
    MeshExport mesh = uncounted_mesh(solid, dialect, thickness);
    if (is_united(&mesh))
        extrusion_check(solid);
}

MeshExport mesh_export_open(const Solid *solid, const char *title, MeshDialect dialect,
                            Length thickness) {
    Job *job = solid->job;
    MeshExport mesh = uncounted_mesh(solid, dialect, thickness);
    mesh.title = title;
    if (is_united(&mesh)) {
        double millimetre = thickness.real ? dialect.millimetre / mesh.scale : 0;
        mesh.united = extrusion_unite(solid, mesh.thickness, millimetre);
    }
    mesh_export_walk(&mesh, count_part, &mesh);
    if (mesh.triangles == 0)
        job_fail(job, STATUS_ERROR, NOWHERE, "this script draws nothing that a mesh could hold");
    // The formats store coordinates in single precision.
    if (!(extent_size(mesh.extent) < 1e37 && extent_size(mesh.extent) > 1e-30))
        job_fail(job, STATUS_LIMIT, NOWHERE,
                 "this figure is too large or too small "
                 "for the numbers in a mesh file" REMEDY(SIZE) "80mm");
    return mesh;
}
