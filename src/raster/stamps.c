// The cache of stamps is a hash table of its own, and not base/hash_table.h, because looking up a
// stamp is the hottest loop of the program. Here a lookup is inlined, hashes with one
// multiplication, finds the stamp in the slot itself, and can be prefetched.
#include "raster/stamps.h"

#include <string.h>

// Sizes of the table, as powers of two.
enum {
    FEWEST_SLOT_BITS = 11, // The table starts small, so that it stays in the processor's cache.
    CACHED_SLOT_BITS = 13, // A larger table misses that cache often enough for prefetching to pay.
    MOST_SLOT_BITS = 17    // A full table of this size is emptied, which bounds its memory.
};

enum { MIDDLE = STAMP_SIDE / 2 };

Stamps stamps_new(Job *job) {
    Stamps stamps = {
        .job = job, .slots = NEW(job, Stamp, 1 << FEWEST_SLOT_BITS), .slot_bits = FEWEST_SLOT_BITS};
    RESERVE(job, stamps.rows, 1024);
    return stamps;
}

StampGeometry stamp_geometry(uint64_t key) {
    Point middle = {(double)(key >> 4 & 15), (double)(key & 15)};
    Point arm = {(double)(key >> 16 & 255), (double)(key >> 8 & 255)};
    middle = point_add(point_scale(middle, 1.0 / SUBPIXELS), (Point){MIDDLE - 0.5, MIDDLE - 0.5});
    arm = point_minus(point_scale(arm, 1.0 / SUBPIXELS), (Point){STAMP_SIDE, STAMP_SIDE});
    return (StampGeometry){middle, point_scale(arm, 0.5), (double)(key >> 24 & 255) / RADIUS_STEPS};
}

// Returns the slot at which the search for a key begins, by Fibonacci hashing.
ALWAYS_INLINE size_t home_of(const Stamps *stamps, uint64_t key) {
    return (size_t)(key * 0x9E3779B97F4A7C15U >> (64 - stamps->slot_bits));
}

// Returns the key's slot, or the empty one where it belongs. A key is never 0, since a pen's radius
// is never 0.
ALWAYS_INLINE Stamp *slot_for(const Stamps *stamps, uint64_t key) {
    size_t at = home_of(stamps, key);
    while (stamps->slots[at].key != key && stamps->slots[at].key != 0)
        at = (at + 1) & (((size_t)1 << stamps->slot_bits) - 1);
    return &stamps->slots[at];
}

const Stamp *stamps_find(const Stamps *stamps, uint64_t key) {
    const Stamp *slot = slot_for(stamps, key);
    return slot->key ? slot : NULL;
}

void stamp_canvas_init(StampCanvas *small, Job *job) {
    memset(small->masks[STAMP_SIDE], 0, STAMP_SIDE * sizeof small->masks[0]);
    small->canvas = (Canvas){.job = job,
                             .right = STAMP_SIDE,
                             .bottom = STAMP_SIDE,
                             .stride = 3 * (size_t)STAMP_SIDE,
                             .masks = small->masks[0],
                             .clip = NO_CLIP};
}

static const Mask *row_of(const StampCanvas *small, int y) {
    return &small->masks[STAMP_SIDE + y][STAMP_SIDE];
}

// Returns a stamp whose rows and columns are the smallest box that holds all the canvas's ink.
static Stamp trim(const StampCanvas *small) {
    unsigned rows = 0, columns = 0; // A bit for each row or column that has ink.
    Mask in_column[STAMP_SIDE] = {0};
    for (int y = 0; y < STAMP_SIDE; y++) {
        Mask in_row = 0;
        for (size_t x = 0; x < STAMP_SIDE; x++) {
            in_row |= row_of(small, y)[x];
            in_column[x] |= row_of(small, y)[x];
        }
        rows |= (unsigned)(in_row != 0) << y;
    }
    for (unsigned x = 0; x < STAMP_SIDE; x++)
        columns |= (unsigned)(in_column[x] != 0) << x;
    if (rows == 0)
        return (Stamp){0};
    int top = __builtin_ctz(rows), bottom = 32 - __builtin_clz(rows);
    return (Stamp){.top = (uint8_t)top,
                   .rows = (uint8_t)(bottom - top),
                   .left = (uint8_t)__builtin_ctz(columns),
                   .right = (uint8_t)(32 - __builtin_clz(columns))};
}

