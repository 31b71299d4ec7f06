// Makes and frees programs, and keeps their files.
#include "library/program.h"

#include "base/version.h"

#include <stdlib.h>
#include <string.h>

const char *koch_version(void) {
    return KOCH_VERSION;
}

KochProgram *koch_new(void) {
    return calloc(1, sizeof(KochProgram));
}

void koch_free(KochProgram *program) {
    if (!program)
        return;
    program_drop_files(program);
    koch_reset(program);
    free(program);
}

void koch_reset(KochProgram *program) {
    while (program && program->options) {
        KeptOption *first = program->options;
        program->options = first->next;
        free(first);
    }
}

KeptFile *program_keep_file(KochProgram *program, const char *path, Slice bytes) {
    size_t path_size = strlen(path) + 1;
    KeptFile *file = calloc(1, sizeof *file + path_size + bytes.length + 1);
    if (!file)
        return NULL;
    char *copy = file->path + path_size;
    memcpy(file->path, path, path_size);
    if (bytes.length)
        memcpy(copy, bytes.bytes, bytes.length);
    file->bytes = (Slice){copy, bytes.length};
    KeptFile **end = &program->files;
    while (*end)
        end = &(*end)->next;
    *end = file;
    return file;
}

void program_drop_files(KochProgram *program) {
    while (program->files) {
        KeptFile *first = program->files;
        program->files = first->next;
        free(first);
    }
}

void koch_on_message(KochProgram *program, KochMessageFn on_message, void *context) {
    if (!program)
        return;
    program->on_message = on_message;
    program->message_context = context;
}

void koch_on_read(KochProgram *program, KochReadFn on_read, void *context) {
    if (!program)
        return;
    program->on_read = on_read;
    program->read_context = context;
}

void koch_cancel(KochProgram *program) {
    if (program)
        program->is_cancelled = true;
}

void koch_resume(KochProgram *program) {
    if (program)
        program->is_cancelled = false;
}
