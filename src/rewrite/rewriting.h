// The way in to this folder: an L-system's word at one order, handed over in batches.
//
// rewriting_open() chooses the cheapest rewriter that suits the system, and finds the word's size.
// rewriting_run() then passes the word to a handler, on several threads. All three rewriters give
// the same word.
#ifndef KOCH_REWRITE_REWRITING_H
#define KOCH_REWRITE_REWRITING_H

#include "base/output.h"
#include "base/parallel.h"
#include "rewrite/derivation.h"
#include "rewrite/forecast.h"
#include "rewrite/held.h"

// The rewriters, from the cheapest to the most general. The order matters.
typedef enum {
    REWRITER_SHARED,   // A graph (derivation.h), for a deterministic, context-free system.
    REWRITER_STREAMED, // Depth first (expander.h), for any context-free system.
    REWRITER_HELD      // Stage by stage (held.h), for any system.
} Rewriter;

typedef struct {
    Job *job;
    Rewriter rewriter;
    const Program *program;
    uint32_t order;
    bool shown;                   // Whether the batches have show rules applied.
    const Derivation *derivation; // For REWRITER_SHARED; otherwise NULL.
    // For REWRITER_HELD, the word. Show rules have been applied to it only if they have contexts.
    ModuleBuffer held;
    size_t held_length; // The held word's length before show rules.
    Forecast size;
} Rewriting;

// Takes the first rewriter, from `first` on, that suits the system. A derivation or a held word is
// made here, but a streamed word is only forecast.
Rewriting rewriting_open(Job *job, const Program *program, uint32_t order, bool shown,
                         Rewriter first, QueryResolver resolver);

typedef void (*StageHandler)(void *context, const Rewriting *word);

// Calls `handler` with the word of each stage in turn, from the axiom to `last` itself. This reads
// `last->size.longest_stage`, which only the streamed and held rewriters find.
void rewriting_each_stage(const Rewriting *last, QueryResolver resolver, StageHandler handler,
                          void *context);

// A handler is called from several threads at once. To act in the order of the word, it enters
// section 1 or 2 of the task's pipeline.
typedef void (*BatchHandler)(void *context, Task *task, Modules batch);

// In batches.c: passes the whole word to `handler`, and returns its length before show rules.
// `activity` names the work in progress reports.
Count rewriting_run(const Rewriting *rewriting, const char *activity, unsigned most_threads,
                    BatchHandler handler, void *context);

// The rest are in print.c. Both functions return the word's length before show rules.

// Writes the word on one line.
Count rewriting_print(const Rewriting *rewriting, Output *output);

typedef void (*ModuleHandler)(void *context, const char *name, const double *arguments,
                              size_t count);

// Gives the handler each module as it would be printed, in order and on the calling thread.
Count rewriting_each_module(const Rewriting *rewriting, ModuleHandler handler, void *context);

#endif
