// What a KochProgram holds: copies of a script and of its files, and options as they would be
// typed. Nothing compiled is kept. Each call compiles the script again in a job of its own, which
// takes little time beside the work, and is why calls on one program can run side by side.
#ifndef KOCH_LIBRARY_PROGRAM_H
#define KOCH_LIBRARY_PROGRAM_H

#include "commands/request.h"

// Everything is compiled with hidden symbols, so this makes the library's functions its only ones.
#pragma GCC visibility push(default)
#include "library/koch.h"
#pragma GCC visibility pop

// These two outlive every job, so each is one block from malloc.
typedef struct KeptFile {
    struct KeptFile *next;
    Slice bytes;
    char path[];
} KeptFile;

typedef struct KeptOption {
    struct KeptOption *next;
    Option option;
    char word[]; // Such as "--order=5".
} KeptOption;

struct KochProgram {
    KeptFile *files; // The script is the first. This is NULL if there is no script.
    KeptOption *options;
    KochMessageFn on_message;
    KochReadFn on_read;
    void *message_context, *read_context;
    atomic_bool is_cancelled;
};

// Returns NULL if memory has run out.
KeptFile *program_keep_file(KochProgram *program, const char *path, Slice bytes);
void program_drop_files(KochProgram *program);

#endif
