// Parses the criteria from the comments of a model.
#include "teach/criteria.h"

#include "base/diagnostics.h"
#include "base/number.h"
#include "base/text.h"
#include "import/load.h"
#include "syntax/source.h"

#include <string.h>
#include <strings.h>

// Unless a clause gives a tolerance, a number must be right to a thousandth of its value.
static const double USUAL_TOLERANCE = 1e-3;

static Slice take_word(Slice *rest) {
    *rest = slice_trim(*rest);
    Slice word = {rest->bytes, MIN(rest->length, strcspn(rest->bytes, " \t"))};
    *rest = slice_trim(slice_between(slice_end(word), slice_end(*rest)));
    return word;
}

// Parses a tolerance such as "0.01" or "2%". Returns false if the text is anything else.
static bool read_tolerance(Job *job, Slice text, JudgedNumber *number) {
    const char *end;
    number->tolerance = number_read(string_printf(job, "%.*s", QUOTE(text)), &end);
    number->relative = *end == '%';
    if (number->relative) {
        number->tolerance /= 100;
        end++;
    }
    return text.length > 0 && *end == '\0' && number->tolerance >= 0;
}

// Parses what follows "let": a name, and perhaps "within" and a tolerance.
static void add_number(Job *job, Criteria *criteria, Span place, Slice rest) {
    Slice name = take_word(&rest);
    Slice within = take_word(&rest);
    JudgedNumber number = {.name = string_printf(job, "%.*s", QUOTE(name)),
                           .tolerance = USUAL_TOLERANCE,
                           .relative = true};
    if (within.length && (!slice_is(within, "within") || !read_tolerance(job, rest, &number)))
        job_fail(job, STATUS_ERROR, place,
                 "expected a tolerance after the name\nfor example: let guess within 0.01, or "
                 "within 2%%");
    PUSH(job, criteria->numbers, number);
}

// Parses what follows "use". A name with a dot in it is taken to be a file.
static void add_modules(Job *job, Criteria *criteria, const Source *source, Slice rest) {
    criteria->lists_modules = true;
    for (Slice word = take_word(&rest); word.length; word = take_word(&rest)) {
        if (!stdlib_find(word) && !slice_has_any(word, "."))
            job_fail(job, STATUS_ERROR, source_span(source, word.bytes, slice_end(word)),
                     "'%.*s' is nothing that a script can 'use'\nname scripts of the standard "
                     "library, such as logo, or files",
                     QUOTE(word));
        PUSH(job, criteria->modules, string_printf(job, "%.*s", QUOTE(word)));
    }
}

static void add_clause(Job *job, Criteria *criteria, const Source *source, Slice clause) {
    const struct {
        const char *word;
        bool *flag;
    } flags[] = {{"final", &criteria->final},       {"mirror", &criteria->mirror},
                 {"position", &criteria->position}, {"upright", &criteria->upright},
                 {"order", &criteria->order},       {"figure", &criteria->figure},
                 {"secret", &criteria->secret}};
    Span place = source_span(source, clause.bytes, slice_end(clause));
    Slice rest = clause;
    Slice word = take_word(&rest);
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        if (slice_is(clause, flags[i].word)) {
            *flags[i].flag = true;
            return;
        }
    }
    if (slice_is(word, "let") && rest.length)
        add_number(job, criteria, place, rest);
    else if (slice_is(word, "use"))
        add_modules(job, criteria, source, rest);
    else
        job_fail(
            job, STATUS_ERROR, place,
            "'%.*s' is no way to judge\nchoose from final, mirror, position, upright, order, "
            "figure, secret, use MODULE..., and let NAME within TOLERANCE, with commas between "
            "them",
            QUOTE(clause));
}

void criteria_add(Job *job, Criteria *criteria, const Source *source, Slice clauses) {
    while (clauses.length) {
        const char *end = slice_end(clauses);
        const char *comma = slice_find(clauses, ",");
        Slice clause = slice_trim(slice_between(clauses.bytes, comma ? comma : end));
        if (clause.length)
            add_clause(job, criteria, source, clause);
        clauses = slice_between(comma ? comma + 1 : end, end);
    }
}

// Returns the start of the clauses if the line is a "# judge:" comment, and otherwise NULL.
static const char *clauses_in_line(const char *line) {
    static const char label[] = "judge:";
    const char *at = line + strspn(line, " \t");
    if (*at != '#')
        return NULL;
    at += strspn(at, "# \t");
    return strncasecmp(at, label, strlen(label)) == 0 ? at + strlen(label) : NULL;
}

Criteria criteria_of(Job *job, const Source *model) {
    Criteria criteria = {0};
    for (const char *line = model->text; *line;) {
        const char *end = line + strcspn(line, "\n");
        const char *clauses = clauses_in_line(line);
        if (clauses)
            criteria_add(job, &criteria, model, slice_between(clauses, end));
        line = *end ? end + 1 : end;
    }
    return criteria;
}

bool has_judge_line(const char *text) {
    for (const char *line = text; *line; line += strspn(line, "\r\n")) {
        if (clauses_in_line(line))
            return true;
        line += strcspn(line, "\r\n");
    }
    return false;
}
