// Checks a zip's directory, tidies the names in it, and finds its files by path.
#include "base/zip.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

// The upper half of an entry's attributes is its mode on Unix.
enum { FLAG_ENCRYPTED = 1, MODE_TYPE = 0170000, MODE_LINK = 0120000 };

// The upper half of code page 850, in which Windows writes names in western Europe. It has the
// accented letters of code page 437, which is the format's default, in the same places.
static const uint16_t code_page_850[128] = {
    0x00C7, 0x00FC, 0x00E9, 0x00E2, 0x00E4, 0x00E0, 0x00E5, 0x00E7, 0x00EA, 0x00EB, 0x00E8, 0x00EF,
    0x00EE, 0x00EC, 0x00C4, 0x00C5, 0x00C9, 0x00E6, 0x00C6, 0x00F4, 0x00F6, 0x00F2, 0x00FB, 0x00F9,
    0x00FF, 0x00D6, 0x00DC, 0x00F8, 0x00A3, 0x00D8, 0x00D7, 0x0192, 0x00E1, 0x00ED, 0x00F3, 0x00FA,
    0x00F1, 0x00D1, 0x00AA, 0x00BA, 0x00BF, 0x00AE, 0x00AC, 0x00BD, 0x00BC, 0x00A1, 0x00AB, 0x00BB,
    0x2591, 0x2592, 0x2593, 0x2502, 0x2524, 0x00C1, 0x00C2, 0x00C0, 0x00A9, 0x2563, 0x2551, 0x2557,
    0x255D, 0x00A2, 0x00A5, 0x2510, 0x2514, 0x2534, 0x252C, 0x251C, 0x2500, 0x253C, 0x00E3, 0x00C3,
    0x255A, 0x2554, 0x2569, 0x2566, 0x2560, 0x2550, 0x256C, 0x00A4, 0x00F0, 0x00D0, 0x00CA, 0x00CB,
    0x00C8, 0x0131, 0x00CD, 0x00CE, 0x00CF, 0x2518, 0x250C, 0x2588, 0x2584, 0x00A6, 0x00CC, 0x2580,
    0x00D3, 0x00DF, 0x00D4, 0x00D2, 0x00F5, 0x00D5, 0x00B5, 0x00FE, 0x00DE, 0x00DA, 0x00DB, 0x00D9,
    0x00FD, 0x00DD, 0x00AF, 0x00B4, 0x00AD, 0x00B1, 0x2017, 0x00BE, 0x00B6, 0x00A7, 0x00F7, 0x00B8,
    0x00B0, 0x00A8, 0x00B7, 0x00B9, 0x00B3, 0x00B2, 0x25A0, 0x00A0};

static bool is_utf8(Slice text) {
    while (text.length > 0)
        if (utf8_take(&text) == UTF8_INVALID)
            return false;
    return true;
}

// macOS writes UTF-8 without the flag that says so, so the bytes decide. Some programs on Windows
// put backslashes between folders.
static Text decoded_name(Job *job, Slice name) {
    Text text = {0};
    bool is_unicode = is_utf8(name);
    text_add(job, &text, slice_of(""));
    for (size_t i = 0; i < name.length; i++) {
        uint8_t byte = (uint8_t)name.bytes[i];
        if (byte == '\\')
            text_add_code(job, &text, '/');
        else if (byte == 0)
            text_add_code(job, &text, visible_form(byte));
        else if (byte < 0x80 || is_unicode)
            text_add(job, &text, (Slice){name.bytes + i, 1});
        else
            text_add_code(job, &text, code_page_850[byte - 0x80]);
    }
    return text;
}

static const char *tidy_path(Job *job, Slice name) {
    char *path = decoded_name(job, name).items;
    char *end = path;
    for (const char *at = path; *at;) {
        Slice part = {at, strcspn(at, "/")};
        size_t length = part.length + (at[part.length] == '/');
        if (part.length > 0 && !slice_is(part, ".") && !slice_is(part, "..")) {
            memmove(end, at, length);
            end += length;
        }
        at += length;
    }
    *end = '\0';
    return path;
}

static void check_record(Job *job, const char *name, const ZipRecord *record) {
    if (record->entry.flags & FLAG_ENCRYPTED)
        job_fail(job, STATUS_ERROR, NOWHERE, "'%s' is locked with a password", name);
    if (record->entry.method != ZIP_STORED && record->entry.method != ZIP_DEFLATED)
        job_fail(job, STATUS_ERROR, NOWHERE, "'%s' is compressed by a method other than Deflate",
                 name);
    if (record->name_length > LONGEST_ZIP_NAME)
        job_fail(job, STATUS_LIMIT, NOWHERE, "'%s' has a name longer than the limit of %d bytes",
                 name, LONGEST_ZIP_NAME);
}

