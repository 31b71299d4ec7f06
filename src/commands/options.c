// The parser of the command line. It splits the arguments into a command, operands and options, and
// passes each option's value to the reader in that option's row.
#include "commands/options.h"

#include "base/text.h"
#include "syntax/keywords.h"

#include <unistd.h>

typedef struct {
    Job *job;
    Request request;
    char *const *next, *const *end; // The arguments that are still to be read.
    const char *last_values[OPTION_COUNT];
} OptionParser;

// Each of these three returns its COUNT if it finds nothing.

static Option option_named(Slice name) {
    Option option = 0;
    while (option < OPTION_COUNT && !slice_is(name, option_facts[option].name))
        option++;
    return option;
}

static Option option_with_letter(char letter) {
    Option option = 0;
    while (option < OPTION_COUNT && option_facts[option].letter != letter)
        option++;
    return option;
}

static Command command_named(const char *name) {
    Command command = 0;
    while (command < COMMAND_COUNT && strcmp(name, command_names[command]) != 0)
        command++;
    return command;
}

static bool is_among(const char *word, Strings words) {
    EACH (other, words)
        if (strcmp(word, *other) == 0)
            return true;
    return false;
}

// The next argument is taken only if it is one of the option's choices.
static const char *take_optional_value(OptionParser *parser, const OptionUse *use,
                                       const char *attached) {
    Strings choices = option_choices(parser->job, use->option);
    if (attached && !is_among(attached, choices))
        job_fail(parser->job, STATUS_USAGE, NOWHERE, "%s takes no value but %s", use->spelling,
                 list_alternatives(parser->job, choices, "'", "'"));
    if (!attached && parser->next < parser->end && is_among(*parser->next, choices))
        return *parser->next++;
    return attached;
}

static const char *take_value(OptionParser *parser, const OptionUse *use, const char *attached) {
    if (use->option->value_is_optional)
        return take_optional_value(parser, use, attached);
    if (!use->option->value_name) {
        if (attached)
            job_fail(parser->job, STATUS_USAGE, NOWHERE, "%s takes no value", use->spelling);
        return NULL;
    }
    if (attached)
        return attached;
    if (parser->next == parser->end)
        job_fail(parser->job, STATUS_USAGE, NOWHERE, "%s needs a value\nsee 'koch %s --help'",
                 use->spelling, command_names[parser->request.command]);
    return *parser->next++;
}

// `attached` is the value in "--order=5" or "-n5". It is NULL if the argument holds no value.
static void read_option(OptionParser *parser, Option option, const char *spelling,
                        const char *attached) {
    Request *request = &parser->request;
    const OptionFacts *facts = &option_facts[option];
    OptionUse use = {.job = parser->job, .request = request, .option = facts, .spelling = spelling};
    use.text = take_value(parser, &use, attached);
    request->given[option] = true;
    if (use.text && !facts->repeats) {
        const char *earlier = parser->last_values[option];
        if (earlier && strcmp(earlier, use.text) != 0)
            request->replaced[option] = true;
        parser->last_values[option] = use.text;
    }
    facts->read(&use);
}

static _Noreturn void fail_unknown_option(Job *job, Slice name) {
    Keyword keyword;
    if (name.length > 2 && keyword_find((Slice){name.bytes + 2, name.length - 2}, &keyword))
        job_fail(job, STATUS_USAGE, NOWHERE,
                 "unknown option '%.*s'\nit is a statement, which -e can add: -e '%s'", QUOTE(name),
                 keyword_facts[keyword].example);
    Suggestion near = suggestion_for(name);
    for (size_t i = 0; i < OPTION_COUNT; i++)
        suggestion_offer(&near, slice_of(option_facts[i].name));
    job_fail(job, STATUS_USAGE, NOWHERE, "unknown option '%.*s'%s", QUOTE(name),
             near.best.length ? near.hint : "\nsee 'koch --help'");
}

Option option_wanted(Job *job, Slice name) {
    Option option = option_named(name);
    if (option == OPTION_COUNT)
        fail_unknown_option(job, name);
    return option;
}

static void read_long_option(OptionParser *parser, const char *argument) {
    Slice name = {argument, strcspn(argument, "=")};
    Option option = option_wanted(parser->job, name);
    const char *attached = argument[name.length] ? argument + name.length + 1 : NULL;
    read_option(parser, option, option_facts[option].name, attached);
}

