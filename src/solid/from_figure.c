// Walks a figure, and emits a primitive for each of its lines, dots and polygons.
#include "solid/from_figure.h"

#include "base/diagnostics.h"
#include "figure/filters.h"
#include "solid/triangulate.h"

// With the `round` setting, each corner is replaced by a curve of this many steps.
enum { ROUND_STEPS = 6 };

// A sink for marks that passes primitives on.
typedef struct {
    Sink sink;
    Figure *figure;
    const Style *style;
    double line_width;
    bool only_fills;
    PrimitiveSink *primitives;

    Vector at; // The place of the previous mark.
    Tube line; // The latest line. It is held back, since the next mark may taper it.
    bool has_line;
    TriangleMesh polygon; // The polygon whose corners are arriving.
    bool some_polygon_crosses;
} MarkConverter;

static double radius_of(const MarkConverter *self, const Pen *pen) {
    return pen->width * (pen->fixed_width ? 1 : self->line_width) / 2;
}

static Colour colour_of_mark(const MarkConverter *self, const Mark *mark) {
    return style_colour(self->style, &mark->pen, mark->along, mark->pen.depth);
}

static void add_ball(MarkConverter *self, Vector at, double radius, Colour colour) {
    if (radius > 0)
        emit_ball(self->primitives, at, radius, colour);
}

static void flush_line(MarkConverter *self) {
    if (self->has_line && MAX(self->line.radii[0], self->line.radii[1]) > 0)
        self->primitives->take_tube(self->primitives, &self->line);
    self->has_line = false;
}

static Vector axis_of(const Tube *tube) {
    return vector_unit(vector_minus(tube->ends[1], tube->ends[0]));
}

// Returns true if the line starts where the held one ends, but in another direction.
static bool turns_a_corner(const MarkConverter *self, const Tube *line) {
    return self->has_line && vector_distance(self->line.ends[1], line->ends[0]) == 0 &&
           vector_distance(axis_of(&self->line), axis_of(line)) > 1e-6;
}

static void add_line(MarkConverter *self, const Mark *mark) {
    double radius = radius_of(self, &mark->pen);
    Tube line = {.ends = {self->at, mark->at},
                 .radii = {radius, radius},
                 .colour = colour_of_mark(self, mark),
                 .flat_ends = self->style->flat_caps};
    if (line.flat_ends && vector_length(axis_of(&line)) == 0)
        return;
    // Flat ends would leave a wedge open at a corner, so a ball fills the joint.
    bool needs_ball = line.flat_ends && turns_a_corner(self, &line);
    flush_line(self);
    if (needs_ball)
        add_ball(self, self->at, MIN(radius, self->line.radii[1]), line.colour);
    self->line = line;
    self->has_line = !self->only_fills;
}

// A corner that repeats the previous one is dropped.
static void add_corner(MarkConverter *self, const Mark *mark) {
    TriangleMesh *polygon = &self->polygon;
    double rounding = 1e-13 * vector_length(mark->at);
    if (polygon->points.count && vector_distance(LAST(polygon->points), mark->at) <= rounding)
        return;
    PUSH(self->figure->job, polygon->points, mark->at);
    Vector normal = {mark->normal[0], mark->normal[1], mark->normal[2]};
    if (vector_length(normal) > 0)
        PUSH(self->figure->job, polygon->normals, vector_unit(normal));
}

// The distance to the corner halfway round serves as the polygon's size.
static bool ends_at_first_corner(const Vectors *corners) {
    double size = vector_distance(corners->items[0], corners->items[corners->count / 2]);
    return vector_distance(corners->items[0], LAST(*corners)) <= 1e-9 * size;
}

static void finish_polygon(MarkConverter *self, Colour colour) {
    TriangleMesh *polygon = &self->polygon;
    // Normals are used only if every corner has one.
    if (polygon->normals.count < polygon->points.count)
        polygon->normals.count = 0;
    if (ends_at_first_corner(&polygon->points)) {
        polygon->points.count--;
        if (polygon->normals.count > 0)
            polygon->normals.count--;
    }
    polygon->colour = colour;
    if (!triangle_mesh_triangulate(self->figure->job, polygon))
        self->some_polygon_crosses = true;
    if (polygon->corners.count)
        self->primitives->take_mesh(self->primitives, polygon);
    triangle_mesh_clear(polygon);
}

static void take(Sink *sink, const Mark *marks, size_t count) {
    MarkConverter *self = (MarkConverter *)sink;
    for (const Mark *mark = marks; mark < marks + count; mark++) {
        if (mark->verb == MARK_LINE) {
            add_line(self, mark);
        } else if (mark->verb == MARK_DOT) {
            add_ball(self, mark->at, radius_of(self, &mark->pen), colour_of_mark(self, mark));
        } else if (mark->verb == MARK_MOVE) {
            if (mark->tapers && self->figure->program->settings.solid)
                self->line.radii[1] = radius_of(self, &mark->pen);
        } else {
            add_corner(self, mark);
            if (mark->verb == MARK_FILL)
                finish_polygon(self, colour_of_mark(self, mark));
        }
        self->at = mark->at;
    }
}

// `sink` is the converter's own, or a filter that leads to it.
static void walk(MarkConverter *self, Sink *sink) {
    double round = self->figure->program->settings.round;
    if (round > 0)
        sink = filter_round(self->figure->job, round, ROUND_STEPS, sink);
    figure_walk(self->figure, &EVERYTHING, sink);
    flush_line(self);
}

void figure_emit(Figure *figure, const Style *style, double line_width, bool only_fills,
                 PrimitiveSink *primitives) {
    Job *job = figure->job;
    const Settings *settings = &figure->program->settings;
    MarkConverter converter = {.sink = {take, NULL},
                               .figure = figure,
                               .style = style,
                               .line_width = line_width,
                               .only_fills = only_fills,
                               .primitives = primitives};
    walk(&converter, &converter.sink);

    // A second walk fills the closed curves. The `fill` setting applies only to a flat figure.
    bool has_fill = settings->fill && settings->solid && !figure->totals.tilted;
    if (has_fill || only_fills) {
        Style filled = {.colour = settings->fill ? settings->fill : style->colour, .plain = true};
        converter.style = &filled;
        walk(&converter, filter_loops(job, 0, figure->totals.bounds, &converter.sink));
    }
    if (converter.some_polygon_crosses)
        report_warning(job, NOWHERE,
                       "an outline here crosses itself, and as a solid it may be filled wrongly");
    triangle_mesh_free(job, &converter.polygon);
}
