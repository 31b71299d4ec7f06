// Makes the decisions that need all the values: which named numbers are used, which of several
// values is the angle, and which of the text that is left could change the figure.
#include "import/paste/parts.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

// A number with no label is taken for an order or an angle only within these limits.
enum { LEAST_ORDER = 2, MOST_ORDER = 14, LARGEST_USUAL_ANGLE = 120, MOST_ANGLE = 179 };

static bool is_named_number(const PasteNode *node) {
    Slice name = node->key;
    bool is_name = name.length && !isdigit((uint8_t)*name.bytes) && !slice_has_any(name, " <>(+-.");
    bool is_free = !node->role || role_takes_number(node->role);
    return is_name && is_free && node->kind == NODE_BARE &&
           match_amount(node->value.bytes, slice_end(node->value));
}

// A named number becomes a `let` if the system uses it. If its name is also a setting's label, it
// gives that setting too, unless it was declared with `let` or #define.
static void resolve_named_number(Paste *paste, PasteNode *node, bool is_declared) {
    Role role = node->role == ROLE_LET ? ROLE_NONE : node->role;
    Slice name = node->key;
    node->role = ROLE_NONE; // This keeps the node from counting as a use of its own name.
    // Where no module has arguments, a single letter is a symbol and not a use of the number.
    bool is_used = paste_uses_name(paste, name) && (name.length > 1 || paste_uses_any(paste, "("));
    is_used &= is_declared || !is_among(name, "order angle"); // An expression has these already.
    Role label = slice_is(name, "a") ? ROLE_ANGLE : label_of(name, &node->is_weak);
    bool is_setting = (label == ROLE_ANGLE || label == ROLE_ORDER) && is_amount(node->value);
    if (is_used && role && !is_declared)
        paste_add(paste, (PasteNode){.whole = node->whole, .value = node->value, .role = role});
    if (!role && is_setting && !paste_find(paste, label))
        role = label;
    node->role = is_used || (is_declared && !role) ? ROLE_LET : role;
}

// This works backwards, since a later name may be defined by an earlier one.
static void find_lets(Paste *paste) {
    for (PasteNode *node = paste->last; node; node = node->previous) {
        // A name may be a string, as in constants.put("R", 1.456).
        PasteNode *name = node->previous;
        bool follows_name = name && !name->role && name->kind == NODE_STRING && !node->key.length;
        if (follows_name && is_amount(node->value) && paste_uses_any(paste, "(") &&
            paste_uses_name(paste, name->value))
            node->key = name->value;
        bool is_let = !paste->is_code && starts_with_text(node->whole, "let ") && node->key.length;
        bool is_taken = node->role == ROLE_STATEMENT || node_has_word(node);
        bool is_declared = node->role == ROLE_LET || (is_let && !is_taken);
        if (is_declared || is_named_number(node))
            resolve_named_number(paste, node, is_declared);
    }
}

// Returns whether the node is an argument beside the axiom or the rules, as in LSystem("F", r, 60).
static bool is_beside_system(const Paste *paste, const PasteNode *node) {
    EACH_NODE (other, paste) {
        bool names_system = other->label == ROLE_AXIOM || other->label == ROLE_RULE;
        if (node_is_inside(other, node->parent) && (names_system || node_has_word(other)))
            return true;
    }
    return false;
}

static bool is_free_number(const PasteNode *node) {
    bool is_free = !node->role && (!node->label || node->label == ROLE_RULE);
    return is_free && node->kind == NODE_BARE && is_amount(node->value);
}

