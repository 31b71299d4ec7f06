// Puts a scene on a page as layers: a fill and lines for a figure, or else a field. This is where
// it is decided how much a figure may be simplified, and whether it is sorted by depth.
#include "figure/filters.h"
#include "lint/no_effect.h"
#include "page/scene.h"
#include "solid/render.h"

// Sends `marks`, or the figure's own if that is NULL, to the sink, projecting them if they are 3D.
static void send_in_view(Figure *figure, const Marks *marks, const Focus *focus, Sink *sink) {
    if (figure->program->needs == NEEDS_SPACE)
        sink = filter_view(figure->job, &figure->view, sink);
    if (!marks) {
        figure_walk(figure, focus, sink);
        return;
    }
    if (marks->count)
        sink->take(sink, marks->items, marks->count);
    sink_finish(sink);
}

static Sink *rounded(const Layer *layer, Sink *sink) {
    return layer->round_steps
               ? filter_round(layer->figure->job, layer->figure->program->settings.round,
                              layer->round_steps, sink)
               : sink;
}

// Returns how much the fill may be simplified, in the figure's units. It lies under the line, so it
// may be simplified whatever the quality, and much more where the line is crowded enough to hide
// it.
static double fill_tolerance(const Layer *layer) {
    // The line hides the fill's edge if it has enough ink to cover the bounds this many times.
    enum { HIDING_COVERAGE = 2 };
    static const double FINE = 0.5, COARSE = 3; // These are in pixels.
    const Totals *totals = &layer->figure->totals;
    const Shape *shape = layer->figure->whole.shape;
    if (!job_takes_shortcut(layer->figure->job, SHORTCUT_SIMPLIFIED_FILL, totals->segments.value))
        return 0;
    double pixel = 1 / layer->viewport.scale,
           area = (totals->seen.x1 - totals->seen.x0) * (totals->seen.y1 - totals->seen.y0);
    double pieces = shape ? totals->segments.value / shape_segments_replaced(shape, pixel) : 0;
    bool hidden = pieces * pixel * pixel > area && totals->takes_width &&
                  totals->length * layer->style.width * pixel > HIDING_COVERAGE * area;
    return (hidden ? COARSE : FINE) * pixel;
}

// The rasteriser can fill a figure straight from its shapes, with no polygon, if the figure is one
// closed loop with no branches and is drawn as it is.
static bool can_fill_from_shapes(const Layer *layer) {
    const Totals *totals = &layer->figure->totals;
    bool is_one_loop = totals->depth == 0 && totals_is_closed(totals);
    return layer->figure->whole.shape && is_one_loop && !layer->round_steps && !layer->clipped;
}

static void add_fill(Picture *picture, Layer layer, const Quality *quality) {
    Job *job = picture->job;
    const Totals *totals = &layer.figure->totals;
    double tolerance = fill_tolerance(&layer);
    MarkList list = mark_list(job);
    layer.style = (Style){.colour = layer.figure->program->settings.fill, .plain = true};
    if (quality->raster && tolerance > 0 && can_fill_from_shapes(&layer)) {
        layer.kind = LAYER_INSIDE;
        layer.tolerance = 2 * tolerance * layer.viewport.scale;
        PUSH(job, picture->layers, layer);
        return;
    }
    Sink *loops = filter_loops(job, tolerance, totals->seen,
                               filter_to_page(job, &layer.viewport, &layer.style, &list.sink));
    send_in_view(layer.figure, NULL,
                 &(Focus){.window = viewport_window(&layer.viewport, 2),
                          .tolerance = 2 * tolerance,
                          .keeps_loops = true},
                 rounded(&layer, loops));
    layer.kind = LAYER_MARKS;
    layer.marks = list.marks;
    if (list.marks.count == 0 && !layer.figure->program->settings.given[KEYWORD_WINDOW])
        warn_setting_has_no_effect(job, layer.figure->program, KEYWORD_FILL, AUTHOR_SCRIPT,
                                   "the figure has no closed curve");
    if (list.marks.count)
        PUSH(job, picture->layers, layer);
}

