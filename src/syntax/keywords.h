// The table of the statements of the language. The lexer, the checker, the messages and the
// editors' word lists all read it, so a new statement starts as a row of KEYWORDS.
#ifndef KOCH_SYNTAX_KEYWORDS_H
#define KOCH_SYNTAX_KEYWORDS_H

#include "base/diagnostics.h"

// A statement's form says what follows its keyword, and so how the lexer reads it.
typedef enum {
    FORM_WORD,    // A word of modules.
    FORM_NUMBER,  // One expression, in which a decimal comma is allowed.
    FORM_INTEGER, // One expression.
    FORM_NUMBERS, // Expressions with commas between them.
    FORM_TABLE,   // A name, '=' and numbers.
    FORM_NAMES,   // Bare names, colours and quoted text.
    FORM_REMARK,  // The rest of the line, which is not read.
    FORM_OWN      // The grammar has a rule for this statement alone.
} Form;

// A script that is older than a keyword may use that word as a symbol, and must go on working.
typedef enum {
    AGE_FIRST, // The keyword was in the first release.
    AGE_NEWER  // It was added later, so a statement that starts with it may be a rule for a symbol.
} KeywordAge;

// Each row is X(id, spelling, form, whether a file may give it twice, age, example for messages).
#define KEYWORDS(X)                                                                                \
    X(AXIOM, "axiom", FORM_WORD, false, AGE_FIRST, "axiom F+F")                                    \
    X(ANGLE, "angle", FORM_NUMBER, false, AGE_FIRST, "angle 60")                                   \
    X(HEADING, "heading", FORM_NUMBER, false, AGE_FIRST, "heading 90")                             \
    X(STEP, "step", FORM_NUMBER, false, AGE_FIRST, "step 2")                                       \
    X(RATIO, "ratio", FORM_NUMBER, false, AGE_FIRST, "ratio 1/3")                                  \
    X(ORDER, "order", FORM_INTEGER, false, AGE_FIRST, "order 4")                                   \
    X(SEED, "seed", FORM_INTEGER, false, AGE_FIRST, "seed 7")                                      \
    X(LET, "let", FORM_OWN, true, AGE_FIRST, "let side = 2")                                       \
    X(SYMBOL, "symbol", FORM_NAMES, true, AGE_FIRST, "symbol Apex Leaf")                           \
    X(DRAW, "draw", FORM_WORD, true, AGE_FIRST, "draw A B")                                        \
    X(MOVE, "move", FORM_WORD, true, AGE_FIRST, "move X")                                          \
    X(IGNORE, "ignore", FORM_WORD, true, AGE_FIRST, "ignore + - F")                                \
    X(CONSIDER, "consider", FORM_WORD, true, AGE_FIRST, "consider A B")                            \
    X(SHOW, "show", FORM_OWN, true, AGE_FIRST, "show A -> F+F")                                    \
    X(USE, "use", FORM_NAMES, true, AGE_FIRST, "use logo")                                         \
    X(TITLE, "title", FORM_NAMES, false, AGE_FIRST, "title \"My curve\"")                          \
    X(ABOUT, "about", FORM_NAMES, false, AGE_FIRST, "about \"What it shows\"")                     \
    X(SIZE, "size", FORM_NUMBERS, false, AGE_FIRST, "size 800, 600")                               \
    X(WIDTH, "width", FORM_NUMBER, false, AGE_FIRST, "width 2")                                    \
    X(WIDTHS, "widths", FORM_NAMES, false, AGE_FIRST, "widths relative")                           \
    X(CAPS, "caps", FORM_NAMES, false, AGE_FIRST, "caps flat")                                     \
    X(COLOUR, "colour", FORM_NAMES, false, AGE_FIRST, "colour navy")                               \
    X(BACKGROUND, "background", FORM_NAMES, false, AGE_FIRST, "background #fffff0")                \
    X(PALETTE, "palette", FORM_NAMES, false, AGE_FIRST, "palette navy, teal, gold")                \
    X(GRADIENT, "gradient", FORM_NAMES, false, AGE_FIRST, "gradient path")                         \
    X(FILL, "fill", FORM_NAMES, false, AGE_FIRST, "fill skyblue")                                  \
    X(ROUND, "round", FORM_NUMBER, false, AGE_FIRST, "round 0.25")                                 \
    X(WINDOW, "window", FORM_NUMBERS, false, AGE_FIRST, "window 0, 0, 4, 3")                       \
    X(VIEW, "view", FORM_NUMBERS, false, AGE_FIRST, "view 30, 20")                                 \
    X(TROPISM, "tropism", FORM_NUMBERS, false, AGE_FIRST, "tropism 0, -1, 0, 0.2")                 \
    X(INITIATOR, "initiator", FORM_WORD, false, AGE_FIRST, "initiator F--F--F")                    \
    X(GENERATOR, "generator", FORM_OWN, true, AGE_FIRST, "generator F+F--F+F")                     \
    X(CHOOSE, "choose", FORM_NAMES, false, AGE_FIRST, "choose stage")                              \
    X(MAP, "map", FORM_OWN, true, AGE_FIRST, "map z/2 + 1")                                        \
    X(METHOD, "method", FORM_NAMES, false, AGE_FIRST, "method chaos")                              \
    X(POINTS, "points", FORM_INTEGER, false, AGE_FIRST, "points 1e6")                              \
    X(ITERATE, "iterate", FORM_NUMBERS, false, AGE_FIRST, "iterate z^2 + pixel")                   \
    X(INITIAL, "initial", FORM_NUMBERS, false, AGE_FIRST, "initial pixel")                         \
    X(BAILOUT, "bailout", FORM_NUMBER, false, AGE_FIRST, "bailout 4")                              \
    X(STYLE, "style", FORM_NAMES, false, AGE_NEWER, "style solid")                                 \
    X(LIGHT, "light", FORM_NUMBERS, false, AGE_NEWER, "light -40, 50")                             \
    X(PERSPECTIVE, "perspective", FORM_NUMBER, false, AGE_NEWER, "perspective 30")                 \
    X(GROUND, "ground", FORM_NAMES, false, AGE_NEWER, "ground white")                              \
    X(SURFACE, "surface", FORM_TABLE, true, AGE_NEWER, "surface Leaf = 0, 0, 0, ... (16 points)")  \
    X(SECTION, "section", FORM_TABLE, true, AGE_NEWER, "section Flat = -1, 0, 1, 0")               \
    X(CURVE, "curve", FORM_TABLE, true, AGE_NEWER, "curve growth = 0, 0, 0.5, 0.8, 1, 1")          \
    X(BEND, "bend", FORM_TABLE, true, AGE_NEWER, "bend Wind = 1, 0, 0")                            \
    X(TWIST, "twist", FORM_TABLE, true, AGE_NEWER, "twist Sky = 0, 1, 0")                          \
    X(DECOMPOSE, "decompose", FORM_OWN, true, AGE_NEWER, "decompose A(t) : t > 1 -> F A(t - 1)")   \
    X(DECOMPOSE_DEPTH, "decompose depth", FORM_INTEGER, false, AGE_NEWER, "decompose depth 2")     \
    X(SHOW_DEPTH, "show depth", FORM_INTEGER, false, AGE_NEWER, "show depth 10")                   \
    X(LOOKAHEAD, "lookahead", FORM_NAMES, false, AGE_NEWER, "lookahead word")                      \
    X(VARIABLES, "variables", FORM_REMARK, true, AGE_FIRST, "variables : A B")                     \
    X(RULE, "rules", FORM_OWN, true, AGE_FIRST, "F -> F+F")

