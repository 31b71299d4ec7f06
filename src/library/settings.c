// Changes a program's script and its settings. A setting is an option of the command line, so it is
// checked by the same code, and means the same.
#include "base/text.h"
#include "commands/options.h"
#include "library/front.h"
#include "lint/figure_mistakes.h"

#include <stdlib.h>
#include <string.h>

// With this many digits, a double survives being written and read.
enum { ALL_DIGITS = 17 };

static _Noreturn void fail_without_memory(Job *job) {
    job_fail(job, STATUS_LIMIT, NOWHERE, "out of memory");
}

static void check_script(Call *call, void *context) {
    (void)context;
    const Script *script = input_script(call, input_operand(call));
    program_warn_if_blank(&call->job, call_adopt_program(call, input_compile(call, script, NULL)));
}

typedef struct {
    const char *name;
    Slice text;
} NewScript;

static Status compile(LibraryFront *front) {
    const NewScript *script = front->arguments;
    Slice text = script->text;
    program_drop_files(front->changed);
    library_require(front, text.bytes || text.length == 0, "the script's text");
    const char *name = script->name && *script->name ? script->name : "<script>";
    check_source_size(&front->job, name, text.length, NOWHERE);
    if (!program_keep_file(front->changed, name, text))
        fail_without_memory(&front->job);
    Request request = library_request(front, COMMAND_CHECK);
    return call_run(&request, &front->front, check_script, NULL);
}

KochStatus koch_compile(KochProgram *program, const char *name, const char *text, size_t length) {
    NewScript script = {name, {text, length}};
    LibraryFront front = {.program = program, .changed = program, .arguments = &script};
    KochStatus status = library_run(&front, compile);
    if (program && status != KOCH_OK)
        program_drop_files(program);
    return status;
}

static bool is_among(Option option, const Option *list, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (option == list[i])
            return true;
    return false;
}

// The library has functions of its own for what these options do, or never does it.
static bool is_refused(Option option) {
    static const Option refused[] = {OPTION_OUTPUT, OPTION_FORMAT, OPTION_JSON,
                                     OPTION_PLOT,   OPTION_WALK,   OPTION_WATCH,
                                     OPTION_SAFE,   OPTION_HELP,   OPTION_VERSION};
    bool draws_or_measures = option_facts[option].commands & (IN_DRAW | IN_MEASURE);
    return !draws_or_measures || is_among(option, refused, COUNT_OF(refused));
}

// Fails the job unless the word is right by itself.
static void check_word(Job *job, Option option, const char *word) {
    if (is_refused(option))
        job_fail(job, STATUS_USAGE, NOWHERE,
                 "%s is an option of the command, but not of the library",
                 option_facts[option].name);
    const char *words[] = {"koch", option_facts[option].commands & IN_DRAW ? "draw" : "measure",
                           word};
    options_read(job, COUNT_OF(words), (char *const *)words);
}

// An option replaces an earlier use of itself, and a let replaces one of the same name.
static bool replaces(const KeptOption *later, const KeptOption *earlier) {
    if (later == earlier || later->option != earlier->option)
        return false;
    if (later->option != OPTION_DEFINE)
        return !option_facts[later->option].repeats;
    size_t name_start = strlen("--define=");
    size_t name_end = name_start + strcspn(later->word + name_start, "=");
    return strncmp(later->word, earlier->word, name_end + 1) == 0;
}

// Unlinks and returns the option that `later` replaces, or returns NULL.
static KeptOption *take_replaced(KochProgram *program, const KeptOption *later) {
    for (KeptOption **link = &program->options; *link; link = &(*link)->next) {
        KeptOption *earlier = *link;
        if (replaces(later, earlier)) {
            *link = earlier->next;
            return earlier;
        }
    }
    return NULL;
}

// Returns the link that now points to the option.
static KeptOption **append(KochProgram *program, KeptOption *kept) {
    KeptOption **end = &program->options;
    while (*end)
        end = &(*end)->next;
    kept->next = NULL;
    *end = kept;
    return end;
}

