// Reads the command line and runs one command.
#include "cli/call.h"

#include <stdio.h>
#include <unistd.h>

typedef struct {
    Job *job;
    int count;
    char **arguments;
    Options options;
} CommandLine;

static void read_command_line(void *context) {
    CommandLine *line = context;
    line->options = options_read(line->job, line->count, line->arguments);
}

static Status run_command(const Options *options) {
#define COMMAND_ENTRY(id, name) command_##name,
    static void (*const commands[])(Call * call, void *context) = {COMMANDS(COMMAND_ENTRY)};
    if (options->watch)
        return watch(options, commands[options->command]);
    Inputs inputs = {0};
    Status status = call_run(options, &inputs, false, commands[options->command], NULL);
    inputs_clear(&inputs);
    return status;
}

int main(int count, char *arguments[]) {
    if (count <= 1 && isatty(STDIN_FILENO)) {
        print_short_help();
        return STATUS_OK;
    }
    Job job;
    Failure failure;
    job_init(&job);
    destination_handle_signals();
    CommandLine line = {.job = &job, .count = count, .arguments = arguments};
    bool understood = job_try(&job, read_command_line, &line, &failure);
    if (!understood)
        fputs(failure.text, stderr);
    Status status = understood ? run_command(&line.options) : MIN(failure.status, STATUS_LIMIT);
    job_destroy(&job);
    return (int)status;
}
