// The streaming rewriter, for context-free systems. It walks the derivation tree depth first and
// gives out the leaves in batches, so its memory grows with the order and not with the word.
//
// Its stack has a frame for each successor that it is part of the way through. With `A -> A B` and
// `B -> A` at order 2, just after the first module has been given out, it is:
//
//     stage 0    A .          The dot is the frame's `next`.
//     stage 1    A . B
//     stage 2    A . B        The top frame.
//
// Call expander_start(), and then expander_next() until it returns false. An expander belongs to
// one thread.
#ifndef KOCH_REWRITE_EXPANDER_H
#define KOCH_REWRITE_EXPANDER_H

#include "rewrite/choose.h"

typedef struct {
    const SymbolId *first, *next, *end;
    const double *arguments; // Those of the module at `next`.
    const RandomKey *keys;   // The modules' own keys, or NULL if they are derived from `key`.
    RandomKey key;           // The parent's key.
    uint32_t stage;          // The stage that made these modules.
    uint32_t show_depth;     // How many show rules they have come through.
    SymbolId owner;          // The symbol whose show rule made them, or NO_SYMBOL.
    ARRAY(double) computed;  // Room for arguments that are not constant.
} ExpanderFrame;

typedef struct {
    Chooser chooser;
    uint32_t last_stage;
    bool shows;      // Whether show rules are applied after the last stage.
    bool keeps_keys; // Whether batches carry keys, so that another expander can go on from them.
    ARRAY(ExpanderFrame) frames; // Those past `depth` are kept for their memory.
    size_t depth;

    ModuleBuffer batch;
    size_t most;       // The limit on the batch's length.
    bool copies_last;  // Whether the last stage's successors can go into the batch as they are.
    size_t modules;    // How many modules the batch stands for, before show rules.
    size_t rewritings; // How many rewriting steps the batch took.
} Expander;

Expander expander_new(Job *job, const Program *program, uint32_t last_stage, bool shows);
void expander_free(Expander *expander);

// Starts on `modules`, which were made at `stage`. If they have no keys, they are taken to be the
// children of the key `parent`.
void expander_start(Expander *expander, Modules modules, uint32_t stage, RandomKey parent);

// Refills expander->batch with up to `most` modules. Returns whether there may be more to come.
bool expander_next(Expander *expander, size_t most);

// The rest is in place of expander_next(), for a caller that decides which modules are replaced.
// The program must have no cut.

// A module that rules may replace. Its arguments last until the next call of expander_take().
typedef struct {
    SymbolId id;
    SymbolId next;  // The symbol after it in its successor, or NO_SYMBOL.
    uint32_t stage; // The stage that made it.
    const double *arguments;
    RandomKey key;
} PendingModule;

// Takes the next few modules that no rule can change. If one that may change follows them, it takes
// that too, and returns true. The word is over when expander->depth is 0.
ALWAYS_INLINE bool expander_take(Expander *expander, Modules *fixed, PendingModule *module) {
    const Symbol *symbols = expander->chooser.program->symbols;
    ExpanderFrame *frame = &expander->frames.items[expander->depth - 1];
    const SymbolId *next = frame->next;
    const double *arguments = frame->arguments;
    if (frame->stage == expander->last_stage && !expander->shows)
        next = frame->end;
    for (; next < frame->end && !symbol_may_change(&symbols[*next]); next++)
        arguments += symbols[*next].arity;
    *fixed = (Modules){frame->next, frame->arguments, NULL, (size_t)(next - frame->next)};
    if (next == frame->end) {
        expander->depth--;
        return false;
    }
    *module = (PendingModule){.id = *next,
                              .next = next + 1 < frame->end ? next[1] : NO_SYMBOL,
                              .stage = frame->stage,
                              .arguments = arguments,
                              .key = key_of_child(frame->key, (size_t)(next - frame->first))};
    frame->next = next + 1;
    frame->arguments = arguments + symbols[*next].arity;
    return true;
}

// Makes the module's successor come next. Returns false if no rule applies to it.
bool expander_replace(Expander *expander, const PendingModule *module);

#endif
