// Records a key frame, by walking a word one module at a time, or by subdividing a construction.
#include "figure/key_frame.h"

#include "base/diagnostics.h"
#include "figure/construction.h"
#include "rewrite/recursive_rewriter.h"
#include "turtle/queries.h"

// A key frame with this many modules, or this many elements, takes about half a gigabyte.
enum { MOST_MODULES = 1 << 23, MOST_ELEMENTS = 1 << 21 };

typedef struct {
    KeyFrame frame;
    TotalsSink totals;
    Vector at; // The position of the last mark.
    // For each corner that the turtle holds, the module that set it.
    ARRAY(uint32_t) corner_modules;
} Recorder;

static void check_size(Job *job, const Program *program, double modules, double elements) {
    if (modules > MOST_MODULES || elements > MOST_ELEMENTS)
        job_fail(job, STATUS_LIMIT, NOWHERE,
                 "a figure between two orders is held in memory, and order %u has more than the "
                 "limit of %s lines or %s modules\ngive a whole order, or a lower one",
                 program->order, number_grouped(MOST_ELEMENTS).text,
                 number_grouped(MOST_MODULES).text);
}

static void add_corner(Recorder *self, const Mark *mark) {
    KeyFrame *frame = &self->frame;
    PUSH(frame->job, frame->corners,
         (FrameCorner){.at = mark->at,
                       .normal = {mark->normal[0], mark->normal[1], mark->normal[2]},
                       .module = (uint32_t)frame->modules.count});
}

// Adds the marks of the module that is being recorded. A polygon's marks all come at once.
static void add_marks(Recorder *self, const Mark *marks, size_t count) {
    KeyFrame *frame = &self->frame;
    uint32_t first_corner = (uint32_t)frame->corners.count;
    for (const Mark *mark = marks; mark < marks + count; mark++) {
        Element element = {.verb = mark->verb, .from = mark->at, .to = mark->at, .pen = mark->pen};
        if (mark->verb == MARK_LINE)
            element.from = self->at;
        if (mark->verb == MARK_CORNER || mark->verb == MARK_FILL)
            add_corner(self, mark);
        if (mark->verb == MARK_FILL) {
            element.first_corner = first_corner;
            element.corner_count = (uint32_t)frame->corners.count - first_corner;
            first_corner = (uint32_t)frame->corners.count;
        }
        if (mark->verb == MARK_MOVE && mark->tapers && frame->elements.count) {
            LAST(frame->elements).tapers = true;
            LAST(frame->elements).end_pen = mark->pen;
        }
        if (mark->verb != MARK_MOVE && mark->verb != MARK_CORNER)
            PUSH(frame->job, frame->elements, element);
        self->at = mark->at;
    }
    self->totals.sink.take(&self->totals.sink, marks, count);
}

static void add_module(Recorder *self, FrameModule module) {
    KeyFrame *frame = &self->frame;
    module.first_element = frame->modules.count ? LAST(frame->modules).end_element : 0;
    module.end_element = (uint32_t)frame->elements.count;
    PUSH(frame->job, frame->modules, module);
    check_size(frame->job, frame->program, (double)frame->modules.count,
               (double)frame->elements.count);
    job_poll(frame->job);
}

// Obeys one of the modules that a module of the word is shown as. The turtle keeps corners until
// their polygon ends, so their modules are kept beside them until then.
static void record_shown(Recorder *self, Turtle *turtle, Modules one) {
    KeyFrame *frame = &self->frame;
    size_t first_corner = frame->corners.count;
    turtle->marks.count = 0;
    turtle_walk(turtle, one);
    if (turtle->marks.count)
        add_marks(self, turtle->marks.items, turtle->marks.count);
    size_t held = turtle->corners.count;
    for (size_t i = 0; held + i < self->corner_modules.count; i++)
        if (first_corner + i < frame->corners.count)
            frame->corners.items[first_corner + i].module = self->corner_modules.items[held + i];
    self->corner_modules.count = MIN(self->corner_modules.count, held);
    while (self->corner_modules.count < held)
        PUSH(frame->job, self->corner_modules, (uint32_t)frame->modules.count);
}

