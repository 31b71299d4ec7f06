#include "commands/marking.h"

#include "formats/html.h"
#include "page/comparison.h"
#include "syntax/source.h"

#include <ctype.h>

// An answer that is right takes milliseconds, and a few megabytes.
static const double SECONDS_PER_ANSWER = 5, MOST_BYTES = 512 << 20, MOST_MODULES = 1e7;

enum { IMAGE_SIDE = 480 };

#define GRADE_NAME(id, name, sign) name,
const char *const grade_names[GRADE_COUNT] = {GRADES(GRADE_NAME)};

static Request plain_request(const Request *request) {
    return (Request){.command = COMMAND_LEARN,
                     .threads = 1,
                     .vectors = request->vectors,
                     .limits = request->limits,
                     .safe = request->safe};
}

const Program *model_compile(Call *call, const Course *course, const char *model,
                             const char *extra) {
    const Request *own = call->request;
    Request plain = plain_request(own);
    const Format *format = call->format;
    call->format = NULL;
    call->request = &plain;
    const Program *program =
        input_compile(call, input_script(call, course_solution(&call->job, course, model)), extra);
    call->request = own;
    call->format = format;
    return program;
}

static Key key_of(Call *call, const Course *course, const char *model) {
    Job *job = &call->job;
    const char *path = course_key(job, course, model);
    if (file_exists(call->files, path))
        return key_read(
            job, source_decode(job, path, call->files->read(call->files, job, path, NOWHERE)));
    const Program *program = model_compile(call, course, model, NULL);
    bool has_maps = program->kind == KIND_CONSTRUCTION && !program_has_lines(program);
    return key_make(job, program, criteria_of(job, program->script->source), has_maps);
}

Exercise exercise_open(Call *call, const Course *course, const char *name) {
    Job *job = &call->job;
    Exercise exercise = {.name = name, .starter = slice_of("")};
    Strings models = course_models(job, call->files, course, name);
    EACH (model, models)
        PUSH(job, exercise.keys, key_of(call, course, *model));
    const char *starter = course_answer(job, course, name);
    if (call->request->command == COMMAND_MARK && file_exists(call->files, starter))
        exercise.starter = call->files->read(call->files, job, starter, NOWHERE);
    return exercise;
}

const char *script_body(Job *job, const Source *source) {
    enum { MOST_SHOWN = 2000 };
    Text text = {0};
    const char *at = source->original;
    while (*(at += strspn(at, " \t\n")) == '#')
        at += strcspn(at, "\n");
    for (; *at && text.count < MOST_SHOWN; at += *at == '\n') {
        size_t length = strcspn(at, "\n");
        text_printf(job, &text, "%s\n", string_visible(job, (Slice){at, MIN(length, MOST_SHOWN)}));
        at += length;
    }
    return text.items;
}

// The front that an answer sees.
typedef struct {
    Front front;
    Call *outer;
    const Course *course;
    const Exercise *exercise;
    const char *path;
    Manner manner;
    Message error; // the first
    Verdict verdict;
} Booth;

// A confined answer gets the course's own copy of a file that it names, and no other.
static const char *reachable(Booth *booth, const char *path) {
    if (!booth->manner.confined || strcmp(path, booth->path) == 0)
        return path;
    return string_printf(&booth->outer->job, "%s%s", booth->course->folder, path_name(path));
}

static FileFacts examine(Files *files, const char *path) {
    Files *real = ((Booth *)files)->outer->files;
    return real->examine(real, reachable((Booth *)files, path));
}

static Slice read_file(Files *files, Job *job, const char *path, Span blame) {
    Booth *booth = (Booth *)files;
    Files *real = booth->outer->files;
    if (booth->manner.confined && examine(files, path).kind != FILE_ORDINARY)
        job_fail(job, STATUS_ERROR, blame,
                 "'%s' is no file of the course, and an answer may read no others",
                 path_name(path));
    return real->read(real, job, reachable(booth, path), blame);
}

static void keep_message(void *front, const Message *message) {
    Booth *booth = front;
    if (message->severity == SEVERITY_ERROR && !booth->error.severity)
        booth->error = *message;
    if (booth->manner.with_messages)
        booth->outer->front->on_message(booth->outer->front, message);
}

static bool is_cancelled(void *front) {
    Front *real = ((Booth *)front)->outer->front;
    return real->is_cancelled && real->is_cancelled(real);
}

static const char *sentence(Job *job, const Comparison *comparison, const char *text) {
    char *whole = comparison->at_order
                      ? string_printf(job, "At order %u, %s.", comparison->order, text)
                      : string_printf(job, "%s.", text);
    *whole = (char)toupper((uint8_t)*whole);
    return string_visible(job, slice_of(whole));
}

