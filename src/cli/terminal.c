// Assembles the terminal's front, finds the size and colours of the screen, and prints messages.
#include "cli/terminal.h"

#include "base/number.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

// A variable that is not set counts as empty.
static const char *environment(const char *name) {
    const char *value = getenv(name);
    return value ? value : "";
}

// Takes a side of the screen from the terminal, or else from a variable, or else the default.
static unsigned screen_side(unsigned from_terminal, const char *variable, unsigned otherwise) {
    enum { LONGEST = 10000 };
    if (from_terminal)
        return from_terminal;
    int64_t value = integer_read(environment(variable), NULL);
    return value > 0 && value <= LONGEST ? (unsigned)value : otherwise;
}

Screen terminal_screen(void) {
    bool allows_colour = !*environment("NO_COLOR");
    bool is_dumb = strcmp(environment("TERM"), "dumb") == 0;
    const char *force = environment("CLICOLOR_FORCE");
    bool forces_colour = *force && strcmp(force, "0") != 0;
    struct winsize window = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &window);
    return (Screen){.input_is_keyboard = isatty(STDIN_FILENO),
                    .output_is_terminal = isatty(STDOUT_FILENO),
                    .colour_shown = allows_colour && !is_dumb,
                    .colour_forced = allows_colour && forces_colour,
                    .columns = screen_side(window.ws_col, "COLUMNS", USUAL_COLUMNS),
                    .rows = screen_side(window.ws_row, "LINES", USUAL_ROWS)};
}

static void print_message(void *terminal, const Message *message) {
    (void)terminal;
    char text[MESSAGE_SIZE];
    message_format(message, WORDING_TERMINAL, text);
    fputs(text, stderr);
}

Terminal terminal_open(void) {
    return (Terminal){
        .front = {.files = {disk_examine, disk_list, disk_read, disk_write, disk_make_folder},
                  .screen = terminal_screen(),
                  .on_message = print_message,
                  .run_program = run_filter_program,
                  .on_work = isatty(STDERR_FILENO) ? progress_on_work : NULL}};
}

void terminal_close(Terminal *terminal) {
    for (size_t i = 0; i < terminal->inputs.count; i++)
        free(terminal->inputs.files[i].path);
    terminal->inputs.count = 0;
}
