// Draws a picture's layers on canvases, and resolves the canvases to rows of pixels.
//
// The page is cut into strips of a few dozen rows, each of which is a task for one thread. If every
// layer can draw any part of itself, each strip is drawn on a small canvas that stays in the
// processor's cache.
//
// Some figures can only be streamed from start to end, which is too slow to repeat for each strip.
// The page is then cut into bands, each as large as memory allows and usually the whole page. The
// layers are drawn once for each band, and the strips only resolve the band's canvas to pixels.
#include "raster/raster.h"

#include "base/diagnostics.h"
#include "page/font.h"
#include "raster/shape_raster.h"
#include "raster/stripes.h"

#include <stdatomic.h>

enum {
    STRIP_PIXELS = 1 << 17, // The size of a strip whose canvas stays in the cache.
    FEWEST_ROWS = 16,       // In a strip. A thinner one would be mostly border.
    MOST_ROWS = 64,         // In a strip, so that a small picture has work for several threads.
    MOST_BAND_WORKERS = 4,  // Each needs a canvas as large as the band.
    STAMP_BYTES = 12 << 20, // The memory to allow for each thread's stamps.
    STRIP_PIXEL_BYTES = 24  // The memory to allow for each pixel of a strip, besides its canvas.
};

// What one thread draws with.
typedef struct {
    Canvas canvas;
    Stamps stamps;
    Sink *sink;               // Paints marks on `canvas`.
    uint8_t *bytes;           // The finished strip.
    Colour *backdrop;         // The background with the fields over it, for one strip.
    Colour *field_pixels;     // One field's part of the strip. It shares the backdrop's allocation.
    char padding[CACHE_LINE]; // Keeps threads off each other's cache lines.
} RasterWorker;

typedef struct {
    const Picture *picture;
    PixelFormat format;
    StripHandler handler;
    void *context;
    bool has_marks, has_fields;
    bool coloured;    // The canvas must keep a colour for each pixel.
    bool translucent; // Some layer of marks has a translucent colour.
    bool streamed;    // Some figure must be drawn a band at a time.
    Colour ink;       // The colour of all marks, unless `coloured`.
    // The bytes of a pixel of that ink on the background, by the number of samples covered.
    uint8_t shades[SAMPLES + 1][4];
    int32_t left, right; // The columns that canvases hold.
    uint32_t strip_rows;
    uint32_t top, bottom;        // The rows of the current band.
    atomic_uint_fast64_t visits; // The shapes that all strips have visited so far.
    atomic_bool is_blank;        // Ink is expected, and no strip has shown any so far.
    RasterWorker *workers;       // One for each thread that makes strips.
    // The band's canvases, if `streamed`. A picture of one colour is streamed by several threads,
    // each to its own canvas, and the others are then merged into the first.
    RasterWorker *band_workers;
    unsigned band_worker_count;
    uint32_t band_rows;
} Raster;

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
        raster.streamed |=
            layer->kind == LAYER_FIGURE && !shapes_can_draw(layer) && !is_walked_by_rows(layer);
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

