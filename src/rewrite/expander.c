// Runs the expander's stack of frames, copying, rewriting or showing one module at a time.
#include "rewrite/expander.h"

// A batch also ends after this many rewritings, so that limits are checked even when little
// comes out.
enum { MOST_REWRITINGS = 1 << 18 };

Expander expander_new(Job *job, const Program *program, uint32_t last_stage, bool shows) {
    return (Expander){.chooser = chooser_new(job, program),
                      .last_stage = last_stage,
                      .shows = shows && program->has_shows};
}

void expander_free(Expander *expander) {
    Job *job = expander->chooser.job;
    EACH (frame, expander->frames)
        memory_free(job, frame->computed.items);
    memory_free(job, expander->frames.items);
    module_buffer_free(job, &expander->batch);
    memory_free(job, expander->chooser.registers);
    memory_free(job, expander->chooser.weights);
}

static ExpanderFrame *push_frame(Expander *expander, const SymbolId *symbols, size_t count) {
    if (expander->depth == expander->frames.count)
        PUSH(expander->chooser.job, expander->frames, (ExpanderFrame){0});
    ExpanderFrame *frame = &expander->frames.items[expander->depth++];
    frame->first = symbols;
    frame->next = symbols;
    frame->end = count ? symbols + count : symbols;
    frame->keys = NULL;
    frame->show_depth = 0;
    frame->owner = NO_SYMBOL;
    return frame;
}

void expander_start(Expander *expander, Modules modules, uint32_t stage, RandomKey parent) {
    expander->depth = 0;
    ExpanderFrame *frame = push_frame(expander, modules.symbols, modules.count);
    frame->arguments = modules.arguments;
    frame->keys = modules.keys;
    frame->key = parent;
    frame->stage = stage;
}

static ExpanderFrame *push_successor(Expander *expander, const Rule *rule, RandomKey key,
                                     uint32_t stage) {
    const Word *word = &rule->successor;
    ExpanderFrame *frame = push_frame(expander, word->symbols, word->count);
    frame->arguments = word->arguments;
    frame->key = key;
    frame->stage = stage;
    if (word->code.result_count) {
        RESERVE(expander->chooser.job, frame->computed, word->argument_count);
        chooser_fill(&expander->chooser, word, key, frame->computed.items);
        frame->arguments = frame->computed.items;
    }
    expander->rewritings++;
    return frame;
}

// Most modules are made at the last stage, and nothing more happens to them. This copies such a
// successor straight to the batch without a frame, or returns false if it cannot.
ALWAYS_INLINE bool try_to_copy(Expander *expander, const Word *word, uint32_t stage) {
    ModuleBuffer *batch = &expander->batch;
    if (stage < expander->last_stage || !expander->copies_last || word->argument_count ||
        batch->symbols.count + word->count > expander->most)
        return false;
    memcpy(batch->symbols.items + batch->symbols.count, word->symbols,
           word->count * sizeof(SymbolId));
    batch->symbols.count += word->count;
    expander->modules += word->count;
    expander->rewritings++;
    return true;
}

// Finds the first stage after `made_at` at which a rule applies, and goes on to its successor.
// Returns false if the module stays as it is to the end.
static bool try_to_rewrite(Expander *expander, const Symbol *symbol, const double *arguments,
                           RandomKey module, uint32_t made_at) {
    Chooser *chooser = &expander->chooser;
    for (uint32_t stage = made_at + 1; stage <= expander->last_stage; stage++) {
        RandomKey key = key_at_stage(module, stage);
        chooser_bind(chooser, arguments, symbol->arity, stage);
        const Rule *rule = chooser_pick(chooser, &symbol->rules, symbol->arity, key);
        if (rule) {
            if (!try_to_copy(expander, &rule->successor, stage))
                push_successor(expander, rule, key, stage);
            return true;
        }
        if (symbol->rules.timeless)
            break;
        expander->rewritings++;
    }
    return false;
}

