// Finds the parts of a system that have no label that koch knows, by what they look like.
//
// A symbol followed by a word is a rule. It makes no difference what stands between them, so one
// test reads all of these:
//
//     F: F+F        rules.put('F', "F+F")        {from: "F", to: "F+F"}        case 'F': s += "F+F"
//
// A letter counts as a symbol only if some word in the text has it. That is how {a: "F", b: "FF"}
// is told from two rules for a and b. The word that is left over is the axiom.
#include "import/paste/parts.h"

#include <ctype.h>
#include <string.h>

// At most this many nodes of code, such as ".to_string()", stand between a symbol and its word.
enum { MOST_NODES_BETWEEN = 4 };

// The names in a module's arguments are not symbols, so they are left out.
static void collect_words(Paste *paste) {
    EACH_NODE (node, paste) {
        bool is_word = node_has_word(node) || (!node->role && node_is_word(paste, node));
        size_t depth = 0;
        for (size_t i = 0; is_word && i < node->value.length; i++) {
            if (depth == 0)
                PUSH(paste->job, paste->words, node->value.bytes[i]);
            depth = depth_after(depth, node->value.bytes[i]);
        }
        PUSH(paste->job, paste->words, '\n');
    }
    PUSH(paste->job, paste->words, '\0');
}

static bool is_head(const Paste *paste, Slice text) {
    if (!is_rule_head(text))
        return false;
    Slice symbol = predecessor_of(text);
    return strstr(paste->words.items, string_printf(paste->job, "%.*s", QUOTE(symbol))) != NULL;
}

// Returns the head that a key is or names, as "F", "rules.F", "Rule F", "newF" and "F_rule" do.
static Slice head_in_key(const Paste *paste, Slice key) {
    if (key.length == 0 || is_head(paste, key))
        return key;
    const char *last = slice_end(key) - 1;
    Slice first = {key.bytes, 1};
    bool last_stands_out = false;
    if (key.length > 1 && isalpha((uint8_t)*last))
        last_stands_out =
            !isalpha((uint8_t)last[-1]) || (islower((uint8_t)last[-1]) && isupper((uint8_t)*last));
    if (last_stands_out && is_head(paste, (Slice){last, 1}))
        return (Slice){last, 1};
    bool names_rule = is_among(trimmed_from(key, key.bytes + 1), "rule _rule");
    return names_rule && is_head(paste, first) ? first : (Slice){0};
}

// Returns the value just before the node, if it is a symbol that is not yet a part of anything. It
// may also be the key of a function that returns the node.
static PasteNode *symbol_before(const Paste *paste, const PasteNode *node) {
    PasteNode *before = node->previous;
    for (size_t i = 0; before && i < MOST_NODES_BETWEEN; i++, before = before->previous) {
        Slice value = before->value;
        if (before->role && before->role != ROLE_ABSORBED)
            return NULL;
        bool is_key = before->role && before->next->key.bytes == value.bytes &&
                      before->next->kind == NODE_GROUP;
        if (is_key && slice_is(node->key, "return") && is_head(paste, value))
            return before;
        bool is_word =
            before->kind == NODE_STRING || (node_is_word(paste, before) && !is_amount(value));
        if (before->role || !is_word || slice_is(value, "*"))
            continue;
        if (!is_head(paste, value) || head_in_key(paste, before->key).length)
            return NULL;
        // The value is itself among the words, so a long name must be there a second time.
        const char *name = string_printf(paste->job, "%.*s", QUOTE(value));
        const char *first = strstr(paste->words.items, name);
        bool is_unused_name =
            value.length > 1 && is_symbol(value) && first && !strstr(first + 1, name);
        return is_unused_name ? NULL : before;
    }
    return NULL;
}

// Returns the head of a list of alternatives, as in "F": ["FF", "F+F"] or add('F', ["FF", "F+F"]).
static Slice head_of_list(const Paste *paste, const PasteNode *node) {
    for (PasteNode *list = node->parent; list; list = list->parent) {
        PasteNode *symbol = list->kind == NODE_GROUP ? symbol_before(paste, list) : NULL;
        if (!list->head.length)
            list->head = head_in_key(paste, list->key);
        if (!list->head.length && symbol && symbol->label == ROLE_RULE) {
            symbol->role = ROLE_ABSORBED;
            list->head = symbol->value;
        }
        if (list->head.length)
            return list->head;
    }
    return (Slice){0};
}