// Doubles the table, or empties it if it has reached its largest size.
static void make_room(Stamps *stamps) {
    Stamp *old = stamps->slots;
    size_t slots = (size_t)1 << stamps->slot_bits;
    if (stamps->slot_bits == MOST_SLOT_BITS) {
        memset(old, 0, slots * sizeof *old);
        stamps->count = 0;
        stamps->rows.count = 0;
        return;
    }
    stamps->slots = NEW(stamps->job, Stamp, 2 * slots);
    stamps->slot_bits++;
    for (size_t i = 0; i < slots; i++)
        if (old[i].key)
            *slot_for(stamps, old[i].key) = old[i];
    memory_free(stamps->job, old);
}

const Stamp *stamps_add(Stamps *stamps, uint64_t key, const StampCanvas *small) {
    bool is_half_full = 2 * stamps->count >> stamps->slot_bits;
    stamps->count++;
    if (is_half_full)
        make_room(stamps);
    Stamp *stamp = slot_for(stamps, key);
    *stamp = trim(small);
    stamp->key = key;
    stamp->first_row = (uint32_t)stamps->rows.count;
    RESERVE(stamps->job, stamps->rows, stamps->rows.count + STAMP_SIDE);
    for (int y = stamp->top; y < stamp->top + stamp->rows; y++)
        memcpy(&stamps->rows.items[stamps->rows.count++], row_of(small, y), sizeof(StampRow));
    return stamp;
}

// One row of a stamp, or of an array of the canvas under it. Compilers will not make vector code of
// the plain loops here, so these types ask for it.
typedef uint32_t Lanes __attribute__((vector_size(sizeof(StampRow)), aligned(4), may_alias));
typedef int32_t SignedLanes __attribute__((vector_size(sizeof(StampRow))));
typedef float FloatLanes __attribute__((vector_size(sizeof(StampRow))));

// Does what mask_count does.
ALWAYS_INLINE void count_samples(const Lanes *masks, FloatLanes *counts) {
    Lanes pairs = *masks - (*masks >> 1 & 0x55555555U);
    Lanes fours = (pairs & 0x33333333U) + (pairs >> 2 & 0x33333333U);
    Lanes sums = ((fours + (fours >> 4)) & 0x0F0F0F0FU) * 0x01010101U >> 24;
    *counts = __builtin_convertvector((SignedLanes)sums, FloatLanes);
}

// Does what canvas_paint does, if all colours are opaque. Where a pixel keeps its colour, its share
// in the lower level comes out as 0. Floats divide such small numbers exactly enough to round down.
ALWAYS_INLINE void paint_opaque_row(const StampRow *row, Colour colour, const Canvas *canvas,
                                    size_t index) {
    Lanes *masks = (Lanes *)&canvas->masks[index], *colours = (Lanes *)&canvas->colours[index];
    Lanes *under_masks = (Lanes *)&canvas->under_masks[index];
    Lanes *under_colours = (Lanes *)&canvas->under_colours[index];
    Lanes ink = *(const Lanes *)row, from = *under_colours, to = *colours;
    Lanes if_new = (Lanes)((ink != 0) & (to != colour));
    Lanes upper = *masks & ~ink & if_new;
    Lanes both = upper | (*under_masks & ~(ink & if_new));
    Lanes never_empty = both | (Lanes)(both == 0);
    FloatLanes upper_count, both_count;
    count_samples(&upper, &upper_count);
    count_samples(&never_empty, &both_count);
    Lanes share =
        ((Lanes) __builtin_convertvector(512 * upper_count / both_count, SignedLanes) + 1) / 2;
    *under_colours = MIX_OPAQUE(from, to, share);
    *under_masks = both;
    *masks = (*masks & ~if_new) | ink;
    *colours = (to & ~if_new) | (colour & if_new);
}

// With several colours, only the canvas's own rows are painted, since threads may share it by rows.
ALWAYS_INLINE void paint_in_colour(const Stamp *stamp, const StampRow *rows, StampPlace place,
                                   Canvas *canvas, Colour colour) {
    bool has_vectors = canvas->job->vectors != VECTORS_PORTABLE;
    int32_t top = place.y - MIDDLE + stamp->top;
    for (int32_t y = MAX(top, canvas->top); y < MIN(top + stamp->rows, canvas->bottom); y++) {
        size_t index = canvas_index(canvas, place.x - MIDDLE, y);
        if (has_vectors && !canvas->groups && !canvas->paints_under) {
            paint_opaque_row(&rows[y - top], colour, canvas, index);
            continue;
        }
        for (size_t x = stamp->left; x < stamp->right; x++)
            canvas_paint(canvas, index + x, rows[y - top].masks[x], colour);
    }
}

