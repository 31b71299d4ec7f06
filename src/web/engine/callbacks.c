// The npm package's module calls libkoch itself (npm/library.ts). But JavaScript cannot be a C
// function pointer, so the callbacks are here, and pass each struct on as plain numbers.
#include "library/koch.h"
#include "web/engine/host.h"

IMPORTED(message)
void script_message(int severity, const char *file, size_t line, size_t column, size_t length,
                    const char *text, const char *hint, const char *formatted);
IMPORTED(file) const char *script_file(const char *path, size_t *length);
IMPORTED(mark)
void script_mark(int type, const double *points, size_t count, double width, uint32_t colour,
                 uint32_t depth);
IMPORTED(module) void script_module(const char *symbol, const double *arguments, size_t count);

static void on_message(void *context, const KochMessage *message) {
    (void)context;
    script_message((int)message->severity, message->file, message->line, message->column,
                   message->length, message->text, message->hint, message->formatted);
}

static const char *on_read(void *context, const char *path, size_t *length) {
    (void)context;
    return script_file(path, length);
}

static bool on_mark(void *context, const KochMark *mark) {
    (void)context;
    script_mark((int)mark->type, mark->points, mark->point_count, mark->width, mark->colour,
                mark->depth);
    return true;
}

static bool on_module(void *context, const KochModule *module) {
    (void)context;
    script_module(module->symbol, module->arguments, module->argument_count);
    return true;
}

EXPORTED(listen) void package_listen(KochProgram *program);
void package_listen(KochProgram *program) {
    koch_on_message(program, on_message, NULL);
    koch_on_read(program, on_read, NULL);
}

EXPORTED(walk_marks) KochStatus package_walk_marks(const KochProgram *program);
KochStatus package_walk_marks(const KochProgram *program) {
    return koch_walk_marks(program, on_mark, NULL);
}

EXPORTED(walk_modules) KochStatus package_walk_modules(const KochProgram *program);
KochStatus package_walk_modules(const KochProgram *program) {
    return koch_walk_modules(program, on_module, NULL);
}
