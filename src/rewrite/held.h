// The rewriter for context-sensitive systems, which holds the whole word. Each stage is linear
// in the word: threads link neighbours, then choose rules and count, then write.
#ifndef KOCH_REWRITE_HELD_H
#define KOCH_REWRITE_HELD_H

#include "rewrite/modules.h"

// The word after `order` stages, with keys if the program has chance.
ModuleBuffer held_rewrite(Job *job, const Program *program, uint32_t order);

#endif
