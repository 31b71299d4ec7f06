// A Request is what a front asks of a command. This file also has the tables of commands and of
// options, from which come the parser of the command line, the help and the shells' completions.
//
// To add an option, give it a field in Request and a row in OPTIONS.
#ifndef KOCH_COMMANDS_REQUEST_H
#define KOCH_COMMANDS_REQUEST_H

#include "base/dataset.h"
#include "base/files.h"
#include "formats/formats.h"
#include "import/data/scan.h"

// X(id, name, summary for the shells' completions). The function command_NAME does the work.
#define COMMANDS(X)                                                                                \
    X(DRAW, draw, "draw a figure")                                                                 \
    X(EXPAND, expand, "print the word")                                                            \
    X(MEASURE, measure, "lengths and dimensions")                                                  \
    X(CHECK, check, "errors and warnings only")                                                    \
    X(LIST, list, "the built-in figures")                                                          \
    X(SHOW, show, "a figure's script")                                                             \
    X(CONVERT, convert, "another notation as a script")                                            \
    X(COMPARE, compare, "judge two figures")                                                       \
    X(LEARN, learn, "the course")                                                                  \
    X(MARK, mark, "mark a class")                                                                  \
    X(HELP, help, "explain a word or an option")

#define COMMAND_ID(id, name, summary) COMMAND_##id,
typedef enum { COMMANDS(COMMAND_ID) COMMAND_COUNT } Command;

extern const char *const command_names[COMMAND_COUNT];

// Sets of commands, with a bit for each command.
#define COMMAND_BIT(id, name, summary) IN_##id = 1 << COMMAND_##id,
enum {
    COMMANDS(COMMAND_BIT) IN_ANY = (1 << COMMAND_COUNT) - 1,
    IN_PICTURES = IN_DRAW | IN_MEASURE | IN_COMPARE | IN_LEARN, // Those that can write a picture.
    IN_REPORTS = IN_EXPAND | IN_MEASURE | IN_CHECK | IN_COMPARE | IN_LEARN | IN_MARK
};

// What an option may need in order to have an effect. Each need is tested in no_effect.c, which
// warns of every option that was given in vain.
typedef enum {
    NEEDS_SCRIPT_READ = 1 << 0,     // The command reads a script, if only to convert it.
    NEEDS_SCRIPT_RUN = 1 << 1,      // The command runs a script.
    NEEDS_DRAWING_COMMAND = 1 << 2, // The command is one that can draw.
    NEEDS_CPFG = 1 << 3,            // The source is a cpfg model.
    NEEDS_FIGURE = 1 << 4,          // The source is not a PNG.
    NEEDS_SCAN = 1 << 5,            // The source is a PNG.
    NEEDS_STAGES = 1 << 6,          // The figure changes with its order.
    NEEDS_LINES = 1 << 7,           // The figure is drawn as lines.
    NEEDS_SAMPLING = 1 << 8,        // The figure is drawn by taking samples in each pixel.
    NEEDS_PAGE = 1 << 9,            // The result is a page that could be printed.
    NEEDS_MACHINE = 1 << 10,        // The result is G-code.
    NEEDS_MESH = 1 << 11,           // The result is a mesh.
    NEEDS_TABLE = 1 << 12,          // The result is a table of segments.
    NEEDS_SHEET = 1 << 13,          // The result is a sheet of several pictures.
    NEEDS_FILM = 1 << 14,           // The result is a film in one file.
    NEEDS_ONE_FILMED = 1 << 15,     // The result is a film of one figure.
    NEEDS_DATA = 1 << 16,           // The source is a table of points or values.
} OptionNeed;

