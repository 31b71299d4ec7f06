// Runs the stages of the paste reader, and keeps their translation only if it is an improvement.
#include "import/paste/paste.h"

#include "import/paste/parts.h"

#include <ctype.h>
#include <string.h>

// Parts of the reader take quadratic time, so a text with more bytes than this is left alone.
enum { LONGEST_PASTE = 1 << 16 };

static bool has_symbol_declaration(const Script *script) {
    for (const Statement *statement = script->first; statement; statement = statement->next)
        if (statement_declares_symbols(statement))
            return true;
    return false;
}

static bool has_maps(const Script *script) {
    for (const Statement *statement = script->first; statement; statement = statement->next)
        if (statement->keyword == KEYWORD_MAP || statement->keyword == KEYWORD_ITERATE)
            return true;
    return false;
}

// A text is plainly not a script if its words are in quotes, or if most of it does not parse. A
// single short line is more likely a slip, for which the parser has better advice.
static bool is_foreign(const Paste *paste, const Script *written, size_t errors) {
    size_t parsed = 0;
    for (const Statement *statement = written->first; statement; statement = statement->next)
        parsed++;
    bool has_braces = false;
    EACH_NODE (node, paste)
        has_braces |= node->kind == NODE_GROUP && *node->value.bytes == '{';
    if (errors == 0) // The whole text may have been copied from a comment.
        return parsed == 0 &&
               (paste->is_code || paste_find(paste, ROLE_RULE) || strstr(paste->text, "F+F"));
    if (parsed == 0 && paste->first != paste->last)
        return true;
    return paste->is_code || (errors >= 2 && (has_braces || errors > parsed + 1));
}

// A script has its sentences in comments. If errors remain among bare sentences, the text was never
// a script, and the parser's errors would lead nowhere.
static bool has_errors_among_prose(const Paste *paste, const Source *script) {
    bool has_prose = false;
    EACH_NODE (node, paste)
        has_prose |= !node->role && node->starts_line && isupper((uint8_t)*node->whole.bytes) &&
                     is_prose(node->whole);
    return has_prose && script_parse_quietly(paste->job, script, &(Script){0}) > 0;
}

// A translation that mends nothing would only obscure the parser's own errors.
static PasteReading keep_if_better(Paste *paste, const Source *script, size_t errors) {
    Script translated;
    size_t errors_left = script_parse_quietly(paste->job, script, &translated);
    bool is_better =
        errors > 0 ? errors_left < errors : errors_left == 0 && !script_is_misread(&translated);
    bool has_axiom = paste_find(paste, ROLE_AXIOM);
    if (!is_better || (!has_axiom && !paste_find(paste, ROLE_RULE)))
        return (PasteReading){0};
    return (PasteReading){script, errors_left == 0 && has_axiom ? paste_describe(paste) : NULL};
}

// A reading is complete if it has an axiom and a rule, and sure if its axiom is labelled or quoted.
typedef enum { READING_INCOMPLETE, READING_COMPLETE, READING_SURE } Confidence;

static Confidence confidence(const Paste *paste) {
    const PasteNode *axiom = paste_find(paste, ROLE_AXIOM);
    if (!axiom || !paste_find(paste, ROLE_RULE))
        return READING_INCOMPLETE;
    return axiom->label == ROLE_AXIOM || axiom->in_string ? READING_SURE : READING_COMPLETE;
}

// Gives every value its role. If the text turns out to hold maps, this returns their script.
static const Source *find_parts(Paste *paste, const Script *written, size_t errors,
                                bool keeps_comments) {
    paste->text = string_printf(paste->job, "%s", paste->source->text);
    paste->declares_symbols = has_symbol_declaration(written);
    paste->is_foreign = paste_read_lparser(paste);
    if (paste->is_foreign)
        return NULL;
    paste_strip_markup(paste, keeps_comments);
    paste_build_tree(paste);
    paste_find_written(paste);
    paste->is_foreign = is_foreign(paste, written, errors);
    bool may_be_maps = errors > 0 && !paste_find(paste, ROLE_AXIOM) && !has_maps(written);
    const Source *maps = may_be_maps ? paste_find_maps(paste) : NULL;
    if (!maps) {
        paste_find_shapes(paste);
        paste_choose_settings(paste);
    }
    return maps;
}

PasteReading paste_read(Job *job, const Source *source) {
    if (source->length > LONGEST_PASTE)
        return (PasteReading){0};
    Script written;
    size_t errors = script_parse_quietly(job, source, &written);
    if (errors == 0 && !script_is_misread(&written))
        return (PasteReading){0};
    Paste paste = {.job = job, .source = source};
    const Source *maps = find_parts(&paste, &written, errors, false);
    if (maps)
        return (PasteReading){maps, paste_describe(&paste)};
    // A program may describe its system in a comment, and so the comments are tried next.
    if (confidence(&paste) < READING_SURE && (errors > 0 || !written.first)) {
        Paste again = {.job = job, .source = source};
        bool found_maps = find_parts(&again, &written, errors, true);
        bool is_all_comment = !written.first && errors == 0;
        if (!found_maps &&
            (confidence(&again) > confidence(&paste) || (is_all_comment && again.is_foreign)))
            paste = again;
    }
    const Source *script = paste_write_script(&paste, false);
    paste.is_foreign |= has_errors_among_prose(&paste, script);
    if (!paste.is_foreign || has_maps(&written))
        return keep_if_better(&paste, script, errors);
    paste_require_complete(&paste, script);
    return (PasteReading){script, paste_describe(&paste)};
}
