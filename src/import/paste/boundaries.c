// Finds where one node of a paste ends.
//
// The difficulty is that quotes, commas, semicolons and brackets are turtle symbols in one text and
// punctuation in the next. A bracket counts as punctuation if it holds strings, keys, rules or a
// list of numbers, or if it belongs to a call. A comma counts if it is in such brackets, or if
// something new starts after it.
#include "import/paste/parts.h"

#include <ctype.h>
#include <string.h>

// No key is longer than this many bytes, so no test needs to look farther ahead.
enum { LOOK_AHEAD = 400 };
// A bracket with this many commas and no turtle word holds the six numbers of a map.
enum { COMMAS_IN_A_MAP = 5 };

// What has been seen so far of the node that is being scanned.
typedef struct {
    const char *start;
    size_t nesting;      // The number of open brackets that are part of the text.
    const char *setting; // The start of the value if the node is a labelled setting, or NULL.
    bool is_axiom;
    bool is_statement; // The text is in koch's own syntax, where ',' and '#' have other uses.
    bool after_arrow;  // The arrow of a rule with a bare head has been passed.
    bool after_sign;   // A ':', an '=' or an arrow has been passed.
    bool has_value;    // Something other than blanks has followed that sign.
} NodeScan;

const char *after_blanks(const char *at) {
    return at + strspn(at, " \t");
}

// Returns the end of the line, or the limit of looking ahead if that comes first.
static const char *line_end(const char *at) {
    const char *end = at;
    while (*end && *end != '\n' && end < at + LOOK_AHEAD)
        end++;
    return end;
}

// Returns whether the text has a name followed by ':' or '='. Outside braces the name needs three
// letters, because "(p = 0.3)" and "(x = 1)" are parts of a rule.
static bool has_key(Slice text, bool in_braces) {
    size_t shortest = in_braces ? 1 : 3;
    size_t letters = 0;
    for (const char *at = text.bytes; at < slice_end(text); at++) {
        if (is_one_of(*at, ":=") && letters >= shortest && at[1] != '=')
            return true;
        if (isalpha((uint8_t)*at))
            letters++;
        else if (*at != ' ')
            letters = 0;
    }
    return false;
}

// Returns the place after the bracket that closes this one, or the line's end if none does.
static const char *past_closing(const char *bracket) {
    const char *end = line_end(bracket);
    const char *at = bracket + 1;
    for (size_t depth = 1; at < end && depth > 0; at++) {
        if (is_one_of(*at, "[{("))
            depth++;
        else if (is_one_of(*at, "]})"))
            depth--;
    }
    return at;
}

// Returns whether what an opening bracket holds shows it to be punctuation.
static bool is_punctuation(const char *bracket) {
    const char *first = after_blanks(bracket + 1);
    while (is_one_of(*first, "[{(&") && first < bracket + LOOK_AHEAD)
        first = after_blanks(first + 1);
    if (*first == '\n' || quoted_end(first))
        return true;
    const char *end = past_closing(bracket);
    Slice inside = slice_between(bracket + 1, end);
    const char *quote = slice_find(inside, "\"");
    size_t commas = 0;
    for (const char *at = inside.bytes; at < end; at++)
        commas += *at == ',';
    if (commas >= COMMAS_IN_A_MAP && !slice_has_any(inside, "F@"))
        return true;
    if (has_arrow(inside) || (quote && is_one_of(quote[-1], " (") && quoted_end(quote)))
        return true;
    // This is a rule such as "(F = FF)".
    bool holds_rule = isupper((uint8_t)*first) && strncmp(first + 1, " = ", strlen(" = ")) == 0;
    return (holds_rule || has_key(inside, *bracket == '{')) &&
           !match_odds(bracket, end, &(Slice){0});
}

