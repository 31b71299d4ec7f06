// Gives the commands a program's files and options, and gives its user their messages and bytes.
#include "library/front.h"

#include "base/text.h"
#include "commands/options.h"

#include <string.h>

// Of a file that is too large, only enough is kept for read_file to refuse it.
static const KeptFile *ask_for_file(LibraryFront *front, const char *path) {
    const KochProgram *program = front->program;
    size_t length = 0;
    use_callers_locale(front);
    const char *bytes = program->on_read(program->read_context, path, &length);
    use_plain_locale(front);
    if (!bytes)
        return NULL;
    return program_keep_file(front->changed, path, (Slice){bytes, MIN(length, LARGEST_SOURCE + 1)});
}

// A NULL path, which means standard input, is the script.
static const KeptFile *find_file(LibraryFront *front, const char *path) {
    for (const KeptFile *file = front->program->files; file; file = file->next)
        if (!path || strcmp(file->path, path) == 0)
            return file;
    return front->changed && front->program->on_read ? ask_for_file(front, path) : NULL;
}

static FileFacts examine(Files *files, const char *path) {
    const KeptFile *file = find_file((LibraryFront *)files, path);
    if (!file)
        return (FileFacts){.kind = FILE_MISSING};
    return (FileFacts){.kind = FILE_ORDINARY, .has_name = true, .inode = (uintptr_t)file};
}

static Strings list_nothing(Files *files, Job *job, const char *folder) {
    (void)files;
    (void)job;
    (void)folder;
    return (Strings){0};
}

static Slice read_file(Files *files, Job *job, const char *path, Span blame) {
    const KeptFile *file = find_file((LibraryFront *)files, path);
    if (!file)
        job_fail(job, STATUS_ERROR, blame, "cannot read '%s': koch was given no such file", path);
    check_source_size(job, file->path, file->bytes.length, blame);
    return file->bytes;
}

// The result is gathered in the job's memory, so that it counts against the limit.
static void keep_result(Files *files, Job *job, const char *path, bool binary, Producer produce,
                        void *context) {
    (void)path;
    (void)binary;
    Text text = {0};
    Output output = output_to_text(job, &text);
    // The text must be older than any mark that the producer releases.
    text_add(job, &text, slice_of(""));
    produce(&output, context);
    output_flush(&output);
    ((LibraryFront *)files)->written = (KochBytes){memory_detach(job, text.items), text.count};
}

static KochSeverity public_severity(Severity severity) {
    if (severity == SEVERITY_ERROR)
        return KOCH_SEVERITY_ERROR;
    return severity == SEVERITY_WARNING ? KOCH_SEVERITY_WARNING : KOCH_SEVERITY_NOTE;
}

static void on_message(void *context, const Message *message) {
    const LibraryFront *front = context;
    const KochProgram *program = front->program;
    if (!program->on_message || message->severity == SEVERITY_NONE)
        return;
    char hint[MESSAGE_PART], formatted[MESSAGE_SIZE];
    message_advice(message, WORDING_PLAIN, hint);
    message_format(message, WORDING_PLAIN, formatted);
    KochMessage given = {.severity = public_severity(message->severity),
                         .file = message->file,
                         .line = message->line,
                         .column = message->column,
                         .length = message->length,
                         .text = message->text,
                         .hint = hint,
                         .formatted = formatted};
    use_callers_locale(front);
    program->on_message(program->message_context, &given);
    use_plain_locale(front);
}

static bool is_cancelled(void *front) {
    return ((const LibraryFront *)front)->program->is_cancelled;
}

// One program serves for pictures and for measures, so each call takes only its own options.
static bool concerns(Option option, Command command) {
    const OptionFacts *facts = &option_facts[option];
    bool is_for_pictures = facts->commands == IN_PICTURES;
    return (facts->commands & 1U << command) && (command == COMMAND_DRAW || !is_for_pictures);
}

Request library_request(LibraryFront *front, Command command) {
    Job *job = &front->job;
    const KochProgram *program = front->program;
    if (!program->files)
        job_fail(job, STATUS_USAGE, NOWHERE, "this program has no script\ncompile one first");
    Strings words = {0};
    PUSH(job, words, "koch");
    PUSH(job, words, command_names[command]);
    for (const KeptOption *kept = program->options; kept; kept = kept->next)
        if (concerns(kept->option, command))
            PUSH(job, words, kept->word);
    Request request = options_read(job, (int)words.count, (char *const *)words.items);
    PUSH(job, request.operands, program->files->path);
    request.safe = !program->on_read;
    return request;
}

void library_require(LibraryFront *front, bool is_given, const char *what) {
    if (!is_given)
        job_fail(&front->job, STATUS_USAGE, NOWHERE, "%s is NULL", what);
}

typedef struct {
    LibraryFront *front;
    LibraryWork work;
    Status status;
} LibraryTask;

static void run_task(void *context) {
    LibraryTask *task = context;
    task->status = task->work(task->front);
}

static KochStatus public_status(Status status) {
    switch (status) {
    case STATUS_OK:
        return KOCH_OK;
    case STATUS_USAGE:
        return KOCH_MISUSE;
    case STATUS_LIMIT:
    case STATUS_TOO_BIG:
        return KOCH_LIMIT;
    case STATUS_CANCELLED:
        return KOCH_CANCELLED;
    default:
        return KOCH_ERROR;
    }
}

KochStatus library_run(LibraryFront *front, LibraryWork work) {
    if (!front->program)
        return KOCH_MISUSE;
    if (front->program->is_cancelled)
        return KOCH_CANCELLED;
    front->plain_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!front->plain_locale)
        return KOCH_LIMIT;
    front->callers_locale = uselocale(front->plain_locale);
    front->front = (Front){.files = {examine, list_nothing, read_file, keep_result, NULL},
                           .screen = {.columns = USUAL_COLUMNS, .rows = USUAL_ROWS},
                           .on_message = on_message,
                           .is_cancelled = is_cancelled};
    LibraryTask task = {front, work, STATUS_OK};
    Failure failure;
    job_init(&front->job);
    if (!job_try(&front->job, run_task, &task, &failure)) {
        on_message(front, &failure.message);
        task.status = failure.status;
    }
    job_destroy(&front->job);
    use_callers_locale(front);
    freelocale(front->plain_locale);
    return public_status(task.status);
}
