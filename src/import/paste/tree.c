// Splits a paste into a tree of values.
//
// A value is a string, a group in brackets, or a run of bare text; boundaries.c says where each one
// ends. Whatever stands between a value and the last separator is its key. For example:
//
//     axiom: F, rules: {F -> F[+F], X -> FX}, setAngle(25)
//     --------  ------- ----------  -------   --------- --
//
// Two of these six nodes are groups, and the square brackets stay in their word.
#include "import/paste/parts.h"

#include <ctype.h>
#include <string.h>

// Deeper brackets are left as text, so that climbing the tree stays cheap.
enum { DEEPEST_TREE = 32 };

typedef struct {
    Paste *paste;
    PasteNodes parents;     // The open groups, and the keys that later lines are indented under.
    size_t brackets;        // The number of those parents that are groups.
    const char *string_end; // Nodes that start before this place are inside an opened string.
    Slices headers;         // The headers of the latest table.
    Slice header;           // The header of the cell that is being split.
} TreeBuilder;

// A string or a name that stands alone may be the key of the value that follows it, as in
// {"angle": 60}, ["angle", 60], or a heading with its value on the next line.
static void take_key_from_previous(PasteNode *node, bool follows_sign) {
    PasteNode *previous = node->previous;
    if (!previous || previous->role)
        return;
    // A key may be alone in brackets, as in rules["F"] = "FF".
    bool is_subscript = follows_sign && previous->parent &&
                        previous->parent == previous->previous &&
                        previous->parent->parent == node->parent;
    if (previous->parent != node->parent && !is_subscript)
        return;
    bool is_string = previous->kind == NODE_STRING;
    Slice key = is_string ? previous->value : previous->key;
    bool is_weak = false;
    Role label = is_among(key, "n") && follows_sign ? ROLE_ORDER : label_of(key, &is_weak);
    bool is_name = is_rule_head(key) || !slice_has_any(key, "+-[");
    bool is_one_label = label && !slice_has_any(key, " ") && key.length > 2;
    bool is_heading = label && previous->kind == NODE_BARE && !previous->value.length;
    bool is_key = is_heading && node->starts_line && *slice_end(previous->whole) != ',';
    if (is_string)
        is_key = follows_sign ? is_name && !previous->key.length : is_one_label;
    if (!is_key)
        return;
    previous->role = ROLE_ABSORBED;
    node->key = key;
    node->label = label;
    node->is_weak = is_weak;
    if (is_string) {
        node->whole = slice_between(previous->whole.bytes, slice_end(node->whole));
        node->column = previous->column;
        node->starts_line = previous->starts_line;
    }
}

// A value with no key of its own has the label of its list, or of the call that it starts.
static void inherit_label(PasteNode *node) {
    const PasteNode *from = node->previous;
    bool goes_on_with_alphabet =
        from && from->label == ROLE_ALPHABET && !node->starts_line && from->parent == node->parent;
    if (!goes_on_with_alphabet)
        from = node->parent;
    // In "symbols = lsystem(...)", the label is for the result of the call.
    if (!from || (from->label == ROLE_ALPHABET && starts_with_text(from->value, "(") &&
                  slice_has_any(from->key, "=")))
        return;
    // A call of rotate() is a turn, and not a heading.
    if (from->label == ROLE_HEADING && from->is_weak)
        return;
    bool is_list = from->label == ROLE_RULE || from->label == ROLE_ALPHABET ||
                   starts_with_text(from->value, "[");
    if (is_list || from == node->previous) {
        node->label = from->label;
        node->is_weak = from->is_weak;
    }
}

// Looks for the key of a value that has none: in its table's header, before it, and above it.
static void find_key(const TreeBuilder *builder, PasteNode *node) {
    Role column =
        is_among(builder->header, "n") ? ROLE_ORDER : label_of(builder->header, &(bool){0});
    if (column && !node->key.length && builder->headers.count) {
        node->key = builder->header;
        node->label = column;
    }
    bool follows_sign = is_one_of(*node->whole.bytes, ":=") || starts_with_arrow(node->whole);
    bool is_anonymous = !node->key.length || is_among(node->key, "value default return");
    if (follows_sign || is_anonymous)
        take_key_from_previous(node, follows_sign && !node->starts_line);
    if (!node->label && is_anonymous && !(follows_sign && node->key.length))
        inherit_label(node);
}