// Returns whether the bracket starts a list of numbers, or a list of such lists.
static bool starts_numbers(const char *bracket) {
    const char *first = bracket + strspn(bracket, "[{( \t");
    const char *end = match_amount(first, line_end(first));
    const char *next = end ? after_blanks(end) : "";
    return is_one_of(*next, ",;") || match_number(next, line_end(next));
}

// Returns whether an English name ends at this place, as it does before the bracket of a call.
// The functions of arithmetic do not count, since they are parts of numbers.
static bool follows_name(const NodeScan *scan, const char *at) {
    size_t small_letters = 0;
    if (at > scan->start && at[-1] == '>') // This ends a type, as in make<System>(...).
        at--;
    for (; at > scan->start && (isalnum((uint8_t)at[-1]) || at[-1] == '_'); at--)
        if (islower((uint8_t)at[-1]))
            small_letters++;
    return small_letters >= 3 &&
           !is_among(leading_letters(slice_between(at, line_end(at))), "sqrt* sin cos");
}

// Returns whether the text after a comma or a semicolon starts something new.
static bool starts_node(const char *at) {
    at = after_blanks(at);
    Slice line = slice_between(at, line_end(at));
    if (line.length == 0 || *at == '#' || quoted_end(at))
        return true;
    if ((is_one_of(*at, "[{(") && is_punctuation(at)) || starts_labelled(at, slice_end(line)))
        return true;
    const char *comma = memchr(line.bytes, ',', line.length);
    Slice first = comma ? slice_between(at, comma) : line;
    const char *angle_end = match_degrees(at, slice_end(first));
    if (angle_end)
        return !isalpha((uint8_t)*angle_end);
    const char *arrow = find_arrow(line).bytes;
    if (arrow && is_rule_head(slice_trim(slice_between(at, arrow))))
        return true;
    // This is the axiom in a tuple such as "({F, +, -}, F, {F -> FF})".
    if (comma && arrow && arrow > comma && *after_blanks(comma + 1) == '{')
        return true;
    return slice_has_any(first, ":=") && split_label(first).key.length &&
           !match_odds(at, slice_end(first), &(Slice){0});
}

// Returns whether a rule such as "B -> A" starts here, in the middle of a line.
static bool starts_next_rule(const char *at) {
    const char *arrow = find_arrow(slice_between(at, line_end(at))).bytes;
    return arrow && is_symbol(slice_trim(slice_between(at, arrow))) && isalnum((uint8_t)*at);
}

// A '#' starts a comment unless it starts a directive such as #define. A "//" may be two rolls, so
// it only starts a comment before English, or at the start of a node that has no left context.
bool starts_comment(const char *at, const char *node) {
    bool is_first = at == node;
    if (!is_first && !isblank((uint8_t)at[-1]))
        return false;
    if (*at == '#')
        return !is_first || !is_among(leading_letters(slice_between(at + 1, line_end(at))),
                                      "define ignore consider include");
    if (is_first && strncmp(at, "-- ", strlen("-- ")) == 0) // This is Lua's and Haskell's comment.
        return !is_turtle_word(slice_between(at, line_end(at)));
    if (strncmp(at, "//", 2) != 0)
        return false;
    Slice rest = slice_trim(slice_between(at + 2, line_end(at)));
    return (is_first && !slice_has_any(rest, "<")) ||
           (!is_turtle_word(rest) && !slice_has_any(rest, "[]/"));
}

// Returns whether a bracket here belongs to a call, or starts a list of numbers.
static bool opens_call_or_numbers(const NodeScan *scan, const char *at) {
    bool in_amount =
        scan->setting && at >= scan->setting && match_amount(scan->setting, line_end(at));
    if (scan->is_axiom || in_amount || has_arrow(slice_between(at, line_end(at))))
        return false;
    bool follows_symbol = at > scan->start && isupper((uint8_t)at[-1]) && !is_one_of(at[1], "[{(");
    return (*at == '(' && follows_name(scan, at)) || (starts_numbers(at) && !follows_symbol);
}

