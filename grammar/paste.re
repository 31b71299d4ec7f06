// Matches the small patterns in pasted text, such as bullets, numbers and odds. Each function is
// described in src/import/paste/parts.h.
#include "import/paste/parts.h"

#include <string.h>

/*!include:re2c "common.re" */

#define BEGIN_SCAN(start) const uint8_t *at = (const uint8_t *)(start), *marker = NULL
#define HERE ((const char *)at)

// A scanner stops only at a NUL, and a slice has none at its end. So the scanner reads a copy of
// the slice's first bytes, and MATCHED converts its position back to one in the slice.
enum { LONGEST_MATCH = 120 };

typedef struct {
    char bytes[LONGEST_MATCH + 1];
} MatchBuffer;

static MatchBuffer buffer_for(const char *start, const char *end) {
    MatchBuffer buffer = {""};
    memcpy(buffer.bytes, start, (size_t)MIN(end - start, LONGEST_MATCH));
    return buffer;
}

#define BEGIN_BOUNDED_SCAN                                                                         \
    MatchBuffer buffer = buffer_for(start, end);                                                   \
    BEGIN_SCAN(buffer.bytes)
#define MATCHED (start + (HERE - buffer.bytes))

/*!re2c
    comma_decimal = digit+ "," digit+;
    pi = ([A-Za-z] [A-Za-z0-9]* ("." | "::"))* ([A-Z]+ "_")? ('pi' | 'tau') "()"? | "\xCF\x80";
    degree_unit = degree | 'degrees' | 'degree' | 'deg' | "(deg)";
*/

const char *match_bullet(const char *start) {
    BEGIN_SCAN(start);
    /*!re2c
    // These are the Unicode bullets, circles and squares.
    dot = "\xE2\x80" [\xA2\xA3] | "\xE2\x97" [\x8F\x8B] | "\xE2\x96" [\xAA\xA0] | degree;

    dot | [-*+>] blank | (digit{1,2} [.)] | "(" digit{1,2} ")") blank { return HERE; }
    * { return NULL; }
    */
}

const char *match_number(const char *start, const char *end) {
    BEGIN_BOUNDED_SCAN;
    /*!re2c
    [+-]? (digit+ ("." digit+)? | "." digit+ | comma_decimal) ([eE] [+-]? digit+)? {
        return MATCHED;
    }
    * { return NULL; }
    */
}

const char *match_amount(const char *start, const char *end) {
    BEGIN_BOUNDED_SCAN;
    /*!re2c
    term = decimal "f"? | decimal? blank* pi;
    product = [+-]? term (blank* [*/] blank* term)*;
    sum = product | "(" product ")" (blank* [*/] blank* term)*;
    converter = ([A-Za-z]+ ".")* ([A-Za-z0-9_]* ("2" | 'to' "_"?))? ('radians' | 'rad');

    (sum | [+-]? comma_decimal | converter "(" blank* sum blank* ")")
        (blank* (degree_unit | 'radians' | 'rad'))? { return MATCHED; }
    * { return NULL; }
    */
}

const char *match_degrees(const char *start, const char *end) {
    BEGIN_BOUNDED_SCAN;
    /*!re2c
    (decimal | comma_decimal) [ -]? degree_unit { return MATCHED; }
    * { return NULL; }
    */
}

const char *match_odds(const char *start, const char *end, Slice *number) {
    BEGIN_BOUNDED_SCAN;
    /*!re2c
    figure = (digit+ ("." digit+)? | "." digit+ | "0," digit+) ("/" digit+)?;
    odds_label = ('with' blank+)? ('p' | 'prob' | 'probability' | 'weight') blank* [=:]? blank*;
    odds = odds_label? figure blank* "%"? (blank+ ('chance' | 'probability'))?;

    odds | "(" blank* odds blank* ")" | "[" blank* odds blank* "]" {
        const char *first = start + strcspn(buffer.bytes, "0123456789.");
        *number = (Slice){first, strspn(buffer.bytes + (first - start), "0123456789.,/")};
        number->length = MIN(number->length, (size_t)(MATCHED - first));
        return MATCHED;
    }
    * { return NULL; }
    */
}

const char *match_declarator(const char *start, const char *end) {
    BEGIN_BOUNDED_SCAN;
    /*!re2c
    declarator = ("var" | "let" | "const" | "export" | "final" | "static" | "private" | "public" |
                  "val" | "local" | "my" | "def" | "define" |
                   'string' | "float" | "double" | "int" | 'the' | "an" | "An" |
                  "and" | "with") blank+ | ("this" | "self") ".";

    declarator+ { return MATCHED; }
    * { return NULL; }
    */
}
