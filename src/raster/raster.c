// Draws a picture's layers on canvases, and resolves the canvases to rows of pixels.
//
// The page is cut into strips of a few dozen rows, each of which is a task for one thread. If every
// layer can draw any part of itself, each strip is drawn on a small canvas that stays in the
// processor's cache.
//
// Some figures can only be streamed from start to end, which is too slow to repeat for each strip.
// The page is then cut into bands, each as large as memory allows and usually the whole page. The
// layers are drawn once for each band, and the strips only resolve the band's canvas to pixels.
#include "raster/raster_parts.h"

#include "base/diagnostics.h"

enum {
    STRIP_PIXELS = 1 << 17, // The size of a strip whose canvas stays in the cache.
    FEWEST_ROWS = 16,       // In a strip. A thinner one would be mostly border.
    MOST_ROWS = 64,         // In a strip, so that a small picture has work for several threads.
    MOST_BAND_WORKERS = 4,  // Each needs a canvas as large as the band.
    STAMP_BYTES = 12 << 20, // The memory to allow for each thread's stamps.
    STRIP_PIXEL_BYTES = 24  // The memory to allow for each pixel of a strip, besides its canvas.
};

// Looks through the layers to find what kind of canvas the picture needs.
static Raster raster_for_picture(const Picture *picture) {
    Raster raster = {.picture = picture};
    EACH (layer, picture->layers) {
        if (layer->kind == LAYER_FIELD) {
            raster.has_fields = true;
            continue;
        }
        raster.translucent |= style_is_translucent(&layer->style);
        // Translucent layers darken each other even if they have the same colour.
        bool differs_from_earlier =
            raster.has_marks && (layer->style.colour != raster.ink || raster.translucent);
        raster.coloured |= !layer->style.plain || differs_from_earlier;
        raster.streamed |= layer_is_streamed(layer);
        raster.has_marks = true;
        raster.ink = layer->style.colour;
    }
    return raster;
}

static CanvasKind canvas_kind(const Raster *raster) {
    if (!raster->coloured)
        return CANVAS_PLAIN;
    return raster->translucent ? CANVAS_TRANSLUCENT : CANVAS_COLOURED;
}

static bool is_grey(Colour colour) {
    return colour_channel(colour, 0) == colour_channel(colour, 1) &&
           colour_channel(colour, 1) == colour_channel(colour, 2);
}

PixelFormat raster_format(const Picture *picture) {
    Raster raster = raster_for_picture(picture);
    if (colour_alpha(picture->background) != 255)
        return PIXELS_RGBA;
    if (raster.coloured || raster.has_fields)
        return PIXELS_RGB;
    return is_grey(raster.ink) && is_grey(picture->background) ? PIXELS_GREY : PIXELS_RGB;
}

// Gives the worker an empty canvas on these rows. The canvas is allocated on first use.
static void open_canvas(const Raster *raster, RasterWorker *worker, uint32_t top, uint32_t bottom) {
    const Picture *picture = raster->picture;
    Job *job = picture->job;
    if (!worker->sink) {
        uint32_t rows = raster->streamed ? raster->band_rows : raster->strip_rows;
        worker->canvas = canvas_new(job, raster->left, raster->right, rows, canvas_kind(raster));
        worker->stamps = stamps_new(job);
        worker->sink = canvas_sink(&worker->canvas, &worker->stamps);
    }
    canvas_clear(&worker->canvas, top, bottom);
}

static void allocate_strip(const Raster *raster, RasterWorker *worker) {
    Job *job = raster->picture->job;
    size_t pixels = (size_t)raster->picture->width * raster->strip_rows;
    // Each row has a spare byte, and store_pixel may write past the last pixel.
    worker->bytes =
        NEW(job, uint8_t, pixels * raster->format + raster->strip_rows + sizeof(Colour));
    if (raster->has_fields) {
        worker->backdrop = NEW(job, Colour, 2 * pixels);
        worker->field_pixels = worker->backdrop + pixels;
    }
}

// Makes one strip of the current band, and passes it to the handler.
static bool run_strip(void *context, Task *task) {
    Raster *raster = context;
    const Picture *picture = raster->picture;
    RasterWorker *worker = &raster->workers[task->worker];
    size_t top = raster->top + task->index * raster->strip_rows;
    if (top >= raster->bottom)
        return false;
    if (!worker->bytes)
        allocate_strip(raster, worker);
    Strip strip = {.bytes = worker->bytes,
                   .row_size = 1 + (size_t)picture->width * raster->format,
                   .top = (uint32_t)top,
                   .bottom = (uint32_t)MIN(top + raster->strip_rows, raster->bottom)};
    if (raster->has_marks && !raster->streamed) {
        open_canvas(raster, worker, strip.top, strip.bottom);
        draw_layers(raster, worker);
    }
    Canvas *canvas = raster->streamed ? &raster->band_workers[0].canvas : &worker->canvas;
    for (unsigned i = 1; i < raster->band_worker_count; i++)
        canvas_merge(canvas, &raster->band_workers[i].canvas, strip.top, strip.bottom);
    if (raster->has_fields)
        draw_backdrop(raster, worker, strip);
    for (size_t row = 0; row < strip.bottom - strip.top; row++) {
        const Colour *backdrop =
            raster->has_fields ? worker->backdrop + row * picture->width : NULL;
        resolve_row(raster, canvas, backdrop, (uint32_t)(top + row),
                    strip.bytes + row * strip.row_size + 1);
    }
    if (raster->is_blank && !strip_is_blank(raster, strip))
        raster->is_blank = false;
    raster->handler(raster->context, task, strip);
    job_progress(picture->job, "drawing", (double)strip.bottom / picture->height);
    return true;
}

