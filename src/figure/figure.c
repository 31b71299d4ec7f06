// Keeps a figure's totals, and chooses the walk that suits the way in which the figure is made.
#include "figure/figure.h"

#include "figure/construction.h"
#include "figure/walks.h"
#include "rewrite/choose.h"

const View *figure_view(const Figure *figure) {
    return figure->program->needs == NEEDS_SPACE ? &figure->view : NULL;
}

// Later code squares coordinates and adds counts, and none of that may overflow.
static bool is_computable(const Totals *totals) {
    Box box = box_is_empty(totals->bounds) ? (Box){0} : totals->bounds;
    double extent =
        MAX(box_size(box), fabs(box.x0) + fabs(box.y0)) + totals_relief(totals) + totals->widest;
    double others = totals->length + totals->area + totals->centroid.x + totals->centroid.y +
                    vector_dot(totals->end, totals->end);
    double count = totals->modules.value + totals->segments.value;
    return extent < 3e150 && isfinite(others) && count < 2e300;
}

void figure_accept_totals(Figure *figure, Totals totals) {
    if (!is_computable(&totals))
        fail_too_large(figure->job);
    figure->totals = totals;
    figure->size.segments = totals.segments.value;
    figure->size.corners = totals.corners;
    figure->has_totals = true;
}

void figure_check_size(const Figure *figure) {
    if (figure->path != PATH_SHAPES)
        forecast_check(figure->job, &figure->size);
    else if (figure->size.segments > figure->job->limits.modules)
        fail_too_many_modules(figure->job, "at least ", figure->size.segments);
}

static double along_per_mark(const Figure *figure) {
    if (!figure->has_totals)
        return 0;
    return 1 / MAX(1, figure->totals.segments.value + figure->totals.fills - 1);
}

static bool window_hides_some(const Figure *figure, const Focus *focus) {
    Box box = figure->totals.seen;
    return !box_holds(focus->window, (Point){box.x0, box.y0}) ||
           !box_holds(focus->window, (Point){box.x1, box.y1});
}

static void walk_node_radii(const Figure *figure, Box window, Sink *sink) {
    node_radii_walk(figure->job, figure->node_radii, box_grown(window, figure->totals.widest / 2),
                    along_per_mark(figure), sink);
}

double figure_walk_window(const Figure *figure, const Focus *focus, Sink *sink) {
    double subtrees = 0;
    if (figure->tree)
        subtrees = walk_tree(figure, focus, along_per_mark(figure), sink);
    else
        walk_node_radii(figure, focus->window, sink);
    sink_finish(sink);
    return subtrees;
}

static void walk_construction(Figure *figure, const Focus *focus, const Delivery *delivery) {
    const Program *program = figure->program;
    Pruning pruning = {0};
    Forecast size = figure->size;
    if (figure->descendant_bounds && focus->tolerance > 0) {
        pruning = (Pruning){.descendant_bounds = figure->descendant_bounds,
                            .window = focus->window,
                            .known = EMPTY_BOX,
                            .tolerance = focus->tolerance,
                            .keeps_loops = focus->keeps_loops,
                            .tracks_along = program->settings.gradient == GRADIENT_PATH};
        // The forecast is for the whole figure, and must not cause a pruned walk to be refused.
        size = (Forecast){.work = MIN(size.work, figure->job->limits.modules)};
    }
    figure->totals.end = construction_stream(figure->job, program, &size, &pruning, delivery);
}

static void send_held_marks(Job *job, const Marks *marks, Sink *sink) {
    for (size_t i = 0; i < marks->count; i += MODULES_PER_TASK) {
        sink->take(sink, marks->items + i, MIN(MODULES_PER_TASK, marks->count - i));
        job_poll(job);
    }
}

static void walk_without_shapes(Figure *figure, const Focus *focus, Sink *const *sinks,
                                unsigned most_threads, bool apart) {
    Delivery delivery = {.sinks = sinks,
                         .most_threads = most_threads,
                         .apart = apart,
                         .activity = figure->has_totals ? "drawing" : "measuring",
                         .along_per_mark = along_per_mark(figure)};
    if (figure->morph)
        send_held_marks(figure->job, &figure->morph->marks, sinks[0]);
    else if (figure->program->dataset)
        walk_dataset(figure, &delivery);
    else if (figure->program->kind == KIND_CONSTRUCTION)
        walk_construction(figure, focus, &delivery);
    else if (figure->tree)
        walk_tree(figure, focus, delivery.along_per_mark, sinks[0]);
    else if (figure->node_radii && !focus->keeps_loops && window_hides_some(figure, focus))
        walk_node_radii(figure, focus->window, sinks[0]);
    else
        walk_word(figure,
                  (Decimation){focus->is_decimated ? focus->tolerance : 0, focus->line_width},
                  &delivery);
}

void figure_walk_apart(Figure *figure, const Focus *focus, Sink *const *sinks, unsigned count) {
    walk_without_shapes(figure, focus, sinks, count, true);
    for (unsigned i = 0; i < count; i++)
        sink_finish(sinks[i]);
}

void figure_walk(Figure *figure, const Focus *focus, Sink *sink) {
    if (figure->path != PATH_SHAPES) {
        walk_without_shapes(figure, focus, &sink, MOST_THREADS, false);
    } else if (figure->whole.shape) {
        bool wants_every_segment = focus->tolerance == 0 && isinf(focus->window.x0);
        if (wants_every_segment)
            figure_check_size(figure);
        walk_shapes(figure, focus, along_per_mark(figure), sink);
    }
    sink_finish(sink);
}

const Totals *figure_totals(Figure *figure) {
    if (figure->has_totals)
        return &figure->totals;
    TotalsSink sink = totals_sink(figure_view(figure));
    figure_walk(figure, &EVERYTHING, &sink.sink);
    // The walk has left these two in the figure, since marks do not show them.
    sink.totals.modules = figure->totals.modules;
    sink.totals.end = figure->totals.end;
    figure_accept_totals(figure, sink.totals);
    return &figure->totals;
}