static PasteNode *add_node(TreeBuilder *builder, PasteNode made) {
    Paste *paste = builder->paste;
    const char *line = made.whole.bytes;
    while (line > paste->text && isblank((uint8_t)line[-1]))
        line--;
    made.starts_line = line == paste->text || line[-1] == '\n';
    made.column = builder->header.bytes ? 0 : (size_t)(made.whole.bytes - line);
    made.in_brackets = builder->brackets > 0;
    made.in_string = made.kind == NODE_STRING || made.whole.bytes < builder->string_end;
    while (made.starts_line && builder->parents.count &&
           LAST(builder->parents)->kind != NODE_GROUP &&
           LAST(builder->parents)->column >= made.column)
        builder->parents.count--;
    made.parent = builder->parents.count ? LAST(builder->parents) : NULL;
    PasteNode *node = paste_add(paste, made);
    find_key(builder, node);
    bool heads_block = node->kind == NODE_BARE && node->starts_line && !node->value.length;
    if (node->kind == NODE_GROUP || (heads_block && builder->parents.count < DEEPEST_TREE))
        PUSH(paste->job, builder->parents, node);
    return node;
}

// Makes a string or a group, whose key is the text before it without the final sign.
static PasteNode keyed_node(PasteNodeKind kind, const char *start, const char *at,
                            const char *end) {
    Slice key = slice_between(start, at);
    bool compares = slice_find(key, "=="); // The variable in c == 'F' is not a key.
    while (!compares && key.length && is_one_of(slice_end(key)[-1], " \t:=>\1"))
        key.length--;
    if (slice_end(key) < at && *slice_end(key) == '>' && key.length && slice_end(key)[-1] == '-')
        key.length--;
    while (key.length && is_one_of(*key.bytes, " \t:=>\1"))
        key = slice_between(key.bytes + 1, slice_end(key));
    PasteNode node = {.kind = kind, .whole = slice_between(start, end), .key = slice_trim(key)};
    node.value = unquoted(slice_between(at, end));
    node.label = label_of(node.key, &node.is_weak);
    return node;
}

// Blanks out the backslashes of escapes, and joins a sum of strings into one. Returns its end.
static const char *tidy_string(Paste *paste, const char *start) {
    const char *end = quoted_end(start);
    for (;;) {
        const char *sign = end + strspn(end, " \t\n");
        const char *next = *sign == '+' ? sign + 1 + strspn(sign + 1, " \t\n") : sign;
        if (next == sign || *next != *start || !quoted_end(next))
            break;
        const char *joined_end = quoted_end(next);
        paste_blank(paste, end - 1, next + 1);
        end = joined_end;
    }
    for (char *at = paste->text + (start - paste->text); at + 2 < end; at++) {
        if (*at != '\\' || !is_one_of(at[1], "n\\\"'\n"))
            continue;
        *at++ = ' ';
        if (*at == 'n')
            *at = '\n';
    }
    return end;
}

// A string that holds a rule or a whole system is opened: its quotes become the ends of lines, and
// what it holds is then split like any other text.
static const char *take_string(TreeBuilder *builder, const char *start, const char *at) {
    Paste *paste = builder->paste;
    const char *end = tidy_string(paste, at);
    PasteNode node = keyed_node(NODE_STRING, start, at, end);
    Slice head, successor;
    bool is_key = is_one_of(*after_blanks(end), ":=");
    bool has_sign = split_rule(node.value, &head, &successor) && is_turtle_word(head) &&
                    !slice_find(node.value, "://");
    bool holds_rule = has_sign || has_arrow(node.value) || slice_has_any(node.value, "\n");
    if (!holds_rule || is_key || node.label == ROLE_NAME || node.label == ROLE_OTHER) {
        add_node(builder, node);
        return end;
    }
    paste->text[at - paste->text] = '\n';
    paste->text[end - 1 - paste->text] = '\n';
    builder->string_end = end;
    paste->is_code = true;
    return at;
}

// Adds the node that starts at `start`, and returns where to look for the next one.
static const char *take_node(TreeBuilder *builder, const char *start) {
    Surroundings around = {.in_brackets = builder->brackets > 0,
                           .in_string = start < builder->string_end,
                           .may_nest = builder->parents.count < DEEPEST_TREE};
    PasteNodeKind kind;
    const char *at = find_boundary(start, around, &kind);
    if (kind == NODE_STRING)
        return take_string(builder, start, at);
    if (kind == NODE_GROUP) {
        add_node(builder, keyed_node(NODE_GROUP, start, at, at + 1));
        builder->brackets++;
        return at + 1;
    }
    if (at == start)
        return at + 1;
    Slice text = slice_trim(slice_between(start, at));
    PasteNode node = split_label(text);
    if (starts_with_arrow(text) && builder->paste->last &&
        builder->paste->last->kind == NODE_STRING)
        node.value = trimmed_from(text, slice_end(find_arrow(text)));
    add_node(builder, node);
    return at;
}

