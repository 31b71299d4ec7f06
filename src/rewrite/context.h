// Matches the contexts of rules against a held word.
#ifndef KOCH_REWRITE_CONTEXT_H
#define KOCH_REWRITE_CONTEXT_H

#include "rewrite/links.h"

typedef struct {
    uint32_t first, last;
} ModuleRange;

// One stage's word and what is known about it. Links that no rule needs are NULL.
typedef struct {
    const Program *program;
    Modules word;
    const uint32_t *argument_places; // where each module's arguments start; NULL if none has any
    Links *links[3];                 // by LinkKind
    const uint64_t *index;           // from context_index
} Surroundings;

Surroundings surroundings_new(Job *job, const Program *program);
// Finds each module's neighbours, on all threads.
void surroundings_survey(Job *job, Surroundings *around, Modules word,
                         const uint32_t *argument_places);

// Belongs to one thread. Pass it, with context_match, to a chooser.
typedef struct {
    Job *job;
    const Surroundings *around;
    size_t at;
    Places entered; // the branches that a right context has gone into
} ContextMatcher;

// A rule's arguments are those of its predecessor, of its left context, and of its right one.
bool context_match(void *matcher, const Rule *rule, double *arguments);
// Matches the rest of a predecessor against the modules that follow its first. Returns where the
// contexts' arguments go, or NULL.
double *context_match_rest(const Program *program, const Rule *rule, Modules following,
                           double *arguments);
// Matches the contexts on either side of these modules of the word.
bool context_match_sides(ContextMatcher *matcher, const Rule *rule, ModuleRange extent,
                         double *arguments);

// Where a symbol has many rules, they are sorted by their nearest neighbours, so that a module
// tries only those that name its own. NULL if none has so many.
const uint64_t *context_index(Job *job, const Program *program);
const Rule *context_next_candidate(void *matcher, const Rule *rule, const Rule *end);

// If every rule looks at one plain neighbour each way and nothing else, choosing is a look-up.
// The entry for (symbol, left, right), where symbol_count stands for no neighbour, is the rule's
// number, or rule_count + symbol if none matches. NULL if the rules are not so simple.
const uint32_t *context_table(Job *job, const Program *program);

#endif