// X(id, name, letter or 0, the commands that take it, summary for completions, value, ...)
//
// The value is one of these, where `field` is in Request and `what` names it for completions:
//
//     SWITCH(field)                    no value; sets a bool
//     TEXT(field, what), PATH(field)   a string, as it was typed
//     LIST(field, what)                a string for each time that the option is given
//     NUMBER(field, what, low, high)   a double
//     WHOLE(field, what, low, high)    an unsigned
//     AMOUNT(field, what, thousand)    a double, with a suffix such as k or M
//     LENGTH(field)                    a Length, with a unit such as mm
//     GCODE(field)                     a string of G-code
//     READER(function, what)           whatever a function in option_table.c makes of it
//
// The rest of the row may set further fields of OptionFacts, which options.h describes. `.needs`
// says when the option has an effect. `.help` has its lines of help, each as {section, rank, usage,
// explanation}. An option that has no line is mentioned in the line of a related one.
// clang-format off
#define OPTIONS(X)                                                                                 \
    X(OUTPUT, "output", 'o', IN_ANY & ~IN_CHECK, "the file to write", PATH(output),                \
      .help = {{ON_COMPARE, 3, "-o FILE", "draw one over the other"},                              \
               {ON_MARK, 1, "-o grades.csv", "a gradebook"},                                       \
               {ON_MARK, 2, "-o report.html", "each wrong answer over its model"}})                \
    X(FORMAT, "format", 'f', IN_PICTURES, "the format", READER(read_format, "format"),             \
      .list_choices = format_choices, .needs = NEEDS_DRAWING_COMMAND,                              \
      .help = {{ON_DRAW, 1, "-f FORMAT", NULL}})                                                   \
    X(SIZE, "size", 's', IN_PICTURES, "the size in pixels, mm, cm, in or pt",                      \
      READER(read_size, "size"), .needs = NEEDS_DRAWING_COMMAND,                                   \
      .help = {{ON_OVERVIEW, 4, "-s W[xH]", "pixels, or mm, cm, in, pt"},                          \
               {ON_DRAW, 2, "-s W[xH]",                                                            \
                "pixels, or mm, cm, in or pt; one number sets the longer side"}})                  \
    X(WINDOW, "window", 0, IN_DRAW | IN_MEASURE | IN_CHECK, "the part of the plane to show",       \
      READER(read_window, "X0,Y0,X1,Y1"), .needs = NEEDS_FIGURE,                                   \
      .help = {{ON_DRAW, 3, "--window X0,Y0,X1,Y1", "the part of the plane to show"}})             \
    X(METHOD, "method", 0, IN_DRAW | IN_MEASURE | IN_CHECK, "how to draw maps",                    \
      READER(read_method, "method"), .needs = NEEDS_FIGURE,                                        \
      .choices = {"lines", "attract", "chaos", "repel", "nearest", "domains"},                     \
      .help = {{ON_DRAW, 4, "--method METHOD", NULL}})                                             \
    /* Paper and plotters. */                                                                      \
    X(PAPER, "paper", 0, IN_PICTURES, "the page", READER(read_paper, "paper"),                     \
      .list_choices = paper_choices, .needs = NEEDS_PAGE,                                          \
      .help = {{ON_DRAW, 5, "--paper a4",                                                          \
                "a5 to a0, letter, legal, tabloid; --landscape, --margin, --dpi"}})                \
    X(LANDSCAPE, "landscape", 0, IN_PICTURES, "turn the paper", SWITCH(landscape),                 \
      .needs = NEEDS_PAGE)                                                                         \
    X(MARGIN, "margin", 0, IN_PICTURES, "room on every side", LENGTH(margin),                      \
      .needs = NEEDS_PAGE)                                                                         \
    X(DPI, "dpi", 0, IN_PICTURES, "the resolution", NUMBER(dpi, "dots", 10, 10000),                \
      .needs = NEEDS_PAGE)                                                                         \
    X(PLOTTER, "plotter", 0, IN_PICTURES, "strokes for a pen", SWITCH(plotter),                    \
      .help = {{ON_DRAW, 6, "--plotter", "svg or pdf for a pen; --pens N, --one-line"}})           \
    X(PENS, "pens", 0, IN_PICTURES, "how many pens", WHOLE(pens, "count", 1, MOST_PENS))           \
    X(ONE_LINE, "one-line", 0, IN_PICTURES, "never lift the pen", SWITCH(one_line))                \
    X(FEED, "feed", 0, IN_PICTURES, "millimetres a minute",                                        \
      NUMBER(machine.feed, "speed", 1, 1e6), .needs = NEEDS_MACHINE,                               \
      .help = {{ON_DRAW, 7, "--feed, --pen-up, --pen-down", "for gcode"}})                         \
    X(PEN_UP, "pen-up", 0, IN_PICTURES, "the G-code that lifts the pen",                           \
      GCODE(machine.pen_up), .needs = NEEDS_MACHINE)                                               \
    X(PEN_DOWN, "pen-down", 0, IN_PICTURES, "the G-code that lowers the pen",                      \
      GCODE(machine.pen_down), .needs = NEEDS_MACHINE)                                             \
    /* Solids, and the quality of a drawing. */                                                    \
    X(SOLID, "solid", 0, IN_DRAW | IN_CHECK, "lit tubes and surfaces", SWITCH(solid),              \
      .help = {{ON_DRAW, 8, "--solid", "lit tubes and surfaces; --thickness extrudes a mesh"}})    \
    X(THICKNESS, "thickness", 0, IN_DRAW, "extrude a flat figure",                                 \
      READER(read_thickness, "length"), .needs = NEEDS_MESH)                                       \
    X(XYZ, "xyz", 0, IN_DRAW, "csv with z", SWITCH(xyz), .needs = NEEDS_TABLE,                     \
      .help = {{ON_DRAW, 18, "--xyz", "csv with z"}})                                              \
    X(EXACT, "exact", 0, IN_DRAW, "draw every segment", SWITCH(quality.exact),                     \
      .needs = NEEDS_LINES,                                                                        \
      .help = {{ON_DRAW, 9, "--exact", "a PNG draws every segment, however small"}})               \
    X(TOLERANCE, "tolerance", 0, IN_DRAW, "leave out smaller detail",                              \
      NUMBER(quality.tolerance, "pixels", 0, 1000), .needs = NEEDS_LINES,                          \
      .help = {{ON_DRAW, 10, "--tolerance PIXELS", "a vector file leaves out smaller detail"}})    \
    X(SAMPLES, "samples", 0, IN_DRAW, "samples along the side of a pixel",                         \
      WHOLE(quality.samples, "samples", 1, 8), .needs = NEEDS_SAMPLING,                            \
      .help = {{ON_DRAW, 11, "--samples N",                                                        \
                "N by N samples a pixel, for repel, escape time and solids"}})                     \
    /* Sheets and films. */                                                                        \
    X(STAGES, "stages", 0, IN_DRAW | IN_MEASURE, "a sheet of orders", TEXT(stages, "range"),       \
      .needs = NEEDS_STAGES,                                                                       \
      .help = {{ON_DRAW, 12, "--stages 0..5", "a sheet of orders; --columns N"}})                  \
    X(VARY, "vary", 0, IN_DRAW | IN_MEASURE, "a sheet of values", LIST(varied, "NAME=VALUES"),     \
      .help = {{ON_DRAW, 13, "--vary NAME=A,B,C",                                                  \
                "a sheet of values; or a range, NAME=A..B:COUNT"},                                 \
               {ON_DRAW, 14, "", "twice for a grid; 'A=1,2; B=3,4' moves two together"}})          \
    X(COLUMNS, "columns", 0, IN_DRAW, "columns of a sheet",                                        \
      WHOLE(columns, "count", 1, MOST_FRAMES), .needs = NEEDS_SHEET)                               \
    X(ORBIT, "orbit", 0, IN_DRAW | IN_EXPAND, "the path of one point", TEXT(orbit, "X,Y"),         \
      .help = {{ON_DRAW, 19, "--orbit X,Y", "one point's path under 'iterate'"},                   \
               {ON_EXPAND, 2, "--orbit X,Y",                                                       \
                "instead, one point's path under 'iterate', as a table"}})                         \
    X(OVERLAY, "overlay", 0, IN_DRAW, "on top of one another", SWITCH(overlay),                    \
      .help = {{ON_DRAW, 15, "--overlay", "those on top of one another"}})                         \
    X(ANIMATE, "animate", 0, IN_DRAW, "as a film", READER(read_animation, "what"),                 \
      .value_is_optional = true, .choices = {"grow", "zoom", "trace", "turn"},                     \
      .help = {{ON_DRAW, 16, "--animate", "play a sheet as a film; --fps, --frames"},              \
               {ON_DRAW, 17, "--animate KIND", "film one figure: grow, zoom, trace or turn"}})     \
    X(FPS, "fps", 0, IN_DRAW, "frames a second", NUMBER(fps, "rate", 0.1, 100),                    \
      .needs = NEEDS_FILM)                                                                         \
    X(FRAMES, "frames", 0, IN_DRAW, "how many frames a film has",                                  \
      WHOLE(frames, "count", 2, MOST_FRAMES), .needs = NEEDS_ONE_FILMED)                           \
    /* Other commands. */                                                                          \
    X(WATCH, "watch", 0, IN_PICTURES | IN_EXPAND | IN_CHECK, "again on every save", SWITCH(watch), \
      .help = {{ON_OVERVIEW, 6, "--watch", "again on every save"},                                 \
               {ON_SCRIPT, 7, "--watch", "again on every save"}})                                  \
    X(STEPS, "steps", 0, IN_EXPAND, "every stage of the word", SWITCH(steps),                      \
      .help = {{ON_EXPAND, 1, "--steps", "every stage of it"}})                                    \
    X(JSON, "json", 0, IN_REPORTS, "for programs", SWITCH(json),                                   \
      .help = {{ON_MEASURE, 1, "--json, -f csv",                                                   \
                "for programs; --stages and --vary give a table"},                                 \
               {ON_EXPAND, 3, "--json", "each module with its arguments, for programs"},           \
               {ON_CHECK, 1, "--json", "the messages and their places, for editors"},              \
               {ON_COMPARE, 2, "--json", "for programs"},                                          \
               {ON_MARK, 3, "--json", "for programs"}})                                            \
    X(JUDGE, "judge", 0, IN_COMPARE, "how strict compare is", TEXT(judge, "clauses"),              \
      .choices = {"final", "mirror", "position", "order"},                                         \
      .help = {{ON_COMPARE, 1, "--judge 'final, mirror'", "what counts as the same"}})             \
    X(ESTIMATE, "estimate", 0, IN_MEASURE, "walk dividers and count boxes", SWITCH(estimate),      \
      .help = {{ON_MEASURE, 2, "--estimate",                                                       \
                "walk dividers and count boxes; --dividers 1/3,1/9 chooses"}})                     \
    X(PLOT, "plot", 0, IN_MEASURE, "draw the log-log plot", PATH(plot),                            \
      .help = {{ON_MEASURE, 3, "--plot FILE",                                                      \
                "plot that, or the table; --walk FILE draws the walk"}})                           \
    X(WALK, "walk", 0, IN_MEASURE, "draw the dividers or boxes", PATH(walk))                       \
    X(DIVIDERS, "dividers", 0, IN_MEASURE, "openings of the dividers",                             \
      TEXT(dividers, "openings"), .needs = NEEDS_FIGURE)                                           \
    X(THRESHOLD, "threshold", 0, IN_MEASURE, "between ink and paper",                              \
      READER(read_threshold, "level"), .choices = {"dark", "light"}, .needs = NEEDS_SCAN,          \
      .help = {{ON_MEASURE, 4, "--threshold LEVEL",                                                \
                "of a PNG, 1 to 255, or dark or light for its ink"}})                              \
    X(EDGE, "edge", 0, IN_MEASURE, "the outline of solid areas", SWITCH(edge),                     \
      .needs = NEEDS_SCAN,                                                                         \
      .help = {{ON_MEASURE, 5, "--edge",                                                           \
                "of a PNG's solid areas; -o FILE.png shows what was counted"}})                    \
    /* The script, and how it is run. */                                                           \
    X(ORDER, "order", 'n', IN_ANY, "how many stages", READER(read_order, "order"),                 \
      .needs = NEEDS_SCRIPT_READ | NEEDS_STAGES,                                                   \
      .help = {{ON_OVERVIEW, 1, "-n ORDER", "how many stages"},                                    \
               {ON_SCRIPT, 1, "-n ORDER", "how many stages"},                                      \
               {ON_CONVERT, 1, "-n ORDER", "give it this order"}})                                 \
    X(SEED, "seed", 0, IN_ANY, "the random seed", READER(read_seed, "seed"),                       \
      .choices = {"random"}, .needs = NEEDS_SCRIPT_RUN,                                            \
      .help = {{ON_OVERVIEW, 5, "--seed N|random", "the random seed"},                             \
               {ON_SCRIPT, 5, "--seed N|random", "the random seed"}})                              \
    X(DEFINE, "define", 'D', IN_ANY, "override a let", LIST(defines, "NAME=VALUE"),                \
      .needs = NEEDS_SCRIPT_RUN,                                                                   \
      .help = {{ON_OVERVIEW, 3, "-D NAME=VALUE", "override a let"},                                \
               {ON_SCRIPT, 3, "-D NAME=VALUE", "override a let"}})                                 \
    X(SCRIPT, "script", 'e', IN_ANY, "a script, given here", LIST(scripts, "text"),                \
      .needs = NEEDS_SCRIPT_RUN,                                                                   \
      .help = {{ON_OVERVIEW, 2, "-e TEXT", "a script, given here"},                                \
               {ON_SCRIPT, 2, "-e TEXT", "a script, given here"}})                                 \
    X(ENTRY, "entry", 0, IN_ANY, "an entry of a Fractint file", TEXT(entry, "entry"),              \
      .needs = NEEDS_SCRIPT_READ,                                                                  \
      .help = {{ON_SCRIPT, 4, "--entry NAME", "of a Fractint file"},                               \
               {ON_CONVERT, 2, "--entry NAME", "of a Fractint file"}})                             \
    X(AS, "as", 0, IN_ANY, "what a table holds", READER(read_data_kind, "kind"),                   \
      .choices = {"curve", "points", "series"}, .needs = NEEDS_DATA,                               \
      .help = {{ON_SCRIPT, 10, "--as curve|points|series", "what a table holds"}})                 \
    X(VIEW_FILE, "view-file", 0, IN_ANY, "the view of a cpfg model", PATH(view_file),              \
      .needs = NEEDS_CPFG,                                                                         \
      .help = {{ON_SCRIPT, 9, "--view-file FILE, --colour-file FILE", "of a cpfg model"},          \
               {ON_CONVERT, 3, "--view-file FILE, --colour-file FILE", "of a cpfg model"}})        \
    X(COLOUR_FILE, "colour-file", 0, IN_ANY, "the colours of a cpfg model", PATH(colour_file),     \
      .needs = NEEDS_CPFG)                                                                         \
    X(THREADS, "threads", 'j', IN_ANY, "how many threads",                                         \
      WHOLE(threads, "threads", 1, MOST_THREADS),                                                  \
      .help = {{ON_SCRIPT, 6, "-j THREADS", "default: all cores"}})                                \
    X(QUIET, "quiet", 'q', IN_ANY, "no warnings", SWITCH(quiet),                                   \
      .help = {{ON_SCRIPT, 8, "-q", "no warnings"}})                                               \
    /* Limits. */                                                                                  \
    X(SAFE, "safe", 0, IN_ANY, "scripts may not read files", SWITCH(safe),                         \
      .help = {{ON_LIMITS, 7, "--safe", "forbids a script to read other files"}})                  \
    X(TIMEOUT, "timeout", 0, IN_ANY, "a limit in seconds",                                         \
      NUMBER(limits.seconds, "seconds", 0, 1e9),                                                   \
      .help = {{ON_LIMITS, 1, "--timeout SECONDS", ""}})                                           \
    X(MAX_MEMORY, "max-memory", 0, IN_ANY, "a limit", AMOUNT(limits.memory, "bytes", 1024),        \
      .help = {{ON_LIMITS, 2, "--max-memory 4G", ""}})                                             \
    X(MAX_MODULES, "max-modules", 0, IN_ANY, "a limit", AMOUNT(limits.modules, "count", 1000),     \
      .help = {{ON_LIMITS, 3, "--max-modules 2G", ""}})                                            \
    X(MAX_SEGMENTS, "max-segments", 0, IN_ANY, "a limit", AMOUNT(limits.segments, "count", 1000),  \
      .help = {{ON_LIMITS, 4, "--max-segments 50M", ""}})                                          \
    X(MAX_TRIANGLES, "max-triangles", 0, IN_ANY, "limit of triangles in a mesh",                   \
      AMOUNT(limits.triangles, "amount", 1000),                                                    \
      .help = {{ON_LIMITS, 6, "--max-triangles 20M", ""}})                                         \
    X(MAX_PIXELS, "max-pixels", 0, IN_ANY, "a limit", AMOUNT(limits.pixels, "count", 1000),        \
      .help = {{ON_LIMITS, 5, "--max-pixels 1G", ""}})                                             \
    /* These two replace the command. */                                                           \
    X(HELP, "help", 'h', IN_ANY, "show help", SWITCH(help), .stands_alone = true)                  \
    X(VERSION, "version", 'V', IN_ANY, "show the version", SWITCH(version), .stands_alone = true)
