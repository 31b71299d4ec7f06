#include "rewrite/context.h"

#include <stdlib.h>

enum { MOST_TABLE_SYMBOLS = 40, MOST_UNINDEXED = 64 };

static Action action_of(const Program *program, SymbolId id) {
    return program->symbols[id].action;
}

static bool names_branches(const Program *program, const Word *context) {
    for (size_t i = 0; i < context->count; i++)
        if (action_of(program, context->symbols[i]) == ACTION_PUSH)
            return true;
    return false;
}

static bool context_needs(const Program *program, LinkKind kind) {
    for (size_t i = 0; i < program->rule_count && kind == LINK_TOKEN; i++)
        if (names_branches(program, &program->rules[i].right))
            return true;
    return kind != LINK_TOKEN;
}

Surroundings surroundings_new(Job *job, const Program *program) {
    Surroundings around = {.program = program};
    for (LinkKind kind = LINK_LEFT; kind <= LINK_TOKEN; kind++)
        around.links[kind] = context_needs(program, kind) ? links_new(job, program, kind) : NULL;
    return around;
}

static void link_chunk(void *context, size_t chunk, unsigned worker) {
    const Surroundings *around = context;
    for (size_t kind = 0; kind < COUNT_OF(around->links); kind++)
        if (around->links[kind])
            links_scan(around->links[kind], chunk, worker);
}

void surroundings_survey(Job *job, Surroundings *around, Modules word,
                         const uint32_t *argument_places) {
    around->word = word;
    around->argument_places = argument_places;
    for (size_t kind = 0; kind < COUNT_OF(around->links); kind++)
        if (around->links[kind])
            links_begin(around->links[kind], word);
    parallel_for(job, job->threads, (word.count + CHUNK - 1) / CHUNK, link_chunk, around);
    for (size_t kind = 0; kind < COUNT_OF(around->links); kind++)
        if (around->links[kind])
            links_join(around->links[kind]);
}

static bool take(const Surroundings *around, uint32_t at, SymbolId wanted, double *arguments) {
    if (at == NO_LINK || around->word.symbols[at] != wanted)
        return false;
    for (size_t i = 0; i < around->program->symbols[wanted].arity; i++)
        arguments[i] = around->word.arguments[around->argument_places[at] + i];
    return true;
}

// Read backwards, so its arguments are filled in from `end`.
static bool match_left(const Surroundings *around, size_t at, const Word *context, double *end) {
    for (size_t i = context->count; i-- > 0;) {
        end -= around->program->symbols[context->symbols[i]].arity;
        at = link_from(around->links[LINK_LEFT], at);
        if (!take(around, (uint32_t)at, context->symbols[i], end))
            return false;
    }
    return true;
}

// The first thing inside the branch that opens at `bracket`.
static uint32_t first_inside(const Surroundings *around, LinkKind kind, size_t bracket) {
    const Symbol *first = &around->program->symbols[around->word.symbols[bracket + 1]];
    if (first->action == ACTION_POP)
        return NO_LINK;
    bool skipped = first->ignored || (first->action == ACTION_PUSH && kind == LINK_RIGHT);
    return skipped ? link_from(around->links[kind], bracket + 1) : (uint32_t)(bracket + 1);
}

static bool match_right(ContextMatcher *matcher, size_t at, const Word *context,
                        double *arguments) {
    const Surroundings *around = matcher->around;
    bool inside = false;
    matcher->entered.count = 0;
    for (size_t i = 0; i < context->count; i++) {
        const Symbol *wanted = &around->program->symbols[context->symbols[i]];
        LinkKind kind = wanted->action == ACTION_PUSH ? LINK_TOKEN : LINK_RIGHT;
        if (wanted->action == ACTION_POP) {
            at = matcher->entered.items[--matcher->entered.count];
        } else {
            at = inside ? first_inside(around, kind, at) : link_from(around->links[kind], at);
            if (!take(around, (uint32_t)at, context->symbols[i], arguments))
                return false;
        }
        arguments += wanted->arity;
        inside = wanted->action == ACTION_PUSH;
        if (inside)
            PUSH(matcher->job, matcher->entered, (uint32_t)at);
    }
    return true;
}

double *context_match_rest(const Program *program, const Rule *rule, Modules following,
                           double *arguments) {
    if (following.count < rule->rest.count)
        return NULL;
    for (size_t i = 0; i < rule->rest.count; i++) {
        if (following.symbols[i] != rule->rest.symbols[i])
            return NULL;
        for (size_t k = 0; following.arguments && k < program->symbols[following.symbols[i]].arity;
             k++)
            *arguments++ = *following.arguments++;
    }
    return arguments;
}

