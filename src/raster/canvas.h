// A canvas is some rows of a page, on which strokes and polygons are painted with antialiasing.
// Make one with canvas_new, place it with canvas_clear, paint, and read it with canvas_colour.
//
// A pixel is a mask of 32 bits, one for each of 32 sample points inside it. Painting sets the bits
// of the samples that are covered, and the pixel's opacity is the share of its bits that are set.
// With 8 samples for brevity:
//
//     one stroke    another       both
//     1 1 0 0       0 1 1 0       1 1 1 0
//     1 1 0 0   |   0 1 1 0   =   1 1 1 0
//       4/8           4/8           6/8
//
// A sample that is covered twice counts once. So the joints of a path are no darker than the rest
// of it, and polygons that share an edge leave no seam, as they would if opacities were blended.
//
// A picture of several colours has two levels in each pixel: the mask and colour that were painted
// last, and one mask and one mean colour for everything under that.
#ifndef KOCH_RASTER_CANVAS_H
#define KOCH_RASTER_CANVAS_H

#include "turtle/mark.h"

enum {
    SAMPLES = 32,  // Sample points in a pixel.
    STAMP_SIDE = 8 // The width and height of a stamp (see stamps.h), in pixels.
};

// Sample i lies in row i and column sample_columns[i] of a 32 by 32 grid over the pixel. No two
// samples share a row or a column. The order was found by simulated annealing, so that the samples
// are evenly spread in other directions too.
extern const uint8_t sample_columns[SAMPLES];

// Bit i is set if sample i is covered.
typedef uint32_t Mask;
#define FULL_MASK UINT32_MAX

// A pixel of a canvas of several colours.
typedef struct {
    Mask mask;
    Colour colour;       // The colour of the samples in `mask`.
    Mask under_mask;     // The samples that earlier colours cover.
    Colour under_colour; // The mean of those earlier colours.
} ColouredPixel;

// The arrays have a border of STAMP_SIDE pixels on every side, so that a stamp which overlaps the
// edge of the canvas need not be clipped. Index them with canvas_index.
typedef struct {
    Job *job;
    // The page's columns and rows that the canvas holds. `right` and `bottom` are excluded.
    int32_t left, right, top, bottom;
    size_t stride; // Pixels in a row of the arrays, border included.
    Mask *masks;
    // These are NULL on a canvas of one colour. Each member of a ColouredPixel has an array of its
    // own, so that a row of a stamp can be painted with vector instructions.
    Colour *colours, *under_colours;
    Mask *under_masks;
    // A transparency group is a run of marks of one colour, which do not darken one another where
    // they overlap. `groups` holds the number of the group that last painted each pixel, and is
    // NULL unless the canvas is CANVAS_TRANSLUCENT.
    uint32_t *groups;
    uint32_t group;      // The number of the group being painted.
    bool paints_under;   // New paint goes only on samples that are still bare.
    Box clip;            // In whole pixels. Stamps ignore the clip.
    ARRAY(Mask) toggles; // Scratch space for filling polygons.
} Canvas;

typedef enum {
    CANVAS_PLAIN,      // One colour.
    CANVAS_COLOURED,   // Several colours.
    CANVAS_TRANSLUCENT // Several colours, with transparency groups.
} CanvasKind;

#define NO_CLIP ((Box){-INFINITY, -INFINITY, INFINITY, INFINITY})

size_t canvas_bytes_per_pixel(CanvasKind kind);
Canvas canvas_new(Job *job, int32_t left, int32_t right, uint32_t most_rows, CanvasKind kind);
// Returns an empty canvas for opaque colours, on the same rows as `like`, with `paints_under` set.
Canvas canvas_for_underpainting(const Canvas *like);
void canvas_free(Canvas *canvas);
// Empties the canvas and moves it to the page's rows from `top` up to `bottom`.
void canvas_clear(Canvas *canvas, uint32_t top, uint32_t bottom);

static inline size_t canvas_index(const Canvas *canvas, int32_t x, int32_t y) {
    return (size_t)(y - canvas->top + STAMP_SIDE) * canvas->stride +
           (size_t)(x - canvas->left + STAMP_SIDE);
}