// On a canvas of one colour, whole rows are ORed in as vectors, and may spill into the border.
ALWAYS_INLINE void paint_stamp(const Stamps *stamps, const Stamp *stamp, StampPlace place,
                               Canvas *canvas, Colour colour) {
    const StampRow *row = stamps->rows.items + stamp->first_row;
    if (canvas->colours) {
        paint_in_colour(stamp, row, place, canvas, colour);
        return;
    }
    size_t stride = canvas->stride;
    Mask *to =
        canvas->masks + canvas_index(canvas, place.x - MIDDLE, place.y - MIDDLE + stamp->top);
    for (const StampRow *end = row + stamp->rows; row < end; row++, to += stride)
        *(Lanes *)to |= *(const Lanes *)row;
}

VECTOR_KERNEL(stamp_kernel,
              (const Stamps *stamps, const Stamp *stamp, StampPlace place, Canvas *canvas,
               Colour colour),
              paint_stamp(stamps, stamp, place, canvas, colour));

void stamps_paint(const Stamps *stamps, const Stamp *stamp, StampPlace place, Canvas *canvas,
                  Colour colour) {
    stamp_kernel[stamps->job->vectors](stamps, stamp, place, canvas, colour);
}

static const Stamp *make_stroke(Stamps *stamps, uint64_t key) {
    StampGeometry stroke = stamp_geometry(key);
    StampCanvas small;
    stamp_canvas_init(&small, stamps->job);
    canvas_capsule(
        &small.canvas,
        (Segment){point_minus(stroke.middle, stroke.arm), point_add(stroke.middle, stroke.arm)},
        stroke.radius, 0);
    return stamps_add(stamps, key, &small);
}

// The twigs of trees are hairlines, and come in too many lengths for their stamps to stay in the
// processor's cache. So a hairline's middle is rounded to an eighth of a pixel, which needs a
// quarter as many stamps. That is still finer than the distance between samples.
static const double LARGEST_HAIRLINE_RADIUS = 0.1, HAIRLINE_SUBPIXELS = 8;

ALWAYS_INLINE double snapped(double value, double steps) {
    return (int32_t)((value + STAMP_SIDE) * steps + 0.5) / steps - STAMP_SIDE;
}

// Each loop does one thing for all the strokes, so that what the next one needs has been
// prefetched.
ALWAYS_INLINE void paint_queue(Stamps *stamps) {
    StrokeQueue *queue = &stamps->queue;
    size_t count = queue->count;
    int32_t xs[MOST_QUEUED_STROKES], ys[MOST_QUEUED_STROKES];
    uint64_t keys[MOST_QUEUED_STROKES];
    for (size_t i = 0; i < count; i++) {
        double steps = queue->radius[i] <= LARGEST_HAIRLINE_RADIUS ? HAIRLINE_SUBPIXELS : SUBPIXELS;
        Point middle = {snapped(queue->x[i], steps), snapped(queue->y[i], steps)};
        // A stroke looks the same from either end, so pointing every arm down halves the stamps.
        Point arm =
            point_scale((Point){queue->arm_x[i], queue->arm_y[i]}, copysign(1, queue->arm_y[i]));
        StampPlace place = stamp_place(middle, arm, queue->radius[i], 0);
        xs[i] = place.x;
        ys[i] = place.y;
        keys[i] = place.key;
    }
    if (stamps->slot_bits > CACHED_SLOT_BITS) {
        for (size_t i = 0; i < count; i++)
            __builtin_prefetch(&stamps->slots[home_of(stamps, keys[i])]);
        for (size_t i = 0; i < count; i++) {
            const StampRow *row = stamps->rows.items + slot_for(stamps, keys[i])->first_row;
            __builtin_prefetch(row);
            __builtin_prefetch(row->masks + STAMP_SIDE);
        }
    }
    for (size_t i = 0; i < count; i++) {
        const Stamp *stamp = slot_for(stamps, keys[i]);
        if (!stamp->key)
            stamp = make_stroke(stamps, keys[i]);
        paint_stamp(stamps, stamp, (StampPlace){xs[i], ys[i], keys[i]}, queue->canvas,
                    queue->colour[i]);
    }
    queue->count = 0;
}

VECTOR_KERNEL(queue_kernel, (Stamps * stamps), paint_queue(stamps));

void stamps_flush(Stamps *stamps) {
    if (stamps->queue.count)
        queue_kernel[stamps->job->vectors](stamps);
}

void stamps_large_stroke(Stamps *stamps, Canvas *canvas, const Segment *segment, double radius,
                         Colour colour) {
    Segment part = *segment;
    if (!segment_clip(&part, box_grown(canvas_box(canvas), radius + 1)))
        return;
    if (canvas->colours)
        stamps_flush(stamps);
    canvas_capsule(canvas, part, radius, colour);
}
