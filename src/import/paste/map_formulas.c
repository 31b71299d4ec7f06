// Finds maps that are written as formulas in x and y, in a program or in mathematical notation.
#include "import/paste/maps.h"

#include <ctype.h>
#include <math.h>

// Two assignments are neighbours if fewer bytes than this lie between their formulas.
enum { LONGEST_NAME = 32 };

// What a formula is assigned to: nothing, a name with x or y in it, or some other name.
typedef enum { TARGET_NONE, TARGET_X, TARGET_Y, TARGET_OTHER } Target;

// One coordinate of a map, as a formula gives it.
typedef struct {
    Slice text;
    Linear value;
    Target target;
} MapFormula;

static Target target_before(const char *text, const char *sign) {
    for (const char *at = sign; *sign == '=' && at > text && !is_one_of(at[-1], "\n;,{:"); at--) {
        bool ends_word = at - 1 > text && islower((uint8_t)at[-2]) && islower((uint8_t)*at);
        if (is_one_of(at[-1], "xXyY") && !ends_word)
            return is_one_of(at[-1], "xX") ? TARGET_X : TARGET_Y;
    }
    bool assigns = *sign == '=' && sign > text && !is_one_of(sign[-1], "<>=!");
    return assigns ? TARGET_OTHER : TARGET_NONE;
}

// Adds a map if two formulas in a row are for x and y, or are the two halves of a pair.
static bool add_formulas(MapFinder *finder, const MapFormula *first, const MapFormula *second) {
    Linear x = first->value, y = second->value;
    Slice between = slice_trim(slice_between(slice_end(first->text), second->text.bytes));
    bool are_neighbours = first->target == TARGET_OTHER && second->target == TARGET_OTHER &&
                          between.length < LONGEST_NAME;
    bool is_tuple = slice_is(between, ",") || slice_is(between, ";");
    bool is_pair =
        (first->target == TARGET_X && second->target == TARGET_Y) || are_neighbours || is_tuple;
    double largest = fmax(fmax(fabs(x.x), fabs(x.y)), fmax(fabs(y.x), fabs(y.y)));
    bool only_shifts = fabs(x.x) == 1 && fabs(y.y) == 1;
    if (!is_pair || largest == 0 || largest > LARGEST_ENTRY || only_shifts)
        return false;
    const double map[COEFFICIENTS] = {x.x, x.y, y.x, y.y, x.constant, y.constant};
    for (size_t i = 0; i < COEFFICIENTS; i++)
        PUSH(finder->paste->job, finder->coefficients, map[i]);
    mark_used(finder, first->text);
    mark_used(finder, second->text);
    return true;
}

// A term that is left over belongs to a map that was not understood.
static bool has_unused_term(const MapFinder *finder) {
    for (const char *at = strstr(finder->rest, "0."); at; at = strstr(at + 1, "0.")) {
        Slice rest = {at, strcspn(at, "\n")};
        Linear term;
        if (take_linear(&rest, &term) && (term.x != 0 || term.y != 0))
            return true;
    }
    return false;
}

bool find_map_formulas(MapFinder *finder) {
    const char *text = finder->paste->text;
    MapFormula last = {.text = {text, 0}};
    for (const char *at = text; *at; at++) {
        bool may_start = is_one_of(*at, "=(,;[{:>\"\n\1") ||
                         (at - text >= 5 && strncmp(at - 5, "return", 6) == 0);
        Slice rest = {at + 1, may_start ? strcspn(at + 1, "\n") : 0};
        MapFormula formula = {.target = target_before(text, at)};
        bool is_threshold = *at == '=' && at > text && at[-1] == '<';
        if (is_threshold || !take_linear(&rest, &formula.value) ||
            is_one_of(*slice_trim(rest).bytes, "*/^=<>("))
            continue;
        formula.text = slice_between(at + 1, rest.bytes);
        bool ends_map = last.text.length && add_formulas(finder, &last, &formula);
        last = ends_map ? (MapFormula){0} : formula;
        at = rest.bytes - 1;
        job_poll(finder->paste->job);
    }
    finder->layout = "from their formulas";
    return !has_unused_term(finder) && finder->coefficients.count >= (size_t)2 * COEFFICIENTS;
}
