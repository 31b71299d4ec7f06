// The refusals that the fronts with a command line share.
#include "commands/front.h"

void refuse_to_replace_input(Job *job, const char *path) {
    job_fail(job, STATUS_USAGE, NOWHERE,
             "'%s' is an input of this command, and would be lost\nwrite to another file", path);
}

void refuse_binary_on_terminal(Job *job) {
    job_fail(job, STATUS_USAGE, NOWHERE,
             "this format is binary, and would garble the terminal\n"
             "name a file with -o, or use a pipe");
}