static void make_pair(Paste *paste, PasteNode *node, Slice head) {
    node->is_pair = true;
    paste_make_rule(paste, node, head);
}

static bool could_be_successor(const Paste *paste, const PasteNode *node) {
    if (node->role || node->kind == NODE_GROUP || (node->label && node->label != ROLE_RULE))
        return false;
    bool is_let = node->kind == NODE_BARE && starts_with_text(node->whole, "let ");
    bool is_wildcard = node->kind == NODE_STRING && slice_is(node->value, "*");
    if (is_let || is_wildcard)
        return false;
    if (node->value.length == 0) // "X =" erases X, but "X:" has its value on the next line.
        return node->kind == NODE_STRING || slice_end(node->whole)[-1] == '=';
    // A number is a word only if its digits are symbols, as in "A = 10".
    if (is_amount(node->value) && node->kind == NODE_BARE) {
        bool is_all_digits = strspn(node->value.bytes, "0123456789") >= node->value.length;
        bool key_is_symbol = node->key.length == 1 && !islower((uint8_t)*node->key.bytes);
        return is_all_digits && key_is_symbol && !strchr(paste->words.items, '(');
    }
    // In a program, a word is in quotes, and a name such as SIZE is not one.
    bool stands_alone = node->key.length || node->starts_line;
    if (paste->is_code && !node->in_string && !(stands_alone && slice_has_any(node->value, "+-[")))
        return false;
    bool lists_brackets = is_among(node->value, "[] {}") ||
                          (slice_find(node->value, "[]") && node_may_be_alphabet(node));
    return node_is_word(paste, node) && !describes_turtle(node->value) && !lists_brackets;
}

// Reads a rule that has no arrow, and whose head is more than one letter. Examples are
// "A(t) : t > 1 = F" and "Stem = F[+Stem]".
static void find_rule_with_sign(Paste *paste, PasteNode *node) {
    Slice head, successor;
    bool is_free = !node->role && !node->label && node->kind == NODE_BARE && !paste->is_code;
    if (!is_free || !split_rule(node->whole, &head, &successor) || !is_head(paste, head))
        return;
    bool is_word = !describes_turtle(successor) && !is_amount(successor);
    if (is_word &&
        (slice_has_any(head, "(<>") || (head.length > 1 && slice_has_any(successor, "[+")))) {
        node->value = successor;
        make_pair(paste, node, head);
    }
}

static void find_keyed_pairs(Paste *paste) {
    EACH_NODE (node, paste) {
        Slice head = head_in_key(paste, node->key);
        bool has_long_names =
            head.length > 2 && is_symbol(head) && node->kind == NODE_STRING && !node->role;
        if (has_long_names || (head.length && could_be_successor(paste, node)))
            make_pair(paste, node, head);
        else
            find_rule_with_sign(paste, node);
        job_poll(paste->job);
    }
}

// Two single symbols in a row are often no rule, as in c == 'A' || c == 'B'. They are one if they
// are under a label for rules, or are written in the same way as a rule that is already known.
static bool is_like_a_rule(const Paste *paste, const PasteNode *node) {
    if (node->value.length > 1 || (node->label == ROLE_RULE && !slice_has_any(node->key, " ")))
        return true;
    EACH_NODE (rule, paste) {
        bool same_call =
            rule->parent == node->parent ||
            (rule->parent && node->parent && slice_equals(rule->parent->key, node->parent->key));
        bool has_own_group = rule->parent != node->parent;
        if (rule->is_pair && same_call && (has_own_group || slice_equals(rule->key, node->key)))
            return true;
    }
    return false;
}

