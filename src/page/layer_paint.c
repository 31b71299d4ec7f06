// Sends a layer's marks to a format's sink. A figure's marks pass through a chain of filters, of
// which the first two are only there when needed:
//
//     figure -> project from 3D -> round the corners -> to_page.c -> sink
#include "figure/filters.h"
#include "page/picture.h"

static Sink *figure_to_page(Job *job, const Layer *layer, Sink *sink) {
    const Program *program = layer->figure->program;
    sink = filter_to_page(job, &layer->viewport, &layer->style, sink);
    if (layer->round_steps)
        sink = filter_round(job, program->settings.round, layer->round_steps, sink);
    return program->needs == NEEDS_SPACE ? filter_view(job, &layer->figure->view, sink) : sink;
}

// Tells the walk what it may skip or simplify, in the units of the figure.
static Focus focus_of(const Layer *layer) {
    return (Focus){.window = viewport_window(&layer->viewport, layer->style.width),
                   .tolerance = layer->tolerance / layer->viewport.scale,
                   .shortest = layer->style.flat_caps ? HAIRLINE / layer->viewport.scale : 0,
                   .is_for_pixels = layer->is_raster,
                   .is_decimated = layer->is_decimated,
                   .line_width = layer->style.width / layer->viewport.scale,
                   .hairline = HAIRLINE / layer->viewport.scale};
}

typedef struct {
    Similarity to_page;
    const PageRows *rows;
} RowsContext;

static bool rows_hide(void *context, Box box) {
    const RowsContext *self = context;
    Point top_left = similarity_apply(&self->to_page, (Point){box.x0, box.y1});
    Point bottom_right = similarity_apply(&self->to_page, (Point){box.x1, box.y0});
    return self->rows->hides(self->rows->context,
                             (Box){top_left.x, top_left.y, bottom_right.x, bottom_right.y});
}

double layer_paint_rows(Job *job, const Layer *layer, const PageRows *rows, Sink *sink) {
    const Viewport *viewport = &layer->viewport;
    Focus focus = focus_of(layer);
    focus.window = viewport_window(viewport, layer->style.width + 1);
    focus.window.y0 += (viewport->cell.y1 - rows->bottom) / viewport->scale;
    focus.window.y1 -= (rows->top - viewport->cell.y0) / viewport->scale;
    focus.hides = rows->hides ? rows_hide : NULL;
    focus.context = &(RowsContext){viewport_map(viewport), rows};
    focus.most_subtrees = rows->most_subtrees;
    return figure_walk_window(layer->figure, &focus, figure_to_page(job, layer, sink));
}

void layer_paint_apart(Job *job, const Layer *layer, Sink *const *sinks, unsigned count) {
    Sink *chains[MOST_THREADS];
    for (unsigned i = 0; i < count; i++)
        chains[i] = figure_to_page(job, layer, sinks[i]);
    Focus focus = focus_of(layer);
    figure_walk_apart(layer->figure, &focus, chains, count);
}

typedef struct {
    Blender blender;
    double scale;
} ProxyContext;

static Pen pen_for_proxy(void *context, const Placed *placed, double along, double length) {
    ProxyContext *proxies = context;
    return proxy_pen(&proxies->blender, placed, along, length, proxies->scale);
}

void layer_paint(Job *job, const Layer *layer, Sink *sink) {
    if (layer->kind == LAYER_MARKS) {
        if (layer->marks.count)
            sink->take(sink, layer->marks.items, layer->marks.count);
        sink_finish(sink);
        return;
    }
    ProxyContext proxies = {{.style = &layer->style, .mixtures = layer->mixtures},
                            layer->viewport.scale};
    Focus focus = focus_of(layer);
    focus.proxy = layer->tolerance > 0 ? pen_for_proxy : NULL;
    focus.context = &proxies;
    figure_walk(layer->figure, &focus, figure_to_page(job, layer, sink));
}