// Letters may be run together, as in "-qn5". The first that takes a value takes all the rest.
static void read_letters(OptionParser *parser, const char *argument) {
    Slice name = {argument, strcspn(argument, "=")};
    for (size_t i = 0; i < OPTION_COUNT; i++)
        if (slice_is(name, option_facts[i].name + 1))
            job_fail(parser->job, STATUS_USAGE, NOWHERE,
                     "a long option starts with two dashes\nwrite '-%s'", argument);
    for (const char *letter = argument + 1; *letter; letter++) {
        Option option = option_with_letter(*letter);
        if (option == OPTION_COUNT)
            fail_unknown_option(parser->job, slice_of(argument));
        const char *spelling = string_printf(parser->job, "-%c", *letter);
        if (option_facts[option].value_name) {
            read_option(parser, option, spelling, letter[1] ? letter + 1 : NULL);
            return;
        }
        read_option(parser, option, spelling, NULL);
    }
}

// A command's name is the command if it comes first, and is the topic if it follows `help`.
static void read_operand(OptionParser *parser, const char *argument, bool may_be_command) {
    Request *request = &parser->request;
    Command named = command_named(argument);
    if (named != COMMAND_COUNT && may_be_command) {
        request->command = named;
        request->topic = named;
    } else if (named != COMMAND_COUNT && request->command == COMMAND_HELP) {
        request->topic = named;
    } else {
        PUSH(parser->job, request->operands, argument);
    }
}

// After `help`, an option is a word to look up. Only --help, --version and "--" still act.
static bool is_word_for_help(const OptionParser *parser, const char *argument) {
    if (parser->request.command != COMMAND_HELP || strcmp(argument, "--") == 0)
        return false;
    bool is_one_letter = strlen(argument) == strlen("-h");
    Option option =
        is_one_letter ? option_with_letter(argument[1]) : option_named(slice_of(argument));
    return option == OPTION_COUNT || !option_facts[option].stands_alone;
}

static void read_arguments(OptionParser *parser) {
    bool after_double_dash = false;
    bool has_operand = false;
    while (parser->next < parser->end) {
        const char *argument = *parser->next++;
        bool looks_like_option = argument[0] == '-' && argument[1];
        if (after_double_dash || !looks_like_option || is_word_for_help(parser, argument)) {
            read_operand(parser, argument, !has_operand && !after_double_dash);
            has_operand = true;
        } else if (strcmp(argument, "--") == 0) {
            after_double_dash = true;
        } else if (argument[1] == '-') {
            read_long_option(parser, argument);
        } else {
            read_letters(parser, argument);
        }
    }
}

// Sets what follows from several options together, once all have been read.
static void add_implications(Job *job, Request *request) {
    // With nothing to mark, `koch mark` may mean a script of that name.
    if (request->command == COMMAND_MARK && request->operands.count == 0 &&
        access("mark", R_OK) == 0) {
        request->command = COMMAND_DRAW;
        PUSH(job, request->operands, "mark");
    }
    // To a command that writes a report, -f json means what --json does.
    bool names_json = request->format && request->format->kind == HOLDS_MARKS;
    if (names_json && (IN_REPORTS & 1U << request->command)) {
        request->format = NULL;
        request->given[OPTION_FORMAT] = false;
        request->json = request->given[OPTION_JSON] = true;
    }
    request->quality.has_samples = request->given[OPTION_SAMPLES];
    bool plots_estimate = request->plot && !request_has_series(request);
    if (request->walk || request->dividers || plots_estimate)
        request->estimate = true;
    for (size_t i = 0; i < OPTION_COUNT; i++)
        if (request->given[i] && option_facts[i].stands_alone)
            request->command = COMMAND_HELP;
}

static void check_command_takes_options(Job *job, const Request *request) {
    const char *command = command_names[request->command];
    for (size_t i = 0; i < OPTION_COUNT; i++) {
        bool is_taken = option_facts[i].commands & (1U << request->command);
        if (request->given[i] && !is_taken)
            job_fail(job, STATUS_USAGE, NOWHERE,
                     "%s is not an option of 'koch %s'\nsee 'koch %s --help'", option_facts[i].name,
                     command, command);
    }
}

Request options_read(Job *job, int count, char *const arguments[]) {
    OptionParser parser = {.job = job,
                           .request = request_default(),
                           .next = arguments + MIN(count, 1),
                           .end = arguments + count};
    read_arguments(&parser);
    add_implications(job, &parser.request);
    if (parser.request.command != COMMAND_HELP)
        check_command_takes_options(job, &parser.request);
    return parser.request;
}
