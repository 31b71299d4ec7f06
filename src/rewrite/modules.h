// Runs of modules, held compactly: symbols in one array and their arguments in another.
#ifndef KOCH_REWRITE_MODULES_H
#define KOCH_REWRITE_MODULES_H

#include "model/program.h"

// Each module takes as many arguments as its symbol's arity. `keys` may be NULL.
typedef struct {
    const SymbolId *symbols;
    const double *arguments;
    const RandomKey *keys;
    size_t count;
} Modules;

typedef struct {
    ARRAY(SymbolId) symbols;
    ARRAY(double) arguments;
    ARRAY(RandomKey) keys;
} ModuleBuffer;

static inline void module_buffer_free(Job *job, ModuleBuffer *buffer) {
    memory_free(job, buffer->symbols.items);
    memory_free(job, buffer->arguments.items);
    memory_free(job, buffer->keys.items);
}

static inline Modules modules_of_word(const Word *word) {
    return (Modules){word->symbols, word->arguments, NULL, word->count};
}

static inline Modules modules_of_buffer(const ModuleBuffer *buffer) {
    return (Modules){buffer->symbols.items, buffer->arguments.items,
                     buffer->keys.count ? buffer->keys.items : NULL, buffer->symbols.count};
}

// A module's key stands for its ancestry. Rewriting it at a stage draws from a key of its own,
// and its children's keys come from that. A seed keeps its figure only if these never change.
static inline RandomKey key_at_stage(RandomKey module, uint32_t stage) {
    return random_derive(module, stage);
}

static inline RandomKey key_of_child(RandomKey parent, size_t position) {
    return parent + (position + 1) * 0xD1342543DE82EF95U;
}

// Show rules draw the same way at every order.
enum { SHOW_STAGE = 0 };

// A module that stays as it is meets a rule and a decomposition in one stage, which draw apart.
static inline RandomKey key_to_decompose(RandomKey module, uint32_t stage) {
    return key_at_stage(~module, stage);
}

// Rules that apply to their own results are taken never to end here, unless a depth is stated.
enum { DEEPEST_UNSTATED = 1000 };

// Whether a module is shown in its turn, `depth` show rules deep, the last of them `owner`'s.
static inline bool may_show(const Program *program, SymbolId id, SymbolId owner, uint32_t depth) {
    return program->settings.show_depth ? depth < program->settings.show_depth : id != owner;
}

#endif
