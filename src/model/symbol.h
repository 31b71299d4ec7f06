// The compiled form of an L-system or a Koch construction: its symbols, words and rules. A Program
// holds an array of symbols, each of which leads to the rules that replace it. The rewriters read
// the rules, and the turtle reads each symbol's action.
#ifndef KOCH_MODEL_SYMBOL_H
#define KOCH_MODEL_SYMBOL_H

#include "model/actions.h"
#include "model/code.h"

enum { MOST_SYMBOLS = 65535, MOST_ARGUMENTS = 255, MOST_BENDS = 8 };

// An index into a program's symbols. A rule only matches modules with as many arguments as it
// names, so A and A(1) are two symbols.
typedef uint16_t SymbolId;
enum { NO_SYMBOL = MOST_SYMBOLS };

// A sequence of modules. Their arguments lie end to end, and each module takes as many as its
// symbol's arity. Running `code` gives the arguments that are not constant:
//
//     F(2) + A(x, 1)      symbols: F + A      arguments: 2 _ 1      code: x goes in slot 1
typedef struct {
    const SymbolId *symbols;
    const double *arguments;
    size_t count, argument_count;
    Code code;
    Span span;
    const Span *places; // Where each module is written. It is NULL in a word that koch made up.
} Word;

// A rule's condition or weight. One that the script leaves out is the constant 1.
typedef struct {
    double constant; // The formula's value, if `code` has no result.
    Code code;
} Formula;

static inline bool formula_is_constant(const Formula *formula) {
    return formula->code.result_count == 0;
}

// left < PREDECESSOR rest > right : condition -> successor : weight
typedef struct {
    Word successor;
    Formula condition, weight;
    bool weighted;
    bool has_context;      // At least one of `rest`, `left` and `right` has a module.
    uint32_t group;        // A weighted rule competes with the others of its group.
    double weights_so_far; // The sum of the set's constant weights, up to and including this one.
    Word rest;             // The modules of the predecessor after its first.
    Word left, right;
    Span span;
} Rule;

// The rules of one kind for one symbol, in the order in which they are tried.
typedef struct {
    const Rule *rules;
    size_t count;
    // All the rules match every module and compete with constant weights, so that one random number
    // chooses among them.
    bool is_lottery;
    // A module that matches none of the rules at one stage will match none at any later stage.
    bool timeless;
} RuleSet;

// The geometry that a `surface`, `section`, `bend` or `twist` statement gives to a symbol. A
// surface is a series of square grids of points, with their normals. A section is the outline of a
// stem. A bend or a twist has one point, which is its direction.
typedef struct {
    const Vector *points, *normals;
    size_t count;
    size_t side;  // The number of points along one side of a surface's grids.
    bool closed;  // The section's last point is the same as its first.
    double angle; // The angle that a bend keeps from its direction, in radians.
    size_t slot;  // The index at which the turtle keeps the strength of a bend or a twist.
} Organ;

typedef struct {
    uint8_t action; // An Action.
    uint8_t arity;
    bool ignored;           // Contexts skip the symbol.
    bool spaced;            // The symbol needs spaces around it when it is printed.
    bool produced;          // The symbol can be reached from the axiom.
    SymbolId segment_class; // In a construction, the symbol whose generators replace this one.
    RuleSet rules;          // In a construction, these are the generators.
    RuleSet shows, decompositions;
    const ForeignName *spelling; // If it is not NULL, the symbol is printed in cpfg's notation.
    const Organ *organ;
    Slice name;
    Span first_use;
} Symbol;

// Says whether a rule or a show rule may replace the symbol's modules.
static inline bool symbol_may_change(const Symbol *symbol) {
    return symbol->rules.count || symbol->shows.count;
}

#endif