// Two bare lines with no keys are not a rule, since a book's axiom may be followed by its next
// stage.
static bool are_linked(const PasteNode *symbol, const PasteNode *node) {
    // A symbol in another group is the head only if it is alone there, as in rules['F'] = "FF".
    bool is_apart = symbol->parent && !node_is_inside(node, symbol->parent);
    bool ends_list =
        symbol->previous && symbol->previous->kind == NODE_STRING && !symbol->key.length;
    bool starts_list = symbol->next->parent == symbol->parent && symbol->next->kind == NODE_BARE &&
                       !symbol->key.length;
    if (is_apart && (ends_list || starts_list))
        return false;
    bool has_key = node->key.length || symbol->key.length || symbol->label == ROLE_RULE;
    return has_key || node->kind == NODE_STRING || node->in_brackets;
}

// This works backwards, so that the first "F" in LSystem("F", "F", "F+F") is left for the axiom.
// It is run first for pairs that are in one group, since those are the surest.
static void find_adjacent_pairs(Paste *paste, bool in_one_group) {
    for (PasteNode *node = paste->last; node; node = node->previous) {
        job_poll(paste->job);
        if (!could_be_successor(paste, node) || !is_like_a_rule(paste, node))
            continue;
        PasteNode *symbol = symbol_before(paste, node);
        if (symbol && (symbol->parent == node->parent || !in_one_group) &&
            are_linked(symbol, node)) {
            symbol->role = ROLE_ABSORBED;
            // If the word is in a list, any other words there are alternatives for the same symbol.
            if (node->parent && node->parent->previous == symbol && !node->key.length)
                node->parent->head = symbol->value;
            make_pair(paste, node, symbol->value);
        } else if (!in_one_group && node->value.length && head_of_list(paste, node).length) {
            make_pair(paste, node, head_of_list(paste, node));
        }
    }
}

// In addRule("F", "F[+F]", "F[-F]"), the words after the first are alternatives.
static void find_further_successors(Paste *paste) {
    EACH_NODE (node, paste) {
        const PasteNode *rule = node->previous;
        bool follows_rule =
            rule && rule->is_pair && rule->parent == node->parent && node->label == ROLE_RULE;
        bool is_word = node->kind == NODE_STRING && !node->key.length && node->value.length > 1;
        if (follows_rule && is_word && could_be_successor(paste, node))
            make_pair(paste, node, rule->head);
    }
}

// Under a label for rules, a blank may be all that follows the symbol, as in "Rule: X F[+X]". A
// program with only one rule often leaves it unsaid that the rule is for F.
static void find_rules_without_signs(Paste *paste) {
    EACH_NODE (node, paste) {
        Slice word = node->value;
        if (node->label != ROLE_RULE || !slice_has_any(word, "+-") ||
            !could_be_successor(paste, node))
            continue;
        Slice rest = trimmed_from(word, word.bytes + 1);
        if (rest.bytes > word.bytes + 1 && rest.length > 2 && !slice_has_any(rest, " ")) {
            node->value = rest;
            make_pair(paste, node, (Slice){word.bytes, 1});
        } else if (slice_find(word, "F") && !paste_find(paste, ROLE_RULE)) {
            make_pair(paste, node, (Slice){slice_find(word, "F"), 1});
            paste_assume(paste, "the rule is taken to be for F");
        }
    }
}

// Returns whether the word has a symbol that some rule rewrites, and no letter that the rules lack.
static bool is_over_the_alphabet(const Paste *paste, Slice word) {
    bool is_rewritten = false;
    Text known = {0};
    text_add(paste->job, &known, slice_of("FGf0123456789"));
    EACH_NODE (rule, paste) {
        if (rule->role != ROLE_RULE)
            continue;
        is_rewritten |= slice_find(word, string_printf(paste->job, "%.*s",
                                                       QUOTE(predecessor_of(rule->head)))) != NULL;
        text_add(paste->job, &known, rule->head);
        text_add(paste->job, &known, rule->value);
    }
    for (size_t i = 0; i < word.length; i++)
        if ((isalpha((uint8_t)word.bytes[i]) || (uint8_t)word.bytes[i] >= ASCII) &&
            !strchr(known.items, word.bytes[i]))
            return false;
    return is_rewritten;
}

