// Opens an exercise, and judges an answer to it in a sandbox: a front that redirects the files that
// the answer reads, and catches its messages.
#include "commands/marking.h"

#include "base/text.h"
#include "commands/verdict_pictures.h"
#include "syntax/source.h"

#include <ctype.h>

// The default limits on one answer. A right answer takes milliseconds, and a few megabytes.
static const double SECONDS_PER_ANSWER = 5;
static const double BYTES_PER_ANSWER = 512 << 20;
static const double MODULES_PER_ANSWER = 1e7;

#define GRADE_NAME(id, name, sign) name,
const char *const grade_names[GRADE_COUNT] = {GRADES(GRADE_NAME)};

// Keeps only the limits of a request, so that no option can change what a script draws.
static Request plain_request(const Request *request) {
    return (Request){.command = COMMAND_LEARN,
                     .threads = 1,
                     .vectors = request->vectors,
                     .limits = request->limits,
                     .safe = request->safe};
}

const Program *model_compile(Call *call, const Course *course, const char *model,
                             const char *extra) {
    const Request *request = call->request;
    const Format *format = call->format;
    Request plain = plain_request(request);
    call->request = &plain;
    call->format = NULL;
    const Script *script = input_script(call, course_solution(&call->job, course, model));
    const Program *program = input_compile(call, script, extra);
    call->request = request;
    call->format = format;
    return program;
}

// A packed course has each key in a file. Otherwise the key is made from the model.
static Key key_of(Call *call, const Course *course, const char *model) {
    Job *job = &call->job;
    const char *path = course_key(job, course, model);
    if (file_exists(call->files, path)) {
        Slice bytes = call->files->read(call->files, job, path, NOWHERE);
        return key_read(job, source_decode(job, path, bytes));
    }
    const Program *program = model_compile(call, course, model, NULL);
    bool has_maps = program->kind == KIND_CONSTRUCTION && !program_has_lines(program);
    return key_make(job, program, criteria_of(job, program->script->source), has_maps);
}

Exercise exercise_open(Call *call, const Course *course, const char *name) {
    Job *job = &call->job;
    Exercise exercise = {.name = name, .starter = slice_of("")};
    Strings models = course_models(job, call->files, course, name);
    EACH (model, models) {
        PUSH(job, exercise.keys, key_of(call, course, *model));
        exercise.secret |= LAST(exercise.keys).criteria.secret;
        exercise.is_packed |= LAST(exercise.keys).is_packed;
    }
    const char *starter = course_answer(job, course, name);
    if (call->request->command == COMMAND_MARK && file_exists(call->files, starter))
        exercise.starter = call->files->read(call->files, job, starter, NOWHERE);
    return exercise;
}

void verdict_write_json(Json *json, const char *exercise, const Verdict *verdict,
                        const char *message) {
    json_string(json, "exercise", exercise);
    json_string(json, "grade", grade_names[verdict->grade]);
    json_string(json, "difference", difference_name(verdict->difference));
    json_string(json, "message", message);
    if (verdict->has_order)
        json_integer(json, "order", verdict->order);
    fault_place_write_json(json, &verdict->place);
}

static const char *skip_opening_comments(const char *at) {
    at += strspn(at, " \t\n");
    while (*at == '#') {
        at += strcspn(at, "\n");
        at += strspn(at, " \t\n");
    }
    return at;
}

const char *script_body(Job *job, const Source *source) {
    enum { MOST_SHOWN = 2000 };
    Text text = {0};
    const char *at = skip_opening_comments(source->original);
    while (*at && text.count < MOST_SHOWN) {
        size_t length = strcspn(at, "\n");
        text_printf(job, &text, "%s\n", string_visible(job, (Slice){at, MIN(length, MOST_SHOWN)}));
        at += length;
        if (*at == '\n')
            at++;
    }
    return text.items;
}

// The front that an answer's job runs behind. It restricts the files that the answer can read, and
// catches its messages.
typedef struct {
    Front front;
    Call *outer; // The call of the command, whose job outlives the answer's.
    const Course *course;
    const Exercise *exercise;
    const char *path; // Of the answer.
    JudgingOptions options;
    Message first_error;
    Verdict verdict;
} Sandbox;

