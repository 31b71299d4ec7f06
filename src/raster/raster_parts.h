// What the three files of the rasteriser share. raster.c divides the page among threads,
// raster_layers.c draws the layers on canvases, and raster_pixels.c turns canvases into pixels.
#ifndef KOCH_RASTER_RASTER_PARTS_H
#define KOCH_RASTER_RASTER_PARTS_H

#include "raster/raster.h"
#include "raster/stamps.h"

#include <stdatomic.h>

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

// In raster_layers.c.

// Says whether the layer must be drawn a whole band at a time, and not by each strip.
bool layer_is_streamed(const Layer *layer);
// Draws every layer but the fields on the worker's canvas, each by the fastest way that suits it.
void draw_layers(Raster *raster, RasterWorker *worker);

// In raster_pixels.c.

void fill_shades(Raster *raster);
// Converts a range of the page's rows to the rows of a field layer, in place. Returns false if the
// layer is not a field, or has no rows in that range.
bool field_rows(const Layer *layer, uint32_t *top, uint32_t *bottom);
// Paints the background and the fields, which lie under all marks, for one strip.
void draw_backdrop(const Raster *raster, RasterWorker *worker, Strip strip);
// Turns row `y` of the canvas into pixels. `backdrop` is NULL if the picture has no fields.
void resolve_row(const Raster *raster, const Canvas *canvas, const Colour *backdrop, uint32_t y,
                 uint8_t *to);
bool strip_is_blank(const Raster *raster, Strip strip);

#endif
