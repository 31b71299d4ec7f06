// Refuses text that is plainly not a script, and that cannot be read as a whole system either. The
// user gets one message: what was found, what is wrong, and the script so far with its gaps marked.
#include "import/paste/parts.h"
#include "import/paste/paste.h"

#include "syntax/source.h"

#include <stdio.h>
#include <string.h>

// A notation is recognised if some line starts with its first sign and the text has its second.
static const struct {
    const char *name, *line_start, *sign, *advice;
} unread_notations[] = {
    {"L-Py", "produce ", "production:", "write 'A(x) : produce B(x)' as the rule 'A(x) -> B(x)'"},
    {"L-Py", "nproduce ", "production:", "write 'A(x) : produce B(x)' as the rule 'A(x) -> B(x)'"},
    {"L+C", "produce ", "lpfgall", "write 'A(x) : { produce B(x); }' as the rule 'A(x) -> B(x)'"},
    {"Context Free", "startshape ", "{", "write each shape as a rule, as in 'A -> F [+A] [-A]'"},
    {"Structure Synth", "set maxdepth ", "{", "write each rule as in 'A -> F [+A] [-A]'"},
};

void paste_refuse_known_notations(Job *job, const Source *source) {
    for (size_t i = 0; i < COUNT_OF(unread_notations); i++) {
        const char *start = unread_notations[i].line_start;
        const char *at = strstr(source->text, start);
        const char *line = at;
        while (line && line > source->text && is_one_of(line[-1], " \t{"))
            line--;
        bool starts_line = line && (line == source->text || is_one_of(line[-1], "\n:"));
        if (starts_line && strstr(source->text, unread_notations[i].sign) &&
            script_parse_quietly(job, source, &(Script){0}))
            job_fail(job, STATUS_ERROR, source_span(source, at, at + strlen(start) - 1),
                     "this is a program in %s, which koch does not read\n%s",
                     unread_notations[i].name, unread_notations[i].advice);
    }
}

static void describe_problem(Message *message, Span place, const char *format, ...) PRINTF_LIKE(3);

static void describe_problem(Message *message, Span place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    message_make(message, SEVERITY_ERROR, place, format, arguments);
    va_end(arguments);
}

static Span place_of(const Paste *paste, const PasteNode *node) {
    const char *start = paste_origin(paste, node->whole.bytes);
    return source_span(paste->source, start, start + node->whole.length);
}

// Returns the first node that gives a setting which an earlier node has given too, or NULL.
static const PasteNode *find_second_value(const Paste *paste) {
    EACH_NODE (node, paste)
        if (node_is_contested(paste, node) && node != paste_find(paste, node->role))
            return node;
    return NULL;
}

// Describes the first thing that is wrong, or returns false if nothing is.
static bool find_problem(const Paste *paste, const Source *script, Message *problem) {
    const PasteNode *unread = paste_find(paste, ROLE_UNREAD);
    const PasteNode *axiom = paste_find(paste, ROLE_AXIOM);
    const PasteNode *rule = paste_find(paste, ROLE_RULE);
    const PasteNode *second = find_second_value(paste);
    if (!axiom && !rule)
        describe_problem(problem, NOWHERE, "'%s' has no axiom, rules or maps that koch can find",
                         paste->source->name);
    else if (second && second->label)
        describe_problem(problem, place_of(paste, second),
                         "'%s' is given twice, with different values", role_keyword(second->role));
    else if (second)
        describe_problem(problem, place_of(paste, second), "more than one value could be the %s",
                         role_keyword(second->role));
    else if (unread)
        describe_problem(problem, place_of(paste, unread),
                         "the marked text was not understood, and may change the figure");
    else if (script_first_error(paste->job, script, problem))
        snprintf(problem->text, sizeof problem->text, "%s",
                 string_printf(paste->job, "this part cannot be read (%s)", problem->text));
    else if (!axiom)
        describe_problem(problem, place_of(paste, rule), "it has no axiom that koch can find");
    else if (!rule && !slice_has_any(axiom->value, "+-") && !paste_find(paste, ROLE_STATEMENT))
        describe_problem(problem, place_of(paste, axiom), "a system needs a rule");
    else
        return false;
    return true;
}

// The user finishes this script, so each line that does not parse is made a comment too.
static const char *script_so_far(Paste *paste) {
    Text script = {0};
    for (const char *at = paste_write_script(paste, true)->original; *at; at += *at == '\n') {
        Slice line = {at, strcspn(at, "\n")};
        text_printf(paste->job, &script, "%s%.*s\n",
                    parses(paste, line) ? "" : "# NOT READ: ", (int)line.length, line.bytes);
        at = slice_end(line);
    }
    return script.count ? script.items : "";
}

void paste_require_complete(Paste *paste, const Source *script) {
    Failure failure = {.status = STATUS_ERROR};
    Message *message = &failure.message;
    if (!find_problem(paste, script, message))
        return;
    const char *found = paste_summary(paste);
    const char *text = string_printf(paste->job, "%s", message->text);
    if (*found)
        snprintf(message->text, sizeof message->text,
                 "this is not a koch script; it seems to have %.300s, but %.500s", found, text);
    // A script that does not fit is left out, since a part of one would draw the wrong figure.
    const char *so_far = script_so_far(paste);
    paste->assumed.count = 0;
    paste_name_what_is_left(paste);
    if (paste->assumed.count && *found)
        so_far = string_printf(paste->job, "%s# koch also %s\n", so_far,
                               paste->assumed.items + strlen("; "));
    bool fits = strlen(so_far) < sizeof message->script;
    snprintf(message->script, sizeof message->script, "%s", fits ? so_far : "");
    snprintf(message->hint, sizeof message->hint, "%s",
             fits ? "copy this script, and finish it:"
                  : "write it as a script; koch-importing(7) says what koch can read");
    job_rethrow(paste->job, &failure);
}
