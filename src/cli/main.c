// The program `koch`: reads the command line, and runs its command with the terminal as the front.
#include "cli/terminal.h"
#include "commands/options.h"

#include <stdlib.h>

typedef struct {
    Job *job;
    int count;
    char **arguments;
    Request request;
} CommandLine;

static void read_command_line(void *context) {
    CommandLine *line = context;
    line->request = options_read(line->job, line->count, line->arguments);
}

// The variable KOCH_VECTORS rules out wider vector instructions, so that tests can check that every
// version of a routine gives the same result.
static VectorLevel allowed_vectors(VectorLevel best) {
    const char *wanted = getenv("KOCH_VECTORS");
    if (wanted && strcmp(wanted, "none") == 0)
        return VECTORS_PORTABLE;
    if (wanted && strcmp(wanted, "avx2") == 0)
        return MIN(VECTORS_AVX2, best);
    return best;
}

static Status run(Request request, Terminal *terminal) {
    request.vectors = allowed_vectors(request.vectors);
    return request.watch ? watch(&request, terminal) : command_run(&request, &terminal->front);
}

int main(int count, char *arguments[]) {
    Terminal terminal = terminal_open();
    Job job;
    Failure failure;
    job_init(&job);
    destination_handle_signals();
    CommandLine line = {.job = &job, .count = count, .arguments = arguments};
    bool understood = job_try(&job, read_command_line, &line, &failure);
    if (!understood)
        terminal.front.on_message(&terminal, &failure.message);
    request_help_if_bare(&line.request, count, &terminal.front.screen);
    Status status = understood ? run(line.request, &terminal) : MIN(failure.status, STATUS_LIMIT);
    terminal_close(&terminal);
    job_destroy(&job);
    return (int)status;
}
