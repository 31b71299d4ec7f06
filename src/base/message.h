// A message is an error, a warning or a note. It is kept in parts, so that each front end can show
// it in its own way.
#ifndef KOCH_BASE_MESSAGE_H
#define KOCH_BASE_MESSAGE_H

#include "base/remedy.h"
#include "base/span.h"

#include <stdarg.h>

enum { MESSAGE_PART = 1024, MESSAGE_SIZE = 8 * MESSAGE_PART + 128, MOST_REMEDIES = 2 };

typedef enum {
    SEVERITY_NONE, // There is no message.
    SEVERITY_ERROR,
    SEVERITY_WARNING,
    SEVERITY_NOTE,
    SEVERITY_NEWS // A sentence that says what has been done, shown with no label.
} Severity;

typedef struct {
    const Remedy *remedy; // NULL if there is none.
    char value[MESSAGE_PART];
} MessageRemedy;

// A message holds copies of its text, so it outlives its source. Control characters are replaced.
typedef struct {
    Severity severity;
    // These count characters, from 1. The line is 0 in a message that has no place.
    size_t line, column, length;
    char file[MESSAGE_PART];
    char text[MESSAGE_PART];
    char hint[MESSAGE_PART];       // The likely fix, apart from remedies. It may be empty.
    char excerpt[MESSAGE_PART];    // The line of source, and a line with a caret under the place.
    char script[2 * MESSAGE_PART]; // An unfinished script for the user to copy, which may be empty.
    MessageRemedy remedies[MOST_REMEDIES];
} Message;

// Whatever follows a newline in the formatted text becomes the hint. Remedies come last.
void message_make(Message *message, Severity severity, Span place, const char *format,
                  va_list arguments) __attribute__((format(printf, 4, 0)));
// Returns "error", "warning" or "note".
const char *severity_name(Severity severity);
// Joins the hint and the remedies into the advice that a front shows, which may be empty.
void message_advice(const Message *message, Wording wording, char advice[MESSAGE_PART]);
// Formats the message as text: "file:line:column: severity: text", the excerpt and the advice.
void message_format(const Message *message, Wording wording, char text[MESSAGE_SIZE]);

#endif
