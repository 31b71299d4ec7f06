// Reading whole files, and the files built into the program.
#ifndef KOCH_BASE_FILES_H
#define KOCH_BASE_FILES_H

#include "base/memory.h"

enum { LARGEST_SOURCE = 64 << 20 };

// Both fail the job, blaming `place`, if the file cannot be read or is too large.
Slice file_read(Job *job, const char *path, Span place);
Slice stdin_read(Job *job);

// `path` as seen from the folder that holds `neighbour`.
const char *path_beside(Job *job, const char *neighbour, const char *path);
// What follows the last slash.
const char *path_name(const char *path);
// What follows the name's last dot; empty if there is none.
Slice path_extension(const char *path);

// The standard library and the course, by their paths in the project, in sorted order.
typedef struct {
    const char *path;
    const unsigned char *bytes;
    size_t length;
} EmbeddedFile;

// Ends with a NULL path.
extern const EmbeddedFile embedded_files[];

Slice embedded_text(const EmbeddedFile *file);

#endif