static const char *image_of(Call *call, Job *keeper, const Comparison *comparison,
                            const Program *answer) {
    Program looks = *answer;
    Text text = {0};
    looks.order_matters = false;
    looks.settings.sheet = (Sheet){0};
    looks.settings.density = 1;
    looks.settings.size[0] = IMAGE_SIDE;
    looks.settings.size[1] = looks.settings.width = 0;
    Output output = output_to_text(&call->job, &text);
    html_image(&output, picture_of_comparison(&call->job, comparison, &looks), true,
               "The answer over the model");
    output_flush(&output);
    return string_printf(keeper, "%s", text.items);
}

static bool is_untouched(Job *job, const Source *answer, Slice starter) {
    return starter.length &&
           slice_equals(slice_trim(slice_of(answer->text)),
                        slice_trim(slice_of(source_decode(job, "", starter)->text)));
}

// Of several models, the one that a wrong answer follows farthest explains it.
static void judge(Call *call, void *context) {
    Booth *booth = context;
    Job *job = &call->job, *keeper = &booth->outer->job;
    Loader loader = input_loader(call);
    Document document = document_from_file(&loader, booth->path, NOWHERE);
    if (booth->manner.for_report)
        booth->verdict.script = script_body(keeper, document.source);
    const Program *answer =
        input_compile(call, input_script_from(call, booth->path, &document), NULL);
    Comparison comparison = {0};
    EACH (key, booth->exercise->keys) {
        Comparison own = compare_with_key(job, answer, key, true);
        if (key == booth->exercise->keys.items || !own.difference || own.order > comparison.order)
            comparison = own;
        if (!own.difference)
            break;
    }
    Verdict verdict = {comparison.difference ? GRADE_WRONG : GRADE_RIGHT,
                       comparison.difference,
                       sentence(keeper, &comparison, comparison.nudge),
                       sentence(keeper, &comparison, comparison.explanation),
                       NULL,
                       NULL};
    if (comparison.difference && is_untouched(job, document.source, booth->exercise->starter))
        verdict = (Verdict){GRADE_UNTOUCHED,
                            comparison.difference,
                            "It is as it was handed out.",
                            "It is as it was handed out.",
                            NULL,
                            NULL};
    else if (comparison.difference && booth->manner.for_report &&
             comparison.model.lines.count + comparison.answer.lines.count > 0 &&
             comparison.answer.lines.count <= 4 * (size_t)USUAL_SEGMENTS)
        verdict.image = image_of(call, keeper, &comparison, answer);
    verdict.script = booth->verdict.script;
    booth->verdict = verdict;
}

Verdict exercise_judge(Call *call, const Course *course, const Exercise *exercise, const char *path,
                       Manner manner) {
    Job *job = &call->job;
    Request request = plain_request(call->request);
    Booth booth = {.front = {.files = {.examine = examine, .read = read_file},
                             .on_message = keep_message,
                             .is_cancelled = is_cancelled},
                   .outer = call,
                   .course = course,
                   .exercise = exercise,
                   .path = path,
                   .manner = manner};
    const bool *given = call->request->given;
    request.limits.seconds =
        given[OPTION_TIMEOUT] ? call->request->limits.seconds : SECONDS_PER_ANSWER;
    request.limits.memory =
        given[OPTION_MAX_MEMORY] ? request.limits.memory : MIN(request.limits.memory, MOST_BYTES);
    request.limits.modules = given[OPTION_MAX_MODULES] ? request.limits.modules : MOST_MODULES;
    request.quiet = call->request->quiet;
    bool exists = file_exists(call->files, path);
    Status status = call_run(&request, &booth.front, false, judge, &booth);
    if (status == STATUS_CANCELLED)
        job_stop(job, status);
    if (status == STATUS_OK)
        return booth.verdict;
    if (!exists)
        return (Verdict){GRADE_MISSING,
                         DIFFERENCE_NONE,
                         "There is no such file.",
                         "There is no such file.",
                         NULL,
                         NULL};
    const char *line = booth.error.line ? string_printf(job, "Line %zu: ", booth.error.line) : "";
    char *why = string_printf(job, "%s%s.", line, booth.error.text);
    *why = (char)toupper((uint8_t)*why);
    return (Verdict){status == STATUS_LIMIT ? GRADE_ENDLESS : GRADE_BROKEN,
                     DIFFERENCE_NONE,
                     why,
                     why,
                     NULL,
                     booth.verdict.script};
}