// Returns whether a group opens here. The text so far is then its key.
static bool opens_group(const NodeScan *scan, const char *at) {
    bool in_word = scan->nesting || scan->after_arrow || scan->is_statement;
    in_word |= scan->is_axiom && scan->setting &&
               slice_has_any(slice_between(MIN(scan->setting, at), at), "@");
    if (in_word || !is_one_of(*at, "[{("))
        return false;
    const char *next = after_blanks(at + 1);
    bool ends_line = *next == '\n';
    // A word may be cut short, or wrapped, just after one of its own brackets.
    bool in_value = scan->has_value || (scan->setting && at >= scan->setting);
    bool may_be_in_word = *at == '[' || (*at == '(' && !scan->after_sign);
    if (in_value && ends_line && may_be_in_word && !follows_name(scan, at))
        return false;
    if (opens_call_or_numbers(scan, at))
        return true;
    bool starts_collection = ends_line || quoted_end(next + strspn(next, "[{(")) ||
                             (*at == '{' && follows_name(scan, at));
    bool may_open_branch = scan->has_value && *at != '(' && !starts_collection;
    if (may_open_branch) {
        bool opens_nested_list = *next == '[' && is_punctuation(at);
        return !scan->is_axiom && (starts_numbers(at) || opens_nested_list);
    }
    return is_punctuation(at);
}

// Returns whether a string starts here. Inside a bare word, a quote is a turtle symbol.
static bool opens_string(const NodeScan *scan, const char *at) {
    if (scan->nesting || scan->is_statement || *scan->start == '#' || !quoted_end(at))
        return false;
    // After a rule's arrow, a pair of single quotes is two of koch's commands to change colour.
    if (scan->after_arrow)
        return !scan->has_value && (*at == '"' || slice_find(slice_between(scan->start, at), "=>"));
    bool in_value = scan->has_value || (scan->is_axiom && scan->setting && at > scan->setting);
    if (!in_value)
        return at == scan->start || !isalnum((uint8_t)at[-1]) || follows_name(scan, at);
    return isblank((uint8_t)at[-1]) && (*at == '"' || follows_name(scan, at - 1));
}

static bool ends_statement(const NodeScan *scan, const char *at) {
    if (*at == '#')
        return !isxdigit((uint8_t)at[1]); // A colour such as #ff0 is not a comment.
    if (*at == ',')
        return !scan->after_arrow && starts_labelled(after_blanks(at + 1), line_end(at));
    return !*at || is_one_of(*at, "\n;");
}

// Returns whether a new node starts here with only blanks before it, as in "axiom: F angle: 60".
static bool starts_after_blank(const NodeScan *scan, const char *at) {
    bool in_setting = scan->setting && at > scan->setting;
    bool after_title = at > scan->start && strncmp(at, "Axiom:", strlen("Axiom:")) == 0;
    if (!scan->has_value && !in_setting && !after_title)
        return false;
    if (!isblank((uint8_t)at[-1]) || isblank((uint8_t)*at))
        return false;
    if (starts_labelled(at, line_end(at)))
        return true;
    // This is an aside, as in "axiom: F (angle = 60)".
    if (*at == '(' && scan->is_axiom && in_setting &&
        is_turtle_word(slice_between(scan->setting, at)))
        return has_key(slice_between(at, past_closing(at)), false);
    return (scan->after_arrow || in_setting) && starts_next_rule(at);
}

static bool ends_node(const NodeScan *scan, const char *at, bool in_brackets) {
    if (scan->is_statement)
        return ends_statement(scan, at);
    if (!*at || *at == '\n' || starts_comment(at, scan->start))
        return true;
    if (*at == ';')
        return isspace((uint8_t)at[1]) || starts_node(at + 1) || !scan->has_value;
    if (scan->nesting)
        return false;
    if (*at == ',') {
        bool may_be_decimal = scan->after_arrow && isdigit((uint8_t)at[1]);
        return (in_brackets && !may_be_decimal) || starts_node(at + 1);
    }
    if (is_one_of(*at, "]})"))
        return in_brackets;
    return starts_after_blank(scan, at);
}

