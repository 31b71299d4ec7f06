// koch expand: prints an L-system's word, or the orbit of a point under `iterate`.
#include "base/json.h"
#include "commands/call.h"
#include "rewrite/choose.h"

static Rewriting plan_rewriting(Call *call, const Program *program) {
    if (call->request->steps)
        return plan_stages(&call->job, program);
    return plan_word(&call->job, program, program->order);
}

static void try_word(Call *call, const Program *program, bool walks) {
    (void)walks;
    plan_rewriting(call, program);
}

typedef struct {
    Json json; // Its output also takes the plain text.
    bool as_json;
    double modules; // How many have been printed so far.
} Printout;

static void put_module(void *json, const char *name, const double *arguments, size_t count) {
    enum { DIGITS = 15 };
    json_new_line(json);
    json_open_object(json, NULL);
    json_string(json, "symbol", name);
    json_numbers(json, "arguments", arguments, count, DIGITS);
    json_close_object(json);
}

// The limit on modules applies to all the stages together.
static void print_stage(void *context, const Rewriting *word) {
    Printout *printout = context;
    Json *json = &printout->json;
    if (printout->modules > word->job->limits.modules)
        fail_too_many_modules(word->job, "more than ", word->job->limits.modules);
    if (!printout->as_json) {
        printout->modules += rewriting_print(word, json->output).value;
        return;
    }
    json_new_line(json);
    json_open_array(json, NULL);
    printout->modules += rewriting_each_module(word, put_module, json).value;
    json_close_array(json);
}

static void write_text(Output *output, void *context) {
    Call *call = context;
    Rewriting last = plan_rewriting(call, call->program);
    if (call->request->steps)
        word_each_stage(&last, print_stage, &(Printout){.json.output = output});
    else
        rewriting_print(&last, output);
}

static void write_json(Output *output, void *context) {
    Call *call = context;
    Rewriting last = plan_rewriting(call, call->program);
    Printout printout = {.json = json_to(output, JSON_COMPACT), .as_json = true};
    json_open_array(&printout.json, NULL);
    if (call->request->steps)
        word_each_stage(&last, print_stage, &printout);
    else
        rewriting_each_module(&last, put_module, &printout.json);
    json_end_list(&printout.json);
}

static _Noreturn void fail_without_word(Job *job, const Program *program) {
    const char *hint = "'koch measure' describes it";
    if (program->kind == KIND_ESCAPE)
        hint = "--orbit X,Y follows one point through its stages";
    else if (program->kind == KIND_CONSTRUCTION)
        hint = "'koch -f csv' lists its segments";
    job_fail(job, STATUS_ERROR, NOWHERE, "only an L-system has a word, and '%s' has no axiom\n%s",
             program->script->source->name, hint);
}

static const Program *program_to_expand(Call *call) {
    call->dry_run = try_word;
    const Program *program = input_program(call, input_operand(call), NULL);
    refuse_fraction(&call->job, program, "there is no word between two stages");
    return program;
}

void expand_each_module(Call *call, ModuleHandler handler, void *context) {
    request_require_one_figure(&call->job, call->request);
    const Program *program = program_to_expand(call);
    if (program->kind != KIND_LSYSTEM)
        fail_without_word(&call->job, program);
    Rewriting word = plan_rewriting(call, program);
    rewriting_each_module(&word, handler, context);
}

void command_expand(Call *call, void *context) {
    (void)context;
    const Request *request = call->request;
    const Program *program = program_to_expand(call);
    if (request->orbit) {
        Points orbit = orbit_wanted(call, program);
        write_orbit(call, &orbit, request->json);
        return;
    }
    if (program->kind != KIND_LSYSTEM)
        fail_without_word(&call->job, program);
    write_to(call, request->output, false, request->json ? write_json : write_text, call);
}