// Returns a view of some rows of a CANVAS_COLOURED, which shares its pixels. The view needs no
// border above or below, since stamps are clipped to the rows of a canvas of several colours.
static inline Canvas canvas_rows(const Canvas *canvas, int32_t top, int32_t bottom) {
    Canvas rows = *canvas;
    rows.top = top;
    rows.bottom = bottom;
    size_t start = (size_t)(top - canvas->top) * canvas->stride;
    rows.masks += start;
    rows.colours += start;
    rows.under_masks += start;
    rows.under_colours += start;
    return rows;
}

static inline Box canvas_box(const Canvas *canvas) {
    return (Box){canvas->left, canvas->top, canvas->right, canvas->bottom};
}

// Counts the set bits, in a form that compilers can vectorise.
static inline uint32_t mask_count(Mask mask) {
    mask -= mask >> 1 & 0x55555555U;
    mask = (mask & 0x33333333U) + (mask >> 2 & 0x33333333U);
    return ((mask + (mask >> 4)) & 0x0F0F0F0FU) * 0x01010101U >> 24;
}

// Mixes `share` 256ths of `to` with the rest of `from`, and makes the result opaque. Red and blue
// lie 16 bits apart, so one multiplication scales both.
// It is a macro so that it serves for vectors too.
#define MIX_CHANNELS(from, to, share) ((from) * (256 - (share)) + (to) * (share))
#define MIX_OPAQUE(from, to, share)                                                                \
    (((MIX_CHANNELS((from) >> 8 & 0xFF00FF, (to) >> 8 & 0xFF00FF, share) + 0x800080) &             \
      0xFF00FF00) |                                                                                \
     ((MIX_CHANNELS((from)&0xFF0000, (to)&0xFF0000, share) + 0x800000) >> 8 & 0xFF0000) | 0xFF)

// Merges a pixel's latest colour into its lower level and empties its mask, to make way for a new
// colour. The samples in `hidden`, which the new colour will cover, are dropped from both levels.
void canvas_merge_down(Canvas *canvas, size_t index, Mask hidden);

// Paints the samples in `mask` of one pixel. A canvas of one colour ignores `colour`.
static inline void canvas_paint(Canvas *canvas, size_t index, Mask mask, Colour colour) {
    if (canvas->colours && canvas->paints_under)
        mask &= ~(canvas->masks[index] | canvas->under_masks[index]);
    if (canvas->colours && mask) {
        bool needs_new_level = canvas->colours[index] != colour ||
                               (canvas->groups && canvas->groups[index] != canvas->group);
        if (needs_new_level) {
            if (canvas->masks[index])
                canvas_merge_down(canvas, index, colour_alpha(colour) == 255 ? mask : 0);
            canvas->colours[index] = colour;
            if (canvas->groups)
                canvas->groups[index] = canvas->group;
        }
    }
    canvas->masks[index] |= mask;
}

// Paints a capsule: every point within `radius` of the segment.
void canvas_capsule(Canvas *canvas, Segment segment, double radius, Colour colour);

// Gives each pixel of a capsule its colour. `offset` leads from the nearest point of the segment to
// the pixel's middle.
typedef struct {
    Colour (*colour_at)(void *context, Point offset);
    void *context;
} Shader;

void canvas_shaded_capsule(Canvas *canvas, Segment segment, double radius, const Shader *shader);

// Fills a polygon by the even-odd rule.
void canvas_polygon(Canvas *canvas, const Point *corners, size_t count, Colour colour);

// These three fill a polygon that is given edge by edge, and ignore the clip. The edges must form
// closed loops by the time of canvas_outline_fill.
void canvas_outline_begin(Canvas *canvas);
void canvas_outline_add(Canvas *canvas, Point from, Point to);
void canvas_outline_fill(Canvas *canvas, Colour colour);

// Adds what `other` has in the rows from `top` up to `bottom`. Both canvases must be CANVAS_PLAIN,
// and lie on the same rows.
void canvas_merge(Canvas *canvas, const Canvas *other, uint32_t top, uint32_t bottom);
// Paints everything that is on `upper`, which must have the same rows and only opaque colours.
void canvas_lay_over(Canvas *canvas, const Canvas *upper);
// Returns true if painting anything within the box in this colour would change nothing.
bool canvas_hides(const Canvas *canvas, Box box, Colour colour);
// Returns a pixel's colour without any background, with its coverage folded into the alpha. `ink`
// is the colour to use if the canvas has only one.
Colour canvas_colour(const Canvas *canvas, size_t index, Colour ink);

#endif
