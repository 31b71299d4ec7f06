// Queues strokes, sorts them by stripe, and paints the stripes on several threads.
#include "raster/stripes.h"

#include "base/parallel.h"

#include <string.h>

enum {
    // A queue this long is worth starting threads for, and its indices still fit in 16 bits.
    MOST_QUEUED = 1 << 16,
    // Long strokes are listed under many stripes. This bounds the memory that the lists take.
    MOST_LISTINGS = 16 * MOST_QUEUED,
    // Stripes are narrow enough that one branch of a plant gives work to many threads, and wide
    // enough that few strokes fall into two.
    STRIPE_ROWS = 16,
    // The memory to allow for each thread's stamps.
    STAMP_BYTES = 12 << 20
};

typedef struct {
    Segment segment;
    double radius;
    Colour colour;
    uint16_t first, last; // The first and last stripes that it touches.
} QueuedStroke;

typedef struct {
    Stamps stamps;
    char padding[CACHE_LINE]; // Keeps threads off each other's cache lines.
} StripeWorker;

typedef struct {
    Sink sink;
    Canvas *canvas;
    Point at;
    QueuedStroke strokes[MOST_QUEUED];
    size_t count;
    size_t listings; // Counts each stroke once for every stripe that it touches.
    size_t stripes;
    // While strokes are queued, this holds how many each stripe has. After sort_by_stripe it holds
    // where each stripe's list ends in `sorted`.
    uint32_t *ends;
    ARRAY(uint16_t) sorted; // The stripes' lists end to end, as indices into `strokes`.
    ARRAY(uint16_t) busy;   // The stripes that have any strokes.
    StripeWorker *workers;
    unsigned worker_count;
} Stripes;

static bool paint_stripe(void *context, Task *task) {
    const Stripes *self = context;
    if (task->index >= self->busy.count)
        return false;
    size_t stripe = self->busy.items[task->index];
    int32_t top = self->canvas->top + (int32_t)(stripe * STRIPE_ROWS);
    Canvas rows = canvas_rows(self->canvas, top, MIN(top + STRIPE_ROWS, self->canvas->bottom));
    size_t start = stripe ? self->ends[stripe - 1] : 0;
    for (size_t i = start; i < self->ends[stripe]; i++) {
        const QueuedStroke *stroke = &self->strokes[self->sorted.items[i]];
        stamps_stroke(&self->workers[task->worker].stamps, &rows, stroke->segment, stroke->radius,
                      stroke->colour);
    }
    stamps_flush(&self->workers[task->worker].stamps);
    return true;
}

// A counting sort, which keeps the strokes of each stripe in their order.
static void sort_by_stripe(Stripes *self) {
    Job *job = self->canvas->job;
    RESERVE(job, self->sorted, self->listings);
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
}

static void paint_queue(Stripes *self) {
    sort_by_stripe(self);
    unsigned workers = (unsigned)MIN(self->worker_count, self->busy.count);
    parallel_tasks(self->canvas->job, workers, paint_stripe, self);
    memset(self->ends, 0, self->stripes * sizeof *self->ends);
    self->count = 0;
    self->listings = 0;
}

ALWAYS_INLINE void enqueue(Stripes *self, Segment segment, const Pen *pen) {
    // A stamp's place is rounded, so a stroke may reach this many pixels farther than it should.
    static const double ROUNDING = 0.125;
    double margin = pen->width / 2 + ROUNDING;
    double last = (double)self->stripes - 1;
    double top = (MIN(segment.from.y, segment.to.y) - margin - self->canvas->top) / STRIPE_ROWS;
    double bottom = (MAX(segment.from.y, segment.to.y) + margin - self->canvas->top) / STRIPE_ROWS;
    if (!(bottom >= 0 && top < last + 1))
        return;
    QueuedStroke stroke = {segment, pen->width / 2, pen->colour, (uint16_t)MAX(0, top),
                           (uint16_t)MIN(last, bottom)};
    self->strokes[self->count++] = stroke;
    for (size_t stripe = stroke.first; stripe <= stroke.last; stripe++) {
        self->ends[stripe]++;
        self->listings++;
    }
    if (self->count == MOST_QUEUED || self->listings >= MOST_LISTINGS)
        paint_queue(self);
}

static void take(Sink *sink, const Mark *marks, size_t count) {
    Stripes *self = (Stripes *)sink;
    for (const Mark *mark = marks; mark < marks + count; mark++) {
        if (mark->verb == MARK_LINE)
            enqueue(self, (Segment){self->at, mark_point(mark)}, &mark->pen);
        self->at = mark_point(mark);
    }
}

static void finish(Sink *sink) {
    Stripes *self = (Stripes *)sink;
    Job *job = self->canvas->job;
    paint_queue(self);
    for (unsigned i = 0; i < self->worker_count; i++) {
        memory_free(job, self->workers[i].stamps.slots);
        memory_free(job, self->workers[i].stamps.rows.items);
    }
    memory_free(job, self->workers);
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
    self->worker_count = workers_for(job, STAMP_BYTES);
    self->workers = NEW(job, StripeWorker, self->worker_count);
    for (unsigned i = 0; i < self->worker_count; i++)
        self->workers[i].stamps = stamps_new(job);
    return &self->sink;
}
