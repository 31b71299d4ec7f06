// Turns a flat figure into polygons, and raises them one by one or as their union.
#include "solid/extrusion.h"

#include "base/diagnostics.h"
#include "base/number.h"
#include "solid/from_figure.h"
#include "solid/plane_pieces.h"
#include "solid/tessellate.h"
#include "solid/triangulate.h"
#include "solid/triangulate_outline.h"

// A round end strays from a true circle by at most this share of the figure's size.
static const double ROUND_TOLERANCE = 1e-4;
// The union is found on a grid with this many cells from the origin to the farthest point. Single
// precision has eight times as many, so corners that differ on the grid still differ in the file.
static const double GRID_CELLS = 1 << 21;
// The union grows by this many cells, so that parts which only touch overlap despite rounding.
static const double GROWTH = 4;
// Where the outline still touches itself, it is patched and united again, up to this many times.
enum { MOST_PATCHINGS = 8 };
// The job cannot count the memory of the library that unites polygons, so that is forecast. This is
// a generous estimate of what it needs for each corner.
static const double BYTES_PER_CORNER = 1000;
// Beyond this many corners, one step of the union, which cannot be interrupted, takes too long.
static const double MOST_CORNERS = 1e6;
// The width of the usual nozzle, in millimetres.
static const double NOZZLE = 0.4;
// A wall that was asked to be as wide as the nozzle may come out at this share of that.
static const double WALL_ALLOWANCE = 0.98;

// A sink that widens lines and dots into polygons, and passes those on with the figure's own.
typedef struct Footprint {
    PrimitiveSink sink;
    void (*take_polygon)(struct Footprint *self, const TriangleMesh *polygon);
    const Solid *solid;
    TriangleMesh widened;
    double thinnest_line; // This is infinite if there are no lines.

    // For slabs.
    double thickness;
    PrimitiveSink *slabs;
    TriangleMesh slab;

    // For a union. The polygons and their perimeter are measured in cells.
    double cell;
    Rings polygons;
    double perimeter;
    bool has_background_colour; // Some polygon looks like a hole in a picture.
} Footprint;

bool solid_is_flat(const Solid *solid) {
    const Figure *figure = solid->figure;
    if (!figure)
        return solid->plane_maps != NULL;
    return !figure_view(figure) || (!figure->totals.tilted && figure->totals.fills == 0);
}

bool extrudes_inside(const Solid *solid) {
    const Settings *settings = &solid->program->settings;
    bool forbids_fill = settings->given[KEYWORD_FILL] && !settings->fill;
    return solid->figure && totals_is_closed(&solid->figure->totals) && !forbids_fill;
}

double extrusion_size(const Solid *solid) {
    return extrudes_inside(solid) ? box_size(solid->figure->totals.bounds)
                                  : extent_size(solid->extent);
}

// A chord of angle a strays from its circle by about r a^2 / 8. The result is even, so that the
// half circle has a corner at its tip.
static uint32_t half_circle_steps(const Solid *solid, double radius) {
    double angle = sqrt(8 * ROUND_TOLERANCE * extent_size(solid->extent) / radius);
    enum { FEWEST_QUARTER_STEPS = 2, MOST_QUARTER_STEPS = 32 };
    return 2 * (uint32_t)clamp(ceil(M_PI / angle / 2), FEWEST_QUARTER_STEPS, MOST_QUARTER_STEPS);
}

// Makes the polygon that a tube covers in the plane, from half a circle at each end. A flat end is
// a half circle of a single step.
static void take_tube(PrimitiveSink *sink, const Tube *tube) {
    Footprint *self = (Footprint *)sink;
    Job *job = self->solid->job;
    Vector along = vector_minus(tube->ends[1], tube->ends[0]);
    bool is_dot = vector_length(along) == 0;
    Point heading =
        is_dot ? (Point){1, 0} : point_scale((Point){along.x, along.y}, 1 / vector_length(along));
    double widest = MAX(tube->radii[0], tube->radii[1]);
    uint32_t steps = tube->flat_ends ? 1 : half_circle_steps(self->solid, widest);
    if (!is_dot)
        self->thinnest_line = MIN(self->thinnest_line, 2 * widest);
    triangle_mesh_clear(&self->widened);
    self->widened.colour = tube->colour;
    for (uint32_t end = 0; end < 2; end++) {
        double radius = MAX(tube->radii[end], tube_least_radius(tube));
        // The halves of a dot share their end points, so each leaves out its first.
        for (uint32_t i = is_dot ? 1 : 0; i <= steps; i++) {
            Point out = point_times(heading, direction_of(90 + 180.0 * (end + (double)i / steps)));
            PUSH(job, self->widened.points, vector_mix(tube->ends[end], 1, flat(out), radius));
        }
    }
    if (self->slabs)
        triangle_mesh_triangulate(job, &self->widened);
    self->take_polygon(self, &self->widened);
}

