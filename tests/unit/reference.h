// A rewriter and a turtle that are slow and plainly right, for the fast
// ones to be compared with. They share only the compiled program and the definition of chance.
#ifndef KOCH_TESTS_UNIT_REFERENCE_H
#define KOCH_TESTS_UNIT_REFERENCE_H

#include "rewrite/modules.h"
#include "turtle/mark.h"

typedef struct {
    SymbolId symbol;
    double arguments[3];
    RandomKey key;
} PlainModule;

typedef ARRAY(PlainModule) PlainWord;

PlainWord reference_rewrite(Job *job, const Program *program, uint32_t order);

typedef struct {
    Vector from, to;
    double width; // negative for a factor on the picture's width
    uint32_t depth;
} PlainLine;

typedef struct {
    ARRAY(PlainLine) lines;
    Vector end;
} PlainDrawing;

// Knows F, f, the turns, brackets, !, @scale and @mirror.
PlainDrawing reference_turtle(Job *job, const Program *program, const PlainWord *word);

#endif
