// Compares the number and the title in a file's name with those of an exercise.
#include "commands/answer_names.h"

#include "base/number.h"
#include "formats/formats.h"

#include <ctype.h>

enum { BEYOND_ASCII = 0x80 };

typedef struct {
    uint32_t code;   // In lower case, if it is in ASCII.
    bool has_accent; // An accent follows as a character of its own, as macOS writes it.
} Letter;

static Letter take_letter(Slice *text) {
    uint32_t code = utf8_take(text);
    Letter letter = {.code = code < BEYOND_ASCII ? (uint32_t)tolower((int)code) : code};
    for (Slice rest = *text; rest.length > 0 && is_zero_width(utf8_take(&rest)); *text = rest)
        letter.has_accent = true;
    return letter;
}

// koch has no tables for joining a letter to its accent. So a letter with a separate accent is
// taken to equal any one character beyond ASCII.
static bool is_same_letter(Letter a, Letter b) {
    if (a.has_accent == b.has_accent)
        return a.code == b.code;
    Letter composed = a.has_accent ? b : a;
    return composed.code >= BEYOND_ASCII;
}

// Returns the number of letters in the title if the text starts with all its words, or else 0.
static size_t letters_matched(const char *text, const char *title) {
    Slice rest = slice_of(text);
    size_t count = 0;
    for (Slice wanted = slice_of(title); wanted.length > 0; count++)
        if (rest.length == 0 || !is_same_letter(take_letter(&rest), take_letter(&wanted)))
            return 0;
    return isalpha((uint8_t)*rest.bytes) ? 0 : count;
}

static const char *after_number(const char *name) {
    name += strspn(name, "0123456789");
    return name + strspn(name, "-_. ");
}

// A picture or a table is no answer. But some editors add ".txt" to a script's name, and a system
// may be written in JSON.
static bool is_picture_or_table(const char *file) {
    Slice extension = path_extension(file);
    return format_named(extension) && !slice_is_caseless(extension, "txt") &&
           !slice_is_caseless(extension, "json");
}

static bool is_joined(const char *text, const char *start, const char *end) {
    return strncmp(text, start, strlen(start)) == 0 && strcmp(text + strlen(start), end) == 0;
}

NameMatch match_name(const char *file, const char *exercise) {
    if (is_joined(file, exercise, ".koch"))
        return MATCH_EXACT;
    if (is_joined(file, exercise, ".koch.txt"))
        return MATCH_NOTEPAD;
    if (is_picture_or_table(file))
        return MATCH_NONE;
    const char *digits = file + strcspn(file, "0123456789");
    bool both_have_numbers = isdigit((uint8_t)*exercise) && *digits;
    bool has_number =
        both_have_numbers && integer_read(digits, NULL) == integer_read(exercise, NULL);
    const char *title = after_number(exercise);
    size_t letters =
        MAX(letters_matched(file, title), letters_matched(after_number(digits), title));
    bool is_untitled_match = *title == '\0' && has_number && digits == file;
    if (letters > 0 || is_untitled_match)
        return MATCH_TITLE + 2 * letters + has_number;
    return has_number ? MATCH_NUMBER : MATCH_NONE;
}

NameMatch best_match(const Course *course, const char *file) {
    NameMatch best = MATCH_NONE;
    EACH (exercise, course->names) {
        NameMatch match = match_name(file, *exercise);
        if (match > best)
            best = match;
    }
    return best;
}

bool is_named_exactly(const char *file, const char *exercise) {
    return match_name(file, exercise) >= MATCH_NOTEPAD;
}