static void record_all_shown(Recorder *self, Turtle *turtle, const ModuleBuffer *shown) {
    const double *arguments = shown->arguments.items;
    EACH (symbol, shown->symbols) {
        record_shown(self, turtle, (Modules){symbol, arguments, NULL, 1});
        arguments += self->frame.program->symbols[*symbol].arity;
    }
}

// If a show rule takes several modules at once, the first of them gets all that is drawn.
static void record_word(Recorder *self) {
    Job *job = self->frame.job;
    const Program *program = self->frame.program;
    Forecast size = forecast_word(job, program, program->order, true);
    if (size.reliable)
        check_size(job, program, size.modules, size.segments);
    Lineage lineage = word_lineage(job, program);
    RecursiveRewriter *show_rules =
        recursive_rewriter_to_show(job, program, modules_of_buffer(&lineage.word), program->order);
    Turtle turtle = turtle_new(job, program);
    turtle_take_settings(&turtle);
    ModuleBuffer shown = {0};
    while (recursive_rewriter_step(show_rules, &shown)) {
        for (size_t i = show_rules->refined.first; i <= show_rules->refined.last; i++) {
            FrameModule module = {.from = turtle.pose.at,
                                  .parent = lineage.parents.items[i],
                                  .depth = turtle.pose.pen.depth,
                                  .symbol = lineage.word.symbols.items[i]};
            record_all_shown(self, &turtle, &shown);
            module_buffer_clear(&shown);
            module.to = turtle.pose.at;
            add_module(self, module);
        }
    }
    turtle_finish(&turtle);
    self->totals.totals.end = turtle.pose.at;
    self->totals.totals.modules = count_of(lineage.word.symbols.count);
    memory_free(job, turtle.marks.items);
    turtle_free(&turtle);
    module_buffer_free(job, &lineage.word);
    memory_free(job, lineage.parents.items);
}

static void record_edge(Recorder *self, const ConstructionEdge *edge, uint32_t parent) {
    const Piece *piece = &edge->piece;
    Vector from = flat(piece->place.origin);
    Vector to = flat(point_add(piece->place.origin, piece->place.axis));
    if (piece->backwards)
        SWAP(from, to);
    const Mark marks[] = {{.at = from, .pen = piece->pen, .verb = MARK_MOVE},
                          {.at = to, .pen = piece->pen, .verb = MARK_LINE}};
    if (piece->draws)
        add_marks(self, marks, COUNT_OF(marks));
    add_module(self, (FrameModule){.from = from,
                                   .to = to,
                                   .parent = parent,
                                   .depth = piece->pen.depth,
                                   .symbol = piece->segment_class});
}

// One subdivider stops a stage early, and so gives the parents. The other takes each of those on.
static void record_construction(Recorder *self) {
    Job *job = self->frame.job;
    const Program *program = self->frame.program;
    Forecast size = construction_forecast(job, program);
    if (size.reliable)
        check_size(job, program, size.segments, size.segments);
    Subdivider parents = {.tracer = tracer_new(job, program),
                          .last_stage = MAX(1, program->order) - 1};
    Subdivider children = {.tracer = tracer_new(job, program), .last_stage = program->order};
    subdivider_start(&parents, &self->totals.totals.end);
    for (uint32_t index = 0; parents.waiting.count;) {
        const ConstructionEdge *parent = subdivider_step(&parents);
        job_poll(job);
        if (!parent)
            continue;
        PUSH(job, children.waiting, *parent);
        while (children.waiting.count) {
            const ConstructionEdge *edge = subdivider_step(&children);
            if (edge)
                record_edge(self, edge, index);
        }
        index++;
    }
    subdivider_free(&parents);
    subdivider_free(&children);
}

KeyFrame key_frame_record(Job *job, const Program *program, const View *view) {
    Recorder recorder = {.frame = {.job = job, .program = program}, .totals = totals_sink(view)};
    if (program->kind == KIND_LSYSTEM)
        record_word(&recorder);
    else
        record_construction(&recorder);
    sink_finish(&recorder.totals.sink);
    recorder.frame.totals = recorder.totals.totals;
    memory_free(job, recorder.corner_modules.items);
    return recorder.frame;
}

void key_frame_free(KeyFrame *frame) {
    memory_free(frame->job, frame->modules.items);
    memory_free(frame->job, frame->elements.items);
    memory_free(frame->job, frame->corners.items);
}
