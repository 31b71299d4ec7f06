// Looks in a word for a bare argument, a command of Logo, a shape of the standard library, English
// and a keyword, in that order.
#include "lint/misreading.h"

#include "base/text.h"
#include "lint/bare_numbers.h"
#include "syntax/logo.h"
#include "syntax/source.h"

#include <ctype.h>

// No longer name than this is looked for after a turn or a step.
enum { LONGEST_VALUE_NAME = 32 };

// The shapes that the standard library offers, each with the script that declares it.
typedef struct {
    const char *name, *file;
} LibraryName;

static const LibraryName library_names[] = {
    {"Leaf", "organs"},      {"Blade", "organs"},      {"Petal", "organs"},
    {"Berry", "organs"},     {"Pear", "organs"},       {"triangle", "polygons"},
    {"square", "polygons"},  {"pentagon", "polygons"}, {"hexagon", "polygons"},
    {"polygon", "polygons"},
};

bool is_meaningless(const NameTable *names, Slice text) {
    Name name = names_find(names, text);
    return name_is_inert(&name) && !name.declared && !name.listed && !name.in_context;
}

static size_t count_meaningless_letters(const NameTable *names, Slice text) {
    size_t count = 0;
    for (const char *at = text.bytes; at < slice_end(text); at++)
        if (isalpha((uint8_t)*at) && is_meaningless(names, (Slice){at, 1}))
            count++;
    return count;
}

// Returns whether the text is not a declared name, and has a letter that means nothing by itself.
static bool is_read_as_letters(const NameTable *names, Slice text) {
    return !names_find(names, text).declared && count_meaningless_letters(names, text) > 0;
}

bool has_long_name(Job *job, const NameTable *names, const Phrase *word) {
    for (const Run *run = word->first; run; run = run->next) {
        for (Span rest = run->span; rest.start < rest.end;) {
            Span name = names_split(job, names, &rest);
            if (name.end - name.start > 1)
                return true;
        }
    }
    return false;
}

static const Misreading NO_MISREADING = {{NULL, 0, 0}, NULL};

static Misreading find_logo_commands(Job *job, const NameTable *names, const Phrase *word) {
    const char *translation = logo_as_word(job, span_text(word->span));
    for (const Run *run = word->first; run; run = run->next) {
        Slice text = span_text(run->span);
        if (!is_read_as_letters(names, text))
            continue;
        if (translation) {
            const char *message = string_printf(
                job, "these are Logo's commands, but here each letter is a symbol\nwrite '%s'",
                translation);
            return (Misreading){word->span, message};
        }
        if (is_logo_word(text)) {
            const char *message = string_printf(
                job, "'%.*s' is read letter by letter\nadd 'use logo' to make it a word",
                QUOTE(text));
            return (Misreading){run->span, message};
        }
    }
    return NO_MISREADING;
}

// Returns the longest name of a let or a parameter that the text starts with, or an empty slice.
// The name must not stop in the middle of a word in small letters.
static Slice value_name_at(const Program *program, const Statement *statement, Slice text) {
    size_t length = 0;
    while (length < MIN(text.length, LONGEST_VALUE_NAME) &&
           (isalnum((uint8_t)text.bytes[length]) || text.bytes[length] == '_' ||
            (uint8_t)text.bytes[length] > INT8_MAX))
        length++;
    for (; length > 0; length--) {
        Slice name = {text.bytes, length};
        bool is_whole = length == text.length || !islower((uint8_t)text.bytes[length]);
        if (is_whole &&
            (checked_let_value(program->checked, name) || statement_names_value(statement, name)))
            return name;
    }
    return (Slice){text.bytes, 0};
}

// Returns the name after a turn or a step, as in "+turn" or "F len", if it is meant as that
// symbol's argument, or else an empty slice. `rest` is what follows the symbol in its word.
static Slice bare_argument(const Program *program, const Statement *statement, Slice rest) {
    const NameTable *names = program->checked->names;
    Slice name = value_name_at(program, statement, slice_trim(rest));
    if (name.length == 0 || slice_end(name)[strspn(slice_end(name), " \t")] == '(')
        return (Slice){0};
    // Books use one capital both for a constant and for a module that does nothing.
    bool is_capital = name.length == 1 && isupper((uint8_t)*name.bytes);
    if (is_capital && !checked_let_is_unused(program->checked, name))
        return (Slice){0};
    bool is_misread = is_read_as_letters(names, name) || (uint8_t)*name.bytes > INT8_MAX;
    return is_misread && is_meaningless(names, name) ? name : (Slice){0};
}