// Goes on to the successor of a show rule, or returns false if none applies.
static bool try_to_show(Expander *expander, SymbolId id, const double *arguments,
                        RandomKey module) {
    const Symbol *symbol = &expander->chooser.program->symbols[id];
    const ExpanderFrame *parent = &expander->frames.items[expander->depth - 1];
    uint32_t depth = parent->show_depth;
    if (!may_show(expander->chooser.program, id, parent->owner, depth))
        return false;
    RandomKey key = key_at_stage(module, SHOW_STAGE);
    chooser_bind(&expander->chooser, arguments, symbol->arity, expander->last_stage);
    const Rule *rule = chooser_pick(&expander->chooser, &symbol->shows, symbol->arity, key);
    if (!rule)
        return false;
    check_show_depth(&expander->chooser, rule, depth);
    ExpanderFrame *frame = push_successor(expander, rule, key, expander->last_stage);
    frame->show_depth = depth + 1;
    frame->owner = id;
    expander->modules += depth == 0;
    return true;
}

// Skips what follows a '%', up to the ']' that ends its branch. Brackets balance within every
// successor, so that is the first unmatched ']' in the top frame or in any frame below it.
static void cut_branch(Expander *expander) {
    const Symbol *symbols = expander->chooser.program->symbols;
    for (; expander->depth; expander->depth--) {
        ExpanderFrame *frame = &expander->frames.items[expander->depth - 1];
        for (size_t open = 0; frame->next < frame->end; frame->next++) {
            const Symbol *symbol = &symbols[*frame->next];
            if (symbol->action == ACTION_POP) {
                if (open == 0)
                    return;
                open--;
            }
            open += symbol->action == ACTION_PUSH;
            frame->arguments += symbol->arity;
        }
    }
}

// Applies a cut, a rule or a show rule. Returns false if the module is left as it is.
static bool try_to_change(Expander *expander, SymbolId id, const double *arguments, RandomKey key,
                          uint32_t stage) {
    const Symbol *symbol = &expander->chooser.program->symbols[id];
    if (symbol->action == ACTION_CUT) {
        cut_branch(expander);
        return true;
    }
    if (symbol->rules.count && try_to_rewrite(expander, symbol, arguments, key, stage))
        return true;
    return expander->shows && symbol->shows.count && try_to_show(expander, id, arguments, key);
}

// Copies the top frame's modules to the batch, until one of them changes or the batch is over. Pops
// the frame if it runs out.
static void run_frame(Expander *expander, size_t most) {
    const Symbol *symbols = expander->chooser.program->symbols;
    ExpanderFrame *frame = &expander->frames.items[expander->depth - 1];
    ModuleBuffer *batch = &expander->batch;
    while (frame->next < frame->end) {
        if (batch->symbols.count >= most || batch->arguments.count >= most)
            return;
        size_t position = (size_t)(frame->next - frame->first);
        SymbolId id = *frame->next++;
        const Symbol *symbol = &symbols[id];
        const double *arguments = frame->arguments;
        RandomKey key = frame->keys ? frame->keys[position] : key_of_child(frame->key, position);
        frame->arguments += symbol->arity;
        bool may_change = symbol_may_change(symbol) || symbol->action == ACTION_CUT;
        if (may_change && try_to_change(expander, id, arguments, key, frame->stage))
            return;
        expander->modules += frame->show_depth == 0;
        batch->symbols.items[batch->symbols.count++] = id;
        for (size_t i = 0; i < symbol->arity; i++)
            batch->arguments.items[batch->arguments.count++] = arguments[i];
        if (expander->keeps_keys)
            batch->keys.items[batch->keys.count++] = key;
        if (may_change && expander->rewritings >= MOST_REWRITINGS)
            return;
    }
    expander->depth--;
}

bool expander_next(Expander *expander, size_t most) {
    Job *job = expander->chooser.job;
    ModuleBuffer *batch = &expander->batch;
    RESERVE(job, batch->symbols, most);
    RESERVE(job, batch->arguments, most + MOST_ARGUMENTS);
    RESERVE(job, batch->keys, expander->keeps_keys ? most : 0);
    module_buffer_clear(batch);
    expander->modules = 0;
    expander->rewritings = 0;
    expander->most = most;
    expander->copies_last =
        !expander->shows && !expander->keeps_keys && !expander->chooser.program->has_cut;
    while (expander->depth && batch->symbols.count < most && batch->arguments.count < most &&
           expander->rewritings < MOST_REWRITINGS)
        run_frame(expander, most);
    return expander->depth > 0;
}

bool expander_replace(Expander *expander, const PendingModule *module) {
    return try_to_change(expander, module->id, module->arguments, module->key, module->stage);
}
