// Helpers for any front end's files, the parts of paths, and the look-up of built-in files.
#include "base/files.h"

#include "base/text.h"

#include <string.h>

void check_source_size(Job *job, const char *name, uint64_t length, Span blame) {
    if (length > LARGEST_SOURCE)
        job_fail(job, STATUS_LIMIT, blame, "'%s' is larger than the limit of %d MB", name,
                 LARGEST_SOURCE >> 20);
}

bool file_exists(Files *files, const char *path) {
    FileFacts facts = files->examine(files, path);
    return facts.kind != FILE_MISSING && facts.kind != FILE_UNREACHABLE;
}

static void write_slice(Output *output, void *context) {
    const Slice *text = context;
    output_bytes(output, text->bytes, text->length);
}

void file_write_text(Files *files, Job *job, const char *path, Slice text) {
    files->write(files, job, path, false, write_slice, &text);
}

const char *path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_beside(Job *job, const char *neighbour, const char *path) {
    int folder_length = path[0] == '/' ? 0 : (int)(path_name(neighbour) - neighbour);
    return string_printf(job, "%.*s%s", folder_length, neighbour, path);
}

Slice path_extension(const char *path) {
    const char *dot = strrchr(path_name(path), '.');
    return slice_of(dot ? dot + 1 : "");
}

Slice embedded_text(const EmbeddedFile *file) {
    return (Slice){(const char *)file->bytes, file->length};
}