// A plain number may be the angle if it has the right size, and is an argument of some call or has
// a key in some other language.
static void guess_angle(Paste *paste) {
    EACH_NODE (node, paste) {
        if (!is_free_number(node))
            continue;
        double value = amount_value(node->value);
        bool is_foreign_word =
            is_among(node->key, "d t") ||
            (node->key.length > 2 && !is_among(node->key, "*x *y *max* *min* *count*"));
        bool suits =
            value > MOST_ORDER && value <= MOST_ANGLE && (!node->key.length || is_foreign_word);
        bool is_beside = suits && is_beside_system(paste, node);
        bool is_argument = suits && !node->key.length && node->in_brackets && !node->parent->label;
        bool is_usual = value <= LARGEST_USUAL_ANGLE;
        if (is_beside || (is_argument && is_usual)) {
            node->role = ROLE_ANGLE;
            node->is_weak = !(is_beside && is_usual);
            node->is_guess = true;
        }
    }
}

static void guess_order(Paste *paste) {
    EACH_NODE (node, paste) {
        if (!is_free_number(node) || node->key.length || !node->in_brackets)
            continue;
        double value = amount_value(node->value);
        bool suits =
            value >= LEAST_ORDER && value <= MOST_ORDER && !slice_has_any(node->value, "./");
        if (suits && is_beside_system(paste, node)) {
            node->role = ROLE_ORDER;
            node->is_guess = true;
        }
    }
}

static bool same_value(const PasteNode *a, const PasteNode *b) {
    if (!node_has_word(a))
        return fabs(amount_value(a->value) - amount_value(b->value)) < 1e-9;
    return slice_equals(a->value, b->value) && slice_equals(a->head, b->head) && !a->odds.length;
}

// Drops the values of a setting that repeat an earlier one, or whose label is weaker than
// another's. Returns how many are left.
static size_t narrow_down(Paste *paste, Role role) {
    bool any_is_strong = false;
    EACH_NODE (node, paste) {
        // In a program, a zero is usually only a variable's first value, and not a setting.
        bool is_zero = node->role == role && !node_has_word(node) && amount_value(node->value) == 0;
        if (is_zero && paste->is_code)
            node->role = ROLE_NONE;
        any_is_strong |= node->role == role && !node->is_weak;
    }
    size_t count = 0;
    EACH_NODE (node, paste) {
        for (const PasteNode *earlier = paste->first; node->role == role && earlier != node;
             earlier = earlier->next)
            if (earlier->role == role && same_value(earlier, node))
                node->role = ROLE_ABSORBED;
        if (node->role == role && node->is_weak && any_is_strong && role != ROLE_RULE)
            node->role = ROLE_NONE;
        count += node->role == role;
        job_poll(paste->job);
    }
    return count;
}

// Of a list of orders, the last is drawn. Several orders that are not in a list are all left out.
static void choose_order(Paste *paste) {
    EACH_NODE (node, paste) {
        bool is_in_list =
            !node->key.length && node->parent && starts_with_text(node->parent->value, "[");
        bool is_last = !node->next || node->next->parent != node->parent;
        if (node->role == ROLE_ORDER && node->label && is_in_list && !is_last)
            node->role = ROLE_NONE;
    }
    if (narrow_down(paste, ROLE_ORDER) > 1 && paste->is_foreign)
        EACH_NODE (node, paste)
            if (node->role == ROLE_ORDER)
                node->role = ROLE_NONE;
}

static bool looks_like_part_of_rule(Slice text) {
    static const char *const signs[] = {"F+", "F[", "F-", "F + F"};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (slice_find(text, signs[i]))
            return true;
    return false;
}

// A word that is left over in a program may be one branch of a rule, or a rule's context.
static bool string_could_matter(const Paste *paste, const PasteNode *node) {
    Slice value = node->value;
    if (is_among(node->key, "*left* *right* *cond* *ctx* *context*"))
        return value.length && !slice_is(value, "*") && is_turtle_word(value);
    bool is_turtle_path =
        node_is_word(paste, node) && slice_has_any(value, "+-[") && slice_has_any(value, "FGXAf");
    EACH_NODE (other, paste)
        if (node_has_word(other) && slice_equals(other->value, value))
            return false;
    return is_turtle_path && !node_may_be_alphabet(node);
}

