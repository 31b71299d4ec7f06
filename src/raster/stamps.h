// Small things are rasterised once and then stamped wherever they recur.
//
// A stamp is the masks of one short stroke or one small shape at one position within a pixel,
// rounded to a sixteenth. It depends on its key alone, so what the store happens to remember
// never shows in the picture. A store belongs to one thread.
#ifndef KOCH_RASTER_STAMPS_H
#define KOCH_RASTER_STAMPS_H

#include "raster/canvas.h"

enum { SUBPIXELS = 16, RADIUS_STEPS = 32, MOST_WAITING = 32 };

// Nothing in a stamp may be farther than this from its middle.
#define STAMP_REACH 3.3

typedef struct {
    int32_t x, y; // the pixel that holds the middle
    uint64_t key;
} StampPlace;

typedef struct {
    uint64_t key;
    uint32_t first_row;
    uint8_t top, rows, left, right;
} Stamp;

typedef struct {
    Mask masks[STAMP_SIDE];
} StampRow;

typedef struct {
    Job *job;
    Stamp *slots; // few at first, to stay in the cache
    unsigned slot_bits;
    size_t count;
    ARRAY(StampRow) rows;
    // Strokes of one colour may wait, while their stamps are fetched from a store that is too large
    // for the cache.
    Canvas *patient; // the canvas on which they may; or NULL
    StampPlace waiting[MOST_WAITING];
    size_t waiting_count;
} Stamps;

// What a key says, with the middle's pixel at (STAMP_SIDE / 2, STAMP_SIDE / 2).
typedef struct {
    Point middle, arm;
    double radius;
} StampGeometry;

static inline uint32_t subpixels(double value, int32_t offset) {
    return (uint32_t)(int32_t)(value * SUBPIXELS + (offset * SUBPIXELS + 0.5));
}

// `middle` must be within STAMP_REACH of the page. `arm` gives the size and direction, and
// `identity`, of 31 bits, tells different things apart.
static inline StampPlace stamp_place(Point middle, Point arm, double radius, uint32_t identity) {
    // Half a pixel's shift puts the middle's pixel where the stamp reaches equally both ways.
    uint32_t x = subpixels(middle.x + 0.5, STAMP_SIDE), y = subpixels(middle.y + 0.5, STAMP_SIDE);
    uint64_t key = (uint64_t)identity << 32 |
                   (uint32_t)(int32_t)(radius * RADIUS_STEPS + 0.5) << 24 |
                   subpixels(2 * arm.x, STAMP_SIDE) << 16 | subpixels(2 * arm.y, STAMP_SIDE) << 8 |
                   x % SUBPIXELS << 4 | y % SUBPIXELS;
    return (StampPlace){(int32_t)(x / SUBPIXELS) - STAMP_SIDE,
                        (int32_t)(y / SUBPIXELS) - STAMP_SIDE, key};
}

Stamps stamps_new(Job *job);
StampGeometry stamp_geometry(uint64_t key);
// NULL if it is not in the store. The pointer lasts until the next stamp is kept.
const Stamp *stamps_find(const Stamps *stamps, uint64_t key);

// A canvas for one stamp, small enough for the stack.
typedef struct {
    Canvas canvas;
    Mask masks[3 * STAMP_SIDE][3 * STAMP_SIDE];
} StampCanvas;

void stamp_canvas_init(StampCanvas *small, Job *job);
const Stamp *stamps_keep(Stamps *stamps, uint64_t key, const StampCanvas *small);
void stamps_press(const Stamps *stamps, const Stamp *stamp, StampPlace place, Canvas *canvas,
                  Colour colour);

// Draws any stroke, by stamp if it is small enough.
void stamps_stroke(Stamps *stamps, Canvas *canvas, Segment segment, double radius, Colour colour);

// Draws the strokes that are waiting.
void stamps_flush(Stamps *stamps);

// A sink that draws the page's marks.
Sink *canvas_sink(Canvas *canvas, Stamps *stamps);

#endif
