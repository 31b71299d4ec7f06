// Reads the values whose role is explicit: koch's own statements, rules that have arrows, values
// with known labels, and the later lines of a wrapped word.
#include "import/paste/parts.h"

#include <ctype.h>
#include <string.h>

static bool has_open_bracket(Slice word) {
    long depth = 0;
    for (size_t i = 0; i < word.length; i++) {
        if (is_one_of(word.bytes[i], "[({"))
            depth++;
        else if (is_one_of(word.bytes[i], "])}"))
            depth--;
    }
    return depth > 0;
}

// Returns whether a line that is not marked as a continuation looks like one.
static bool continues_word(const Paste *paste, const PasteNode *last, const PasteNode *node) {
    Slice text = node->whole;
    if (!node_has_word(last) || node->key.length || slice_has_any(text, ":=") || has_arrow(text))
        return false;
    if (last->value.length == 0)
        return true;
    if (has_open_bracket(last->value) && (is_turtle_word(text) || slice_has_any(text, "[](){}")))
        return true;
    bool has_commands = slice_has_any(text, "[]+");
    if (!node->starts_line || (is_prose(text) && !has_commands))
        return false;
    // What looks like English may be symbols with long names.
    if (!is_turtle_word(text))
        return node->column > last->column &&
               (has_commands || paste_uses_name(paste, leading_letters(text)) ||
                slice_equals(text, last->head));
    // "F F+F" under a rule is another rule that has lost its arrow.
    if ((text.length > 2 && isalnum((uint8_t)*text.bytes) && text.bytes[1] == ' ') ||
        is_amount(text))
        return false;
    return last->role == ROLE_RULE && (node->column > last->column || paste->is_typeset);
}

// Joins the node to the word or statement before it, by blanking out what lies between them.
static bool read_continuation(Paste *paste, PasteNode *last, PasteNode *node) {
    bool is_marked = starts_with_text(node->whole, "...");
    bool is_open = last && last->kind == NODE_BARE && last->in_string == node->in_string;
    if (!is_open || !(is_marked || continues_word(paste, last, node)))
        return false;
    paste_blank(paste, slice_end(last->value), node->whole.bytes + (is_marked ? strlen("...") : 0));
    last->value = slice_trim(slice_between(last->value.bytes, slice_end(node->whole)));
    last->whole = slice_between(last->whole.bytes, slice_end(node->whole));
    // A number at the end of the first line is now in the middle of the word, so it is not odds.
    if (last->value_without_odds.bytes)
        last->possible_odds.length = 0;
    node->role = ROLE_ABSORBED;
    return true;
}

// Returns whether a `let` is more than a number: it defines or calls a function, or uses `stage`.
static bool is_formula(Slice definition) {
    const char *open = slice_find(definition, "(");
    bool has_call = open && open > definition.bytes && isalnum((uint8_t)open[-1]);
    return has_call || slice_find(definition, "stage");
}

// Other notations use some of koch's keywords as labels, so those are read more leniently.
static bool is_own_statement(const Paste *paste, const PasteNode *node) {
    Slice word = leading_letters(node->whole);
    Slice body = trimmed_from(node->whole, slice_end(word));
    bool is_in_program = node->in_brackets || is_one_of(*slice_end(word), "(_.");
    Keyword keyword;
    if (!keyword_find(word, &keyword) || is_in_program || !body.length || starts_with_arrow(body))
        return false;
    if (paste->is_code && !node->in_string &&
        (keyword == KEYWORD_LET || !parses(paste, node->whole)))
        return false;
    if (isupper((uint8_t)*word.bytes) && keyword != KEYWORD_GENERATOR &&
        !parses(paste, node->whole))
        return false;
    if (keyword == KEYWORD_LET)
        return is_formula(body);
    if (keyword == KEYWORD_TITLE)
        return *body.bytes == '"';
    if (keyword == KEYWORD_SEED)
        return is_number(node->value);
    if (keyword == KEYWORD_GENERATOR || keyword == KEYWORD_IGNORE)
        return true;
    // A line such as "width = 800" may be another program's setting.
    bool is_sentence = isupper((uint8_t)*word.bytes) && is_prose(node->whole);
    Role label = label_of(word, &(bool){0});
    bool is_label = (label && label != ROLE_OTHER) || node->label == ROLE_HEADING;
    return !is_label && !is_sentence && !is_one_of(*body.bytes, ":=");
}

