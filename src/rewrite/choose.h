// What a rule means: which one applies to a module, and the arguments of its successor. Every
// rewriter goes through here, so they cannot disagree. A chooser belongs to one thread.
#ifndef KOCH_REWRITE_CHOOSE_H
#define KOCH_REWRITE_CHOOSE_H

#include "rewrite/modules.h"

typedef struct {
    Job *job;
    const Program *program;
    double *registers, *weights;
    // Tests a rule's contexts and copies their arguments to `arguments`; NULL without contexts.
    bool (*match_context)(void *context, const Rule *rule, double *arguments);
    // The first rule from `rule` on whose contexts could match, or `end`. May be NULL.
    const Rule *(*next_candidate)(void *context, const Rule *rule, const Rule *end);
    void *context;
} Chooser;

Chooser chooser_new(Job *job, const Program *program);

static inline void chooser_bind(Chooser *chooser, const double *arguments, size_t arity,
                                uint32_t stage) {
    chooser->registers[STAGE_REGISTER] = stage;
    for (size_t i = 0; i < arity; i++)
        chooser->registers[FIRST_ARGUMENT_REGISTER + i] = arguments[i];
}

const Rule *chooser_search(Chooser *chooser, const RuleSet *set, size_t arity, RandomKey key);

// Beyond the numbers of a rule's own draws.
#define WEIGHT_DRAW (1ULL << 40)

// The same draw as chooser_search would make.
static inline const Rule *draw_lot(const RuleSet *set, RandomKey key) {
    double total = set->rules[set->count - 1].weights_so_far,
           target = random_unit(random_derive(key, WEIGHT_DRAW)) * total;
    size_t chosen = 0;
    for (size_t i = 0; i + 1 < set->count; i++)
        chosen += (size_t)(set->rules[i].weights_so_far <= target) &
                  (set->rules[i].weights_so_far < total);
    return set->rules + chosen;
}

// The rule for the module last bound, or NULL. `key` is its key_at_stage.
static inline const Rule *chooser_pick(Chooser *chooser, const RuleSet *set, size_t arity,
                                       RandomKey key) {
    const Rule *first = set->rules;
    if (set->count && !first->has_context && !first->weighted && first->condition.constant != 0)
        return first;
    return set->is_lottery ? draw_lot(set, key) : chooser_search(chooser, set, arity, key);
}

// Writes the successor's arguments for the rule last picked.
static inline void chooser_fill(Chooser *chooser, const Word *successor, RandomKey key,
                                double *arguments) {
    for (size_t i = 0; i < successor->argument_count; i++)
        arguments[i] = successor->arguments[i];
    if (successor->code.result_count)
        code_evaluate(chooser->job, &successor->code, chooser->registers, key, arguments);
}

_Noreturn void fail_endless(Job *job, const Rule *rule, Keyword keyword);

static inline void check_show_depth(const Chooser *chooser, const Rule *rule, uint32_t depth) {
    if (depth == DEEPEST_UNSTATED && !chooser->program->settings.show_depth)
        fail_endless(chooser->job, rule, KEYWORD_SHOW);
}

_Noreturn void fail_too_many_modules(Job *job, const char *how_many, double modules);

#endif
