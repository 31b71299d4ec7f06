// A Program is a script that has been checked and compiled: its symbols, rules, maps and settings.
// program_compile() makes one from a parsed script, and all the later stages work from it. It lives
// in the job's memory and does not change once it is built, so threads share it freely.
#ifndef KOCH_MODEL_PROGRAM_H
#define KOCH_MODEL_PROGRAM_H

#include "model/settings.h"
#include "model/symbol.h"

typedef enum { KIND_LSYSTEM, KIND_CONSTRUCTION, KIND_MAPS, KIND_ESCAPE } Kind;

// One `map` statement. Each piece of its code takes the two parts of z as its inputs.
typedef struct {
    Code image;
    Code domain; // The `where` condition.
    bool has_domain, weighted;
    bool spatial; // The map is an affine map of space, and has `matrix` in place of `image`.
    double weight;
    bool has_inverse; // An inverse is only looked for if the method needs one.
    Code inverse;
    double matrix[12]; // A 3 by 3 matrix, row by row, and then three offsets.
    Span span;
} MapRule;

typedef struct Program {
    Kind kind;
    const Script *script;
    const struct CheckedScript *checked; // What lint/ reads. See model/checked.h.
    Overrides overrides;
    Settings settings;
    uint32_t order;
    double fraction;    // How far the figure has grown towards the next order: 0.5 at order 2.5.
    bool order_matters; // An expression uses the order, so another order needs recompiling.
    // If letters are assumed to draw because nothing else would, this is the text of a note that
    // says so. Otherwise it is NULL.
    const char *assumptions;
    double seed;
    RandomKey key; // The root of all chance, derived from the seed.

    const Symbol *symbols;
    size_t symbol_count;
    const Rule *rules; // The rules of all the symbols, end to end.
    size_t rule_count;
    Word axiom;              // In a construction, this is the initiator.
    const Segments *outline; // An initiator that was read from a file.
    // A table that is not a flat curve. It is drawn and measured as it is, in place of the outline.
    const Dataset *dataset;
    bool is_graph; // The dataset is a series that has been stretched for its picture.
    const struct Program *applied; // Maps that take the place of a construction's generators.
    const MapRule *maps;
    size_t map_count;
    Code iterate, initial; // Both take z and then `pixel` as their inputs.

    // The features that the script uses, by which later stages choose how to run it.
    Needs needs;
    bool has_context, has_chance, has_shows, has_stems;
    bool has_vertices;   // The word can hold a '.'.
    bool has_polygons;   // The word can hold a '}'.
    bool has_long_rules; // Some rule has a predecessor of several modules.
    bool has_decompositions, has_queries;
    bool shows_have_context; // Some show rule has a context, or several modules as its predecessor.
    bool sets_tropism;       // The word can set a tropism or the strength of a bend.
    bool has_stage_lets;     // Some let depends on the stage.
    bool shows_vary;         // Some show rule depends on the stage or on chance.
    bool uses_length;        // Some generator reads its segment's length.
    bool has_cut;            // Some '%' can cut beyond the successor that holds it.
    Span loose_open;         // The first word that has a '{' too many.
    Span loose_close;        // The first '}' that has no '{' before it in its word.
    size_t registers;        // This many registers are enough for any of the program's code.
    size_t most_rules;       // The size of the largest RuleSet.
} Program;

// Compiles a script, or reports every error that it finds and then fails the job. If nothing gives
// an order, an L-system has order 1 and settings.given[KEYWORD_ORDER] is false. To be warned of
// likely mistakes too, call lint_compile() instead.
Program *program_compile(Job *job, const Script *script, const Overrides *overrides);

// Returns the same script at another order, which is compiled again only if it has to be.
const Program *program_at_order(Job *job, const Program *program, double order);

void program_set_order(Program *program, double order);

// Returns the order with its fraction, as the user gave it.
static inline double program_order(const Program *program) {
    return program->order + program->fraction;
}

// Fails the job if the order has a fraction. `reason` completes "the order must be whole, because".
void refuse_fraction(Job *job, const Program *program, const char *reason);

// Returns whether the script only declares symbols, show rules, functions or palettes for other
// scripts to use.
bool script_is_module(const Script *script);
// Reports errors as program_compile() does, but for a script that needs no axiom.
void module_check(Job *job, const Script *script);

// Returns whether the program is made of words and rules, and not of complex formulas.
static inline bool program_has_words(const Program *program) {
    return program->kind == KIND_LSYSTEM || program->kind == KIND_CONSTRUCTION;
}

static inline bool program_has_lines(const Program *program) {
    return program->settings.method == METHOD_LINES;
}

static inline bool program_is_point_set(const Program *program) {
    return program->dataset && program->dataset->kind == DATA_POINTS;
}

static inline bool program_is_series(const Program *program) {
    return program->dataset && program->dataset->kind == DATA_SERIES;
}

// Returns whether the word must be held whole in memory, and rewritten stage by stage.
static inline bool program_holds_word(const Program *program) {
    return program->has_context || program->has_decompositions || program->has_queries;
}

// Returns whether the program is an escape-time set of quaternions. Each number in its code then
// has four parts.
static inline bool program_is_spatial_set(const Program *program) {
    return program->kind == KIND_ESCAPE && program->settings.solid;
}

// Fails the job if the program is a set of quaternions.
void refuse_spatial_set(Job *job, const Program *program);

// Returns how many dots and corners of polygons one module is sure to add to a picture. A polygon's
// corners are counted at each '.' or, in a script that has no '.', as three at its '}'.
double symbol_fewest_corners(const Program *program, const Symbol *symbol);

// Returns whether the word can hold an action that has any of these ActionTrait bits.
bool program_produces(const Program *program, unsigned traits);
static inline bool program_has_branches(const Program *program) {
    return program->kind == KIND_LSYSTEM && program_produces(program, TRAIT_STRUCTURAL);
}

// Returns whether the turtle can ever take another colour.
bool program_changes_ink(const Program *program);

#endif
