// How the engine reaches files. Each front end supplies a Files: the terminal's is the disk, and
// the browser's is a list in memory. This header also has paths, and the files built into the
// program.
#ifndef KOCH_BASE_FILES_H
#define KOCH_BASE_FILES_H

#include "base/memory.h"
#include "base/output.h"

enum { LARGEST_SOURCE = 64 << 20 };

typedef ARRAY(const char *) Strings;

typedef struct {
    enum { FILE_MISSING, FILE_UNREACHABLE, FILE_ORDINARY, FILE_FOLDER, FILE_SPECIAL } kind;
    bool is_link;
    bool has_name; // The name is in use, if only by a broken link.
    uint64_t device, inode;
} FileFacts;

// Writes the contents of a file.
typedef void (*Producer)(Output *output, void *context);

// `read`, `write` and `make_folder` fail the job if they cannot do their work. A NULL path is the
// standard input or output.
typedef struct Files Files;
struct Files {
    FileFacts (*examine)(Files *files, const char *path);
    Strings (*list)(Files *files, Job *job, const char *folder);
    Slice (*read)(Files *files, Job *job, const char *path, Span blame);
    // An ordinary file is only replaced if all goes well.
    void (*write)(Files *files, Job *job, const char *path, bool binary, Producer produce,
                  void *context);
    void (*make_folder)(Files *files, Job *job, const char *path);
};

// Fails the job if a file of this length is too large to read.
void check_source_size(Job *job, const char *name, uint64_t length, Span blame);
bool file_exists(Files *files, const char *path);
void file_write_text(Files *files, Job *job, const char *path, Slice text);

// Resolves a relative path against the folder that holds the file `neighbour`.
const char *path_beside(Job *job, const char *neighbour, const char *path);
// Returns what follows the last slash.
const char *path_name(const char *path);
// Returns what follows the name's last dot, or an empty slice if it has no dot.
Slice path_extension(const char *path);

// A file of the standard library, the course or the manual, which is compiled into the program.
typedef struct {
    const char *path;
    const unsigned char *bytes;
    size_t length;
} EmbeddedFile;

// The files are sorted by their paths in the project, and a NULL path ends the list.
extern const EmbeddedFile embedded_files[];

Slice embedded_text(const EmbeddedFile *file);

#endif
