// The browser's front end. A worker calls web_run with a command line and some files in memory.
// Messages, progress and the files that are written go back to it as events.
#include "base/table.h"
#include "commands/options.h"
#include "web/engine/tasks.h"

#include <stdlib.h>
#include <string.h>

// A tablet kills a tab that takes much more memory, and viewers cannot open larger files.
static const Limits BROWSER_LIMITS = {
    .modules = 3e8, .segments = 5e6, .triangles = 4e6, .pixels = 1 << 26, .memory = 1 << 30};
static const double SECONDS_BETWEEN_REPORTS = 0.1;

typedef struct {
    Front front;
    const EmbeddedFile *files; // A NULL path ends the list.
    Job job;                   // Owns the parsed command line, and the events for messages.
    const char *activity;
    double fraction, last_report;
} Browser;

// Returns what follows the folder in a path, or NULL if the path is not inside that folder.
static const char *inside(const char *folder, const char *path) {
    size_t length = strcmp(folder, ".") == 0 ? 0 : strlen(folder);
    if (length > 0 && folder[length - 1] == '/')
        length--;
    if (length == 0)
        return path;
    return strncmp(path, folder, length) == 0 && path[length] == '/' ? path + length + 1 : NULL;
}

// Returns the path with "." and ".." resolved. The result lasts until the request ends.
static const char *plain_path(Browser *browser, const char *path) {
    char *plain = string_printf(&browser->job, "%s/", path);
    size_t length = 0;
    for (const char *at = path; *at; at += *at == '/') {
        Slice part = {at, strcspn(at, "/")};
        at = slice_end(part);
        if (slice_is(part, "..") && length > 0) {
            for (length--; length > 0 && plain[length - 1] != '/';)
                length--;
        } else if (part.length && !slice_is(part, ".")) {
            memcpy(plain + length, part.bytes, part.length);
            length += part.length;
            plain[length++] = '/';
        }
    }
    plain[length - (length > 0)] = '\0';
    return plain;
}

// Only files are listed, so a folder exists if some file's path lies inside it.
static FileFacts examine(Files *files, const char *path) {
    const EmbeddedFile *first = ((Browser *)files)->files;
    path = plain_path((Browser *)files, path);
    for (const EmbeddedFile *file = first; file->path; file++) {
        if (strcmp(file->path, path) == 0)
            return (FileFacts){
                .kind = FILE_ORDINARY, .has_name = true, .inode = (uint64_t)(file - first) + 1};
        if (*path && inside(path, file->path))
            return (FileFacts){.kind = FILE_FOLDER, .has_name = true};
    }
    return (FileFacts){.kind = FILE_MISSING};
}

static Strings list(Files *files, Job *job, const char *folder) {
    Strings names = {0};
    Table seen = {0};
    for (const EmbeddedFile *file = ((Browser *)files)->files; file->path; file++) {
        const char *rest = inside(folder, file->path);
        if (!rest)
            continue;
        Slice name = {rest, strcspn(rest, "/")};
        size_t unused;
        if (!table_find(&seen, name, &unused)) {
            table_put(job, &seen, name, 0);
            PUSH(job, names, string_printf(job, "%.*s", (int)name.length, name.bytes));
        }
    }
    table_free(job, &seen);
    return names;
}

static Slice read_file(Files *files, Job *job, const char *path, Span blame) {
    FileFacts facts = examine(files, path ? path : "");
    if (facts.kind != FILE_ORDINARY)
        job_fail(job, STATUS_ERROR, blame,
                 "there is no file '%s' in this page\ndrop it onto the page", path ? path : "-");
    return embedded_text(&((Browser *)files)->files[facts.inode - 1]);
}

static void write_file(Files *files, Job *job, const char *path, bool binary, Producer produce,
                       void *context) {
    (void)files;
    (void)binary;
    Text bytes = {0};
    Output output = output_to_text(job, &bytes);
    produce(&output, context);
    output_flush(&output);
    Event event;
    json_string(event_begin(&event, job, "file"), "path", path ? path : "-");
    event_send(&event, bytes.items, bytes.count);
    memory_free(job, bytes.items);
}

static void make_folder(Files *files, Job *job, const char *path) {
    (void)files;
    (void)job;
    (void)path;
}

static void on_message(void *front, const Message *message) {
    Event event;
    Json *json = event_begin(&event, &((Browser *)front)->job, "message");
    json_message(json, message, WORDING_PLAYGROUND, "");
    event_send(&event, NULL, 0);
}

static void on_progress(void *front, const char *activity, double fraction) {
    Browser *browser = front;
    if (activity) {
        browser->activity = activity;
        browser->fraction = fraction;
    }
    if (clock_seconds() - browser->last_report < SECONDS_BETWEEN_REPORTS)
        return;
    browser->last_report = clock_seconds();
    Event event;
    Json *json = event_begin(&event, &browser->job, "progress");
    json_string(json, "activity", browser->activity);
    event_number(json, "fraction", browser->fraction);
    event_send(&event, NULL, 0);
}

static void on_work(void *front, Job *job, bool started) {
    (void)front;
    job->listener = started ? on_progress : NULL;
}

typedef struct {
    Browser *browser;
    int count;
    char *const *arguments; // The first names the task, or is "koch" for a command.
    Camera *camera;
    Status status;
} WorkerRequest;

static void run_request(void *context) {
    static const struct {
        const char *name;
        void (*work)(Call *call, void *camera);
    } tasks[] = {{"view", task_view},
                 {"grow", task_grow},
                 {"course", task_course},
                 {"vocabulary", task_vocabulary},
                 {"identify", task_identify}};
    WorkerRequest *self = context;
    Front *front = &self->browser->front;
    Request request = options_read(&self->browser->job, self->count, self->arguments);
    request.threads = 1;
    request.limits = BROWSER_LIMITS;
    for (size_t i = 0; i < COUNT_OF(tasks); i++) {
        if (strcmp(self->arguments[0], tasks[i].name) == 0) {
            self->status = call_run(&request, front, tasks[i].work, self->camera);
            return;
        }
    }
    self->status = command_run(&request, front);
}

EXPORTED(run)
int web_run(int count, char *const *arguments, const EmbeddedFile *files, Camera *camera);

int web_run(int count, char *const *arguments, const EmbeddedFile *files, Camera *camera) {
    Browser browser = {.front = {.files = {examine, list, read_file, write_file, make_folder},
                                 .on_message = on_message,
                                 .on_work = on_work},
                       .files = files,
                       .activity = "working",
                       .fraction = -1,
                       .last_report = clock_seconds()};
    WorkerRequest self = {&browser, count, arguments, camera, STATUS_USAGE};
    Failure failure;
    job_init(&browser.job);
    if (!job_try(&browser.job, run_request, &self, &failure))
        on_message(&browser, &failure.message);
    job_destroy(&browser.job);
    return (int)self.status;
}