// Returns true for a field that can hold only some of its rows at a time.
static bool is_banded_field(const Layer *layer) {
    return layer->kind == LAYER_FIELD && layer->field->prepare &&
           layer->field->band_rows < layer->field->grid.height;
}

// `row_bytes` is the size of one row of a canvas.
static uint32_t choose_band_rows(const Raster *raster, double row_bytes) {
    const Picture *picture = raster->picture;
    Job *job = picture->job;
    double rows = picture->height;
    if (raster->streamed) {
        double whole_bytes = (rows + 2 * STAMP_SIDE) * row_bytes;
        bool is_banded = job_takes_shortcut(job, SHORTCUT_BANDS, whole_bytes);
        double bytes = is_banded ? job->thresholds[SHORTCUT_BANDS] : whole_bytes;
        rows = floor(MIN(bytes, job->limits.memory / 2) / row_bytes) - 2 * STAMP_SIDE;
    }
    EACH (layer, picture->layers)
        if (is_banded_field(layer))
            rows = MIN(rows, layer->field->band_rows);
    return (uint32_t)clamp(rows, 1, picture->height);
}

static unsigned choose_band_workers(const Raster *raster, double row_bytes) {
    if (!raster->streamed)
        return 0;
    if (raster->coloured)
        return 1;
    unsigned workers =
        workers_for(raster->picture->job, STAMP_BYTES + raster->band_rows * row_bytes);
    return MIN(MOST_BAND_WORKERS, workers);
}

static unsigned choose_strip_workers(const Raster *raster, double row_bytes) {
    const Picture *picture = raster->picture;
    double strip_bytes = (raster->strip_rows + 2 * STAMP_SIDE) *
                         (row_bytes + (double)STRIP_PIXEL_BYTES * picture->width);
    unsigned workers = workers_for(picture->job, STAMP_BYTES + strip_bytes);
    return MIN(workers, picture->height / raster->strip_rows + 1);
}

// Does the work that all the strips of the current band share.
static void prepare_band(Raster *raster) {
    EACH (layer, raster->picture->layers) {
        uint32_t top = raster->top, bottom = raster->bottom;
        if (is_banded_field(layer) && field_rows(layer, &top, &bottom))
            layer->field->prepare(layer->field, top, bottom);
    }
    for (unsigned i = 0; i < raster->band_worker_count; i++)
        open_canvas(raster, &raster->band_workers[i], raster->top, raster->bottom);
    if (raster->streamed)
        draw_layers(raster, &raster->band_workers[0]);
}

// A band in several colours is so large that clearing its memory takes much of the time, and a
// plant leaves most columns empty. So a canvas for one figure only reaches a safe way beyond its
// bounds.
static void choose_columns(Raster *raster) {
    static const double SPARE_SHARE = 0.01;
    const Picture *picture = raster->picture;
    const Layer *layer = picture->layers.items;
    raster->right = (int32_t)picture->width;
    if (!raster->streamed || !raster->coloured || picture->layers.count > 1 ||
        layer->style.flat_caps)
        return;
    const Totals *totals = &layer->figure->totals;
    Similarity to_page = viewport_map(&layer->viewport);
    double widest = MAX(layer->style.width, totals->widest * layer->viewport.scale);
    double spare =
        2 * widest + SPARE_SHARE * box_size(totals->seen) * layer->viewport.scale + STAMP_SIDE;
    double left = similarity_apply(&to_page, (Point){totals->seen.x0, 0}).x - spare;
    double right = similarity_apply(&to_page, (Point){totals->seen.x1, 0}).x + spare;
    raster->left = (int32_t)clamp(left, 0, picture->width);
    raster->right = (int32_t)clamp(right, raster->left, picture->width);
}

void raster_run(const Picture *picture, PixelFormat format, StripHandler handler, void *context) {
    Job *job = picture->job;
    check_pixels(job, picture->width, picture->height);
    Raster raster = raster_for_picture(picture);
    raster.format = format;
    raster.handler = handler;
    raster.context = context;
    raster.is_blank = picture->expects_ink;
    uint32_t rows = (uint32_t)clamp((double)STRIP_PIXELS / picture->width, FEWEST_ROWS, MOST_ROWS);
    raster.strip_rows = rows / STAMP_SIDE * STAMP_SIDE;
    fill_shades(&raster);
    choose_columns(&raster);
    double row_bytes = (double)(picture->width + 2 * STAMP_SIDE) *
                       (double)canvas_bytes_per_pixel(canvas_kind(&raster));
    unsigned workers = choose_strip_workers(&raster, row_bytes);
    raster.workers = NEW(job, RasterWorker, workers);
    raster.band_rows = choose_band_rows(&raster, row_bytes);
    raster.band_worker_count = choose_band_workers(&raster, row_bytes);
    raster.band_workers = NEW(job, RasterWorker, raster.band_worker_count);

    job_progress(job, "drawing", 0);
    for (; raster.top < picture->height; raster.top = raster.bottom) {
        raster.bottom = MIN(raster.top + raster.band_rows, picture->height);
        prepare_band(&raster);
        pipeline_run(job, workers, run_strip, &raster);
    }
    if (raster.is_blank)
        report_warning(job, NOWHERE,
                       "this picture is blank\nwhat is drawn is out of view, too fine to see, or "
                       "in the background's colour");

    for (unsigned i = 0; i < workers; i++) {
        memory_free(job, raster.workers[i].bytes);
        memory_free(job, raster.workers[i].backdrop);
    }
    memory_free(job, raster.workers);
}
