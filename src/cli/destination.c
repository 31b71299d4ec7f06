// Writes results. An ordinary file is written by way of a draft, so that it is replaced only if all
// goes well. A pipe, a terminal or a device gets the bytes as they are produced.
#include "base/text.h"
#include "cli/draft.h"
#include "cli/terminal.h"
#include "cli/waiting.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

void destination_handle_signals(void) {
    draft_handle_signals();
    // With these ignored, a closed pipe and a file that is too large are errors of write().
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

typedef struct {
    Terminal *terminal;
    Job *job;
    const char *name; // For messages.
    Draft draft;      // Valid only if `drafted` is true.
    int descriptor;
    bool drafted, on_screen;
    Producer produce;
    void *context;
} Destination;

static _Noreturn void fail_to_write(const Destination *destination) {
    job_fail(destination->job, STATUS_ERROR, NOWHERE, "cannot write '%s': %s", destination->name,
             strerror(errno));
}

static void write_all(void *context, const char *bytes, size_t count) {
    const Destination *destination = context;
    // The line of progress must not be mixed into a result on the same screen.
    if (destination->on_screen)
        progress_on_work(destination->terminal, destination->job, false);
    while (count) {
        ssize_t written = waiting_write(destination->job, destination->descriptor,
                                        destination->name, bytes, count);
        if (written < 0 && errno == EPIPE)
            job_stop(destination->job, STATUS_STOPPED);
        if (written < 0)
            fail_to_write(destination);
        bytes += written;
        count -= (size_t)written;
    }
}

static bool is_same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool is_input(const InputFiles *inputs, const struct stat *file) {
    for (size_t i = 0; i < inputs->count; i++)
        if (is_same_file(&inputs->files[i].facts, file))
            return true;
    struct stat standard_input;
    return fstat(STDIN_FILENO, &standard_input) == 0 && is_same_file(&standard_input, file);
}

// `old` describes the file that is to be replaced, and is NULL if there is none.
static void open_draft(Destination *destination, const struct stat *old) {
    if (old && is_input(&destination->terminal->inputs, old))
        refuse_to_replace_input(destination->job, destination->name);
    destination->draft = draft_open(destination->job, destination->name, old);
    destination->drafted = true;
    destination->descriptor = destination->draft.descriptor;
    destination->name = destination->draft.shown;
}

// Such a name may lead to an ordinary file that the shell has opened, which must not be replaced.
static bool names_open_descriptor(const char *path) {
    return strcmp(path, "/dev/stderr") == 0 || strncmp(path, "/dev/fd/", strlen("/dev/fd/")) == 0 ||
           strncmp(path, "/proc/self/fd/", strlen("/proc/self/fd/")) == 0;
}

static void open_destination(Destination *destination, const char *path) {
    struct stat old;
    if (!path || strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0) {
        destination->name = "<stdout>";
        destination->descriptor = dup(STDOUT_FILENO);
        return;
    }
    bool exists = stat(path, &old) == 0;
    if (names_open_descriptor(path) || (exists && !S_ISREG(old.st_mode)))
        destination->descriptor =
            waiting_open(destination->job, path, O_WRONLY | O_APPEND | O_NOCTTY);
    else if (exists || errno == ENOENT)
        open_draft(destination, exists ? &old : NULL);
    else
        fail_to_write(destination);
}

static void fill_destination(void *context) {
    Destination *destination = context;
    Output output = output_to(destination->job, write_all, destination);
    destination->produce(&output, destination->context);
    output_flush(&output);
    if (destination->drafted) {
        draft_publish(&destination->draft);
        return;
    }
    // The descriptor is forgotten first, so that disk_write does not close it a second time.
    int descriptor = destination->descriptor;
    destination->descriptor = -1;
    if (close(descriptor) != 0)
        fail_to_write(destination);
}

void disk_write(Files *terminal, Job *job, const char *path, bool binary, Producer produce,
                void *context) {
    Destination destination = {.terminal = (Terminal *)terminal,
                               .job = job,
                               .name = path,
                               .produce = produce,
                               .context = context};
    open_destination(&destination, path);
    if (destination.descriptor < 0)
        fail_to_write(&destination);
    destination.on_screen = isatty(destination.descriptor);
    if (binary && destination.on_screen) {
        close(destination.descriptor);
        refuse_binary_on_terminal(job);
    }
    Failure failure;
    bool done = job_try(job, fill_destination, &destination, &failure);
    if (destination.drafted)
        draft_close(&destination.draft);
    else if (destination.descriptor >= 0)
        close(destination.descriptor);
    if (!done)
        job_rethrow(job, &failure);
}
