// Warns of words that are probably written in another notation. Any character may be a symbol, so
// "forward 10", "F100+90" and "FF | F+F" are all legal words, but they are unlikely to be meant.
#include "base/text.h"
#include "lint/bare_numbers.h"
#include "lint/misreading.h"
#include "lint/mistakes.h"
#include "syntax/source.h"

#include <ctype.h>

// A grammar writes a choice as "FF | F+F".
static void warn_of_choice_bar(Job *job, const Phrase *word) {
    Slice text = span_text(word->span);
    const char *bar = slice_find(text, " | ");
    if (!bar)
        return;
    Slice first_choice = slice_between(text.bytes, bar);
    if (first_choice.length > 2 && !slice_has_any(first_choice, " "))
        report_warning(job, source_span(word->span.source, bar + 1, bar + 2),
                       "'|' turns the turtle round\nfor a choice, give each successor a rule and a "
                       "weight, as in F -> FF : 1");
}

// cpfg writes its queries as ?P(x, y) and ?H(x, y).
static void warn_of_cpfg_query(Job *job, const Phrase *word) {
    Slice text = span_text(word->span);
    const char *query = slice_find(text, "?P(");
    if (!query)
        query = slice_find(text, "?H(");
    if (query)
        report_warning(
            job, source_span(word->span.source, query, query + 2),
            "these are read as two plain symbols, and not as a query of the turtle\nwrite '%s'",
            query[1] == 'P' ? "@position" : "@heading");
}

static void warn_of_markdown_escapes(Job *job, const Phrase *word) {
    Slice text = span_text(word->span);
    if (slice_find(text, "\\[") && slice_find(text, "\\]"))
        report_warning(job, word->span,
                       "each '\\' rolls the turtle\nif they are Markdown's escapes, take them out");
}

// Many systems use digits as symbols, but then some digit has a rule or another meaning.
static bool digits_are_symbols(const NameTable *names) {
    for (const char *digit = "0123456789"; *digit; digit++)
        if (!is_meaningless(names, (Slice){digit, 1}))
            return true;
    return false;
}

static void warn_of_digits(Job *job, const NameTable *names, const Phrase *word) {
    if (digits_are_symbols(names) || has_long_name(job, names, word))
        return;
    const char *meant = with_numbers_rewritten(job, span_text(word->span), false);
    if (!meant)
        return;
    const char *hint = string_printf(job, "write '%s'", meant);
    const char *repeated = with_numbers_rewritten(job, span_text(word->span), true);
    if (names_find(names, slice_of("F")).rewritten && repeated && strcmp(repeated, meant) != 0)
        hint =
            string_printf(job, "write '%s' for steps that F's rule rewrites, or '%s' for long ones",
                          repeated, meant);
    report_warning(job, word->span, "a digit in a word is a symbol that does nothing\n%s", hint);
}

static void warn_of_word(Job *job, const Program *program, const Statement *statement) {
    const NameTable *names = program->checked->names;
    const Phrase *word = &statement->word;
    Misreading misreading = find_misreading(job, program, statement);
    if (misreading.message) {
        report_warning(job, misreading.place, "%s", misreading.message);
        return;
    }
    warn_of_choice_bar(job, word);
    warn_of_cpfg_query(job, word);
    warn_of_markdown_escapes(job, word);
    warn_of_digits(job, names, word);
}

static void warn_if_wrong_case(Job *job, const NameTable *names, const Symbol *symbol) {
    Slice text = symbol->name;
    if (text.length != 1 || !isalpha((uint8_t)*text.bytes))
        return;
    char other_case = (char)(*text.bytes ^ ('a' - 'A'));
    if (names_find(names, (Slice){&other_case, 1}).rewritten)
        report_warning(job, symbol->first_use,
                       "'%.*s' has no rule, but '%c' has, and case matters\nwrite '%c'",
                       QUOTE(text), other_case, other_case);
}

// Books write ∼K to draw a surface K that is defined outside the model.
static void warn_of_surface_sign(Job *job, const NameTable *names, Span sign) {
    const char *after = slice_end(span_text(sign));
    Span place = sign;
    const char *hint =
        "take one from 'use organs', or write a show rule, as in: show L -> @dot(0.5)";
    if (isalpha((uint8_t)*after) && !islower((uint8_t)after[1])) {
        Name surface = names_find(names, (Slice){after, 1});
        place.end++;
        const char *parameter = after[1] == '(' ? "(s)" : "";
        const char *size = after[1] == '(' ? "s" : "0.5";
        if (surface.shown || surface.organ)
            hint = string_printf(job, "write '%c'", *after);
        else
            hint = string_printf(job,
                                 "write '%c', and add 'show %c%s -> @dot(%s)' to show it as a dot; "
                                 "'use organs' has leaves and petals",
                                 *after, *after, parameter, size);
    }
    report_warning(job, place, "'%.*s' draws nothing: a surface is a symbol of its own\n%s",
                   QUOTE(span_text(sign)), hint);
}

static void warn_if_symbol_meaningless(Job *job, const NameTable *names, const Symbol *symbol) {
    Slice text = symbol->name;
    if (!symbol->produced || !is_meaningless(names, text))
        return;
    if (slice_is(text, "~") || slice_is(text, "∼"))
        warn_of_surface_sign(job, names, symbol->first_use);
    if (slice_is(text, "_"))
        report_warning(job, symbol->first_use, "'_' does nothing\nwrite '-' to turn right");
    warn_if_wrong_case(job, names, symbol);
}

// Returns whether the user wrote the statement, and it has a word that the figure grows from.
static bool has_word_to_check(const Statement *statement) {
    if (author_of(statement) == AUTHOR_OTHER || !statement->word.first)
        return false;
    Keyword keyword = statement->keyword;
    if (keyword_is_rule(keyword))
        return keyword != KEYWORD_SHOW;
    return keyword == KEYWORD_AXIOM || keyword == KEYWORD_INITIATOR;
}

void warn_of_word_mistakes(Job *job, const Program *program) {
    const NameTable *names = program->checked->names;
    EACH_STATEMENT(statement, program->checked) {
        if (has_word_to_check(statement))
            warn_of_word(job, program, statement);
    }
    for (size_t i = 0; i < program->symbol_count; i++) {
        const Source *source = program->symbols[i].first_use.source;
        if (source && source->origin != SOURCE_BUILT_IN)
            warn_if_symbol_meaningless(job, names, &program->symbols[i]);
    }
}

bool has_word_read_as_letters(Job *job, const Program *program) {
    if (is_cpfg_model(program))
        return false;
    EACH_STATEMENT(statement, program->checked) {
        if (has_word_to_check(statement) && find_misreading(job, program, statement).message)
            return true;
    }
    return false;
}