// In a script with a few stray lines, a line such as "angel 60" or "lean 40" is a slip. Only a
// sentence, a heading, a line of a legend or another program's setting is safe to skip.
static bool is_slip(const Paste *paste, const PasteNode *node) {
    Slice text = node->whole;
    Slice word = leading_letters(text);
    bool is_keyword = keyword_find(word, &(Keyword){0});
    bool is_misspelt =
        !node->label && !is_keyword && word.length > 3 && keyword_suggest(word).best.length;
    if (paste->is_foreign || is_misspelt)
        return is_misspelt && slice_has_any(text, "0123456789");
    if (!node->starts_line && node->previous && node->previous->kind == NODE_STRING)
        return false; // This is the rest of a sentence that quotes something.
    bool has_english = !is_turtle_word(text) || !is_turtle_word(word);
    bool is_heading =
        *text.bytes == '#' || text.length == 1 || (isupper((uint8_t)*text.bytes) && has_english);
    bool is_legend = word.length < 2 && describes_turtle(trimmed_from(text, text.bytes + 1));
    bool is_setting = (node->key.length && !is_keyword) || slice_find(text, "°");
    return !is_heading && !is_legend && !is_setting;
}

// Returns whether skipping the node might silently draw the wrong figure.
static bool could_matter(const Paste *paste, const PasteNode *node) {
    Slice text = node->whole;
    if (node->kind == NODE_GROUP || node->label == ROLE_ALPHABET || node->label == ROLE_OTHER)
        return false;
    // A program may only pass its angle on, as in "angle = self.angle".
    bool may_be_number = !paste->is_foreign || slice_has_any(node->value, "123456789");
    bool is_the_angle =
        node->label == ROLE_ANGLE && !is_prose(text) && !paste_find(paste, ROLE_ANGLE);
    if (is_the_angle)
        return node->value.length && may_be_number && !is_amount(node->value);
    // The legend is only searched for symbols of one byte.
    bool is_wide_symbol = is_symbol(node->key) && (uint8_t)*node->key.bytes >= ASCII;
    if (is_wide_symbol && describes_turtle(node->value) && paste_words_contain(paste, node->key))
        return true;
    if (node->kind == NODE_STRING)
        return string_could_matter(paste, node);
    if (!node->value.length)
        return false;
    if (paste->is_code && !node->in_string) // The line may hide a string that was not split out.
        return slice_has_any(text, "\"") && looks_like_part_of_rule(text);
    if (has_arrow(text)) // The rules have been read, so this is a legend or a sentence.
        return !split_rule(text, &(Slice){0}, &(Slice){0}) && looks_like_part_of_rule(text);
    // A caption, or a sentence after the rules, usually shows a stage.
    bool is_caption = node->key.length > 1 && node->label != ROLE_RULE;
    bool is_remark = paste->is_foreign && !node_is_word(paste, node);
    if (looks_like_part_of_rule(text))
        return !paste_find(paste, ROLE_RULE) || (!is_caption && !is_remark);
    return !is_prose(text) && !paste->tool && !node->in_brackets && is_slip(paste, node);
}

void paste_choose_settings(Paste *paste) {
    find_lets(paste);
    if (paste_find(paste, ROLE_FACTOR) && !paste->tool && paste_uses_any(paste, "<>"))
        paste->tool = TOOL_BOURKE;
    narrow_down(paste, ROLE_ANGLE);
    paste_read_legend(paste);
    if (paste_needs_angle(paste) && !paste_find(paste, ROLE_ANGLE))
        guess_angle(paste);
    if (!paste_find(paste, ROLE_ORDER))
        guess_order(paste);
    choose_order(paste);
    static const Role others[] = {ROLE_AXIOM, ROLE_RULE, ROLE_ANGLE, ROLE_HEADING};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        narrow_down(paste, others[i]);
    EACH_NODE (node, paste) {
        if (node->role == ROLE_FACTOR && !paste->tool)
            node->role = ROLE_NONE;
        if (!node->role && could_matter(paste, node))
            node->role = ROLE_UNREAD;
    }
}
