// Adds to a paste's nodes, and searches them.
#include "import/paste/parts.h"

#include "base/colour.h"
#include "syntax/source.h"

#include <ctype.h>
#include <string.h>

PasteNode *paste_add(Paste *paste, PasteNode node) {
    PasteNode *added = NEW(paste->job, PasteNode, 1);
    *added = node;
    added->head = (Slice){node.whole.bytes, 0};
    if (!node.key.bytes)
        added->key = added->head;
    added->previous = paste->last;
    if (paste->last)
        paste->last->next = added;
    else
        paste->first = added;
    paste->last = added;
    return added;
}

void paste_cut_remark(Paste *paste, PasteNode *node) {
    Slice word = without_remark(node->value);
    Slice remark = trimmed_from(node->value, slice_end(word));
    node->value = word;
    if (remark.length <= strlen("."))
        return;
    if (word.length == 0)
        paste_assume(paste, "'%.*s' is taken for an empty word", QUOTE(remark));
    if (slice_end(remark) == slice_end(node->whole))
        node->whole = slice_between(node->whole.bytes, remark.bytes);
    paste_add(paste, (PasteNode){.whole = remark, .value = remark, .label = ROLE_OTHER});
}

PasteNode *paste_find(const Paste *paste, Role role) {
    job_poll(paste->job);
    EACH_NODE (node, paste)
        if (node->role == role)
            return node;
    return NULL;
}

void paste_blank(Paste *paste, const char *start, const char *end) {
    memset(paste->text + (start - paste->text), ' ', (size_t)(end - start));
}

void paste_assume(Paste *paste, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_add(paste->job, &paste->assumed, slice_of("; "));
    text_vprintf(paste->job, &paste->assumed, format, arguments);
    va_end(arguments);
}

bool parses(const Paste *paste, Slice text) {
    return script_parse_quietly(paste->job, source_decode(paste->job, "", text), &(Script){0}) == 0;
}

const char *role_keyword(Role role) {
    static const char *const keywords[ROLE_ABSORBED + 1] = {[ROLE_AXIOM] = "axiom",
                                                            [ROLE_ANGLE] = "angle",
                                                            [ROLE_ORDER] = "order",
                                                            [ROLE_HEADING] = "heading"};
    return keywords[role];
}

bool node_is_contested(const Paste *paste, const PasteNode *node) {
    if (!role_keyword(node->role))
        return false;
    EACH_NODE (other, paste)
        if (other != node && other->role == node->role)
            return true;
    return false;
}

bool node_is_inside(const PasteNode *node, const PasteNode *ancestor) {
    while (node && node->parent != ancestor)
        node = node->parent;
    return node != NULL;
}

bool node_is_word(const Paste *paste, const PasteNode *node) {
    enum { SHORTEST_NAME = 4 };
    Slice value = node->in_string ? node->value : without_remark(node->value);
    if (node->kind == NODE_GROUP || !is_turtle_word(value) || slice_has_any(value, "=`\1"))
        return false;
    if (starts_with_text(value, "#") && colour_parse(value, &(Colour){0}))
        return false;
    size_t depth = 0;
    for (size_t i = 0; i < value.length; i++) {
        depth = depth_after(depth, value.bytes[i]);
        // A name may be joined to other text, as in "stroke-width" and "images/tree.png".
        Slice name = take_token(&(Slice){value.bytes + i, value.length - i});
        if (depth == 0 && name.length >= SHORTEST_NAME && !is_turtle_word(name))
            return false;
        // In a program, a small letter outside quotes is a variable.
        bool is_variable = paste->is_code && !node->in_string && islower((uint8_t)value.bytes[i]);
        bool is_product = value.bytes[i] == '*' && value.length > 1 && !node->in_string;
        if (depth == 0 && (value.bytes[i] == ',' || is_variable || is_product))
            return false;
    }
    return true;
}

bool node_may_be_alphabet(const PasteNode *node) {
    Slice word = node->value;
    for (size_t i = 0; i < word.length; i++)
        if (word.bytes[i] != ' ' && memchr(word.bytes, word.bytes[i], i))
            return false;
    return slice_has_any(word, " ") || slice_find(word, "+-");
}

static bool is_in_name(char c) {
    return isalnum((uint8_t)c) || c == '_';
}

static bool contains(Slice text, Slice part, bool as_whole_name) {
    for (size_t i = 0; i + part.length <= text.length; i++) {
        size_t end = i + part.length;
        bool is_joined = (i > 0 && is_in_name(text.bytes[i - 1])) ||
                         (end < text.length && is_in_name(text.bytes[end]));
        if (!(as_whole_name && is_joined) && memcmp(text.bytes + i, part.bytes, part.length) == 0)
            return true;
    }
    return false;
}

bool paste_words_contain(const Paste *paste, Slice text) {
    job_poll(paste->job);
    EACH_NODE (node, paste)
        if (node_has_word(node) && contains(node->value, text, false))
            return true;
    return false;
}

bool paste_uses_any(const Paste *paste, const char *symbols) {
    EACH_NODE (node, paste)
        if (node_has_word(node) && slice_has_any(node->value, symbols))
            return true;
    return false;
}

bool paste_needs_angle(const Paste *paste) {
    EACH_NODE (node, paste) {
        size_t depth = 0;
        for (const char *at = node->value.bytes; node_has_word(node) && at < slice_end(node->value);
             at++) {
            depth = depth_after(depth, *at);
            if (depth == 0 && is_one_of(*at, "+-&^\\/") && at[1] != '(')
                return true;
        }
    }
    return false;
}

bool paste_uses_name(const Paste *paste, Slice name) {
    job_poll(paste->job);
    EACH_NODE (node, paste) {
        if (node->role == ROLE_NONE || node->role == ROLE_ABSORBED || node->role == ROLE_NAME)
            continue;
        // A head that is more than a symbol may use the name in its condition.
        if (contains(node->value, name, true) ||
            (!is_symbol(node->head) && contains(node->head, name, true)))
            return true;
    }
    return false;
}