// The script's warnings were given when it was compiled, so only errors are wanted here.
static Status check_with_script(LibraryFront *front) {
    Request request = library_request(front, COMMAND_CHECK);
    request.quiet = true;
    return call_run(&request, &front->front, check_script, NULL);
}

// A limit is accepted even if the script exceeds it. It is later calls that then fail.
static bool needs_script_check(const KochProgram *program, Option option) {
    static const Option limits[] = {OPTION_TIMEOUT,      OPTION_MAX_MEMORY,    OPTION_MAX_MODULES,
                                    OPTION_MAX_SEGMENTS, OPTION_MAX_TRIANGLES, OPTION_MAX_PIXELS};
    bool is_limit = is_among(option, limits, COUNT_OF(limits));
    return program->files && !is_limit && (option_facts[option].commands & IN_CHECK);
}

// An option's value is the text, if there is one, and then the number, if there is one.
typedef struct {
    const char *name, *text;
    const double *number;
    KeptOption *made;
} NewOption;

static Status make_option(LibraryFront *front) {
    Job *job = &front->job;
    NewOption *wanted = front->arguments;
    library_require(front, wanted->name, "the option's name");
    Text word = {0};
    text_printf(job, &word, "--%s", wanted->name);
    Option option = option_wanted(job, slice_of(word.items));
    if (wanted->text)
        text_printf(job, &word, "=%s", wanted->text);
    if (wanted->number && !isfinite(*wanted->number))
        job_fail(job, STATUS_USAGE, NOWHERE, "%s needs a finite number", word.items);
    if (wanted->number)
        text_printf(job, &word, "=%s", number_text(*wanted->number, ALL_DIGITS).text);
    check_word(job, option, word.items);
    wanted->made = malloc(sizeof(KeptOption) + word.count + 1);
    if (!wanted->made)
        fail_without_memory(job);
    wanted->made->option = option;
    memcpy(wanted->made->word, word.items, word.count + 1);
    return STATUS_OK;
}

// Adds the option, and takes it back again if the script does not compile with it.
static KochStatus set_option(KochProgram *program, NewOption wanted) {
    LibraryFront front = {.program = program, .changed = program, .arguments = &wanted};
    KochStatus status = library_run(&front, make_option);
    if (!wanted.made)
        return status;
    KeptOption *replaced = take_replaced(program, wanted.made);
    KeptOption **link = append(program, wanted.made);
    if (needs_script_check(program, wanted.made->option))
        status = library_run(&front, check_with_script);
    if (status == KOCH_OK) {
        free(replaced);
        return status;
    }
    *link = NULL;
    free(wanted.made);
    if (replaced)
        append(program, replaced);
    return status;
}

KochStatus koch_set_option(KochProgram *program, const char *name, const char *value) {
    return set_option(program, (NewOption){.name = name, .text = value});
}

KochStatus koch_set_order(KochProgram *program, double order) {
    return set_option(program, (NewOption){.name = "order", .number = &order});
}

KochStatus koch_set_seed(KochProgram *program, int64_t seed) {
    return set_option(program, (NewOption){.name = "seed", .number = &(double){(double)seed}});
}

KochStatus koch_set_let(KochProgram *program, const char *name, double value) {
    return set_option(program,
                      (NewOption){.name = "define", .text = name ? name : "", .number = &value});
}

KochStatus koch_set_size(KochProgram *program, uint32_t width, uint32_t height) {
    char text[2 * NUMBER_SIZE];
    char *end = number_put_integer(text, width);
    if (height) {
        *end++ = 'x';
        end = number_put_integer(end, height);
    }
    *end = '\0';
    return koch_set_option(program, "size", text);
}

KochStatus koch_set_limits(KochProgram *program, double seconds, size_t bytes) {
    double memory = bytes ? (double)bytes : limits_default().memory;
    KochStatus status = set_option(program, (NewOption){.name = "timeout", .number = &seconds});
    if (status != KOCH_OK)
        return status;
    return set_option(program, (NewOption){.name = "max-memory", .number = &memory});
}
