// Gathers the blocks of the man pages into entries, and decides which entries answer to a word.
#include "commands/manual.h"

#include "syntax/keywords.h"

#include <string.h>

static bool is_man_page(const EmbeddedFile *file) {
    return strncmp(file->path, "man/", strlen("man/")) == 0;
}

static bool is_language_page(const EmbeddedFile *file) {
    return strcmp(file->path, "man/koch.5") == 0;
}

// Turns "man/koch.5" into "koch(5)".
static const char *page_title(Job *job, const EmbeddedFile *file) {
    const char *name = path_name(file->path);
    return string_printf(job, "%.*s(%.*s)", (int)strcspn(name, "."), name,
                         QUOTE(path_extension(name)));
}

// A word ends where its arguments begin. Its first character may be anything, such as a bracket.
static Strings words_of_tag(Job *job, const RoffBlock *tag) {
    Strings words = {0};
    EACH (run, tag->bold_runs) {
        const char *word = *run + strspn(*run, " ");
        if (*word == '\0')
            continue;
        size_t length = 1 + strcspn(word + 1, " (,:");
        PUSH(job, words, string_printf(job, "%.*s", (int)length, word));
    }
    return words;
}

static void add_entries(Job *job, ManualEntries *entries, const EmbeddedFile *file) {
    ManualEntry entry = {.page = page_title(job, file), .section = ""};
    RoffBlocks blocks = roff_read(job, embedded_text(file));
    EACH (block, blocks) {
        if (block->kind == ROFF_SECTION) {
            entry.section = block->text.items;
            entry.subsection = NULL;
        } else if (block->kind == ROFF_SUBSECTION) {
            entry.subsection = block->text.items;
        } else if (block->kind == ROFF_TAG) {
            entry.words = words_of_tag(job, block);
            entry.blocks = (RoffBlocks){.items = block, .count = 1};
            PUSH(job, *entries, entry);
        } else if (block->is_under_tag && entries->count > 0) {
            LAST(*entries).blocks.count++;
        }
    }
}

ManualEntries manual_entries(Job *job, ManualPart part) {
    ManualEntries entries = {0};
    for (const EmbeddedFile *file = embedded_files; file->path; file++)
        if (is_language_page(file))
            add_entries(job, &entries, file);
    for (const EmbeddedFile *file = embedded_files; file->path; file++)
        if (part == MANUAL_WHOLE && is_man_page(file) && !is_language_page(file))
            add_entries(job, &entries, file);
    return entries;
}

// The heading's word may have an ending, so that "film" finds "films", and "zoom" finds "zooming".
static bool heading_has(const char *heading, const char *word) {
    for (const char *at = heading; *at; at += strspn(at, " ")) {
        Slice part = {at, strcspn(at, " ")};
        Slice stem = {at, MIN(strlen(word), part.length)};
        Slice ending = slice_between(slice_end(stem), slice_end(part));
        bool is_inflected = slice_is_caseless(ending, "s") || slice_is_caseless(ending, "ing");
        if (slice_is_caseless(stem, word) && (ending.length == 0 || is_inflected))
            return true;
        at = slice_end(part);
    }
    return false;
}

static RoffBlocks topic_in_page(Job *job, const EmbeddedFile *file, const char *word) {
    RoffBlocks page = roff_read(job, embedded_text(file)), topic = {0};
    const RoffBlock *heading = NULL;
    EACH (block, page) {
        bool is_heading = block->kind == ROFF_SECTION || block->kind == ROFF_SUBSECTION;
        if (heading && (block->kind == ROFF_SECTION || block->kind == heading->kind))
            break;
        if (heading)
            PUSH(job, topic, *block);
        else if (is_heading && heading_has(block->text.items, word))
            heading = block;
    }
    return topic;
}

RoffBlocks manual_topic(Job *job, const char *word) {
    static const char *const pages[] = {"man/koch.5", "man/koch.1", "man/koch-measuring.7",
                                        "man/koch-importing.7"};
    RoffBlocks topic = {0};
    for (size_t i = 0; i < COUNT_OF(pages); i++)
        for (const EmbeddedFile *file = embedded_files; file->path && !topic.count; file++)
            if (strcmp(file->path, pages[i]) == 0)
                topic = topic_in_page(job, file, word);
    return topic;
}

const char *manual_bare_word(const char *word) {
    if (strncmp(word, "--", strlen("--")) == 0)
        return word + strlen("--");
    return word[0] == '@' ? word + 1 : word;
}

// A rule is the one statement that is known by its arrow, and not by a keyword.
static bool is_synonym(const char *word, const char *listed) {
    Keyword keyword;
    if (!keyword_find(slice_of(word), &keyword))
        return false;
    return strcmp(listed, keyword_facts[keyword].spelling) == 0 ||
           (keyword == KEYWORD_RULE && strcmp(listed, "->") == 0);
}

bool manual_entry_is_for(const ManualEntry *entry, const char *word) {
    const char *bare = manual_bare_word(word);
    EACH (listed, entry->words) {
        // A prefix may be left out, but one that is given must be the right one.
        bool has_right_prefix = strncmp(word, *listed, (size_t)(bare - word)) == 0;
        const char *listed_bare = manual_bare_word(*listed);
        if (has_right_prefix && (strcmp(bare, listed_bare) == 0 || is_synonym(bare, listed_bare)))
            return true;
    }
    return false;
}
