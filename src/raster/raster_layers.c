// Chooses how each layer of a picture is drawn on a canvas.
#include "raster/raster_parts.h"

#include "page/font.h"
#include "raster/shape_raster.h"
#include "raster/stripes.h"

// Returns true if each strip can walk just its own part of a tree, or of a windowed figure that
// has node radii. Such a walk cannot tell where paths and transparency groups end, which rules out
// rounded corners, flat caps and translucent colours.
static bool is_walked_by_rows(const Layer *layer) {
    if (layer->kind != LAYER_FIGURE)
        return false;
    const Figure *figure = layer->figure;
    if (!figure->tree && !(figure->node_radii && figure->program->settings.given[KEYWORD_WINDOW]))
        return false;
    return !layer_needs_whole_paths(layer) && !style_is_translucent(&layer->style);
}

bool layer_is_streamed(const Layer *layer) {
    return layer->kind == LAYER_FIGURE && !shapes_can_draw(layer) && !is_walked_by_rows(layer);
}

static Box layer_clip(const Layer *layer) {
    return layer->clipped ? layer->viewport.cell : NO_CLIP;
}

// In a picture of one colour the order of marks does not matter, so several threads can each paint
// a part of a streamed figure.
static bool can_stream_in_parallel(const Raster *raster, const Layer *layer) {
    if (layer->kind != LAYER_FIGURE || raster->coloured)
        return false;
    return layer->figure->path != PATH_SHAPES && !layer_needs_whole_paths(layer);
}

static void stream_in_parallel(const Raster *raster, const Layer *layer) {
    Sink *sinks[MOST_THREADS];
    for (unsigned i = 0; i < raster->band_worker_count; i++) {
        sinks[i] = raster->band_workers[i].sink;
        raster->band_workers[i].canvas.clip = layer_clip(layer);
    }
    layer_paint_apart(raster->picture->job, layer, sinks, raster->band_worker_count);
}

static void draw_label(const RasterWorker *worker, Label label) {
    const Canvas *canvas = &worker->canvas;
    bool misses_rows =
        label.at.y + label.size < canvas->top || label.at.y - 2 * label.size > canvas->bottom;
    if (label.upright || !misses_rows)
        label_paint(canvas->job, &label, worker->sink);
}

// Returns true if the layer should be painted through stripes.h. The answer must not depend on the
// number of threads, or the output might.
static bool is_worth_striping(const Raster *raster, const Layer *layer) {
    if (layer->kind != LAYER_FIGURE || !raster->coloured)
        return false;
    const Totals *totals = &layer->figure->totals;
    // Stripes take only lines in opaque colours, and do not clip them.
    if (raster->translucent || layer->clipped || layer->style.flat_caps || totals->fills != 0)
        return false;
    // A walk that merges or skips tiny segments leaves too few strokes for threads to pay.
    if (layer->is_decimated || layer->figure->descendant_bounds)
        return false;
    return MAX(totals->widest * layer->viewport.scale, layer->style.width) < WIDEST_STROKE &&
           job_takes_shortcut(layer->figure->job, SHORTCUT_STRIPES, totals->segments.value);
}

typedef struct {
    const Canvas *canvas;
    Colour colour;
} InkOnCanvas;

static bool is_covered(void *context, Box box) {
    const InkOnCanvas *ink = context;
    return canvas_hides(ink->canvas, box, ink->colour);
}

// In one colour, a subtree is hidden wherever the canvas is already covered.
static void draw_rows(Raster *raster, const RasterWorker *worker, const Layer *layer) {
    const Canvas *canvas = &worker->canvas;
    double visits_left = shapes_visit_limit(raster->picture, layer) - (double)raster->visits;
    PageRows rows = {.top = canvas->top,
                     .bottom = canvas->bottom,
                     .hides = layer->style.plain ? is_covered : NULL,
                     .context = &(InkOnCanvas){canvas, layer->style.colour},
                     .most_subtrees = MAX(1, visits_left)};
    double subtrees = layer_paint_rows(canvas->job, layer, &rows, worker->sink);
    if (subtrees > rows.most_subtrees)
        fail_too_dense(layer);
    raster->visits += (uint64_t)subtrees;
}

void draw_layers(Raster *raster, RasterWorker *worker) {
    const Picture *picture = raster->picture;
    Job *job = picture->job;
    Canvas *canvas = &worker->canvas;
    EACH (layer, picture->layers) {
        canvas->group++;
        canvas->clip = layer_clip(layer);
        if (shapes_can_draw(layer)) {
            double visits_left = shapes_visit_limit(picture, layer) - (double)raster->visits;
            raster->visits += (uint64_t)shapes_draw(layer, canvas, &worker->stamps, visits_left);
        } else if (layer->kind == LAYER_INSIDE) {
            shapes_fill(layer, canvas);
        } else if (is_walked_by_rows(layer)) {
            draw_rows(raster, worker, layer);
        } else if (layer->kind == LAYER_LABEL) {
            draw_label(worker, layer->label);
        } else if (can_stream_in_parallel(raster, layer)) {
            stream_in_parallel(raster, layer);
        } else if (is_worth_striping(raster, layer)) {
            layer_paint(job, layer, stripes_sink(canvas));
        } else if (layer->kind != LAYER_FIELD) {
            layer_paint(job, layer, worker->sink);
        }
    }
}
