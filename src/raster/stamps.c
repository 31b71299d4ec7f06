#include "raster/stamps.h"

#include <string.h>

enum { FEWEST_SLOT_BITS = 11, CACHED_SLOT_BITS = 13, MOST_SLOT_BITS = 17, MIDDLE = STAMP_SIDE / 2 };

Stamps stamps_new(Job *job) {
    Stamps stamps = {
        .job = job, .slots = NEW(job, Stamp, 1 << FEWEST_SLOT_BITS), .slot_bits = FEWEST_SLOT_BITS};
    RESERVE(job, stamps.rows, 1024);
    return stamps;
}

StampGeometry stamp_geometry(uint64_t key) {
    Point middle = {(double)(key >> 4 & 15), (double)(key & 15)},
          arm = {(double)(key >> 16 & 255), (double)(key >> 8 & 255)};
    return (StampGeometry){
        point_add(point_scale(middle, 1.0 / SUBPIXELS), (Point){MIDDLE - 0.5, MIDDLE - 0.5}),
        point_scale(point_minus(point_scale(arm, 1.0 / SUBPIXELS), (Point){STAMP_SIDE, STAMP_SIDE}),
                    0.5),
        (double)(key >> 24 & 255) / RADIUS_STEPS};
}

ALWAYS_INLINE size_t home_of(const Stamps *stamps, uint64_t key) {
    return (size_t)(key * 0x9E3779B97F4A7C15U >> (64 - stamps->slot_bits));
}

// A radius is never 0, so neither is a key.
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
                             .width = STAMP_SIDE,
                             .bottom = STAMP_SIDE,
                             .stride = 3 * (size_t)STAMP_SIDE,
                             .masks = small->masks[0],
                             .clip = NO_CLIP};
}

static const Mask *row_of(const StampCanvas *small, int y) {
    return &small->masks[STAMP_SIDE + y][STAMP_SIDE];
}