static Misreading find_bare_arguments(Job *job, const Program *program,
                                      const Statement *statement) {
    const Phrase *word = &statement->word;
    const char *end = slice_end(span_text(word->span));
    const char *start = NULL;  // The first symbol that lacks its brackets.
    const char *copied = NULL; // The end of the text that has been mended.
    Text mended = {0};
    for (const Run *run = word->first; run; run = run->next) {
        for (Span rest = run->span; rest.start < rest.end;) {
            Slice symbol = span_text(names_split(job, program->checked->names, &rest));
            bool is_mended = copied && symbol.bytes < copied;
            if (is_mended || symbol.length > 1 || !takes_one_number(*symbol.bytes))
                continue;
            Slice name = bare_argument(program, statement, slice_between(slice_end(symbol), end));
            // The f of "leaf" is no step.
            if (name.length == 0 || (*symbol.bytes == 'f' && name.bytes == slice_end(symbol)))
                continue;
            if (!start)
                start = symbol.bytes;
            text_add(job, &mended, slice_between(copied ? copied : start, slice_end(symbol)));
            text_printf(job, &mended, "(%.*s)", QUOTE(name));
            copied = slice_end(name);
        }
    }
    if (!start)
        return NO_MISREADING;
    return (Misreading){
        source_span(word->span.source, start, copied),
        string_printf(job, "outside round brackets, a name is read as symbols\nwrite '%s'",
                      mended.items)};
}

// Returns whether the text has a name of the standard library at `at`. The name may have a small
// letter for its capital, but then it must not be the end of a longer word.
static bool has_name_at(Slice text, const char *at, Slice name) {
    if (name.length > (size_t)(slice_end(text) - at) ||
        !slice_is_caseless((Slice){at, name.length}, name.bytes))
        return false;
    bool is_in_word = islower((uint8_t)*at) && at > text.bytes && islower((uint8_t)at[-1]);
    bool goes_on = at + name.length < slice_end(text) && islower((uint8_t)at[name.length]);
    return !is_in_word && !goes_on && islower((uint8_t)at[1]);
}

static Misreading misread_library_name(Job *job, const NameTable *names, Span place,
                                       const LibraryName *known) {
    Slice text = span_text(place);
    const char *hint = string_printf(job, "write '%s', and add 'use %s'", known->name, known->file);
    if (slice_is(text, known->name))
        hint = string_printf(job, "add 'use %s' to make it a shape", known->file);
    else if (names_find(names, slice_of(known->name)).declared)
        hint = string_printf(job, "write '%s'", known->name);
    return (Misreading){place, string_printf(job, "'%.*s' is read letter by letter, as symbols\n%s",
                                             QUOTE(text), hint)};
}

static Misreading find_library_name(Job *job, const NameTable *names, const Phrase *word) {
    for (const Run *run = word->first; run; run = run->next) {
        Slice text = span_text(run->span);
        for (Span rest = run->span; rest.start < rest.end;) {
            Slice symbol = span_text(names_split(job, names, &rest));
            for (size_t i = 0; symbol.length == 1 && i < COUNT_OF(library_names); i++) {
                Slice name = slice_of(library_names[i].name);
                Slice found = {symbol.bytes, name.length};
                if (has_name_at(text, symbol.bytes, name) && is_read_as_letters(names, found))
                    return misread_library_name(
                        job, names, source_span(run->span.source, found.bytes, slice_end(found)),
                        &library_names[i]);
            }
        }
    }
    return NO_MISREADING;
}