bool context_match_sides(ContextMatcher *matcher, const Rule *rule, ModuleRange extent,
                         double *arguments) {
    for (size_t i = 0; i < rule->left.count; i++)
        arguments += matcher->around->program->symbols[rule->left.symbols[i]].arity;
    return match_left(matcher->around, extent.first, &rule->left, arguments) &&
           match_right(matcher, extent.last, &rule->right, arguments);
}

static Modules modules_after(const Surroundings *around, size_t at) {
    Modules word = around->word;
    bool has_arguments = word.arguments && around->argument_places && at + 1 < word.count;
    return (Modules){word.symbols + at + 1,
                     has_arguments ? word.arguments + around->argument_places[at + 1]
                                   : word.arguments,
                     NULL, word.count - at - 1};
}

bool context_match(void *matcher, const Rule *rule, double *arguments) {
    ContextMatcher *self = matcher;
    const Surroundings *around = self->around;
    if (rule->rest.count)
        arguments =
            context_match_rest(around->program, rule, modules_after(around, self->at), arguments);
    ModuleRange extent = {(uint32_t)self->at, (uint32_t)(self->at + rule->rest.count)};
    return arguments && context_match_sides(self, rule, extent, arguments);
}

static uint64_t index_key(SymbolId left, SymbolId right, size_t rule) {
    return (uint64_t)left << 48 | (uint64_t)right << 32 | rule;
}

static int compare_keys(const void *first, const void *second) {
    uint64_t a = *(const uint64_t *)first, b = *(const uint64_t *)second;
    return (a > b) - (a < b);
}

const uint64_t *context_index(Job *job, const Program *program) {
    if (program->most_rules <= MOST_UNINDEXED)
        return NULL;
    uint64_t *index = NEW(job, uint64_t, program->rule_count);
    for (size_t i = 0; i < program->rule_count; i++) {
        const Word *left = &program->rules[i].left, *right = &program->rules[i].right;
        bool names_next = right->count && !program->rules[i].rest.count &&
                          action_of(program, right->symbols[0]) != ACTION_PUSH;
        index[i] = index_key(left->count ? left->symbols[left->count - 1] : NO_SYMBOL,
                             names_next ? right->symbols[0] : NO_SYMBOL, i);
    }
    qsort(index, program->rule_count, sizeof *index, compare_keys);
    return index;
}

// The first rule with the key's neighbours that is not before the key's rule, or UINT32_MAX.
static uint32_t look_up(const Surroundings *around, uint64_t key) {
    size_t low = 0, count = around->program->rule_count, high = count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (around->index[middle] < key)
            low = middle + 1;
        else
            high = middle;
    }
    return low < count && around->index[low] >> 32 == key >> 32 ? (uint32_t)around->index[low]
                                                                : UINT32_MAX;
}

static SymbolId neighbour_of(const ContextMatcher *matcher, LinkKind kind) {
    uint32_t at = link_from(matcher->around->links[kind], matcher->at);
    return at == NO_LINK ? NO_SYMBOL : matcher->around->word.symbols[at];
}

const Rule *context_next_candidate(void *matcher, const Rule *rule, const Rule *end) {
    const ContextMatcher *self = matcher;
    if (end - rule <= MOST_UNINDEXED)
        return rule;
    const Rule *rules = self->around->program->rules;
    const SymbolId lefts[] = {NO_SYMBOL, neighbour_of(self, LINK_LEFT)},
                   rights[] = {NO_SYMBOL, neighbour_of(self, LINK_RIGHT)};
    size_t first = (size_t)(end - rules);
    for (size_t i = 0; i < 4; i++) {
        uint32_t found =
            look_up(self->around, index_key(lefts[i / 2], rights[i % 2], (size_t)(rule - rules)));
        first = MIN(first, found);
    }
    return rules + first;
}

static bool allows(const Word *context, size_t neighbour) {
    return context->count == 0 || context->symbols[0] == neighbour;
}

static uint32_t table_entry(const Program *program, size_t symbol, size_t left, size_t right) {
    const RuleSet *set = &program->symbols[symbol].rules;
    for (size_t i = 0; i < set->count; i++)
        if (allows(&set->rules[i].left, left) && allows(&set->rules[i].right, right))
            return (uint32_t)(&set->rules[i] - program->rules);
    return (uint32_t)(program->rule_count + symbol);
}

const uint32_t *context_table(Job *job, const Program *program) {
    size_t side = program->symbol_count + 1;
    if (side > MOST_TABLE_SYMBOLS)
        return NULL;
    for (const Rule *rule = program->rules; rule < program->rules + program->rule_count; rule++)
        if (rule->left.count > 1 || rule->right.count > 1 || rule->rest.count || rule->weighted ||
            rule->condition.constant == 0)
            return NULL;
    uint32_t *table = NEW(job, uint32_t, side * side * side);
    for (size_t i = 0; i < program->symbol_count * side * side; i++)
        table[i] = table_entry(program, i / side / side, i / side % side, i % side);
    return table;
}
