// The front of the npm package's command. It does what cli/ does, but asks Node for the files and
// the streams (npm/disk.ts).
#include "base/text.h"
#include "commands/front.h"
#include "commands/options.h"
#include "web/engine/host.h"

#include <stdlib.h>
#include <string.h>

// node_examine returns the kind of a FileFacts in its lowest three bits, and two flags above them.
enum { EXAMINED_KIND = 7, EXAMINED_LINK = 8, EXAMINED_NAME = 16 };
typedef enum { WRITE_DONE, WRITE_FAILED, WRITE_PIPE_CLOSED } WriteResult;

// A NULL path is the standard input or output. After a failure, node_fault says why.
IMPORTED(examine) int node_examine(const char *path, uint64_t identity[2]);
// These three return memory from malloc. The names in a list each end in a zero.
IMPORTED(list) char *node_list(const char *folder, size_t *length);
IMPORTED(read) char *node_read(const char *path, size_t most, size_t *length);
IMPORTED(fault) char *node_fault(void);
IMPORTED(make_folder) bool node_make_folder(const char *path);
// One file is open at a time. Unless it is closed with `keep`, an ordinary file stays as it was.
IMPORTED(open) bool node_open(const char *path);
IMPORTED(write) WriteResult node_write(const char *bytes, size_t count);
IMPORTED(close) bool node_close(bool keep);
IMPORTED(print) void node_print(const char *message);
// Returns a list of the paths that an argument stands for, with slashes between their parts. On
// Windows an operand may hold wildcards, which no shell has expanded.
IMPORTED(paths) char *node_paths(const char *argument, bool is_operand, size_t *length);

typedef struct {
    Front front;
    Job job; // Owns the parsed command line, and the list of inputs.
    ARRAY(FileFacts) inputs;
} NodeFront;

// Moves memory that came from Node into the job.
static Slice adopt(Job *job, char *bytes, size_t length) {
    Text text = {0};
    text_add(job, &text, (Slice){bytes, length});
    free(bytes);
    return (Slice){text.items, text.count};
}

static Strings adopt_list(Job *job, char *bytes, size_t length) {
    Slice text = adopt(job, bytes, length);
    Strings names = {0};
    for (const char *name = text.bytes; name < slice_end(text); name += strlen(name) + 1)
        PUSH(job, names, name);
    return names;
}

static _Noreturn void fail_to(Job *job, Span blame, const char *action, const char *path) {
    char *fault = node_fault();
    job_fail(job, STATUS_ERROR, blame, "cannot %s '%s': %s", action, path,
             adopt(job, fault, strlen(fault)).bytes);
}

static FileFacts examine(Files *files, const char *path) {
    (void)files;
    uint64_t identity[2] = {0};
    int found = node_examine(path, identity);
    return (FileFacts){.kind = found & EXAMINED_KIND,
                       .is_link = found & EXAMINED_LINK,
                       .has_name = found & EXAMINED_NAME,
                       .device = identity[0],
                       .inode = identity[1]};
}

static Strings list(Files *files, Job *job, const char *folder) {
    (void)files;
    size_t length = 0;
    char *names = node_list(folder, &length);
    return adopt_list(job, names, length);
}

static Slice read_file(Files *files, Job *job, const char *path, Span blame) {
    NodeFront *self = (NodeFront *)files;
    const char *name = path ? path : "<stdin>";
    size_t length = 0;
    char *bytes = node_read(path, LARGEST_SOURCE + 1, &length);
    if (!bytes)
        fail_to(job, blame, "read", name);
    Slice text = adopt(job, bytes, length);
    check_source_size(job, name, length, blame);
    PUSH(&self->job, self->inputs, examine(files, path));
    return text;
}

static bool is_input(NodeFront *self, const char *path) {
    FileFacts file = examine(&self->front.files, path);
    EACH (input, self->inputs)
        if (file.kind == FILE_ORDINARY && input->device == file.device &&
            input->inode == file.inode)
            return true;
    return false;
}

typedef struct {
    Job *job;
    const char *name;
    Producer produce;
    void *context;
} NodeDestination;

