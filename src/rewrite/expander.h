// The streaming rewriter. It walks the derivation tree depth first with an explicit stack, so
// its memory grows with the order and not with the word. It ignores contexts, and belongs to
// one thread.
#ifndef KOCH_REWRITE_EXPANDER_H
#define KOCH_REWRITE_EXPANDER_H

#include "rewrite/choose.h"

typedef struct {
    const SymbolId *first, *next, *end;
    const double *arguments;
    const RandomKey *keys; // or NULL, and they come from `key`
    RandomKey key;
    uint32_t stage; // that made these modules
    uint32_t shows; // how many show rules deep they are
    SymbolId shown; // whose show rule made them
    ARRAY(double) computed;
} ExpanderFrame;

typedef struct {
    Chooser chooser;
    uint32_t last_stage;
    bool shows;      // apply show rules after the last stage
    bool keeps_keys; // so that another expander can take over
    ARRAY(ExpanderFrame) frames;
    size_t depth;
    ModuleBuffer batch;
    size_t most;                // in it
    bool copies_last;           // the last stage's successors go into it as they are
    size_t modules, rewritings; // of the last batch, show rules aside
} Expander;

Expander expander_new(Job *job, const Program *program, uint32_t last_stage, bool shows);
void expander_free(Expander *expander);

// `modules` were made at `stage`. Without keys of their own, they are the children of `parent`.
void expander_start(Expander *expander, Modules modules, uint32_t stage, RandomKey parent);

// Refills expander->batch with up to `most` modules. Returns whether there is more to come.
bool expander_next(Expander *expander, size_t most);

#endif