// Returns whether " where x =" starts here. The commas after that separate a rule's local names.
static bool starts_locals(const char *at) {
    if (strncmp(at, " where ", strlen(" where ")) != 0)
        return false;
    at = after_blanks(at + strlen(" where "));
    while (isalnum((uint8_t)*at) || *at == '_')
        at++;
    return *after_blanks(at) == '=';
}

// Moves past one character or arrow, and records it in the scan.
static const char *advance(NodeScan *scan, const char *at) {
    enum { LONGEST_ARROW = 4 }; // In bytes.
    Slice arrow = find_arrow((Slice){at, strnlen(at, LONGEST_ARROW)});
    if (!scan->after_arrow && arrow.bytes == at) {
        // An arrow does not start a bare successor if it follows a string, as in 'F' => "FF", or a
        // function's parameters. It then counts as an '=' does.
        Slice head = slice_between(scan->start, at);
        const char *open = slice_find(head, " (");
        bool is_function =
            *at == '=' && open && islower((uint8_t)open[2]) && !slice_has_any(head, "<>=");
        *scan = (NodeScan){.start = scan->start,
                           .is_statement = scan->is_statement,
                           .after_arrow = head.length && !is_function,
                           .after_sign = true};
        return slice_end(arrow);
    }
    if (is_one_of(*at, ":=") && !scan->after_arrow && !scan->nesting) {
        scan->after_sign = true;
        scan->has_value = false;
        return at + 1;
    }
    scan->has_value |= scan->after_sign && !isblank((uint8_t)*at);
    scan->is_statement |= scan->after_arrow && starts_locals(at);
    if (is_one_of(*at, "[{("))
        scan->nesting++;
    else if (is_one_of(*at, "]})") && scan->nesting)
        scan->nesting--;
    return at + 1;
}

// Returns whether one of koch's keywords starts here, used as koch uses it. JavaScript has
// `let` too, so that counts only before plain arithmetic.
static bool starts_statement(const char *start) {
    Slice word = {start, strspn(start, "abcdefghijklmnopqrstuvwxyz")};
    if (*slice_end(word) != ' ' || is_one_of(*after_blanks(slice_end(word)), ":=<"))
        return false;
    Slice line = {start, strcspn(start, ";\n")};
    bool is_javascript =
        slice_is(word, "let") && (slice_has_any(line, "\"'[{") || slice_find(line, "new "));
    return keyword_find(word, &(Keyword){0}) && !is_javascript;
}

static NodeScan begin_scan(const char *start, bool in_brackets) {
    PasteNode labelled = split_label(slice_between(start, line_end(start)));
    NodeScan scan = {.start = start, .is_axiom = labelled.label == ROLE_AXIOM};
    // A setting has a short value, which another node may follow on the same line.
    bool is_setting =
        scan.is_axiom || role_takes_number(labelled.label) || labelled.label == ROLE_ODDS;
    if (is_setting && labelled.value.length)
        scan.setting = labelled.value.bytes;
    bool is_label = is_setting || labelled.label == ROLE_RULE || labelled.label == ROLE_ALPHABET;
    scan.is_statement = !is_label && !in_brackets && starts_statement(start);
    return scan;
}

const char *find_boundary(const char *start, Surroundings around, PasteNodeKind *kind) {
    NodeScan scan = begin_scan(start, around.in_brackets);
    const char *at = start;
    *kind = NODE_BARE;
    for (; !ends_node(&scan, at, around.in_brackets); at = advance(&scan, at)) {
        if (!around.in_string && opens_string(&scan, at))
            *kind = NODE_STRING;
        else if (around.may_nest && opens_group(&scan, at))
            *kind = NODE_GROUP;
        if (*kind != NODE_BARE)
            break;
    }
    return at;
}