// Returns the figure's marks, or the `given` ones, all in memory and in page coordinates.
static Marks held_marks(Job *job, const Layer *layer, const Marks *given, bool sorted) {
    MarkList seen = mark_list(job), page = mark_list(job);
    send_in_view(layer->figure, given, &EVERYTHING, rounded(layer, &seen.sink));
    Marks marks = sorted ? marks_sorted_by_depth(job, &seen.marks) : seen.marks;
    if (sorted)
        memory_free(job, seen.marks.items);
    Sink *to_page = filter_to_page(job, &layer->viewport, &layer->style, &page.sink);
    if (marks.count)
        to_page->take(to_page, marks.items, marks.count);
    sink_finish(to_page);
    memory_free(job, marks.items);
    return page.marks;
}

static Grid grid_of(Job *job, const Viewport *viewport, const Quality *quality) {
    Box window = viewport_window(viewport, 0), cell = viewport->cell;
    Grid grid = {{window.x0, window.y1},
                 1 / viewport->scale,
                 (uint32_t)(cell.x1 - cell.x0),
                 (uint32_t)(cell.y1 - cell.y0),
                 quality->samples};
    check_pixels(job, grid.width, grid.height);
    return grid;
}

// Sorting holds every mark in memory. A large figure is drawn with a depth buffer instead, which
// only works for pixels, and for opaque lines with round ends.
static bool prefers_depth_buffer(const Layer *layer, const Quality *quality) {
    const Totals *totals = &layer->figure->totals;
    if (!quality->raster || quality->flattens)
        return false;
    if (style_is_translucent(&layer->style) || layer->style.flat_caps)
        return false;
    return job_takes_shortcut(layer->figure->job, SHORTCUT_DEPTH_BUFFER,
                              totals->segments.value + totals->fills);
}

// No one stroke looks like many tiny lines with flat ends, so those are drawn one by one unless
// there are too many.
static double raster_tolerance(const Layer *layer, const Quality *quality) {
    Figure *figure = layer->figure;
    if (quality->exact)
        return 0;
    bool is_too_many = figure->size.segments > figure->job->limits.modules;
    if (layer->style.flat_caps && !is_too_many &&
        !job_takes_shortcut(figure->job, SHORTCUT_FLAT_CAPS, figure->size.segments))
        return 0;
    return RASTER_TOLERANCE;
}

// Returns how many segments a rounded corner gets, or 0 if the rounding could not be seen.
static unsigned round_steps_for(const Layer *layer) {
    const Totals *totals = &layer->figure->totals;
    double round = layer->figure->program->settings.round;
    double pixels = totals_mean_segment(totals) * layer->viewport.scale;
    // A few long segments may stand among very many short ones.
    if (!(pixels > layer->tolerance))
        pixels = totals->longest * layer->viewport.scale;
    if (round == 0 || !(pixels > layer->tolerance))
        return 0;
    return (unsigned)clamp(2.5 * sqrt(pixels * round), 2, 32);
}

// Runs of tiny segments may be merged if the figure is 2D and its lines are opaque, with round
// ends. `segment` is their mean length in pixels.
static bool can_decimate(const Layer *layer, double segment) {
    return segment < layer->tolerance / 2 && !layer->style.flat_caps &&
           layer->figure->program->needs != NEEDS_SPACE && !style_is_translucent(&layer->style);
}

// Sets up a figure's layer, and notes its detail and its shapes in the picture.
static Layer figure_layer(Picture *picture, Figure *figure, Viewport viewport,
                          const Quality *quality, Restyle restyle) {
    const Settings *settings = &figure->program->settings;
    double segment = totals_mean_segment(&figure->totals) * viewport.scale;
    Layer layer = {.kind = LAYER_FIGURE,
                   .viewport = viewport,
                   .style = style_of(figure, viewport.scale, restyle.colour, restyle.width),
                   .figure = figure,
                   .is_raster = quality->raster,
                   .tolerance = quality->tolerance * settings->density};
    // A plotter cannot show detail that is finer than its pen.
    if (!quality->exact && segment < sheet_half_pen(&settings->sheet))
        layer.tolerance = MAX(layer.tolerance, 2 * sheet_half_pen(&settings->sheet));
    if (quality->raster)
        layer.tolerance = raster_tolerance(&layer, quality);
    layer.clipped =
        settings->given[KEYWORD_WINDOW] && (viewport.cell.x1 - viewport.cell.x0 < picture->width ||
                                            viewport.cell.y1 - viewport.cell.y0 < picture->height);
    if (layer.tolerance > 0 && !layer.style.plain)
        layer.mixtures = mixtures_of(picture->job, figure->whole.shape, settings->palette.count);
    layer.round_steps = round_steps_for(&layer);
    layer.is_decimated = quality->raster && can_decimate(&layer, segment);
    picture->detail = MIN(picture->detail, MAX(segment, layer.tolerance));
    layer.first_identity = picture->shapes;
    picture->shapes += figure->whole.shape ? figure->whole.shape->number : 0;
    return layer;
}

