// A held word whose rules are a table (see context_table), with no arguments, chance or cuts. Its
// modules are bytes, and neighbours are looked up a chunk at a time, so it takes a quarter of the
// memory of other held words, and stays in the cache.
#ifndef KOCH_REWRITE_TABLED_H
#define KOCH_REWRITE_TABLED_H

#include "rewrite/context.h"

typedef struct Tabled Tabled;

// Starts from the axiom. NULL if the program is not so simple; `table` may be NULL.
Tabled *tabled_new(Job *job, const Program *program, const uint32_t *table);
// Works out the next stage, and returns the length of its word.
size_t tabled_choose(Tabled *self);
// Then makes that word: in `result` if it is the last, and else, with NULL, for the next stage.
void tabled_write(Tabled *self, SymbolId *result);

#endif
