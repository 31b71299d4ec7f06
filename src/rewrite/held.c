// Runs the stages of a held word in turn, each by the general rewriter or by tables.
#include "rewrite/held.h"

#include "rewrite/held_limits.h"
#include "rewrite/held_stage.h"
#include "rewrite/table_rewriter.h"

static void run_general_stage(HeldWord *held, QueryResolver resolver) {
    if (held->program->has_queries)
        resolver(held->job, held->program, &held->now, held->stage - 1);
    held_word_rewrite(held);
}

// The table rewriter keeps the word in its own form, so until the last stage `held->now` has a
// length but no modules.
static void run_table_stage(HeldWord *held, TableRewriter *by_table, bool is_last) {
    size_t length = table_rewriter_choose(by_table);
    if (is_last) {
        held_word_resize(held, (WordSize){length, 0});
        table_rewriter_write(by_table, held->now.symbols.items);
    } else {
        held_check_length(held->job, length, 0);
        held->now.symbols.count = length;
        table_rewriter_write(by_table, NULL);
    }
}

static void run_stages(HeldWord *held, uint32_t order, QueryResolver resolver,
                       const StageListener *listener, Forecast *size) {
    Job *job = held->job;
    // The table rewriter gives only the last stage's modules, and does not say what they grew from.
    bool may_use_table = !listener && !held->keeps_parents;
    TableRewriter *by_table =
        may_use_table ? table_rewriter_new(job, held->program, held->table) : NULL;
    HeldLimits limits = held_limits_new(job, held->program, order, size);
    for (held->stage = 1; held->stage <= order; held->stage++) {
        if (listener)
            listener->take(listener->context, &held->now);
        // If this stage fails, the caller need not search for the highest order that fits.
        job->order_reached = held->stage - 1;
        if (by_table)
            run_table_stage(held, by_table, held->stage == order);
        else
            run_general_stage(held, resolver);
        held_limits_add_stage(&limits, held->stage, (double)held->now.symbols.count,
                              held->decomposer->rewritings);
        job_progress(job, "rewriting", -1);
    }
    job->order_reached = NO_ORDER;
}

static void allocate_word(Job *job, ModuleBuffer *word) {
    RESERVE(job, word->symbols, 1);
    RESERVE(job, word->arguments, 1);
    RESERVE(job, word->keys, 1);
}

static void rewrite(HeldWord *held, uint32_t order, QueryResolver resolver,
                    const StageListener *listener, Forecast *size) {
    Job *job = held->job;
    // Any of the three buffers may end up as the result, so all are allocated before the mark.
    allocate_word(job, &held->now);
    allocate_word(job, &held->next);
    allocate_word(job, &held->decomposed);
    MemoryMark mark = memory_mark(job);
    held_word_init(held);
    run_stages(held, order, resolver, listener, size);
    memory_release(job, mark);
    module_buffer_free(job, &held->next);
    module_buffer_free(job, &held->decomposed);
}

ModuleBuffer held_rewrite(Job *job, const Program *program, uint32_t order, QueryResolver resolver,
                          const StageListener *listener, Forecast *size) {
    HeldWord held = {.job = job, .program = program};
    rewrite(&held, order, resolver, listener, size);
    return held.now;
}

Lineage held_lineage(Job *job, const Program *program, QueryResolver resolver) {
    HeldWord held = {.job = job, .program = program, .keeps_parents = true};
    for (size_t i = 0; i <= program->axiom.count; i++)
        PUSH(job, held.parents, 0);
    rewrite(&held, program->order, resolver, NULL, &(Forecast){0});
    return (Lineage){held.now, held.parents};
}