// Draws every layer but the fields on the worker's canvas, each by the fastest way that suits it.
static void draw_layers(Raster *raster, RasterWorker *worker) {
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

// Converts a range of the page's rows to the rows of a field layer, in place. Returns false if the
// layer is not a field, or has no rows in that range.
static bool field_rows(const Layer *layer, uint32_t *top, uint32_t *bottom) {
    if (layer->kind != LAYER_FIELD)
        return false;
    *top = (uint32_t)clamp(*top - layer->viewport.cell.y0, 0, layer->field->grid.height);
    *bottom = (uint32_t)clamp(*bottom - layer->viewport.cell.y0, 0, layer->field->grid.height);
    return *top < *bottom;
}

// Paints the background and the fields, which lie under all marks, for one strip.
static void draw_backdrop(const Raster *raster, RasterWorker *worker, Strip strip) {
    const Picture *picture = raster->picture;
    for (size_t i = 0; i < (size_t)picture->width * (strip.bottom - strip.top); i++)
        worker->backdrop[i] = picture->background;
    EACH (layer, picture->layers) {
        uint32_t top = strip.top, bottom = strip.bottom;
        if (!field_rows(layer, &top, &bottom))
            continue;
        layer->field->paint(layer->field, top, bottom, worker->field_pixels);
        const Colour *from = worker->field_pixels;
        for (uint32_t y = top; y < bottom; y++) {
            size_t row = (size_t)layer->viewport.cell.y0 + y - strip.top;
            Colour *to = worker->backdrop + row * picture->width + (size_t)layer->viewport.cell.x0;
            for (const Colour *end = from + layer->field->grid.width; from < end; from++, to++)
                if (*from)
                    *to = colour_alpha(*from) == 255 ? *from : colour_over(*from, *to);
        }
    }
}

// Four bytes are stored whatever the format, so there must be room after the last pixel.
static inline void store_pixel(uint8_t *to, Colour colour) {
    const uint8_t bytes[] = {colour_channel(colour, 0), colour_channel(colour, 1),
                             colour_channel(colour, 2), colour_alpha(colour)};
    memcpy(to, bytes, sizeof bytes);
}

ALWAYS_INLINE void shade_grey(const Mask *restrict masks, size_t count, uint32_t paper,
                              uint32_t ink, uint8_t *restrict to) {
    for (size_t x = 0; x < count; x++)
        to[x] = (uint8_t)((paper * SAMPLES + (ink - paper) * mask_count(masks[x]) + SAMPLES / 2) /
                          SAMPLES);
}

VECTOR_KERNEL(grey_kernel,
              (const Mask *masks, size_t count, uint32_t paper, uint32_t ink, uint8_t *to),
              shade_grey(masks, count, paper, ink, to));

// Turns row `y` of the canvas into pixels. `backdrop` is NULL if the picture has no fields.
static void resolve_row(const Raster *raster, const Canvas *canvas, const Colour *backdrop,
                        uint32_t y, uint8_t *to) {
    size_t width = raster->picture->width;
    size_t step = raster->format;
    size_t start = raster->has_marks ? canvas_index(canvas, canvas->left, (int32_t)y) : 0;
    Colour background = raster->picture->background;
    if (!raster->has_marks) {
        for (size_t x = 0; x < width; x++)
            store_pixel(to + x * step, backdrop ? backdrop[x] : background);
    } else if (raster->format == PIXELS_GREY) {
        grey_kernel[canvas->job->vectors](canvas->masks + start, width, raster->shades[0][0],
                                          raster->shades[SAMPLES][0], to);
    } else if (!raster->coloured && !backdrop) {
        for (size_t x = 0; x < width; x++)
            memcpy(to + x * step, raster->shades[mask_count(canvas->masks[start + x])], 4);
    } else {
        for (size_t x = 0; x < width; x++) {
            Colour colour = backdrop ? backdrop[x] : background;
            size_t column = x - (size_t)canvas->left;
            if (column < (size_t)(canvas->right - canvas->left) && canvas->masks[start + column])
                colour = colour_over(canvas_colour(canvas, start + column, raster->ink), colour);
            store_pixel(to + x * step, colour);
        }
    }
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

// The two forms of a bare pixel differ only in the colour of a transparent background.
static bool strip_is_blank(const Raster *raster, Strip strip) {
    uint8_t background[sizeof(Colour)];
    store_pixel(background, raster->picture->background);
    size_t step = raster->format;
    for (size_t row = 0; row < strip.bottom - strip.top; row++) {
        const uint8_t *first = strip.bytes + row * strip.row_size + 1;
        // If a row is all alike, its first pixel will do.
        bool is_even = memcmp(first, first + step, strip.row_size - 1 - step) == 0;
        const uint8_t *end = first + (is_even ? step : strip.row_size - 1);
        for (const uint8_t *pixel = first; pixel < end; pixel += step) {
            if (memcmp(pixel, background, raster->format) != 0 &&
                memcmp(pixel, raster->shades[0], raster->format) != 0)
                return false;
        }
    }
    return true;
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

static void fill_shades(Raster *raster) {
    for (uint32_t covered = 0; covered <= SAMPLES; covered++) {
        uint32_t alpha = (colour_alpha(raster->ink) * covered + SAMPLES / 2) / SAMPLES;
        Colour ink = (raster->ink & ~0xFFU) | alpha;
        store_pixel(raster->shades[covered], colour_over(ink, raster->picture->background));
    }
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