// A #define is a named number. Other known directives, and koch's own statements, are copied
// unchanged.
static bool read_statement(const Paste *paste, PasteNode *node) {
    Slice text = node->whole;
    bool is_directive = *text.bytes == '#';
    Slice word = leading_letters(trimmed_from(text, text.bytes + is_directive));
    if (slice_is(word, "define") && (is_directive || node->in_string)) {
        Slice body = trimmed_from(text, slice_end(word));
        node->key = (Slice){body.bytes, MIN(body.length, strcspn(body.bytes, " \t="))};
        node->value = trimmed_from(body, slice_end(node->key));
        node->role =
            is_prose(text) && !slice_has_any(text, "0123456789(*/+") ? ROLE_NONE : ROLE_LET;
        return true;
    }
    bool is_known = is_among(word, "ignore consider include") && slice_has_any(text, ":\"");
    if (is_directive ? !is_known : !is_own_statement(paste, node))
        return false;
    node->value = text;
    node->role = ROLE_STATEMENT;
    return true;
}

// Text after a number is a remark, unless it is more arithmetic or a unit such as "of a turn".
static bool read_amount(PasteNode *node) {
    Slice value = node->value;
    if (starts_with_arrow(value) && !node->is_weak)
        value = trimmed_from(value, slice_end(find_arrow(value)));
    const char *end = match_amount(value.bytes, slice_end(value));
    // In "push, turn 30° to the left", the number is a part of a legend.
    bool in_sentence = node->is_weak && !node->starts_line && !node->in_brackets &&
                       !slice_has_any(node->whole, ":=");
    if (!end || in_sentence)
        return false;
    Slice rest = trimmed_from(value, end);
    bool is_arithmetic = rest.length && is_one_of(*rest.bytes, "+-*/^:0123456789") &&
                         !starts_with_text(rest, "--") && !is_among(rest, "*rad* *deg*");
    // A letter straight after the number is a slip, as in "6O", unless it gives the number's type.
    bool is_garbled = rest.length && rest.bytes == end && isalpha((uint8_t)*end) &&
                      !is_among(leading_letters(rest), "f d m u i to*");
    bool has_unit = starts_with_text(rest, "turn") || starts_with_text(rest, "of a");
    if (is_garbled || is_arithmetic || has_unit || has_arrow(rest))
        return false;
    node->value = slice_between(value.bytes, end);
    return true;
}

static bool read_axiom(Paste *paste, PasteNode *node) {
    bool is_verbatim = node->kind == NODE_STRING || paste->declares_symbols;
    Slice word = is_verbatim ? node->value : without_remark(node->value);
    // "start -> F" may be a rule for a symbol of that name, but "START -> F" cannot be.
    if (starts_with_arrow(word) && !(node->is_weak && is_symbol(node->key)))
        word = trimmed_from(word, slice_end(find_arrow(word)));
    if (!word.length || has_arrow(word) || (node->is_weak && is_amount(word)))
        return false;
    // In a program, "sentence = axiom" only passes the word on.
    if (paste->is_code && !node->in_string && !node_is_word(paste, node))
        return false;
    bool may_be_word = is_turtle_word(word) || is_symbol(word) || slice_has_any(word, "[+(");
    if (!is_verbatim && !may_be_word)
        return false;
    if (slice_is_caseless(node->key, "premise"))
        paste->tool = TOOL_HOUDINI;
    node->value = slice_between(word.bytes, slice_end(node->value));
    if (!is_verbatim)
        paste_cut_remark(paste, node);
    // Parentheses cannot start a word, so a pair round the whole of it is punctuation.
    if (*word.bytes == '(' && slice_find(word, ")") == slice_end(word) - 1)
        node->value = slice_between(word.bytes + 1, slice_end(word) - 1);
    return true;
}

// Returns false if a symbol is outside ASCII, so that the note names the list as not wholly read.
static bool read_drawn_symbols(Paste *paste, Slice symbols) {
    bool is_read = true;
    for (const char *at = symbols.bytes; at < slice_end(symbols); at++) {
        if ((uint8_t)*at < ASCII)
            paste->meanings[(uint8_t)*at].draws = true;
        else
            is_read = false;
    }
    return is_read;
}

static bool read_labelled(Paste *paste, PasteNode *node) {
    if (node->label == ROLE_AXIOM)
        return read_axiom(paste, node);
    if (node->label == ROLE_IGNORED)
        return node->kind == NODE_STRING && node->value.length;
    if (node->label == ROLE_NAME)
        return node->value.length && !paste_find(paste, ROLE_NAME) && !has_arrow(node->value);
    if (node->label == ROLE_DRAWN)
        return read_drawn_symbols(paste, node->value);
    return role_takes_number(node->label) && read_amount(node);
}