// Returns whether the text goes on to say what the node's symbol does, or compares it with another.
static bool is_in_legend(const PasteNode *node) {
    const char *after = after_blanks(slice_end(node->whole));
    return is_among(node->key, "*case *when *if*") || slice_find(node->whole, "==") ||
           isalpha((uint8_t)*after);
}

// Finds the word in a sentence such as "Start with X, and apply the rules."
static Slice axiom_in_sentence(const Paste *paste, Slice text) {
    enum { MOST_WORDS_BETWEEN = 4 };
    size_t since_label = MOST_WORDS_BETWEEN;
    while (text.length) {
        Slice word = {text.bytes, MIN(text.length, strcspn(text.bytes, " \t"))};
        text = trimmed_from(text, slice_end(word));
        word = without_remark(word);
        if (since_label++ < MOST_WORDS_BETWEEN && is_turtle_word(word) &&
            is_over_the_alphabet(paste, word))
            return word;
        if (is_among(word, "start* begin* axiom* initial*"))
            since_label = 0;
    }
    return (Slice){0};
}

// Every word that could be the axiom is marked as one, and settings.c chooses among them. Words
// that follow the rules count only if none precedes them, since they are often the first stages.
static void find_axiom(Paste *paste) {
    bool has_rules = false;
    bool is_found = false;
    EACH_NODE (node, paste) {
        has_rules |= node->role == ROLE_RULE;
        bool has_other_label = node->label && node->label != ROLE_RULE &&
                               node->label != ROLE_AXIOM && node->key.length;
        has_other_label |= node->label == ROLE_ALPHABET || node->label == ROLE_NAME;
        if (node->role || has_other_label || (is_found && has_rules))
            continue;
        Slice word = without_remark(node->value);
        if (!node_is_word(paste, node) || is_in_legend(node) || !is_over_the_alphabet(paste, word))
            word = is_prose(node->whole) ? axiom_in_sentence(paste, node->whole) : (Slice){0};
        if (word.length && !(node->kind == NODE_BARE && is_amount(word) && node->key.length)) {
            node->is_guess = word.bytes != node->value.bytes;
            node->value = word;
            node->role = ROLE_AXIOM;
            bool is_in_list =
                node->parent && slice_has_any(node->parent->value, "[{") && !node->key.length;
            node->is_weak = is_in_list || node_may_be_alphabet(node);
            is_found = true;
        }
    }
}

// A line of a program may look like a rule, as "Int -> Float" does. A rule whose symbol is in no
// other word can have no effect, so it is dropped. So is a second axiom that no rule changes.
static void drop_what_cannot_apply(Paste *paste) {
    bool has_good_axiom = false;
    EACH_NODE (node, paste) {
        if (node->role != ROLE_RULE)
            continue;
        Slice symbol = predecessor_of(node->head);
        node->role = ROLE_NONE;
        if (is_turtle_word(symbol)) // A head such as "AB" may come about by rewriting.
            symbol.length = MIN(1, symbol.length);
        if (paste_words_contain(paste, symbol))
            node->role = ROLE_RULE;
    }
    EACH_NODE (node, paste)
        has_good_axiom |= node->role == ROLE_AXIOM && is_over_the_alphabet(paste, node->value);
    EACH_NODE (node, paste)
        if (has_good_axiom && paste->is_code && node->role == ROLE_AXIOM &&
            !is_over_the_alphabet(paste, node->value))
            node->role = ROLE_NONE;
}

void paste_find_shapes(Paste *paste) {
    collect_words(paste);
    find_keyed_pairs(paste);
    // Each search is made twice, since a rule that it finds may show that others are rules too.
    for (int round = 0; round < 2; round++)
        find_adjacent_pairs(paste, true);
    for (int round = 0; round < 2; round++)
        find_adjacent_pairs(paste, false);
    find_further_successors(paste);
    find_rules_without_signs(paste);
    paste_resolve_odds(paste);
    if (!paste_find(paste, ROLE_AXIOM))
        find_axiom(paste);
    if (paste->is_foreign && paste_find(paste, ROLE_AXIOM))
        drop_what_cannot_apply(paste);
}
