// Wraps and indents the blocks of the manual, and says what to try when a word has no entry.
#include "commands/help_manual.h"

#include "commands/request.h"
#include "import/load.h"
#include "syntax/keywords.h"

// These are counted in characters.
enum { LINE_WIDTH = 80, CORE_TAG_WIDTH = 14, ENTRY_INDENT = 4, EXAMPLE_INDENT = 4 };

static int width_of(Slice text) {
    return (int)utf8_width(text);
}

// `column` is how much of the first line is written already, which is at most `indent`.
static void write_wrapped(Output *output, const char *text, int column, int indent) {
    for (text += strspn(text, " "); *text; text += strspn(text, " ")) {
        Slice word = {text, strcspn(text, " ")};
        if (column > indent && column + 1 + width_of(word) > LINE_WIDTH) {
            output_string(output, "\n");
            column = 0;
        }
        int gap = column > indent ? 1 : indent - column;
        output_printf(output, "%*s", gap, "");
        output_bytes(output, word.bytes, word.length);
        column += gap + width_of(word);
        text = slice_end(word);
    }
    output_string(output, "\n");
}

// An example is indented less if its longest line would not fit otherwise.
static void write_example(Output *output, const char *text, int indent) {
    for (const char *line = text; *line; line += strspn(line, "\n")) {
        Slice whole = {line, strcspn(line, "\n")};
        indent = MIN(indent, MAX(LINE_WIDTH - width_of(whole), 0));
        line = slice_end(whole);
    }
    for (const char *at = text; *at; at++) {
        bool starts_line = at == text || at[-1] == '\n';
        if (starts_line && *at != '\n')
            output_printf(output, "%*s", indent, "");
        output_bytes(output, at, 1);
    }
    output_string(output, "\n");
}

static void write_block(Output *output, const RoffBlock *block, int indent) {
    if (block->kind == ROFF_EXAMPLE)
        write_example(output, block->text.items, indent + EXAMPLE_INDENT);
    else
        write_wrapped(output, block->text.items, 0, indent);
}

static bool fits_beside(const RoffBlock *tag, const RoffBlock *next) {
    return tag->kind == ROFF_TAG && width_of(slice_of(tag->text.items)) < CORE_TAG_WIDTH &&
           next->kind == ROFF_PARAGRAPH && next->is_under_tag;
}

static bool is_in_entry(const RoffBlock *block) {
    return block->kind == ROFF_TAG || block->is_under_tag;
}

// Entries follow one another closely, as do a heading and what it heads.
static bool needs_blank_line(const RoffBlock *before, const RoffBlock *block) {
    if (before->kind == ROFF_EXAMPLE || block->kind == ROFF_EXAMPLE)
        return true;
    return before->kind != ROFF_SUBSECTION && !(is_in_entry(before) && is_in_entry(block));
}

static void write_topic(Output *output, RoffBlocks topic) {
    for (size_t i = 0; i < topic.count; i++) {
        const RoffBlock *block = &topic.items[i];
        if (i > 0 && needs_blank_line(block - 1, block))
            output_string(output, "\n");
        if (i + 1 < topic.count && fits_beside(block, block + 1)) {
            output_string(output, block->text.items);
            write_wrapped(output, topic.items[++i].text.items,
                          width_of(slice_of(block->text.items)), CORE_TAG_WIDTH);
        } else {
            write_block(output, block, block->is_under_tag ? CORE_TAG_WIDTH : 0);
        }
    }
}

void write_language_core(Output *output) {
    write_topic(output, manual_topic(output->job, "core"));
}

static void write_entry(Output *output, const ManualEntry *entry) {
    for (size_t i = 0; i < entry->blocks.count; i++) {
        if (i > 1)
            output_string(output, "\n");
        write_block(output, &entry->blocks.items[i], i > 0 ? ENTRY_INDENT : 0);
    }
    const char *source = string_printf(output->job, "From %s, %s", entry->page, entry->section);
    if (entry->subsection)
        source = string_printf(output->job, "%s, %s", source, entry->subsection);
    output_string(output, "\n");
    write_wrapped(output, source, 0, ENTRY_INDENT);
}

static const char *hint_for_unknown(Job *job, ManualEntries entries, const char *word) {
    if (stdlib_find(slice_of(word)))
        return string_printf(job, "\nit is a built-in script, which 'koch show %s' prints", word);
    const char *keyword = keyword_for_foreign_word(slice_of(word));
    Suggestion near = suggestion_for(slice_of(keyword ? keyword : word));
    EACH (entry, entries) {
        EACH (listed, entry->words) {
            suggestion_offer(&near, slice_of(*listed));
            suggestion_offer(&near, slice_of(manual_bare_word(*listed)));
        }
    }
    suggestion_offer(&near, slice_of("language"));
    for (Command command = 0; command < COMMAND_COUNT; command++)
        suggestion_offer(&near, slice_of(command_names[command]));
    if (near.best.length == 0)
        return "\n'koch help language' gives the main words, and 'koch --help' the commands";
    return string_printf(job, "%s", near.hint);
}

static bool is_for_any(const ManualEntry *entry, Strings words) {
    EACH (word, words)
        if (manual_entry_is_for(entry, *word))
            return true;
    return false;
}

static void require_entry(Job *job, ManualEntries entries, const char *word) {
    EACH (entry, entries)
        if (manual_entry_is_for(entry, word))
            return;
    job_fail(job, STATUS_USAGE, NOWHERE, "the manual has no entry for '%.*s'%s",
             QUOTE(slice_of(word)), hint_for_unknown(job, entries, word));
}

// The entry for a word of the language or an option is preferred to a topic of the same name. Other
// entries, such as those for the keys of JSON, are not.
static bool is_word_or_option(ManualEntries entries, const char *word) {
    EACH (entry, entries)
        if (manual_entry_is_for(entry, word) &&
            (strcmp(entry->page, "koch(5)") == 0 || *entry->words.items[0] == '-'))
            return true;
    return false;
}

void write_manual_entries(Output *output, ManualPart part, Strings words) {
    ManualEntries entries = manual_entries(output->job, part);
    RoffBlocks topic = manual_topic(output->job, words.items[0]);
    if (topic.count > 0 && !is_word_or_option(entries, words.items[0])) {
        write_topic(output, topic);
        return;
    }
    require_entry(output->job, entries, words.items[0]);
    const char *separator = "";
    EACH (entry, entries) {
        if (!is_for_any(entry, words))
            continue;
        output_string(output, separator);
        write_entry(output, entry);
        separator = "\n";
    }
}
