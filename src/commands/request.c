// Gives a request its defaults, and checks that its options do not contradict one another.
#include "commands/request.h"

#define COMMAND_NAME(id, name, summary) #name,
const char *const command_names[COMMAND_COUNT] = {COMMANDS(COMMAND_NAME)};

Request request_default(void) {
    return (Request){.command = COMMAND_DRAW,
                     .topic = COMMAND_HELP,
                     .threads = MIN(cpu_count(), MOST_THREADS),
                     .vectors = cpu_vector_level(),
                     .limits = limits_default(),
                     .quality = {.samples = 3}};
}

static bool same_file(const char *a, const char *b) {
    return a && b && strcmp(a, b) == 0;
}

// Describes the first contradiction among the options, or returns NULL if there is none.
static const char *find_contradiction(const Request *request) {
    bool has_series = request_has_series(request);
    bool is_animated = request->animation != ANIMATION_NONE;
    if (same_file(request->plot, request->output))
        return "--plot and -o name the same file, and one would overwrite the other";
    if (same_file(request->walk, request->plot) || same_file(request->walk, request->output))
        return "--walk names the same file as --plot or -o, and one would overwrite the other";
    if (request->walk && (has_series || request->operands.count > 1))
        return "--walk draws one figure, so give one source, without --stages and --vary";
    if (request->orbit && (has_series || is_animated || request->overlay))
        return "--orbit is for one picture, so leave out sheets and films";
    if (request->stages && request->has_order)
        return "--stages gives the orders, so leave out -n";
    if (request->overlay && is_animated)
        return "--overlay and --animate cannot be combined";
    if (request->replaced[OPTION_ANIMATE])
        return "a film is of one kind, so give --animate once";
    if (has_series && request_films_one_figure(request))
        return "this kind of film shows one figure, so leave out --stages and --vary";
    if (request->quality.exact && request->quality.tolerance > 0)
        return "--exact and --tolerance contradict each other";
    return NULL;
}

void request_check(Job *job, const Request *request) {
    if (request->command == COMMAND_HELP)
        return;
    const char *contradiction = find_contradiction(request);
    if (contradiction)
        job_fail(job, STATUS_USAGE, NOWHERE, "%s", contradiction);
}

void request_require_one_figure(Job *job, const Request *request) {
    request_check(job, request);
    bool is_animated = request->animation != ANIMATION_NONE;
    if (request_has_series(request) || request->overlay || is_animated || request->orbit)
        job_fail(job, STATUS_USAGE, NOWHERE,
                 "this result is of one figure, so leave out sheets, films and orbits");
}
