// Examines, lists and reads real files, and makes folders. Files are written in destination.c.
#include "base/text.h"
#include "cli/terminal.h"
#include "cli/waiting.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

FileFacts disk_examine(Files *terminal, const char *path) {
    (void)terminal;
    struct stat status;
    FileFacts facts = {.kind = FILE_SPECIAL};
    facts.has_name = lstat(path, &status) == 0;
    facts.is_link = facts.has_name && S_ISLNK(status.st_mode);
    if (stat(path, &status) != 0) {
        facts.kind = errno == ENOENT ? FILE_MISSING : FILE_UNREACHABLE;
        return facts;
    }
    if (S_ISREG(status.st_mode))
        facts.kind = FILE_ORDINARY;
    else if (S_ISDIR(status.st_mode))
        facts.kind = FILE_FOLDER;
    facts.device = (uint64_t)status.st_dev;
    facts.inode = status.st_ino;
    return facts;
}

Strings disk_list(Files *terminal, Job *job, const char *folder) {
    (void)terminal;
    Strings names = {0};
    DIR *stream = opendir(folder);
    if (!stream)
        return names;
    for (const struct dirent *entry = readdir(stream); entry; entry = readdir(stream))
        PUSH(job, names, string_printf(job, "%s", entry->d_name));
    closedir(stream);
    return names;
}

void disk_make_folder(Files *terminal, Job *job, const char *path) {
    (void)terminal;
    if (mkdir(path, 0777) != 0 && errno != EEXIST)
        job_fail(job, STATUS_ERROR, NOWHERE, "cannot make the folder '%s': %s", path,
                 strerror(errno));
}

typedef struct {
    Job *job;
    int descriptor;
    const char *name;
    Span place; // Where a script names the file, for a message.
    Text text;
} FileReading;

static void read_to_end(void *context) {
    FileReading *reading = context;
    Text *text = &reading->text;
    for (;;) {
        RESERVE(reading->job, *text, text->count + 4096);
        ssize_t count = waiting_read(reading->job, reading->descriptor, reading->name,
                                     text->items + text->count, text->capacity - text->count);
        if (count == 0)
            return;
        if (count < 0)
            job_fail(reading->job, STATUS_ERROR, reading->place, "cannot read '%s': %s",
                     reading->name, strerror(errno));
        text->count += (size_t)count;
        check_source_size(reading->job, reading->name, text->count, reading->place);
    }
}

static Slice stdin_read(Job *job) {
    FileReading reading = {job, STDIN_FILENO, "<stdin>", NOWHERE, {0}};
    read_to_end(&reading);
    return (Slice){reading.text.items, reading.text.count};
}

static Slice file_read(Job *job, const char *path, Span place) {
    FileReading reading = {job, waiting_open(job, path, O_RDONLY), path, place, {0}};
    if (reading.descriptor < 0)
        job_fail(job, STATUS_ERROR, place, "cannot read '%s': %s", path, strerror(errno));
    Failure failure;
    bool done = job_try(job, read_to_end, &reading, &failure);
    close(reading.descriptor);
    if (!done)
        job_rethrow(job, &failure);
    return (Slice){reading.text.items, reading.text.count};
}

static void record_input(InputFiles *inputs, const char *path) {
    for (size_t i = 0; i < inputs->count; i++)
        if (strcmp(inputs->files[i].path, path) == 0)
            return;
    if (inputs->count == MOST_INPUTS)
        return;
    // The record outlives the job, so the path cannot be in the job's memory.
    InputFile file = {.path = strdup(path)};
    if (!file.path)
        return;
    stat(path, &file.facts);
    inputs->files[inputs->count++] = file;
}

Slice disk_read(Files *terminal, Job *job, const char *path, Span blame) {
    if (!path)
        return stdin_read(job);
    record_input(&((Terminal *)terminal)->inputs, path);
    return file_read(job, path, blame);
}
