// Splits the names in Moodle's and Canvas's downloads into their parts.
#include "teach/platform_name.h"

#include "base/number.h"

#include <ctype.h>
#include <string.h>

static const char DIGITS[] = "0123456789";

static bool read_moodle(const char *name, PlatformName *result) {
    static const char MARKER[] = "_assignsubmission_";
    const char *marker = strstr(name, MARKER);
    if (!marker || marker == name)
        return false;
    const char *id = marker;
    while (id > name && isdigit((uint8_t)id[-1]))
        id--;
    bool has_id = id - name > 1 && id[-1] == '_';
    // The kind of submission follows, such as "file" or "onlinetext".
    const char *kind = marker + strlen(MARKER);
    const char *after = kind + strcspn(kind, "_");
    *result = (PlatformName){.student = slice_between(name, marker),
                             .id = {marker, 0},
                             .file = *after ? after + 1 : after};
    if (has_id) {
        result->student = slice_between(name, id - 1);
        result->id = slice_between(id, marker);
    }
    return true;
}

static bool skip(const char **at, const char *word) {
    bool is_there = strncmp(*at, word, strlen(word)) == 0;
    if (is_there)
        *at += strlen(word);
    return is_there;
}

// Reads what follows the student's name. A file's number must have three digits or more, so that a
// date, as in "ada_2026_10_05.zip", is not taken for Canvas's numbers.
static bool read_canvas_ending(const char *at, bool has_name, PlatformName *result) {
    enum { FEWEST_UPLOAD_DIGITS = 3 };
    result->is_late = skip(&at, "LATE_") || skip(&at, "late_");
    if (!has_name && !skip(&at, "anon_"))
        return false;
    result->id = (Slice){at, has_name ? strspn(at, DIGITS) : strcspn(at, "_")};
    at = slice_end(result->id);
    if (result->id.length == 0 || !skip(&at, "_"))
        return false;
    result->file = at;
    if (strcmp(at, "text.html") == 0 || strcmp(at, "link.html") == 0)
        return true;
    size_t digits = strspn(at, DIGITS);
    if (digits < FEWEST_UPLOAD_DIGITS || at[digits] != '_')
        return false;
    result->upload = integer_read(at, NULL);
    result->file = at + digits + 1;
    return *result->file != '\0';
}

// Canvas puts a name in lower case and takes out its spaces, but leaves any underscores.
static bool read_canvas(const char *name, PlatformName *result) {
    *result = (PlatformName){.student = slice_of("anonymous")};
    if (read_canvas_ending(name, false, result))
        return true;
    for (const char *at = name; *at && *at != ' ' && !isupper((uint8_t)*at); at++) {
        *result = (PlatformName){.student = slice_between(name, at)};
        if (at > name && *at == '_' && read_canvas_ending(at + 1, true, result))
            return true;
    }
    return false;
}

bool platform_name_read(const char *name, PlatformName *result) {
    return read_moodle(name, result) || read_canvas(name, result);
}
