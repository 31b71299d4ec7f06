// The library as a front for the commands. Each of its functions does its work inside library_run,
// where it can fail as the rest of koch does, and gets a status for its caller.
#ifndef KOCH_LIBRARY_FRONT_H
#define KOCH_LIBRARY_FRONT_H

#include "commands/call.h"
#include "library/program.h"

#include <locale.h>
#if defined(__APPLE__)
#include <xlocale.h>
#endif

typedef struct {
    Front front;
    const KochProgram *program;
    KochProgram *changed; // The same program if this call may keep more files in it, or else NULL.
    void *arguments;      // Those of the library's function.
    Job job;              // Owns the request.
    locale_t callers_locale, plain_locale;
    KochBytes written; // What the command wrote. The library's function frees it or passes it on.
} LibraryFront;

// Runs the work in the C locale. The work returns a command's status, or fails the front's job.
typedef Status (*LibraryWork)(LibraryFront *front);
KochStatus library_run(LibraryFront *front, LibraryWork work);

// Returns a request for the program's script, with those of its options that concern the command.
Request library_request(LibraryFront *front, Command command);

// Fails the front's job if a pointer from the caller is NULL.
void library_require(LibraryFront *front, bool is_given, const char *what);

// These go round every call of a function of the user's, which expects its own locale.
static inline void use_callers_locale(const LibraryFront *front) {
    uselocale(front->callers_locale);
}

static inline void use_plain_locale(const LibraryFront *front) {
    uselocale(front->plain_locale);
}

#endif