// clang-format on

#define OPTION_ID(id, ...) OPTION_##id,
typedef enum { OPTIONS(OPTION_ID) OPTION_COUNT } Option;

// The most pictures in a film or on a sheet.
enum { MOST_FRAMES = 10000 };

typedef enum {
    ANIMATION_NONE,
    ANIMATION_SERIES, // A frame for each stage, or for each value of --vary.
    ANIMATION_TRACE,  // The turtle at work.
    ANIMATION_TURN,   // A figure in space, on a turntable.
    ANIMATION_GROW,   // The figure growing from order 0.
    ANIMATION_ZOOM,   // A dive from the whole figure to its window.
} Animation;

// Most fields have the name of the option that sets them, and are zero if it was not given.
// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the fields are grouped for the reader.
typedef struct {
    Command command;
    Strings operands;
    bool given[OPTION_COUNT];
    bool replaced[OPTION_COUNT]; // The option was given again with another value.

    // The script.
    Strings scripts; // Each -e.
    Strings defines; // Each -D.
    const char *entry, *view_file, *colour_file;
    DataKind data_kind; // From --as.
    bool has_order;
    double order;
    // Each of these four is a whole statement, such as "seed 5", that overrides the script's.
    const char *size, *window, *method, *seed;
    bool has_random_seed; // koch chose the seed, and so must say what it is.
    bool solid;

    // The result.
    const char *output;
    const Format *format;
    Quality quality;
    Length thickness;
    const char *orbit;
    bool xyz, steps, json;

    // Paper and plotters.
    Point paper; // Upright, in points.
    bool landscape;
    Length margin;
    double dpi;
    bool plotter, one_line;
    unsigned pens;
    Machine machine;

    // Sheets and films.
    const char *stages;
    Strings varied; // Each --vary.
    unsigned columns;
    bool overlay;
    Animation animation;
    double fps;
    unsigned frames;

    // Measuring and comparing.
    bool estimate, edge;
    const char *plot, *walk, *dividers, *judge;
    Threshold threshold;

    // How the command is run.
    unsigned threads;
    VectorLevel vectors; // The widest vector instructions that may be used.
    Limits limits;
    bool quiet, safe, watch;

    // Help.
    bool help, version;
    bool brief;    // Only the examples are wanted.
    Command topic; // The command to describe, or COMMAND_HELP for the overview.
} Request;

// Returns a request to draw, on every core and within the usual limits.
Request request_default(void);
// Fails the job with STATUS_USAGE if the request's options contradict one another.
void request_check(Job *job, const Request *request);

// Does the same, and also fails it if the request is for a sheet, a film or an orbit.
void request_require_one_figure(Job *job, const Request *request);

// A series is one script at several orders, or with several values of a let.
static inline bool request_has_series(const Request *request) {
    return request->stages || request->varied.count > 0;
}

static inline bool request_films_one_figure(const Request *request) {
    return request->animation != ANIMATION_NONE && request->animation != ANIMATION_SERIES;
}

#endif