static void take_mesh(PrimitiveSink *sink, const TriangleMesh *polygon) {
    Footprint *self = (Footprint *)sink;
    self->take_polygon(self, polygon);
}

static void walk_polygons(Footprint *self) {
    const Solid *solid = self->solid;
    self->sink = (PrimitiveSink){.take_tube = take_tube, .take_mesh = take_mesh};
    self->thinnest_line = INFINITY;
    if (solid->plane_maps)
        plane_pieces_emit(solid->job, solid->plane_maps, solid->line_width, &self->sink);
    else
        figure_emit(solid->figure, &solid->style, solid->line_width, extrudes_inside(solid),
                    &self->sink);
    triangle_mesh_free(solid->job, &self->widened);
}

static void raise_slab(Footprint *self, const TriangleMesh *polygon) {
    if (polygon->corners.count == 0)
        return;
    bool faces_up = polygon_normal(polygon->points.items, polygon->points.count).z > 0;
    double below = faces_up ? 0 : -self->thickness;
    triangle_mesh_of_slab(self->solid->job, &self->slab, polygon, below, below + self->thickness);
    self->slabs->take_mesh(self->slabs, &self->slab);
}

void extrusion_emit(const Solid *solid, double thickness, PrimitiveSink *sink) {
    Footprint footprint = {
        .take_polygon = raise_slab, .solid = solid, .thickness = thickness, .slabs = sink};
    walk_polygons(&footprint);
    triangle_mesh_free(solid->job, &footprint.slab);
}

// The union also has a corner wherever edges cross. Edges of total length L, strewn over an area A,
// cross about L^2 / (pi A) times.
static void check_corners(const Footprint *self) {
    Job *job = self->solid->job;
    double length = self->perimeter * self->cell / extent_size(self->solid->extent);
    double corners = (double)self->polygons.points.count + length * length / M_PI;
    if (job_exceeds(job, corners, MOST_CORNERS))
        job_fail(job, STATUS_TOO_BIG, NOWHERE,
                 "this figure has too much detail to unite for printing: the limit is %s corners",
                 number_grouped(MOST_CORNERS).text);
    if (job_exceeds(job, corners * BYTES_PER_CORNER, job->limits.memory))
        job_fail(job, STATUS_TOO_BIG, NOWHERE,
                 "uniting this figure for printing would need more memory than the limit" REMEDY(
                     MAX_MEMORY));
}

static void keep_polygon(Footprint *self, const TriangleMesh *polygon) {
    Job *job = self->solid->job;
    Vector before = LAST(polygon->points);
    self->has_background_colour |= polygon->colour == self->solid->program->settings.background;
    EACH (point, polygon->points) {
        PUSH(job, self->polygons.points,
             (Point){round(point->x / self->cell), round(point->y / self->cell)});
        self->perimeter += vector_distance(before, *point) / self->cell;
        before = *point;
    }
    rings_close(job, &self->polygons);
    check_corners(self);
}

static Footprint gather_polygons(const Solid *solid) {
    const Extent *extent = &solid->extent;
    double farthest = MAX(MAX(-extent->low.x, extent->high.x), MAX(-extent->low.y, extent->high.y));
    Footprint footprint = {
        .take_polygon = keep_polygon, .solid = solid, .cell = farthest / GRID_CELLS};
    if (footprint.cell > 0)
        walk_polygons(&footprint);
    return footprint;
}

void extrusion_check(const Solid *solid) {
    MemoryMark mark = memory_mark(solid->job);
    gather_polygons(solid);
    memory_release(solid->job, mark);
}

// Adds a small square, standing on a corner, over a place where the outline touches itself.
static void add_patch(Job *job, Rings *polygons, Point centre, double radius) {
    for (int i = 0; i < 4; i++)
        PUSH(job, polygons->points,
             point_minus(centre, point_scale(direction_of(90.0 * i), radius)));
    rings_close(job, polygons);
}

// Returns an outline that touches itself nowhere, and fills in the triangles that cover it.
static Rings find_outline(Job *job, Rings *polygons, Indices *triangles) {
    Rings outline = {0};
    Points faults = {0};
    for (int patching = 1; patching <= MOST_PATCHINGS; patching++) {
        outline.points.count = outline.ends.count = triangles->count = faults.count = 0;
        polygons_unite(job, polygons, GROWTH, &outline);
        outline_triangulate(job, &outline, triangles, &faults);
        if (faults.count == 0)
            return outline;
        EACH (fault, faults)
            add_patch(job, polygons, *fault, GROWTH * patching);
    }
    job_fail(job, STATUS_ERROR, NOWHERE,
             "the outline of this figure is too tangled to print\ntry another 'width', or a lower "
             "order");
}

