// The engine's one entrance. A front, such as the terminal, makes a request and supplies all that
// a command needs of the world. Commands keep no state, so a process may run any number of them.
#ifndef KOCH_COMMANDS_FRONT_H
#define KOCH_COMMANDS_FRONT_H

#include "commands/request.h"

// The size of a screen that does not tell its own.
enum { USUAL_COLUMNS = 80, USUAL_ROWS = 24 };

// What the standard input and output are connected to.
typedef struct {
    bool input_is_keyboard, output_is_terminal;
    bool colour_shown;  // The terminal can show colour, and the user has not turned it off.
    bool colour_forced; // The user wants colour even in a file or a pipe.
    unsigned columns, rows;
} Screen;

// A front puts this first in a struct of its own. Each function is given the address of the Front,
// which is also that of its `files`, and may cast it to that struct.
typedef struct {
    Files files;
    Screen screen;
    MessageListener on_message;
    // This is called before and after each job that may show its progress, so that the front can
    // set the job's listener. It may be NULL.
    void (*on_work)(void *front, Job *job, bool started);
    // This may be called from any thread. It may be NULL.
    bool (*is_cancelled)(void *front);
    // Runs another program on what `produce` writes, and copies its result to the output. The name
    // of a file for that result is added to the command. Returns false if there is no such program.
    // It may be NULL.
    bool (*run_program)(Strings command, Producer produce, void *context, Output *result);
} Front;

// A front with a command line calls these to fail the job, when a result must not be written.
_Noreturn void refuse_to_replace_input(Job *job, const char *path);
_Noreturn void refuse_binary_on_terminal(Job *job);

// A bare `koch` at a keyboard shows examples, and does not wait for a script to be typed.
static inline void request_help_if_bare(Request *request, int word_count, const Screen *screen) {
    if (word_count <= 1 && screen->input_is_keyboard) {
        request->command = COMMAND_HELP;
        request->brief = true;
    }
}

// Runs the request's command and frees all that it allocated. Returns an exit status, or
// STATUS_CANCELLED.
Status command_run(const Request *request, Front *front);

#endif
