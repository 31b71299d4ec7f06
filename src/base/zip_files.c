// Follows a path into the zips that it names, and keeps those zips open for the next path.
#include "base/zip_files.h"

#include "base/table.h"
#include "base/text.h"
#include "base/zip.h"

#include <string.h>

// Past this, all the zips are closed, and are opened again as they are needed. So a class of any
// size fits in memory, and one student's large zips cannot crowd out the others'.
enum { MOST_BYTES_KEPT = 4 * LARGEST_SOURCE };

typedef struct {
    Zip zip;
    Failure *failure; // Why it cannot be opened, or NULL.
} OpenZip;

typedef struct {
    Files files;
    Files *real;
    Job job; // It owns the open zips, since they outlast the jobs that read from them.
    ARRAY(OpenZip) zips;
    Table zip_by_path;
} ZipFiles;

// Where a path leads: to `rest` in the innermost zip on its way, or else to a real file.
typedef struct {
    bool is_in_zip;
    OpenZip open;
    const char *rest;
    int depth;
} Location;

static bool has_zip_extension(Slice path) {
    size_t length = strlen(".zip");
    return path.length > length &&
           slice_is_caseless((Slice){slice_end(path) - length, length}, ".zip");
}

bool is_zip_name(const char *path) {
    return has_zip_extension(slice_of(path));
}

static FileFacts examine_at(ZipFiles *self, const Location *at) {
    if (!at->is_in_zip)
        return self->real->examine(self->real, at->rest);
    if (at->open.failure)
        return (FileFacts){.kind = FILE_UNREACHABLE};
    return zip_examine(&at->open.zip, at->rest);
}

static Slice read_at(ZipFiles *self, Job *job, const Location *at, const char *path, Span blame) {
    if (!at->is_in_zip)
        return self->real->read(self->real, job, path, blame);
    if (at->open.failure)
        job_rethrow(job, at->open.failure);
    return zip_read(job, &at->open.zip, at->rest, path, blame);
}

typedef struct {
    ZipFiles *self;
    const char *path;
    Location at;
    Zip zip;
} Opening;

static void open_zip(void *context) {
    Opening *opening = context;
    Job *job = &opening->self->job;
    if (opening->at.depth == DEEPEST_ZIP)
        job_fail(job, STATUS_LIMIT, NOWHERE, "'%s' is nested deeper than the limit of %d zips",
                 opening->path, DEEPEST_ZIP);
    Slice bytes = read_at(opening->self, job, &opening->at, opening->path, NOWHERE);
    check_source_size(job, opening->path, bytes.length, NOWHERE);
    opening->zip = zip_open(job, opening->path, bytes);
}

// Finds or opens the zip that the start of a path names, which is at `at`. Returns false if that is
// no file, as when it is a real folder.
static bool find_zip(ZipFiles *self, Slice path, Location at, OpenZip *open) {
    Job *job = &self->job;
    size_t index;
    if (table_find(&self->zip_by_path, path, &index)) {
        *open = self->zips.items[index];
        return true;
    }
    const char *copy = string_printf(job, "%.*s", (int)path.length, path.bytes);
    at.rest = copy + (at.rest - path.bytes);
    if (examine_at(self, &at).kind != FILE_ORDINARY)
        return false;
    Opening opening = {.self = self, .path = copy, .at = at};
    MemoryMark mark = memory_mark(job);
    Failure failure;
    bool is_open = job_try(job, open_zip, &opening, &failure);
    *open = (OpenZip){.zip = opening.zip};
    if (!is_open) {
        memory_release(job, mark);
        open->failure = NEW(job, Failure, 1);
        *open->failure = failure;
    }
    PUSH(job, self->zips, *open);
    table_put(job, &self->zip_by_path, slice_of(copy), self->zips.count - 1);
    return true;
}

typedef struct {
    ZipFiles *self;
    const char *path;
    bool enters_last; // A zip at the very end of the path is entered too.
    Location at;
} Walk;

static void follow_path(void *context) {
    Walk *walk = context;
    Location *at = &walk->at;
    for (const char *next = walk->path; *next && !at->open.failure;) {
        Slice start = slice_between(walk->path, next + strcspn(next, "/"));
        next = slice_end(start) + strspn(slice_end(start), "/");
        bool may_enter = has_zip_extension(start) && (*slice_end(start) || walk->enters_last);
        OpenZip open;
        if (may_enter && find_zip(walk->self, start, *at, &open))
            *at = (Location){.is_in_zip = true, .open = open, .rest = next, .depth = at->depth + 1};
    }
}

// The result lasts until the next call.
static Location locate(ZipFiles *self, const char *path, bool enters_last) {
    if (self->job.bytes_held > MOST_BYTES_KEPT) {
        memory_release(&self->job, 0);
        memset(&self->zips, 0, sizeof self->zips);
        self->zip_by_path = (Table){0};
    }
    Walk walk = {self, path, enters_last, {.rest = path}};
    Failure failure;
    // Only a lack of memory fails here. The path is then left to the real files, which refuse it.
    if (!path || !job_try(&self->job, follow_path, &walk, &failure))
        return (Location){.rest = path};
    return walk.at;
}

static FileFacts examine(Files *files, const char *path) {
    ZipFiles *self = (ZipFiles *)files;
    Location at = locate(self, path, false);
    FileFacts facts = examine_at(self, &at);
    if (facts.kind == FILE_ORDINARY && is_zip_name(path))
        facts.kind = FILE_FOLDER;
    return facts;
}

static Strings list(Files *files, Job *job, const char *folder) {
    ZipFiles *self = (ZipFiles *)files;
    Location at = locate(self, folder, true);
    if (!at.is_in_zip)
        return self->real->list(self->real, job, folder);
    if (at.open.failure)
        job_rethrow(job, at.open.failure);
    return zip_list(job, &at.open.zip, at.rest);
}

static Slice read_file(Files *files, Job *job, const char *path, Span blame) {
    ZipFiles *self = (ZipFiles *)files;
    Location at = locate(self, path, false);
    return read_at(self, job, &at, path, blame);
}

static void write_file(Files *files, Job *job, const char *path, bool binary, Producer produce,
                       void *context) {
    Files *real = ((ZipFiles *)files)->real;
    real->write(real, job, path, binary, produce, context);
}

static void make_folder(Files *files, Job *job, const char *path) {
    Files *real = ((ZipFiles *)files)->real;
    real->make_folder(real, job, path);
}

typedef struct {
    Files *files;
    void (*work)(Files *files, void *context);
    void *context;
} ZipWork;

static void run_work(void *context) {
    const ZipWork *task = context;
    task->work(task->files, task->context);
}

void with_zip_files(Job *job, Files *files, void (*work)(Files *files, void *context),
                    void *context) {
    ZipFiles self = {.files = {examine, list, read_file, write_file, make_folder}, .real = files};
    Failure failure;
    job_init(&self.job);
    self.job.limits.memory = job->limits.memory;
    bool done = job_try(job, run_work, &(ZipWork){&self.files, work, context}, &failure);
    job_destroy(&self.job);
    if (!done)
        job_rethrow(job, &failure);
}