static void add_figure(Picture *picture, Figure *figure, Viewport viewport, const Quality *quality,
                       Restyle restyle) {
    Layer layer = figure_layer(picture, figure, viewport, quality, restyle);
    if (figure->program->settings.fill && !restyle.unfilled)
        add_fill(picture, layer, quality);
    // The order of drawing only matters if the figure has both several colours and some depth.
    bool sorted =
        !layer.style.plain && totals_relief(&figure->totals) > 1e-9 * box_size(figure->totals.seen);
    if (sorted && !restyle.marks && prefers_depth_buffer(&layer, quality)) {
        Grid grid = grid_of(picture->job, &viewport, quality);
        layer = (Layer){.kind = LAYER_FIELD,
                        .viewport = viewport,
                        .field = render_with_depth_buffer(figure, &layer.style, grid)};
    } else if (sorted || restyle.marks) {
        layer.marks = held_marks(picture->job, &layer, restyle.marks, sorted);
        layer.kind = LAYER_MARKS;
    }
    PUSH(picture->job, picture->layers, layer);
}

// Neighbouring pixels must be at least two doubles apart, or they run together into blocks.
static void warn_of_precision(Job *job, const Scene *scene, const Viewport *viewport) {
    double far = MAX(fabs(viewport->centre.x), fabs(viewport->centre.y)),
           least = 2 * (nextafter(far, INFINITY) - far);
    if (1 / viewport->scale < least)
        report_warning(job, scene->program->settings.places[KEYWORD_WINDOW],
                       "this view is narrower than the precision of koch's numbers, so the picture "
                       "breaks into blocks\nat this place and size, keep it at least %.1e wide",
                       1.05 * least * (viewport->cell.x1 - viewport->cell.x0));
}

static Field *field_of_scene(Job *job, const Scene *scene, Grid grid) {
    switch (scene->program->settings.method) {
    case METHOD_ESCAPE:
        return escape_field(job, scene->program, grid);
    case METHOD_ATTRACT:
        return attract_field(job, scene->maps, grid);
    case METHOD_CHAOS:
        return chaos_field(job, scene->maps, grid);
    case METHOD_DOMAINS:
        return domains_field(job, scene->maps, grid);
    default:
        return repel_field(job, scene->maps, grid);
    }
}

static void add_field(Picture *picture, const Scene *scene, Viewport viewport,
                      const Quality *quality) {
    Job *job = picture->job;
    if (scene->program->settings.sheet.pen > 0)
        job_fail(job, STATUS_ERROR, NOWHERE, "a plotter draws lines, and method %s has none%s",
                 method_name(scene->program->settings.method),
                 scene->maps ? "\ngive the maps a figure "
                               "to start from" REMEDY(STATEMENT) "initiator F+F+F+F; order 5"
                             : "");
    Grid grid = grid_of(job, &viewport, quality);
    Field *field = scene->solid ? render_solid(scene->solid, grid, quality->has_samples)
                                : field_of_scene(job, scene, grid);
    PUSH(job, picture->layers, (Layer){.kind = LAYER_FIELD, .viewport = viewport, .field = field});
}

void picture_add_scene(Picture *picture, const Scene *scene, Viewport viewport,
                       const Quality *quality, Restyle restyle) {
    warn_of_precision(picture->job, scene, &viewport);
    if (scene->figure && !scene->solid)
        add_figure(picture, scene->figure, viewport, quality, restyle);
    else
        add_field(picture, scene, viewport, quality);
}

Picture *picture_of(Job *job, const Scene *scene, const Quality *quality) {
    Point size = scene_page_size(scene);
    Picture *picture = picture_new(job, size.x, size.y, scene->program->settings.background);
    if (quality->raster)
        check_pixels(job, picture->width, picture->height);
    picture_describe(picture, scene->program);
    picture_add_scene(picture, scene, scene_viewport(scene, (Box){0, 0, size.x, size.y}), quality,
                      (Restyle){0});
    return picture;
}
