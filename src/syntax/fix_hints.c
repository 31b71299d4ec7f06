// Finds the statement around a fault, tries the menders on it, and checks what they make of it.
#include "syntax/fix_hints.h"

#include "syntax/lexer.h"
#include "syntax/menders.h"
#include "syntax/source.h"

#include "parser.h"

enum {
    SHORT_STATEMENT = 72, // Of a statement with more bytes, only the part that changes is quoted.
    LONGEST_HINT = 200,
    MOST_MENDED_ERRORS = 20 // Mending reads the whole script, and later errors are not shown.
};

static const struct {
    Mender *mend;
    const char *problem;
} slips[] = {
    {mend_formula, "a formula in z follows 'iterate' or 'map', with no '=' and no arrow"},
    {mend_setting_name, "koch has another name for this setting"},
    {mend_empty_define, "this name is given no value; if it is a shape, a show rule can draw it"},
    {mend_repeats, "a number does not repeat a group of symbols"},
    {mend_branches, "round brackets hold numbers, and a branch takes square ones"},
    {mend_operators, "a condition follows ':', and its operators are spelt as in C"},
    {mend_products, "multiplication needs a '*'"},
    {mend_colour_names, "a colour's name is one word"},
    {mend_colour_numbers, "a colour is a name, or a '#' and hex digits"},
    {mend_colour_argument, "'@colour' takes its colour in round brackets, with no quotes"},
};

static bool continues_line(const char *line) {
    return strncmp(skip_blanks(line), "...", 3) == 0;
}

static bool ends_statement(const char *at) {
    if (*at == '#') // A colour such as #ff0 is not a comment.
        return strspn(at + 1, "0123456789ABCDEFabcdef") < 3;
    return *at == '\0' || *at == ';' || (*at == '\n' && !continues_line(at + 1));
}

static Slice statement_around(Span fault) {
    const char *script = fault.source->text;
    const char *start = script + fault.start;
    while (start > script && (start[-1] == '#' || !ends_statement(start - 1)))
        start--;
    start = skip_blanks(start);
    // A '#' at the very start can only be that of a directive.
    const char *end = *start == '#' ? start + 1 : start;
    while (!ends_statement(end))
        end++;
    return slice_trim(slice_between(start, end));
}

static bool parses(Job *job, const char *text) {
    Source source = {.name = "", .original = text, .text = text, .length = strlen(text)};
    Lexer lexer = {
        .job = job, .arena = {.job = job}, .script = {.source = &source}, .cursor = text};
    size_t errors_before = job->error_count;
    job->muted = true;
    koch_parse(&lexer);
    job->muted = false;
    bool is_sound = job->error_count == errors_before;
    job->error_count = errors_before;
    return is_sound;
}

// Takes from both texts what they start with and end with in common, up to a blank.
static void narrow_to_change(Slice *old, Slice *new) {
    size_t shorter = MIN(old->length, new->length);
    size_t before = 0;
    while (before < shorter && old->bytes[before] == new->bytes[before])
        before++;
    while (before > 0 && old->bytes[before - 1] != ' ')
        before--;
    size_t after = 0;
    while (before + after + 1 < shorter &&
           *(slice_end(*old) - after - 1) == *(slice_end(*new) - after - 1))
        after++;
    while (after > 0 && *(slice_end(*old) - after) != ' ')
        after--;
    *old = (Slice){old->bytes + before, old->length - before - after};
    *new = (Slice){new->bytes + before, new->length - before - after};
}

static const char *with_typed_arrows(Job *job, Slice text) {
    Text typed = {0};
    for (const char *at = text.bytes; at < slice_end(text); at++)
        text_add(job, &typed, *at == PLAIN_ARROW ? slice_of("->") : (Slice){at, 1});
    return typed.items;
}

// Applies every mender, and stores the problem of the first that changes anything.
static const char *apply_menders(Job *job, const char *script, Slice statement,
                                 const char **problem) {
    const char *text = string_printf(job, "%.*s", (int)statement.length, statement.bytes);
    for (size_t i = 0; i < COUNT_OF(slips); i++) {
        const char *mended = slips[i].mend(job, script, text);
        if (!mended || strcmp(mended, text) == 0)
            continue;
        text = mended;
        if (!*problem)
            *problem = slips[i].problem;
    }
    return text;
}

Mending mend_slip(Job *job, Span fault) {
    if (job->muted || job->error_count > MOST_MENDED_ERRORS || !fault.source)
        return (Mending){0};
    Slice statement = statement_around(fault);
    if (statement.length == 0 || statement.length > LONGEST_MENDED)
        return (Mending){0};
    const char *problem = NULL;
    const char *mended = apply_menders(job, fault.source->text, statement, &problem);
    if (!problem || strlen(mended) > LONGEST_MENDED || !parses(job, mended))
        return (Mending){0};
    Slice old = statement;
    Slice new = slice_of(mended);
    narrow_to_change(&old, &new);
    if (slice_end(span_text(fault)) < old.bytes || span_text(fault).bytes > slice_end(old))
        return (Mending){0};
    if (statement.length <= SHORT_STATEMENT && !slice_has_any(statement, "\n")) {
        old = statement;
        new = slice_of(mended);
    }
    if (new.length > LONGEST_HINT || slice_has_any(old, "\n"))
        return (Mending){0};
    return (Mending){source_span(fault.source, old.bytes, slice_end(old)),
                     with_typed_arrows(job, new), problem};
}

bool report_slip(Job *job, Span fault) {
    Mending mending = mend_slip(job, fault);
    if (mending.text)
        report_error(job, mending.place, "%s\nwrite '%s'", mending.problem, mending.text);
    return mending.text != NULL;
}

// A comma could mark decimals if it stands between whole numbers, with at most one blank after it.
static bool could_mark_decimals(const char *comma) {
    const char *whole = comma;
    while (isdigit((uint8_t)whole[-1]))
        whole--;
    const char *fraction = comma[1] == ' ' ? comma + 2 : comma + 1;
    size_t digits = strspn(fraction, "0123456789");
    bool follows_whole = whole < comma && whole[-1] != '.' && !isalpha((uint8_t)whole[-1]);
    return follows_whole && digits > 0 && fraction[digits] != '.';
}

Mending mend_decimal_commas(Job *job, Span name, size_t surplus) {
    if (!name.source)
        return (Mending){0};
    Slice text = span_text(name);
    const char *open = skip_blanks(slice_end(text));
    const char *close = *open == '(' ? closing_parenthesis(open) : NULL;
    if (!close || close - open > SHORT_STATEMENT)
        return (Mending){0};
    Text mended = {0};
    text_add(job, &mended, text);
    size_t commas = 0;
    bool has_point = false; // The number being copied has been given its point.
    for (const char *at = open; at <= close; at++) {
        bool is_point = *at == ',' && !has_point && could_mark_decimals(at);
        has_point = is_point || (has_point && isdigit((uint8_t)*at));
        text_add(job, &mended, is_point ? slice_of(".") : (Slice){at, 1});
        if (is_point) {
            commas++;
            at = skip_blanks(at + 1) - 1;
        }
    }
    if (commas == 0 || commas != surplus)
        return (Mending){0};
    return (Mending){source_span(name.source, text.bytes, close + 1), mended.items,
                     "a comma separates arguments, and decimals take a point"};
}
