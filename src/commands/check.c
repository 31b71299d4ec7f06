// koch check: reports the errors and warnings of each source, and draws nothing. Each script gets
// a job of its own, so that a fault in one does not stop the others from being checked.
#include "base/json.h"
#include "base/text.h"
#include "commands/call.h"
#include "import/fractint/fractint.h"
#include "lint/figure_mistakes.h"

// Some errors show only when the rules are applied, so a script is also given a trial run. This
// limit keeps that run quick.
enum { MOST_TRIAL_MODULES = 20000000 };

typedef struct {
    Job *job;
    const Program *program;
} TrialRun;

static void run_trial(void *context) {
    const TrialRun *trial = context;
    Job *job = trial->job;
    const Program *program = trial->program;
    if (program_has_lines(program)) {
        Figure *figure = figure_open(job, program);
        figure_totals(figure);
        figure_warn_of_mistakes(figure, true);
    } else if (program->kind == KIND_MAPS && program->settings.solid) {
        attractor_hull(job, program);
    } else if (program->kind != KIND_ESCAPE) {
        maps_open(job, program);
    }
}

// If the program is too big for a trial, its order is lowered by a third until it fits.
static void run_at_order_that_fits(Job *job, const Program *program) {
    Failure failure;
    job->limits.modules = MIN(job->limits.modules, MOST_TRIAL_MODULES);
    while (!job_try(job, run_trial, &(TrialRun){job, program}, &failure)) {
        if (failure.status != STATUS_TOO_BIG || program->order == 0)
            job_rethrow(job, &failure);
        uint32_t lower_order = program->order * 2 / 3;
        program = program_at_order(job, program, lower_order);
    }
}

static void check_script(Call *call, void *name) {
    Job *job = &call->job;
    const Script *script = input_script(call, name);
    if (script_is_module(script)) {
        module_check(job, script);
        return;
    }
    const Program *program = call_adopt_program(call, input_compile(call, script, NULL));
    program_warn_if_blank(job, program);
    run_at_order_that_fits(job, program);
}

// The first failure gives the exit status, except that an error in a script outranks any other.
static void record_status(Call *call, Status status) {
    if (call->status == STATUS_OK || status == STATUS_ERROR)
        call->status = status;
}

// Runs the work in a job of its own, whose messages go where the call's do.
static void run_apart(Call *call, const Request *request, CallWork work, const char *name) {
    record_status(call, call_run_to(call->messages, request, call->front, work, (void *)name));
}

// The entry is NULL if none is chosen.
static void check_entry(Call *call, const char *name, const char *entry) {
    Request request = *call->request;
    request.entry = entry;
    run_apart(call, &request, check_script, name);
}

// A Fractint file holds many figures, and each is checked. Any other file is one script.
static void check_every_entry(Call *call, void *name) {
    Document document = input_document(call, name);
    FractintEntries entries = {0};
    if (document.format == FORMAT_FRACTINT)
        entries = fractint_entries(&call->job, document.source);
    if (entries.count == 0)
        check_entry(call, name, NULL);
    EACH (entry, entries)
        check_entry(call, name,
                    string_printf(&call->job, "%.*s", (int)entry->name.length, entry->name.bytes));
}

// The name is NULL for standard input, or for a script that is all in -e.
static void check_source(Call *call, const char *name) {
    const Request *request = call->request;
    // Only an ordinary file can be read again for each of its entries.
    if (!name || request->entry || call->files->examine(call->files, name).kind != FILE_ORDINARY)
        check_entry(call, name, request->entry);
    else
        run_apart(call, request, check_every_entry, name);
}

static const char *source_at(const Request *request, size_t index) {
    return request->operands.count ? request->operands.items[index] : NULL;
}

typedef struct {
    Json json;
    const char *file; // The source that is being checked.
    const Message *message;
    bool has_failed;
    Failure failure;
} MessageList;

static void put_message(void *context) {
    MessageList *list = context;
    json_new_line(&list->json);
    json_open_object(&list->json, NULL);
    json_message(&list->json, list->message, WORDING_TERMINAL, list->file);
    json_close_object(&list->json);
}

// This is called from within the job of one script. A failure to write must not unwind past that
// job, so it is kept until the job has ended.
static void list_message(void *context, const Message *message) {
    MessageList *list = context;
    list->message = message;
    if (!list->has_failed)
        list->has_failed = !job_try(list->json.output->job, put_message, list, &list->failure);
}

static void write_messages(Output *output, void *context) {
    Call *call = context;
    const Request *request = call->request;
    MessageSink usual = call->messages;
    MessageList list = {.json = json_to(output, JSON_COMPACT)};
    json_open_array(&list.json, NULL);
    for (size_t i = 0; i < MAX(1, request->operands.count); i++) {
        const char *name = source_at(request, i);
        list.file = name ? name : "";
        call->messages = (MessageSink){list_message, &list};
        check_source(call, name);
        call->messages = usual;
        if (list.has_failed)
            job_rethrow(&call->job, &list.failure);
    }
    json_end_list(&list.json);
}

void command_check(Call *call, void *context) {
    (void)context;
    const Request *request = call->request;
    if (request->json) {
        write_to(call, NULL, false, write_messages, call);
        return;
    }
    for (size_t i = 0; i < MAX(1, request->operands.count); i++)
        check_source(call, source_at(request, i));
}