// Whatever folder a confined answer names, it gets the course's file of that name.
static const char *redirected_path(Sandbox *sandbox, const char *path) {
    if (!sandbox->options.confined || strcmp(path, sandbox->path) == 0)
        return path;
    return string_printf(&sandbox->outer->job, "%s%s", sandbox->course->folder, path_name(path));
}

static FileFacts sandbox_examine(Files *files, const char *path) {
    Sandbox *sandbox = (Sandbox *)files;
    Files *real = sandbox->outer->files;
    return real->examine(real, redirected_path(sandbox, path));
}

static Slice sandbox_read(Files *files, Job *job, const char *path, Span blame) {
    Sandbox *sandbox = (Sandbox *)files;
    Files *real = sandbox->outer->files;
    if (sandbox->options.confined && sandbox_examine(files, path).kind != FILE_ORDINARY)
        job_fail(job, STATUS_ERROR, blame,
                 "'%s' is not a file of the course, and an answer may read only those",
                 path_name(path));
    return real->read(real, job, redirected_path(sandbox, path), blame);
}

static void sandbox_on_message(void *front, const Message *message) {
    Sandbox *sandbox = front;
    if (message->severity == SEVERITY_ERROR && !sandbox->first_error.severity)
        sandbox->first_error = *message;
    if (sandbox->options.with_messages)
        sandbox->outer->front->on_message(sandbox->outer->front, message);
}

static bool sandbox_is_cancelled(void *front) {
    Front *real = ((Sandbox *)front)->outer->front;
    return real->is_cancelled && real->is_cancelled(real);
}

static const char *capitalised(char *text) {
    *text = (char)toupper((uint8_t)*text);
    return text;
}

static const char *as_sentence(Job *job, const Comparison *comparison, const char *clause) {
    char *sentence = comparison->at_order
                         ? string_printf(job, "At order %u, %s.", comparison->order, clause)
                         : string_printf(job, "%s.", clause);
    return string_visible(job, slice_of(capitalised(sentence)));
}

// Makes a verdict that says the same to the student and to the teacher.
static Verdict plain_verdict(Grade grade, const char *sentence) {
    return (Verdict){
        .grade = grade, .nudge = sentence, .explanation = sentence, .last_hint = sentence};
}

static void record_fault(Sandbox *sandbox, const Comparison *comparison) {
    Job *job = &sandbox->outer->job;
    Verdict *verdict = &sandbox->verdict;
    verdict->has_order = comparison->at_order || comparison->parting.found;
    verdict->order = comparison->order;
    verdict->place = fault_place_of(job, comparison);
    // The coordinates of a corner would give one of the model's lengths away.
    if (sandbox->exercise->secret)
        verdict->place.has_point = false;
    if (sandbox->options.with_figures)
        verdict->figures = verdict_figures(job, comparison);
}

static bool is_untouched(Job *job, const Source *answer, Slice starter) {
    if (starter.length == 0)
        return false;
    const Source *original = source_decode(job, "", starter);
    return slice_equals(slice_trim(slice_of(answer->text)), slice_trim(slice_of(original->text)));
}

// An answer is right if it matches any model. A wrong one is compared with the model that it
// follows to the highest order, and there for the most lines.
static Comparison compare_with_models(Job *job, const Program *answer, const Exercise *exercise) {
    Comparison closest = {0};
    for (size_t i = 0; i < exercise->keys.count; i++) {
        Comparison comparison = compare_with_key(job, answer, &exercise->keys.items[i], true);
        if (!comparison.difference)
            return comparison;
        bool goes_further =
            comparison.order == closest.order && comparison.parting.line > closest.parting.line;
        if (i == 0 || comparison.order > closest.order || goes_further)
            closest = comparison;
    }
    return closest;
}

// Returns the first warning about a script as sentences to go before a verdict, or else "". Such a
// warning is the likely cause of the fault, and on a phone the playground shows only the verdict.
static const char *warning_sentences(Job *job, const Source *source) {
    const Message *warning = first_warning_in(job, source);
    if (!warning)
        return "";
    const char *hint = *warning->hint ? capitalised(string_printf(job, "%s. ", warning->hint)) : "";
    return string_printf(job, "Line %zu: %s. %s", warning->line, warning->text, hint);
}