// A list of single symbols, such as ['F', '+', 'F'], is one word. A list of two may be a rule.
static void join_symbols(Paste *paste, PasteNode *group, const char *end) {
    size_t count = 0;
    for (const PasteNode *node = group->next; node; node = node->next, count++)
        if (node->kind != NODE_STRING || node->key.length || node->value.length != 1)
            return;
    bool follows_symbol = group->key.length == 1 && isalnum((uint8_t)*group->key.bytes);
    if (count < (follows_symbol ? 1 : 3) || group->label == ROLE_ALPHABET)
        return;
    for (const PasteNode *node = group->next; node; node = node->next)
        paste_blank(paste, slice_end(node->value), node->next ? node->next->value.bytes : end);
    group->kind = NODE_STRING;
    group->in_string = true;
    group->value = slice_trim(slice_between(group->next->value.bytes, end));
    group->whole = slice_between(group->whole.bytes, end);
    group->next = NULL;
    paste->last = group;
}

static void close_group(TreeBuilder *builder, const char *bracket) {
    while (LAST(builder->parents)->kind != NODE_GROUP)
        builder->parents.count--;
    join_symbols(builder->paste, LAST(builder->parents), bracket);
    builder->parents.count--;
    builder->brackets--;
}

static void take_nodes(TreeBuilder *builder, const char *at);

// Takes the next cell from a row of a Markdown table. A bar with symbols on both sides is a symbol.
static Slice take_cell(const char **cursor) {
    const char *start = *cursor + 1;
    const char *at = start + strcspn(start, "|\n");
    bool is_spaced = isblank((uint8_t)*start);
    while (*at == '|' && is_spaced && !isblank((uint8_t)at[-1]) && isgraph((uint8_t)at[1]))
        at += 1 + strcspn(at + 1, "|\n");
    *cursor = at;
    return slice_trim(slice_between(start, at));
}

static bool is_table_rule(const char *line) {
    size_t length = strspn(line, "|-: \t");
    return *line == '|' && line[length] <= '\n' && memchr(line, '-', length);
}

// Makes each cell of a row a line of its own, whose first value has the column's header as its key.
// Returns the end of the row.
static const char *take_row(TreeBuilder *builder, const char *at) {
    Paste *paste = builder->paste;
    const char *end = at + strcspn(at, "\n");
    bool is_header = *end && is_table_rule(after_blanks(end + 1));
    if (is_header)
        builder->headers.count = 0;
    for (size_t column = 0; *at == '|' && !is_table_rule(at); column++) {
        paste->text[at - paste->text] = '\n';
        Slice cell = take_cell(&at);
        if (is_header) {
            PUSH(paste->job, builder->headers, cell);
            continue;
        }
        builder->header = column < builder->headers.count ? builder->headers.items[column] : cell;
        char bar = *at;
        paste->text[at - paste->text] = '\0';
        take_nodes(builder, cell.bytes);
        paste->text[at - paste->text] = bar;
    }
    builder->header = (Slice){0};
    return end;
}

// A short comment after a value that has no key may be its label, as in `25, // angle`.
static const char *take_comment(PasteNode *last, Slice comment) {
    enum { LONGEST_LABEL_COMMENT = 32 };
    bool is_anonymous = last && last->kind != NODE_GROUP && !last->key.length && last->in_brackets;
    if (is_anonymous && comment.length <= LONGEST_LABEL_COMMENT &&
        !slice_has_any(slice_between(slice_end(last->whole), slice_end(comment)), "\n):=")) {
        Role label = label_of(comment, &last->is_weak);
        last->label = label ? label : last->label;
    }
    return slice_end(comment);
}

static void take_nodes(TreeBuilder *builder, const char *at) {
    static const char separators[] = " \t\n,;";
    for (at += strspn(at, separators); *at; at += strspn(at, separators)) {
        Slice line = slice_trim((Slice){at, strcspn(at, "\n")});
        if (starts_comment(at, at))
            at = take_comment(builder->paste->last, line);
        else if (*at == '|' && slice_end(line)[-1] == '|' && !builder->header.bytes)
            at = take_row(builder, at);
        else if (is_one_of(*at, "]})") && builder->brackets)
            close_group(builder, at++);
        else
            at = take_node(builder, at);
        job_poll(builder->paste->job);
    }
}

void paste_build_tree(Paste *paste) {
    take_nodes(&(TreeBuilder){.paste = paste, .string_end = paste->text}, paste->text);
}
