// Turns a command line into a Request, and describes the options to the code that lists them.
// The rows themselves are in request.h, beside the fields that they fill.
#ifndef KOCH_COMMANDS_OPTIONS_H
#define KOCH_COMMANDS_OPTIONS_H

#include "commands/request.h"

// The first argument is the program's name. Fails the job if anything is wrong.
Request options_read(Job *job, int count, char *const arguments[]);

// Returns the option with this long name, which has its dashes. Fails the job if there is none.
Option option_wanted(Job *job, Slice name);

// The lists of options in the help. Each command has its own, such as ON_DRAW.
#define COMMAND_SECTION(id, name, summary) ON_##id = COMMAND_##id,
typedef enum {
    COMMANDS(COMMAND_SECTION) ON_OVERVIEW, // In `koch --help`.
    ON_SCRIPT,                             // Under "The script", for each command that runs one.
    ON_LIMITS,                             // Under "Limits", likewise.
} HelpSection;

typedef struct {
    HelpSection section;
    int rank;                // Lines are sorted by rank, and ties by the order of the table.
    const char *usage;       // Such as "--fps N".
    const char *explanation; // If this is NULL, the option's choices are listed instead.
} HelpLine;

typedef struct OptionFacts OptionFacts;

// One use of an option on the command line.
typedef struct {
    Job *job;
    Request *request;
    const OptionFacts *option;
    const char *spelling; // The name or letter that was typed, with its dashes.
    const char *text;     // The value, or NULL if there is none.
} OptionUse;

enum { MOST_HELP_LINES = 5, MOST_CHOICES = 8 };

struct OptionFacts {
    const char *name; // With its two dashes.
    char letter;
    unsigned commands; // A set of IN_DRAW and the like.
    const char *summary;

    // The kind of value in the option's row sets these.
    void (*read)(const OptionUse *use); // Checks the value and stores it, or fails the job.
    const char *value_name;             // NULL if the option takes no value.
    size_t offset;                      // Of the field in Request.
    double low, high;                   // The range of a number.
    double thousand;                    // What the suffix k stands for.
    bool is_path;
    bool repeats; // Each use adds a value, and does not replace the one before.

    // The row may set these by name.
    bool value_is_optional;            // If there is a value, it must be one of the choices.
    bool stands_alone;                 // The help or the version is printed, and no command runs.
    unsigned needs;                    // A set of OptionNeed.
    const char *choices[MOST_CHOICES]; // Words that the value may be.
    Strings (*list_choices)(Job *job); // The same, where the words come from another table.
    HelpLine help[MOST_HELP_LINES];
};

extern const OptionFacts option_facts[OPTION_COUNT];

Strings option_choices(Job *job, const OptionFacts *option);
// Joins words as "a, b or c", each with the given text before and after it.
const char *list_alternatives(Job *job, Strings words, const char *before, const char *after);

// These read a number that the user typed. If it is wrong they fail the job, and name `option`.
double value_number(Job *job, const char *option, const char *text, double low, double high);
double value_whole_number(Job *job, const char *option, const char *text, double low, double high);
double value_order(Job *job, const char *option, const char *text);

#endif