// `job` is the answer's own, and `preface` goes before each message.
static void record_grade(Sandbox *sandbox, Job *job, const Comparison *comparison,
                         const char *preface) {
    Job *outer_job = &sandbox->outer->job;
    Verdict *verdict = &sandbox->verdict;
    verdict->grade = comparison->difference ? GRADE_WRONG : GRADE_RIGHT;
    verdict->difference = comparison->difference;
    verdict->nudge =
        string_printf(outer_job, "%s%s", preface, as_sentence(job, comparison, comparison->nudge));
    verdict->explanation = string_printf(outer_job, "%s%s", preface,
                                         as_sentence(job, comparison, comparison->explanation));
    verdict->last_hint = sandbox->exercise->secret ? verdict->nudge : verdict->explanation;
    // Any student who has a packed course can run `koch mark` on it, so that must keep secrets too.
    if (sandbox->exercise->is_packed)
        verdict->explanation = verdict->last_hint;
}

// This runs in the answer's own job, so all that goes into the verdict is allocated in the outer.
static void judge(Call *call, void *context) {
    Sandbox *sandbox = context;
    Job *job = &call->job;
    Job *outer_job = &sandbox->outer->job;
    Verdict *verdict = &sandbox->verdict;
    Loader loader = input_loader(call);
    Document document = document_from_file(&loader, sandbox->path, NOWHERE);
    if (sandbox->options.for_report)
        verdict->script = script_body(outer_job, document.source);
    const Program *answer =
        input_compile(call, input_script_from(call, sandbox->path, &document), NULL);
    const char *warning = warning_sentences(job, document.source);
    Comparison comparison = compare_with_models(job, answer, sandbox->exercise);
    record_grade(sandbox, job, &comparison, comparison.difference ? warning : "");
    if (verdict->grade == GRADE_RIGHT)
        return;
    if (is_untouched(job, document.source, sandbox->exercise->starter)) {
        verdict->grade = GRADE_UNTOUCHED;
        verdict->explanation = "It is as it was handed out.";
        verdict->nudge = verdict->explanation;
        return;
    }
    record_fault(sandbox, &comparison);
    if (sandbox->options.for_report)
        verdict->image = verdict_image(call, outer_job, &comparison, answer);
}

// A limit that was given on the command line replaces the default for an answer.
static Request request_for_answer(const Request *outer) {
    Request request = plain_request(outer);
    request.quiet = outer->quiet;
    if (!outer->given[OPTION_TIMEOUT])
        request.limits.seconds = SECONDS_PER_ANSWER;
    if (!outer->given[OPTION_MAX_MEMORY])
        request.limits.memory = MIN(request.limits.memory, BYTES_PER_ANSWER);
    if (!outer->given[OPTION_MAX_MODULES])
        request.limits.modules = MODULES_PER_ANSWER;
    return request;
}

static Verdict verdict_on_failure(Job *job, const Sandbox *sandbox, Status status) {
    const Message *error = &sandbox->first_error;
    const char *line = error->line ? string_printf(job, "Line %zu: ", error->line) : "";
    const char *why = capitalised(string_printf(job, "%s%s.", line, error->text));
    Verdict verdict = plain_verdict(status == STATUS_LIMIT ? GRADE_ENDLESS : GRADE_BROKEN, why);
    verdict.script = sandbox->verdict.script;
    return verdict;
}

Verdict exercise_judge(Call *call, const Course *course, const Exercise *exercise, const char *path,
                       JudgingOptions options) {
    Request request = request_for_answer(call->request);
    Sandbox sandbox = {.front = {.files = {.examine = sandbox_examine, .read = sandbox_read},
                                 .on_message = sandbox_on_message,
                                 .is_cancelled = sandbox_is_cancelled},
                       .outer = call,
                       .course = course,
                       .exercise = exercise,
                       .path = path,
                       .options = options};
    bool exists = file_exists(call->files, path);
    Status status = call_run(&request, &sandbox.front, judge, &sandbox);
    if (status == STATUS_CANCELLED)
        job_stop(&call->job, status);
    if (status == STATUS_OK)
        return sandbox.verdict;
    if (!exists)
        return plain_verdict(GRADE_MISSING, "There is no such file.");
    return verdict_on_failure(&call->job, &sandbox, status);
}