// The smallest part of the canvas that holds all its ink.
static Stamp trim(const StampCanvas *small) {
    unsigned rows = 0, columns = 0;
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

// Doubles the store or, if it is as large as it may be, starts it afresh.
static void make_room(Stamps *stamps) {
    Stamp *old = stamps->slots;
    size_t slots = (size_t)1 << stamps->slot_bits;
    if (stamps->slot_bits == MOST_SLOT_BITS) {
        memset(old, 0, slots * sizeof *old);
        stamps->count = stamps->rows.count = 0;
        return;
    }
    stamps->slots = NEW(stamps->job, Stamp, 2 * slots);
    stamps->slot_bits++;
    for (size_t i = 0; i < slots; i++)
        if (old[i].key)
            *slot_for(stamps, old[i].key) = old[i];
    memory_free(stamps->job, old);
}

const Stamp *stamps_keep(Stamps *stamps, uint64_t key, const StampCanvas *small) {
    if (2 * stamps->count++ >> stamps->slot_bits)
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

ALWAYS_INLINE void press(const Stamps *stamps, const Stamp *stamp, StampPlace place, Canvas *canvas,
                         Colour colour) {
    size_t index = canvas_index(canvas, place.x - MIDDLE, place.y - MIDDLE + stamp->top),
           stride = canvas->stride;
    const StampRow *row = stamps->rows.items + stamp->first_row, *end = row + stamp->rows;
    if (canvas->inks) {
        for (int32_t y = place.y - MIDDLE + stamp->top; row < end; row++, y++, index += stride)
            for (size_t x = stamp->left; x < stamp->right && y >= canvas->top && y < canvas->bottom;
                 x++)
                canvas_paint(canvas, index + x, row->masks[x], colour);
        return;
    }
    for (Mask *to = canvas->masks + index; row < end; row++, to += stride) {
        StampRow sum;
        memcpy(&sum, to, sizeof sum);
        for (size_t x = 0; x < STAMP_SIDE; x++)
            sum.masks[x] |= row->masks[x];
        memcpy(to, &sum, sizeof sum);
    }
}

void stamps_press(const Stamps *stamps, const Stamp *stamp, StampPlace place, Canvas *canvas,
                  Colour colour) {
    press(stamps, stamp, place, canvas, colour);
}

static const Stamp *make_stroke(Stamps *stamps, uint64_t key) {
    StampGeometry stroke = stamp_geometry(key);
    StampCanvas small;
    stamp_canvas_init(&small, stamps->job);
    canvas_capsule(
        &small.canvas,
        (Segment){point_minus(stroke.middle, stroke.arm), point_add(stroke.middle, stroke.arm)},
        stroke.radius, 0);
    return stamps_keep(stamps, key, &small);
}

ALWAYS_INLINE void press_stroke(Stamps *stamps, StampPlace place, Canvas *canvas, Colour colour) {
    const Stamp *stamp = slot_for(stamps, place.key);
    press(stamps, stamp->key ? stamp : make_stroke(stamps, place.key), place, canvas, colour);
}

void stamps_flush(Stamps *stamps) {
    for (size_t i = 0; i < stamps->waiting_count; i++) {
        const StampRow *row =
            stamps->rows.items + slot_for(stamps, stamps->waiting[i].key)->first_row;
        __builtin_prefetch(row);
        __builtin_prefetch(row->masks + STAMP_SIDE);
    }
    for (size_t i = 0; i < stamps->waiting_count; i++)
        press_stroke(stamps, stamps->waiting[i], stamps->patient, 0);
    stamps->waiting_count = 0;
}

ALWAYS_INLINE void wait_for_stamp(Stamps *stamps, StampPlace place) {
    __builtin_prefetch(&stamps->slots[home_of(stamps, place.key)]);
    stamps->waiting[stamps->waiting_count++] = place;
    if (stamps->waiting_count == MOST_WAITING)
        stamps_flush(stamps);
}

// Hairlines are the twigs of trees, and come in too many lengths for their stamps to stay in the
// cache. Placed to an eighth of a pixel, which is still finer than the samples, they need a quarter
// as many.
static const double THICKEST_HAIR = 0.1, HAIR_STEPS = 8;

ALWAYS_INLINE double hair_place(double value) {
    return (int32_t)((value + STAMP_SIDE) * HAIR_STEPS + 0.5) / HAIR_STEPS - STAMP_SIDE;
}

void stamps_stroke(Stamps *stamps, Canvas *canvas, Segment segment, double radius, Colour colour) {
    Point arm = point_scale(point_minus(segment.to, segment.from), 0.5),
          middle = point_add(segment.from, arm);
    if (!(MAX(fabs(arm.x), fabs(arm.y)) + radius <= STAMP_REACH)) {
        if (segment_clip(&segment, box_grown(canvas_box(canvas), radius + 1)))
            canvas_capsule(canvas, segment, radius, colour);
    } else if (box_holds(box_grown(canvas_box(canvas), STAMP_REACH), middle)) {
        if (radius <= THICKEST_HAIR)
            middle = (Point){hair_place(middle.x), hair_place(middle.y)};
        // A stroke is the same from either end, which halves the stamps to be made.
        StampPlace place = stamp_place(middle, point_scale(arm, copysign(1, arm.y)), radius, 0);
        if (canvas == stamps->patient && stamps->slot_bits > CACHED_SLOT_BITS)
            wait_for_stamp(stamps, place);
        else
            press_stroke(stamps, place, canvas, colour);
    }
}

typedef struct {
    Sink sink;
    Canvas *canvas;
    Stamps *stamps;
    Point at;
    Points corners;
    Colour colour;
} CanvasSink;

// A stamp cannot be clipped, so it will not do near the edge.
ALWAYS_INLINE void stroke(const CanvasSink *self, Segment segment, const Pen *pen) {
    Canvas *canvas = self->canvas;
    if (isinf(canvas->clip.x0) || box_holds(box_grown(canvas->clip, -STAMP_SIDE), segment.to))
        stamps_stroke(self->stamps, canvas, segment, pen->width / 2, pen->colour);
    else
        canvas_capsule(canvas, segment, pen->width / 2, pen->colour);
}

static void take(Sink *sink, const Mark *marks, size_t count) {
    CanvasSink *self = (CanvasSink *)sink;
    for (const Mark *mark = marks; mark < marks + count; mark++) {
        Point at = mark_point(mark);
        if (mark->pen.colour != self->colour && mark->verb != MARK_MOVE) {
            self->colour = mark->pen.colour;
            self->canvas->coat++;
        }
        if (mark->verb == MARK_LINE || mark->verb == MARK_DOT)
            stroke(self, (Segment){mark->verb == MARK_LINE ? self->at : at, at}, &mark->pen);
        else if (mark->verb != MARK_MOVE)
            PUSH(self->canvas->job, self->corners, at);
        if (mark->verb == MARK_FILL) {
            canvas_polygon(self->canvas, self->corners.items, self->corners.count,
                           mark->pen.colour);
            self->corners.count = 0;
        }
        self->at = at;
    }
}

Sink *canvas_sink(Canvas *canvas, Stamps *stamps) {
    CanvasSink *self = NEW(canvas->job, CanvasSink, 1);
    *self = (CanvasSink){.sink = {take, NULL}, .canvas = canvas, .stamps = stamps};
    return &self->sink;
}