#define KEYWORD_ID(id, spelling, form, repeats, age, example) KEYWORD_##id,
typedef enum { KEYWORDS(KEYWORD_ID) KEYWORD_COUNT } Keyword;

typedef struct {
    const char *spelling;
    Form form;
    bool repeats;
    KeywordAge age;
    const char *example;
} KeywordFacts;

extern const KeywordFacts keyword_facts[KEYWORD_COUNT];

// Says whether the statement has a predecessor, an arrow and a successor.
static inline bool keyword_is_rule(Keyword keyword) {
    return keyword == KEYWORD_RULE || keyword == KEYWORD_SHOW || keyword == KEYWORD_DECOMPOSE ||
           keyword == KEYWORD_GENERATOR;
}

// Looks a keyword up in any case. It also knows the textbooks' synonyms, such as `start`.
bool keyword_find(Slice spelling, Keyword *keyword);
// Returns koch's keyword for a word that other programs use, or NULL. koch does not accept such a
// word, but suggests its own.
const char *keyword_for_foreign_word(Slice word);
Suggestion keyword_suggest(Slice misspelt);

#define POINTS_PER_MM (72 / 25.4)

// Returns the size in points of the unit mm, cm, in or pt, and 0 for any other name.
double unit_in_points(Slice name);

#endif
