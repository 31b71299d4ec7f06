// One run of a command: its job, and what must be remembered around it.
#ifndef KOCH_COMMANDS_CALL_H
#define KOCH_COMMANDS_CALL_H

#include "commands/front.h"
#include "import/load.h"
#include "page/series.h"

typedef struct Call {
    Job job;
    const Request *request;
    Front *front;
    Files *files; // the front's
    bool silent;  // its messages are dropped
    Status status;
    const Format *format; // of the picture, if there is one
    // If the work proves too big, these find the highest order that would not have been.
    const Program *program;
    MemoryMark program_mark; // what was allocated after this may be freed first
    // `walks` allows it a quick walk, for the limits that only a walk meets.
    void (*dry_run)(struct Call *call, const Program *program, bool walks);
} Call;

// Runs the work in a job of its own, passes on what went wrong, and returns the exit status.
Status call_run(const Request *request, Front *front, bool silent,
                void (*work)(Call *call, void *context), void *context);
// Passes on the warnings so far.
void call_flush(Call *call);
// Passes on a message that has no place, at once.
void call_say(Call *call, Severity severity, const char *format, ...) PRINTF_LIKE(3);
// `path` is NULL or "-" for standard output.
void write_to(Call *call, const char *path, bool binary, Producer produce, void *context);
void write_text_to(Call *call, const char *path, Slice text);

// In input.c.
Loader input_loader(Call *call);
// A file, "-" or NULL for standard input, or a name in the standard library.
Document input_document(Call *call, const char *name);
// The command's one optional operand, or NULL.
const char *input_operand(Call *call);
// With the statements of -e on top, if there are any.
Script *input_script(Call *call, const char *name);
// The same, where the document has been read already, or else `read` is NULL.
Script *input_script_from(Call *call, const char *name, const Document *read);
bool input_exists(Call *call, const char *name);
// The value of an expression that needs no script, or NaN.
double expression_value(Job *job, const char *text);
// `extra` is NULL, or more statements that win over the script's and the command line's.
const Program *input_compile(Call *call, const Script *script, const char *extra);
// The same with the lets of --vary, which win over all else.
const Program *input_compile_varied(Call *call, const Script *script, const char *extra,
                                    const Strings *lets);
// Settles the program's order, and makes it the one that the call is about.
const Program *call_settle(Call *call, const Program *program);
// The usual steps in one: load, compile and settle the order.
const Program *input_program(Call *call, const char *name, const char *extra);

// In idle.c: warns of what the command line asks for that cannot show in this command's result.
void warn_of_idle_options(Call *call, const Program *program);
// The same for what only the figure itself can tell.
void warn_of_idle_looks(Call *call, const Scene *scene);
// The same for a picture, which is no script.
void warn_of_script_options(Call *call);
// The same for the commands that run no program.
void check_cpfg_options(Call *call, Document document);
void warn_of_unused_options(Call *call, const char *command);

// In catalogue.c. The text of a title or an about; a built-in script; and the end of a message
// about a figure that the standard library lacks.
Slice text_of(const Script *script, Keyword keyword);
Script stdlib_script(Job *job, const EmbeddedFile *file);
const char *list_hint(Job *job, const char *name);

// In pictures.c. From -f, or else the file's name, or else where standard output goes.
const Format *format_for(Call *call, const char *path);
const Format *format_from_name(Call *call, const char *path);
// The statements that fit a picture to the terminal, if that is its format; or NULL.
const char *format_statements(Call *call, const Format *format);
// What the command line asks of the page, in the call's format.
Printing printing_of(const Call *call);
bool is_plotted(const Request *request, const Format *format);
// Puts the picture on its sheet first.
void write_picture(Call *call, const char *path, const Format *format, Picture *picture);
// Where "%d" or "%03d" stands in a file's name; empty if it does not.
Slice frame_number_in(const char *path);

// One file for each.
#define COMMAND_FUNCTION(id, name) void command_##name(Call *call, void *context);
COMMANDS(COMMAND_FUNCTION)

// In measure_series.c: `koch measure` with --stages or --vary.
void measure_series(Call *call, const Script *script, const char *extra);
// In orbit.c: the orbit that --orbit asks for, and its table.
Points orbit_wanted(Call *call, const Program *program);
void write_orbit(Call *call, const Points *orbit);
// In draw.c: `koch draw` on this source, and its warnings of a picture that shows nothing.
void warn_if_blank(Call *call, const Scene *scene);
void draw_source(Call *call, const char *name);
// In variants.c: a list of numbers or ranges, as texts; and the programs of --stages or --vary.
Strings read_values(Job *job, const char *option, const char *list);
void read_variants(Call *call, const Script *script, const char *extra, Series *series);

#endif