// Each corner of the outline gives two points: the even one below, and the odd one above.
static TriangleMesh raise_outline(Job *job, const Rings *outline, const Indices *triangles,
                                  double cell, double thickness) {
    TriangleMesh mesh = {.closed = true};
    EACH (point, outline->points) {
        PUSH(job, mesh.points, (Vector){point->x * cell, point->y * cell, 0});
        PUSH(job, mesh.points, (Vector){point->x * cell, point->y * cell, thickness});
    }
    for (size_t i = 0; i < triangles->count; i += 3) {
        const uint32_t *of = triangles->items + i;
        triangle_mesh_add_triangle(job, &mesh, 2 * of[0], 2 * of[2], 2 * of[1]);
        triangle_mesh_add_triangle(job, &mesh, 2 * of[0] + 1, 2 * of[1] + 1, 2 * of[2] + 1);
    }
    for (size_t ring = 0; ring < outline->ends.count; ring++) {
        uint32_t end = outline->ends.items[ring];
        for (uint32_t from = end - 1, to = ring_start(outline, ring); to < end; from = to++) {
            triangle_mesh_add_triangle(job, &mesh, 2 * from, 2 * to, 2 * to + 1);
            triangle_mesh_add_triangle(job, &mesh, 2 * from, 2 * to + 1, 2 * from + 1);
        }
    }
    return mesh;
}

typedef struct {
    size_t pieces;
    double area, perimeter;
} OutlineTotals;

static OutlineTotals measure_outline(const Rings *outline) {
    OutlineTotals totals = {0};
    const Point *at = outline->points.items;
    for (size_t ring = 0; ring < outline->ends.count; ring++) {
        uint32_t end = outline->ends.items[ring];
        double area = 0;
        for (uint32_t from = end - 1, to = ring_start(outline, ring); to < end; from = to++) {
            area += point_cross(at[from], at[to]) / 2;
            totals.perimeter += hypot(at[to].x - at[from].x, at[to].y - at[from].y);
        }
        totals.area += area;
        totals.pieces += area > 0;
    }
    return totals;
}

// Polygons that touch only at points come apart when they shrink instead of growing.
static bool touches_only_at_points(Job *job, const Rings *polygons, size_t pieces) {
    Rings shrunk = {0};
    polygons_unite(job, polygons, -GROWTH, &shrunk);
    return measure_outline(&shrunk).pieces > pieces;
}

static const char *hint_for_point_contacts(const Solid *solid) {
    if (solid->plane_maps)
        return "a 'width' draws lines along their edges" REMEDY(STATEMENT) "width 0.8mm";
    if (extrudes_inside(solid))
        return "print the curve's line, and not its inside" REMEDY(STATEMENT) "fill none";
    return "lines along their edges would hold them together";
}

static void warn_of_weakness(const Footprint *self, const Rings *outline, double millimetre) {
    Job *job = self->solid->job;
    OutlineTotals totals = measure_outline(outline);
    bool has_lines = isfinite(self->thinnest_line);
    if (totals.pieces > 1)
        report_warning(job, NOWHERE, "this figure would be printed as %s separate pieces",
                       number_grouped((double)totals.pieces).text);
    if (self->has_background_colour)
        report_warning(job, NOWHERE,
                       "a shape that has the background's colour is printed like any other, and "
                       "does not make a hole");
    if (!has_lines && touches_only_at_points(job, &self->polygons, totals.pieces))
        report_warning(
            job, NOWHERE,
            "parts of this figure touch only at points, so a print would fall apart there\n%s",
            hint_for_point_contacts(self->solid));
    if (millimetre == 0 || totals.pieces == 0)
        return;
    // A line round a fill is not a wall, so there the mean width of the whole outline is judged.
    bool lines_are_walls = has_lines && self->solid->figure && !self->solid->program->settings.fill;
    double wall =
        lines_are_walls ? self->thinnest_line : 2 * totals.area / totals.perimeter * self->cell;
    if (wall / millimetre < WALL_ALLOWANCE * NOZZLE)
        report_warning(
            job, NOWHERE,
            "some walls are %.2g mm wide, which is thinner than a %g mm nozzle can print\n"
            "give the lines a greater 'width', or the figure a larger size or a lower order",
            wall / millimetre, NOZZLE);
}

TriangleMesh extrusion_unite(const Solid *solid, double thickness, double millimetre) {
    Job *job = solid->job;
    Footprint footprint = gather_polygons(solid);
    Indices triangles = {0};
    Rings outline = find_outline(job, &footprint.polygons, &triangles);
    warn_of_weakness(&footprint, &outline, millimetre);
    return raise_outline(job, &outline, &triangles, footprint.cell, thickness);
}
