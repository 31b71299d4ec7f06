// Replaces segments depth first. Each task of the pipeline takes the next few segments of an early
// stage, in turn, and finishes them while other threads do the same with theirs.
#include "turtle/construction.h"

#include "base/parallel.h"
#include "turtle/generator.h"

#include <stdatomic.h>

enum { LARGEST_BATCH = MODULES_PER_TASK, MOST_REPLACEMENTS = 1 << 16 };

typedef struct {
    Piece piece; // placed in the figure
    RandomKey key;
    uint32_t stage;
} Edge;

typedef ARRAY(Edge) Edges;

typedef struct {
    Tracer tracer;
    Edges waiting; // the next is last
    uint32_t last_stage;
    size_t replacements;
} Refiner;

typedef struct {
    Refiner refiner;
    Marks marks;
    char padding[CACHE_LINE]; // keeps threads off each other's cache lines
} Worker;

typedef struct {
    Job *job;
    const Forecast *size;
    const Delivery *delivery;
    double extent;
    Worker *workers;
    atomic_uint_fast64_t replacements;
    Refiner starter; // only in section 0

    double drawn; // this and the rest only in section 1
    Point path_end;
} Stream;

// A segment that is drawn backwards gives its pieces in reverse order, so the path stays whole.
static void push_pieces(Refiner *refiner, const Edge *parent, const Pieces *pieces, double scale,
                        RandomKey key) {
    RESERVE(refiner->tracer.job, refiner->waiting, refiner->waiting.count + pieces->count);
    for (size_t i = 0; i < pieces->count; i++) {
        size_t position = parent->piece.backwards ? i : pieces->count - 1 - i;
        const Piece *piece = &pieces->items[position];
        refiner->waiting.items[refiner->waiting.count++] =
            (Edge){{similarity_compose(&parent->piece.place, &piece->place),
                    parent->piece.backwards != piece->backwards, piece->draws, piece->segment_class,
                    pen_changed(&parent->piece.pen, &piece->pen, scale)},
                   key_of_child(key, position),
                   parent->stage};
    }
}

// Takes a step, and returns the edge if it has reached the last stage.
ALWAYS_INLINE const Edge *refine(Refiner *refiner) {
    Edge *top = &LAST(refiner->waiting);
    if (top->stage >= refiner->last_stage || top->piece.segment_class == NO_SYMBOL)
        return &refiner->waiting.items[--refiner->waiting.count];
    RandomKey key = key_at_stage(top->key, ++top->stage);
    double length = point_length(top->piece.place.axis);
    const Pieces *pieces =
        tracer_replace(&refiner->tracer, top->piece.segment_class, length, top->stage, key);
    refiner->replacements++;
    if (pieces) {
        Edge parent = refiner->waiting.items[--refiner->waiting.count];
        push_pieces(refiner, &parent, pieces, length, key);
    }
    return NULL;
}

static bool continues(const Stream *stream, Point end, Point start) {
    return points_meet(end, start, 1e-4 * stream->extent);
}

static void add_marks(const Stream *stream, Marks *marks, const Piece *piece) {
    Point from = piece->place.origin, to = point_add(from, piece->place.axis);
    if (piece->backwards)
        SWAP(from, to);
    if (marks->count == 0 || !continues(stream, mark_point(&LAST(*marks)), from))
        PUSH(stream->job, *marks, (Mark){.at = flat(from), .pen = piece->pen, .verb = MARK_MOVE});
    PUSH(stream->job, *marks, (Mark){.at = flat(to), .pen = piece->pen, .verb = MARK_LINE});
}

static void hand_over(Stream *stream, Task *task, Marks *marks) {
    Job *job = stream->job;
    const Delivery *delivery = stream->delivery;
    Sink *sink = delivery->sinks[delivery->apart ? task->worker : 0];
    section_enter(task, 1);
    if (marks->count) {
        size_t joined =
            stream->drawn > 0 && continues(stream, stream->path_end, mark_point(marks->items));
        size_t lines = 0;
        EACH (mark, *marks) {
            mark->along = (float)((stream->drawn + (double)lines) * delivery->along_per_mark);
            lines += mark->verb == MARK_LINE;
        }
        stream->drawn += (double)lines;
        stream->path_end = mark_point(&LAST(*marks));
        if (!delivery->apart)
            sink->take(sink, marks->items + joined, marks->count - joined);
    }
    if (MAX(stream->drawn, (double)stream->replacements) > job->limits.modules)
        fail_too_many_modules(job, "more than ", job->limits.modules);
    job_progress(job, delivery->activity,
                 stream->size->reliable ? stream->drawn / stream->size->segments : -1);
    section_leave(task, 1);
    if (delivery->apart && marks->count)
        sink->take(sink, marks->items, marks->count);
}

static void take_share(Stream *stream, Edges *share) {
    Refiner *starter = &stream->starter;
    for (starter->replacements = 0; starter->waiting.count &&
                                    share->count < MAX(1, stream->size->share / 2) &&
                                    starter->replacements < MOST_REPLACEMENTS;) {
        const Edge *edge = refine(starter);
        if (edge)
            PUSH(stream->job, *share, *edge);
    }
    stream->replacements += starter->replacements;
    for (size_t i = 0; i < share->count / 2; i++)
        SWAP(share->items[i], share->items[share->count - 1 - i]);
}

static bool run_task(void *context, Task *task) {
    Stream *stream = context;
    Worker *worker = &stream->workers[task->worker];
    Refiner *refiner = &worker->refiner;
    section_enter(task, 0);
    if (stream->starter.waiting.count == 0)
        return false;
    take_share(stream, &refiner->waiting);
    section_leave(task, 0);
    do {
        worker->marks.count = refiner->replacements = 0;
        while (refiner->waiting.count && worker->marks.count < LARGEST_BATCH &&
               refiner->replacements < MOST_REPLACEMENTS) {
            const Edge *edge = refine(refiner);
            if (edge && edge->piece.draws)
                add_marks(stream, &worker->marks, &edge->piece);
        }
        stream->replacements += refiner->replacements;
        task->holding = refiner->waiting.count > 0;
        hand_over(stream, task, &worker->marks);
    } while (task->holding);
    return true;
}

static void refiner_free(Refiner *refiner) {
    memory_free(refiner->tracer.job, refiner->waiting.items);
    tracer_free(&refiner->tracer);
}

Vector construction_stream(Job *job, const Program *program, const Forecast *size,
                           const Delivery *delivery) {
    forecast_check(job, size);
    unsigned workers = forecast_workers(job, size, delivery->most_threads);
    Stream stream = {.job = job,
                     .size = size,
                     .delivery = delivery,
                     .workers = NEW(job, Worker, workers),
                     .starter = {.tracer = tracer_new(job, program), .last_stage = size->split}};
    for (unsigned i = 0; i < workers; i++)
        stream.workers[i].refiner =
            (Refiner){.tracer = tracer_new(job, program), .last_stage = program->order};
    Vector end;
    Pieces initiator = tracer_initiator(&stream.starter.tracer, &end);
    EACH (piece, initiator)
        stream.extent = MAX(stream.extent, point_length(piece->place.axis));
    push_pieces(&stream.starter, &(Edge){.piece = {.place = NO_CHANGE, .pen = PLAIN_PEN}},
                &initiator, 1, program->key);
    memory_free(job, initiator.items);
    pipeline_run(job, workers, run_task, &stream);
    for (unsigned i = 0; i < workers; i++) {
        refiner_free(&stream.workers[i].refiner);
        memory_free(job, stream.workers[i].marks.items);
    }
    memory_free(job, stream.workers);
    refiner_free(&stream.starter);
    return end;
}
