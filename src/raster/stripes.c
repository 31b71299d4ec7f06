#include "raster/stripes.h"

#include "base/parallel.h"

#include <string.h>

// Enough strokes to be worth starting threads for; and stripes so narrow that the strokes of one
// branch fall into many, but few strokes into two.
enum { MOST_GATHERED = 1 << 16, STRIPE_ROWS = 16, STORE_BYTES = 12 << 20 };

typedef struct {
    Segment segment;
    double radius;
    Colour colour;
    uint16_t first, last; // stripes
} Stroke;

typedef struct {
    Stamps stamps;
    char padding[CACHE_LINE]; // keeps threads off each other's cache lines
} Painter;

typedef struct {
    Sink sink;
    Canvas *canvas;
    Point at;
    Stroke strokes[MOST_GATHERED];
    size_t count, places; // the second counts a stroke once for each of its stripes
    size_t stripes;
    uint32_t *ends; // by stripe: how many strokes it has, and then where they end in `sorted`
    ARRAY(uint16_t) sorted;
    ARRAY(uint16_t) busy; // the stripes that have any
    Painter *painters;
    unsigned workers;
} Stripes;

static bool paint_stripe(void *context, Task *task) {
    const Stripes *self = context;
    if (task->index >= self->busy.count)
        return false;
    size_t stripe = self->busy.items[task->index];
    int32_t top = self->canvas->top + (int32_t)(stripe * STRIPE_ROWS);
    Canvas rows = canvas_rows(self->canvas, top, MIN(top + STRIPE_ROWS, self->canvas->bottom));
    for (size_t i = stripe ? self->ends[stripe - 1] : 0; i < self->ends[stripe]; i++) {
        const Stroke *stroke = &self->strokes[self->sorted.items[i]];
        stamps_stroke(&self->painters[task->worker].stamps, &rows, stroke->segment, stroke->radius,
                      stroke->colour);
    }
    return true;
}

static void paint_gathered(Stripes *self) {
    Job *job = self->canvas->job;
    RESERVE(job, self->sorted, self->places);
    self->busy.count = 0;
    for (uint32_t stripe = 0, start = 0; stripe < self->stripes; stripe++) {
        uint32_t count = self->ends[stripe];
        if (count)
            PUSH(job, self->busy, (uint16_t)stripe);
        self->ends[stripe] = start;
        start += count;
    }
    for (size_t i = 0; i < self->count; i++)
        for (size_t stripe = self->strokes[i].first; stripe <= self->strokes[i].last; stripe++)
            self->sorted.items[self->ends[stripe]++] = (uint16_t)i;
    parallel_tasks(job, (unsigned)MIN(self->workers, self->busy.count), paint_stripe, self);
    memset(self->ends, 0, self->stripes * sizeof *self->ends);
    self->count = self->places = 0;
}

// A stamp is rounded to a part of a pixel, so a stroke may reach a little farther than it should.
ALWAYS_INLINE void gather(Stripes *self, Segment segment, const Pen *pen) {
    static const double ROUNDING = 0.125;
    double reach = pen->width / 2 + ROUNDING, last = (double)self->stripes - 1,
           top = (MIN(segment.from.y, segment.to.y) - reach - self->canvas->top) / STRIPE_ROWS,
           bottom = (MAX(segment.from.y, segment.to.y) + reach - self->canvas->top) / STRIPE_ROWS;
    if (!(bottom >= 0 && top < last + 1))
        return;
    Stroke stroke = {segment, pen->width / 2, pen->colour, (uint16_t)MAX(0, top),
                     (uint16_t)MIN(last, bottom)};
    self->strokes[self->count++] = stroke;
    for (size_t stripe = stroke.first; stripe <= stroke.last; stripe++, self->places++)
        self->ends[stripe]++;
    if (self->count == MOST_GATHERED || self->places >= 16 * (size_t)MOST_GATHERED)
        paint_gathered(self);
}

static void take(Sink *sink, const Mark *marks, size_t count) {
    Stripes *self = (Stripes *)sink;
    for (const Mark *mark = marks; mark < marks + count; mark++) {
        if (mark->verb == MARK_LINE)
            gather(self, (Segment){self->at, mark_point(mark)}, &mark->pen);
        self->at = mark_point(mark);
    }
}

static void finish(Sink *sink) {
    Stripes *self = (Stripes *)sink;
    Job *job = self->canvas->job;
    paint_gathered(self);
    for (unsigned i = 0; i < self->workers; i++) {
        memory_free(job, self->painters[i].stamps.slots);
        memory_free(job, self->painters[i].stamps.rows.items);
    }
    memory_free(job, self->painters);
    memory_free(job, self->ends);
    memory_free(job, self->sorted.items);
    memory_free(job, self->busy.items);
    memory_free(job, self);
}

Sink *stripes_sink(Canvas *canvas) {
    Job *job = canvas->job;
    Stripes *self = NEW(job, Stripes, 1);
    self->sink = (Sink){take, finish};
    self->canvas = canvas;
    self->stripes = (size_t)(canvas->bottom - canvas->top + STRIPE_ROWS - 1) / STRIPE_ROWS;
    self->ends = NEW(job, uint32_t, self->stripes);
    self->workers = workers_for(job, STORE_BYTES);
    self->painters = NEW(job, Painter, self->workers);
    for (unsigned i = 0; i < self->workers; i++)
        self->painters[i].stamps = stamps_new(job);
    return &self->sink;
}
