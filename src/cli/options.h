// The command line, read and checked.
#ifndef KOCH_CLI_OPTIONS_H
#define KOCH_CLI_OPTIONS_H

#include "render/formats.h"

// X(id, name)
#define COMMANDS(X)                                                                                \
    X(DRAW, draw)                                                                                  \
    X(EXPAND, expand)                                                                              \
    X(MEASURE, measure)                                                                            \
    X(CHECK, check)                                                                                \
    X(LIST, list)                                                                                  \
    X(SHOW, show)                                                                                  \
    X(CONVERT, convert)                                                                            \
    X(COMPARE, compare)                                                                            \
    X(LEARN, learn)                                                                                \
    X(HELP, help)

#define COMMAND_ID(id, name) COMMAND_##id,
typedef enum { COMMANDS(COMMAND_ID) COMMAND_COUNT } Command;

enum { MOST_FRAMES = 10000 };

typedef ARRAY(const char *) Strings;

typedef struct {
    Command command;
    Strings operands;
    Strings scripts; // -e
    Strings defines; // -D
    const char *output, *plot, *entry;
    const char *size, *window, *method, *seed; // as statements of a script
    const char *stages, *vary;
    const Format *format;
    bool has_order;
    uint32_t order;
    unsigned threads;
    Limits limits;
    Quality quality;
    double fps, frames;
    bool letter, json, estimate, steps, quiet, safe, watch, overlay, animate, trace, version;
} Options;

// Fails the job with STATUS_USAGE if anything is wrong.
Options options_read(Job *job, int count, char *const arguments[]);

extern const char *const command_names[COMMAND_COUNT];

// In values.c: the values of options. Each fails the job, naming `option`, if its text is wrong.
double value_number(Job *job, const char *option, const char *text, double low, double high,
                    bool whole);
// Also takes a suffix: k, M or G, each `unit` times the one before.
double value_amount(Job *job, const char *option, const char *text, double unit);
uint32_t value_order(Job *job, const char *option, const char *text);
const char *value_size(Job *job, const char *text);
const char *value_method(Job *job, const char *text);
const char *value_seed(Job *job, const char *text);

#endif
