// Writes a figure as CSV, with one row for each segment, or for each of a set of points. The
// numbers are in the figure's own units.
#include "figure/filters.h"
#include "formats/coordinates.h"
#include "formats/formats.h"

typedef struct {
    Sink sink;
    Output *output;
    const Scene *scene;
    bool with_depth;
    Vector at;
    Precision precision;
    double rows;
} CsvWriter;

static void write_row(CsvWriter *self, const Vector *ends, size_t count) {
    char *at = output_room(self->output, 6 * (size_t)NUMBER_SIZE);
    size_t axes = self->with_depth ? 3 : 2;
    for (size_t end = 0; end < count; end++) {
        const double numbers[] = {ends[end].x, ends[end].y, ends[end].z};
        for (size_t i = 0; i < axes; i++) {
            at = number_put(at, without_noise(self->precision, numbers[i]), self->precision.digits);
            *at++ = ',';
        }
    }
    at[-1] = '\n';
    output_advance(self->output, at);
    self->rows++;
}

// Cuts a segment to the window, and returns whether any of it is left. A segment that points at the
// viewer has no length on the page, so it is kept only if depths are written.
static bool cut_to_window(const CsvWriter *self, Vector ends[2]) {
    Segment whole = {{ends[0].x, ends[0].y}, {ends[1].x, ends[1].y}};
    double length = point_distance(whole.from, whole.to);
    if (length == 0)
        return self->with_depth && box_holds(self->scene->bounds, whole.from);
    Segment part = whole;
    if (!segment_clip(&part, self->scene->bounds))
        return false;
    double z = ends[0].z, rise = ends[1].z - z;
    ends[0] = (Vector){part.from.x, part.from.y,
                       z + rise * point_distance(whole.from, part.from) / length};
    ends[1] =
        (Vector){part.to.x, part.to.y, z + rise * point_distance(whole.from, part.to) / length};
    return point_distance(part.from, part.to) > 0;
}

static void take(Sink *sink, const Mark *marks, size_t count) {
    CsvWriter *self = (CsvWriter *)sink;
    bool is_point_set = program_is_point_set(self->scene->program);
    for (const Mark *mark = marks; mark < marks + count; mark++) {
        Vector ends[] = {self->at, mark->at};
        self->at = mark->at;
        if (mark->verb == MARK_LINE && (!self->scene->windowed || cut_to_window(self, ends)))
            write_row(self, ends, 2);
        if (is_point_set &&
            (!self->scene->windowed || box_holds(self->scene->bounds, mark_point(mark))))
            write_row(self, &mark->at, 1);
    }
    check_segments(self->output->job, self->rows);
}

void csv_write(const Scene *scene, const ListOptions *options, Output *output) {
    Figure *figure = scene->figure;
    Box box = scene->bounds;
    bool with_depth = options->with_depth;
    CsvWriter writer = {.sink = {take, NULL},
                        .output = output,
                        .scene = scene,
                        .with_depth = with_depth,
                        .precision = precision_for(box)};
    Sink *sink = &writer.sink;
    if (scene->program->settings.round > 0)
        sink =
            filter_round(output->job, scene->program->settings.round, ROUND_STEPS_OFF_PAGE, sink);
    if (scene->program->needs == NEEDS_SPACE)
        sink = filter_view(output->job, &figure->view, sink);
    if (program_is_point_set(scene->program))
        output_string(output, with_depth ? "x,y,z\n" : "x,y\n");
    else
        output_string(output, with_depth ? "x0,y0,z0,x1,y1,z1\n" : "x0,y0,x1,y1\n");
    Focus focus = {.window = scene->windowed ? box : EVERYTHING.window,
                   .tolerance = options->tolerance};
    figure_walk(figure, &focus, sink);
}