// Removes labels in any language from before a rule, as in "Pravidla: p1: F -> FF".
static Slice without_labels(Slice text) {
    PasteNode split = split_label(text);
    Slice head, successor;
    bool is_label = split.label == ROLE_RULE ||
                    (split.key.length && !slice_has_any(split.key, "(<>") && !is_amount(split.key));
    if (!is_label || !split_rule(split.value, &head, &successor))
        return text;
    // In "A : t > 1 -> B" and "A : 0.3 -> B", what follows the colon is a condition or odds.
    bool is_condition = is_amount(head) || slice_has_any(head, "*=!<>&|") || !is_rule_head(head);
    bool is_own_rule =
        !has_arrow(split.value) && split.key.length <= 3 && is_turtle_word(split.key);
    if (!split.label && (is_condition || is_own_rule))
        return text;
    return without_labels(split.value);
}

// Returns whether text that splits as a rule does is really an explanation or a piece of code.
static bool only_looks_like_rule(const Paste *paste, Slice text, Slice head, Slice successor) {
    // These explain a rule or a symbol, as "F -> draw forward" does.
    bool is_sentence = slice_find(text, " the ") && slice_find(text, " is ");
    if ((is_sentence && is_prose(without_remark(text))) || describes_turtle(successor))
        return true;
    // This is an action, as in c => setColour("red").
    if (slice_find(successor, "(\"") && leading_letters(successor).length > 3)
        return true;
    bool is_command = head.length == 1 && slice_has_any(head, "+-[]");
    if (is_command && paste->is_code && !is_turtle_word(successor))
        return true;
    bool is_function =
        *head.bytes == '(' && (head.bytes[1] == ')' || isalpha((uint8_t)head.bytes[1]));
    return is_function || (!has_arrow(text) && !is_turtle_word(head));
}

// Reads a rule that has an arrow, or that follows a label such as "Rule 1:".
static void read_rule(Paste *paste, PasteNode *node) {
    Slice text = without_labels(node->whole);
    Slice head, successor;
    bool is_labelled = text.length < node->whole.length || node->in_string;
    if (!has_arrow(text) && !is_labelled)
        return;
    // A whole sentence may stand before a rule, as in "Enter the first rule: F -> FF".
    const char *arrow = find_arrow(text).bytes;
    Slice before = slice_trim((Slice){text.bytes, arrow ? (size_t)(arrow - text.bytes) : 0});
    if (is_prose(before) && before.length > 3 &&
        starts_with_text((Slice){slice_end(before) - 3, 2}, ": "))
        text = trimmed_from(text, slice_end(before) - 1);
    if (!split_rule(text, &head, &successor) || !head.length) {
        // A rule with a head that is not understood must not be skipped as a sentence or as code.
        bool is_in_code = paste->is_code && !node->in_string;
        if (has_arrow(text) && !is_in_code && !is_prose(head))
            node->role = ROLE_UNREAD;
        return;
    }
    if (only_looks_like_rule(paste, text, head, successor))
        return;
    node->value = successor;
    // In "F { 0.3 -> FF }", the head is the key of the group, where shapes.c will find it.
    if (is_number(head) && slice_has_any(head, ".") && node->parent)
        node->odds = head;
    else
        paste_make_rule(paste, node, head);
}

void paste_find_written(Paste *paste) {
    EACH_NODE (node, paste) {
        bool is_word = node->value.length > 1 && slice_has_any(node->value, "+-[ABFXY");
        if (node->kind == NODE_STRING && node_is_word(paste, node) && !is_amount(node->value))
            paste->is_code |= is_word || node->label == ROLE_AXIOM;
    }
    PasteNode *last = NULL;
    EACH_NODE (node, paste) {
        bool is_bare = node->kind == NODE_BARE;
        bool is_remark = node->label == ROLE_OTHER && !node->key.length && !node->parent;
        if (node->role || is_remark || (is_bare && read_continuation(paste, last, node)))
            continue;
        if (node->kind != NODE_GROUP && !(is_bare && read_statement(paste, node))) {
            if (read_labelled(paste, node))
                node->role = node->label;
            else if (is_bare)
                read_rule(paste, node);
        }
        last = node_has_word(node) || node->role == ROLE_STATEMENT ? node : NULL;
        job_poll(paste->job);
    }
}
