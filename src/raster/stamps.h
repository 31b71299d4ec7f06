// A stamp is a short stroke or a small shape, rasterised once into a block of 8 by 8 masks and then
// copied wherever the same thing recurs. Copying is an OR of a few rows, which is far cheaper than
// testing 32 samples in each pixel.
//
// To make things recur, their geometry is rounded and packed into a key of 64 bits:
//
//     | identity: 32 | radius: 8 | arm x: 8 | arm y: 8 | middle x: 4 | middle y: 4 |
//
// The arm is the vector from the middle to the end of a stroke, or gives a shape's size and turn.
// The radius is half the pen's width. Of the middle, only its place within a pixel is kept, in
// sixteenths. So strokes with the same arm and radius at (10.25, 7.5) and (93.26, 40.49) share a
// stamp, which is painted 83 pixels farther right and 33 farther down for the second.
//
// A stamp is drawn from its key alone, so the picture does not depend on what the cache happens to
// hold. Each thread has a cache of its own. For strokes, call stamps_stroke and then
// stamps_flush. For anything else,
// get a key from stamp_place and try stamps_find; if that fails, draw the stamp_geometry on a
// StampCanvas and call stamps_add. Then call stamps_paint.
#ifndef KOCH_RASTER_STAMPS_H
#define KOCH_RASTER_STAMPS_H

#include "raster/canvas.h"

enum {
    SUBPIXELS = 16,    // Steps in a pixel, to which a stamp's middle and twice its arm are rounded.
    RADIUS_STEPS = 32, // Steps in a pixel, to which the pen's radius is rounded.
    MOST_QUEUED_STROKES = 64 // Strokes that are placed, looked up and painted together.
};

// Nothing in a stamp may be more pixels than this from its middle, along either axis. The rest of
// STAMP_SIDE / 2 is room for the middle's place within its pixel, and for rounding.
#define STAMP_RADIUS 3.3

// Which stamp to paint, and where.
typedef struct {
    int32_t x, y; // The corner of a pixel that is nearest to the stamp's middle.
    uint64_t key;
} StampPlace;

// A slot of the cache. Only those rows of a stamp that have ink are stored.
typedef struct {
    uint64_t key;        // 0 in an empty slot.
    uint32_t first_row;  // An index into the cache's `rows`.
    uint8_t top, rows;   // The first row with ink, and how many rows are stored.
    uint8_t left, right; // The columns with ink; `right` is excluded.
} Stamp;

typedef struct {
    Mask masks[STAMP_SIDE];
} StampRow;

// Small strokes wait here, so that their keys can be made with vector instructions, and their
// stamps can be prefetched. They keep their order.
typedef struct {
    Canvas *canvas; // The one that they are all for, if there are any.
    size_t count;
    double x[MOST_QUEUED_STROKES], y[MOST_QUEUED_STROKES]; // Their middles.
    double arm_x[MOST_QUEUED_STROKES], arm_y[MOST_QUEUED_STROKES];
    double radius[MOST_QUEUED_STROKES];
    Colour colour[MOST_QUEUED_STROKES];
} StrokeQueue;

// One thread's cache of stamps.
typedef struct {
    Job *job;
    Stamp *slots; // A hash table of 2^slot_bits slots.
    unsigned slot_bits;
    size_t count;
    ARRAY(StampRow) rows;
    StrokeQueue queue;
} Stamps;

// A key unpacked, in the pixels of a StampCanvas. The middle is within half a pixel of
// (STAMP_SIDE / 2, STAMP_SIDE / 2).
typedef struct {
    Point middle, arm;
    double radius;
} StampGeometry;

// Rounds `value + offset` to whole subpixels. The offset is there to make the sum positive.
static inline uint32_t subpixels(double value, int32_t offset) {
    return (uint32_t)(int32_t)(value * SUBPIXELS + (offset * SUBPIXELS + 0.5));
}

// `middle` must be within STAMP_RADIUS of the page. `identity` tells different things apart: it is
// 0 for a stroke, and has at most 31 bits.
static inline StampPlace stamp_place(Point middle, Point arm, double radius, uint32_t identity) {
    // Adding half a pixel finds the nearest corner, about which the stamp reaches equally both
    // ways.
    uint32_t x = subpixels(middle.x + 0.5, STAMP_SIDE);
    uint32_t y = subpixels(middle.y + 0.5, STAMP_SIDE);
    uint64_t key = (uint64_t)identity << 32 |
                   (uint32_t)(int32_t)(radius * RADIUS_STEPS + 0.5) << 24 |
                   subpixels(2 * arm.x, STAMP_SIDE) << 16 | subpixels(2 * arm.y, STAMP_SIDE) << 8 |
                   x % SUBPIXELS << 4 | y % SUBPIXELS;
    return (StampPlace){(int32_t)(x / SUBPIXELS) - STAMP_SIDE,
                        (int32_t)(y / SUBPIXELS) - STAMP_SIDE, key};
}

Stamps stamps_new(Job *job);
StampGeometry stamp_geometry(uint64_t key);
// Returns NULL if the cache has no such stamp. The pointer is valid until the next stamp is added.
const Stamp *stamps_find(const Stamps *stamps, uint64_t key);

// A canvas for one stamp, with its border. It is small enough to live on the stack.
typedef struct {
    Canvas canvas;
    Mask masks[3 * STAMP_SIDE][3 * STAMP_SIDE];
} StampCanvas;

void stamp_canvas_init(StampCanvas *small, Job *job);
// Stores what has been drawn on `small` under a key that is not yet in the cache.
const Stamp *stamps_add(Stamps *stamps, uint64_t key, const StampCanvas *small);
// The queue must be empty, unless the canvas has only one colour.
void stamps_paint(const Stamps *stamps, const Stamp *stamp, StampPlace place, Canvas *canvas,
                  Colour colour);

// Paints the strokes in the queue. Call it before anything else is painted on their canvas, unless
// that has only one colour, and before the canvas is read or its transparency group changes.
void stamps_flush(Stamps *stamps);

// Paints a stroke that is too large for a stamp, after those in the queue.
void stamps_large_stroke(Stamps *stamps, Canvas *canvas, const Segment *segment, double radius,
                         Colour colour);

// Paints or queues a stroke of any size with round ends.
ALWAYS_INLINE void stamps_stroke(Stamps *stamps, Canvas *canvas, Segment segment, double radius,
                                 Colour colour) {
    Point arm = point_scale(point_minus(segment.to, segment.from), 0.5);
    Point middle = point_add(segment.from, arm);
    StrokeQueue *queue = &stamps->queue;
    if (!(MAX(fabs(arm.x), fabs(arm.y)) + radius <= STAMP_RADIUS)) {
        stamps_large_stroke(stamps, canvas, &(Segment){segment.from, segment.to}, radius, colour);
        return;
    }
    if (!box_holds(box_grown(canvas_box(canvas), STAMP_RADIUS), middle))
        return;
    if (queue->count == MOST_QUEUED_STROKES || queue->canvas != canvas)
        stamps_flush(stamps);
    size_t i = queue->count++;
    queue->canvas = canvas;
    queue->x[i] = middle.x;
    queue->y[i] = middle.y;
    queue->arm_x[i] = arm.x;
    queue->arm_y[i] = arm.y;
    queue->radius[i] = radius;
    queue->colour[i] = colour;
}

// Returns a sink that paints marks, given in page coordinates, on the canvas.
Sink *canvas_sink(Canvas *canvas, Stamps *stamps);

#endif