static void write_bytes(void *context, const char *bytes, size_t count) {
    const NodeDestination *destination = context;
    WriteResult result = node_write(bytes, count);
    if (result == WRITE_PIPE_CLOSED)
        job_stop(destination->job, STATUS_STOPPED);
    if (result == WRITE_FAILED)
        fail_to(destination->job, NOWHERE, "write", destination->name);
}

static void fill_destination(void *context) {
    NodeDestination *destination = context;
    Output output = output_to(destination->job, write_bytes, destination);
    destination->produce(&output, destination->context);
    output_flush(&output);
}

static void write_file(Files *files, Job *job, const char *path, bool binary, Producer produce,
                       void *context) {
    NodeFront *self = (NodeFront *)files;
    if (!path || strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0)
        path = NULL;
    NodeDestination destination = {job, path ? path : "<stdout>", produce, context};
    if (path && is_input(self, path))
        refuse_to_replace_input(job, path);
    if (!path && binary && self->front.screen.output_is_terminal)
        refuse_binary_on_terminal(job);
    if (!node_open(path))
        fail_to(job, NOWHERE, "write", destination.name);
    Failure failure;
    bool is_filled = job_try(job, fill_destination, &destination, &failure);
    bool is_closed = node_close(is_filled);
    if (!is_filled)
        job_rethrow(job, &failure);
    if (!is_closed)
        fail_to(job, NOWHERE, "write", destination.name);
}

static void make_folder(Files *files, Job *job, const char *path) {
    (void)files;
    if (!node_make_folder(path))
        fail_to(job, NOWHERE, "make the folder", path);
}

static void print_message(void *front, const Message *message) {
    (void)front;
    char text[MESSAGE_SIZE];
    message_format(message, WORDING_TERMINAL, text);
    node_print(text);
}

static Strings paths_of(Job *job, const char *argument, bool is_operand) {
    size_t length = 0;
    char *paths = node_paths(argument, is_operand, &length);
    return adopt_list(job, paths, length);
}

// Only paths are converted, since elsewhere a backslash may be the turtle's.
static void convert_paths(Job *job, Request *request) {
    Strings operands = {0};
    EACH (operand, request->operands) {
        Strings paths = paths_of(job, *operand, true);
        EACH (path, paths)
            PUSH(job, operands, *path);
    }
    if (request->command != COMMAND_HELP)
        request->operands = operands;
    for (size_t i = 0; i < OPTION_COUNT; i++) {
        const char **path = (const char **)((char *)request + option_facts[i].offset);
        if (!option_facts[i].is_path || !request->given[i])
            continue;
        Strings paths = paths_of(job, *path, false);
        if (paths.count)
            *path = paths.items[0];
    }
}

typedef struct {
    NodeFront *self;
    int count;
    char *const *arguments;
    Status status;
} NodeCommand;

static void run_command(void *context) {
    NodeCommand *command = context;
    Job *job = &command->self->job;
    Front *front = &command->self->front;
    Request request = options_read(job, command->count, command->arguments);
    if (request.watch)
        job_fail(job, STATUS_USAGE, NOWHERE,
                 "the npm package of koch cannot watch files\nleave out --watch");
    if (request.threads > 1)
        report_warning(job, NOWHERE, "--threads has no effect here: the npm package has only one");
    notices_flush(job, !request.quiet, print_message, front);
    request.threads = 1;
    request_help_if_bare(&request, command->count, &front->screen);
    convert_paths(job, &request);
    command->status = command_run(&request, front);
}

// The screen's numbers are the fields of Screen, in order.
EXPORTED(command) int node_command(int count, char *const *arguments, const unsigned screen[6]);
int node_command(int count, char *const *arguments, const unsigned screen[6]) {
    NodeFront self = {
        .front = {.files = {examine, list, read_file, write_file, make_folder},
                  .screen = {screen[0], screen[1], screen[2], screen[3], screen[4], screen[5]},
                  .on_message = print_message}};
    NodeCommand command = {&self, count, arguments, STATUS_USAGE};
    Failure failure;
    job_init(&self.job);
    if (!job_try(&self.job, run_command, &command, &failure))
        print_message(&self, &failure.message);
    job_destroy(&self.job);
    return (int)command.status;
}