// Returns the first run of small letters in the text. If there is none, the result is empty and
// lies at the end of the text.
static Slice first_small_letters(Slice text) {
    const char *start = text.bytes;
    while (start < slice_end(text) && !islower((uint8_t)*start))
        start++;
    const char *end = start;
    while (end < slice_end(text) && islower((uint8_t)*end))
        end++;
    return slice_between(start, end);
}

// Returns the letters from the first small one on, with any capital before it other than F. In both
// "F+Angle" and "F+Fangle", that is the keyword.
static Slice possible_keyword(Slice text) {
    const char *start = first_small_letters(text).bytes;
    if (start > text.bytes && start[-1] != 'F' && isupper((uint8_t)start[-1]))
        start--;
    const char *end = start;
    while (end < slice_end(text) && isalpha((uint8_t)*end))
        end++;
    return slice_between(start, end);
}

static Misreading misread_keyword(Job *job, const Phrase *word, Slice name, Keyword keyword) {
    const char *start = name.bytes;
    Slice rest = slice_trim(slice_between(slice_end(name), slice_end(span_text(word->span))));
    bool follows_turn = start > span_text(word->span).bytes && strchr("+-&^\\/", start[-1]);
    const char *hint = string_printf(job, "write '; %.*s' to start a statement", QUOTE(name));
    if (keyword == KEYWORD_ANGLE && follows_turn &&
        !(rest.length && isdigit((uint8_t)*rest.bytes))) {
        start--;
        hint = string_printf(job, "write '%c', which turns by the angle", *start);
    } else if (rest.length == 0) {
        hint = "start a comment with '#'";
    }
    return (Misreading){source_span(word->span.source, start, slice_end(name)),
                        string_printf(job,
                                      "'%.*s' is inside a word, so it is read letter by letter\n%s",
                                      QUOTE(name), hint)};
}

static Misreading find_keyword(Job *job, const NameTable *names, const Phrase *word) {
    for (const Run *run = word->first; run; run = run->next) {
        Slice text = span_text(run->span);
        Slice name = possible_keyword(text);
        Keyword keyword;
        if (slice_has_any(text, "@") || !keyword_find(name, &keyword) ||
            !is_read_as_letters(names, name))
            continue;
        return misread_keyword(job, word, name, keyword);
    }
    return NO_MISREADING;
}

// Small letters look like a remark or a name if three of them mean nothing and one is a vowel.
static bool looks_like_english(const NameTable *names, Slice letters) {
    if (count_meaningless_letters(names, letters) < 3 || !slice_has_any(letters, "aeiou"))
        return false;
    Keyword keyword;
    return !keyword_find(letters, &keyword) && !names_find(names, letters).declared;
}

static const char *english_hint(Job *job, const NameTable *names, const Run *run, Slice name) {
    const char *turtle_word = string_printf(job, "@%.*s", QUOTE(name));
    Action action = names_find(names, slice_of(turtle_word)).action;
    if (action != ACTION_NONE && (run->arguments.first || action_facts[action].fewest == 0))
        return string_printf(job, "write '%s'", turtle_word);
    return "start a comment with '#', or declare a long name with 'symbol'";
}

static Misreading find_english(Job *job, const NameTable *names, const Phrase *word) {
    for (const Run *run = word->first; run; run = run->next) {
        Slice text = span_text(run->span);
        Slice name = first_small_letters(text);
        if (!looks_like_english(names, name) || slice_has_any(text, "@") ||
            has_long_name(job, names, word))
            continue;
        const char *message = string_printf(job, "'%.*s' is read letter by letter, as symbols\n%s",
                                            QUOTE(name), english_hint(job, names, run, name));
        return (Misreading){source_span(run->span.source, name.bytes, slice_end(name)), message};
    }
    return NO_MISREADING;
}

Misreading find_misreading(Job *job, const Program *program, const Statement *statement) {
    const NameTable *names = program->checked->names;
    const Phrase *word = &statement->word;
    Misreading found = find_bare_arguments(job, program, statement);
    if (!found.message)
        found = find_logo_commands(job, names, word);
    if (!found.message)
        found = find_library_name(job, names, word);
    if (!found.message)
        found = find_english(job, names, word);
    if (!found.message)
        found = find_keyword(job, names, word);
    return found;
}