// Of two entries with one path, the later comes first, so that it is the one that is found.
static int compare_files(const void *first, const void *second) {
    const ZipFile *a = first;
    const ZipFile *b = second;
    int order = strcmp(a->path, b->path);
    if (order != 0)
        return order;
    return a->entry.position > b->entry.position ? -1 : 1;
}

// A zip with no entries is only its closing record, which minizip takes for damage.
static bool is_empty_zip(Slice bytes) {
    static const char empty[22] = "PK\5\6";
    return slice_equals(bytes, (Slice){empty, sizeof empty});
}

static _Noreturn void fail_as_damaged(Job *job, const char *name) {
    job_fail(job, STATUS_ERROR, NOWHERE, "'%s' is damaged, or is not a zip", name);
}

Zip zip_open(Job *job, const char *name, Slice bytes) {
    Zip zip = {.bytes = bytes};
    uint64_t count = 0;
    if (is_empty_zip(bytes))
        return zip;
    if (!unzip_count(bytes, &count))
        fail_as_damaged(job, name);
    if (count > MOST_ZIP_ENTRIES)
        job_fail(job, STATUS_LIMIT, NOWHERE, "'%s' has more files than the limit of %d", name,
                 MOST_ZIP_ENTRIES);
    ZipRecord *records = NEW(job, ZipRecord, (size_t)count);
    if (!unzip_list(bytes, records, (size_t)count))
        fail_as_damaged(job, name);
    for (const ZipRecord *record = records; record < records + count; record++) {
        check_record(job, name, record);
        const char *path = tidy_path(job, (Slice){record->name, record->name_length});
        if (*path)
            PUSH(job, zip.files, (ZipFile){path, record->entry});
    }
    memory_free(job, records);
    if (zip.files.count > 0)
        qsort(zip.files.items, zip.files.count, sizeof(ZipFile), compare_files);
    return zip;
}

// Compares an entry's path with `start` and one more byte. It is 0 if the path starts with those.
static int compare_start(const char *path, Slice start, char next) {
    int order = strncmp(path, start.bytes, start.length);
    return order != 0 ? order : (uint8_t)path[start.length] - (uint8_t)next;
}

// Returns the first file whose path starts with `start` and then `next`, or NULL.
static const ZipFile *first_starting(const Zip *zip, Slice start, char next) {
    size_t low = 0;
    for (size_t high = zip->files.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (compare_start(zip->files.items[middle].path, start, next) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    bool is_found =
        low < zip->files.count && compare_start(zip->files.items[low].path, start, next) == 0;
    return is_found ? &zip->files.items[low] : NULL;
}

static Slice without_last_slashes(const char *path) {
    Slice slice = slice_of(path);
    while (slice.length > 0 && path[slice.length - 1] == '/')
        slice.length--;
    return slice;
}

// A zip need not have entries for its folders, so a folder exists if anything lies in it.
FileFacts zip_examine(const Zip *zip, const char *path) {
    Slice name = without_last_slashes(path);
    if (name.length == 0 || first_starting(zip, name, '/'))
        return (FileFacts){.kind = FILE_FOLDER, .has_name = true};
    const ZipFile *file = first_starting(zip, name, '\0');
    if (!file)
        return (FileFacts){.kind = FILE_MISSING};
    bool is_link = (file->entry.attributes >> 16 & MODE_TYPE) == MODE_LINK;
    return (FileFacts){.kind = FILE_ORDINARY, .is_link = is_link, .has_name = true};
}

Strings zip_list(Job *job, const Zip *zip, const char *folder) {
    Strings names = {0};
    Slice start = without_last_slashes(folder);
    EACH (file, zip->files) {
        if (start.length > 0 && compare_start(file->path, start, '/') != 0)
            continue;
        const char *inside = start.length > 0 ? file->path + start.length + 1 : file->path;
        Slice name = {inside, strcspn(inside, "/")};
        bool is_repeat = names.count > 0 && slice_is(name, LAST(names));
        if (name.length > 0 && !is_repeat)
            PUSH(job, names, string_printf(job, "%.*s", (int)name.length, name.bytes));
    }
    return names;
}

Slice zip_read(Job *job, const Zip *zip, const char *path, const char *name, Span blame) {
    const ZipFile *file = first_starting(zip, slice_of(path), '\0');
    if (!file)
        job_fail(job, STATUS_ERROR, blame, "there is no file '%s'", name);
    check_source_size(job, name, file->entry.size, blame);
    size_t size = (size_t)file->entry.size;
    char *bytes = NEW(job, char, size + 1);
    if (!unzip_extract(zip->bytes, &file->entry, bytes))
        job_fail(job, STATUS_ERROR, blame, "'%s' is damaged", name);
    return (Slice){bytes, size};
}
