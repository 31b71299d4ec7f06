// A Call is one run of a command: its job, its request and its front. This header also declares
// what the commands share, grouped by the file that defines it.
#ifndef KOCH_COMMANDS_CALL_H
#define KOCH_COMMANDS_CALL_H

#include "commands/front.h"
#include "import/load.h"
#include "page/drawing.h"
#include "page/series.h"

// Where a call's messages go.
typedef struct {
    MessageListener listener;
    void *context;
} MessageSink;

typedef struct Call {
    Job job;
    const Request *request;
    Front *front;
    Files *files; // The front's files.
    MessageSink messages;
    Status status;        // The exit status, if the job does not fail.
    const Format *format; // The picture's format, or NULL if no picture is made.

    // If the work proves too big, these are used to find the highest order that would fit.
    const Program *program;
    const Series *series;    // The series in which `program` has the highest order, or NULL.
    MemoryMark program_mark; // All that was allocated after this may be freed before the search.
    // Fails as the real work would, but without doing it. If `walks` is true it may walk the figure
    // quickly, to test the limits that no forecast can.
    void (*dry_run)(struct Call *call, const Program *program, bool walks);
} Call;

// call.c

typedef void (*CallWork)(Call *call, void *context);

// Runs the work in a job of its own, passes its messages to the front, and returns the exit status.
Status call_run(const Request *request, Front *front, CallWork work, void *context);
// Does the same, but sends the messages elsewhere.
Status call_run_to(MessageSink messages, const Request *request, Front *front, CallWork work,
                   void *context);
// Passes the errors and warnings so far to the front.
void call_flush(Call *call);
// Passes a message to the front at once. The message points to no place in a script.
void call_say(Call *call, Severity severity, const char *format, ...) PRINTF_LIKE(3);
// These pass on the warnings so far, and then write. A path of NULL or "-" is standard output.
void write_to(Call *call, const char *path, bool binary, Producer produce, void *context);
void write_text_to(Call *call, const char *path, Slice text);

// videos.c, for a format that has `video`. The pictures are already laid on their sheets.

void write_video(Call *call, const char *path, const Format *format, const Film *film);
void write_still_video(Call *call, const char *path, const Format *format, Picture *picture);

// order_advice.c

typedef struct {
    uint32_t highest;      // NO_ORDER if none was found.
    const char *qualifier; // Words to put before the order: "about ", "at least " or "".
} OrderAdvice;

// After the job has failed as too big, looks for the highest order that fits.
OrderAdvice order_advice(Call *call);

// input.c

Loader input_loader(Call *call);
// Reads a file or a figure of the standard library. A name of NULL or "-" is standard input.
Document input_document(Call *call, const char *name);
// Returns the command's only operand, or NULL if it has none. Fails the job if it has several.
const char *input_operand(Call *call);
// Reads a script, and adds the statements of -e, which override the script's own.
Script *input_script(Call *call, const char *name);
// Does the same with a document that has been read already, unless `read` is NULL.
Script *input_script_from(Call *call, const char *name, const Document *read);
bool input_exists(Call *call, const char *name);

// expression.c

// Evaluates an expression that needs no script, such as "1/3". Returns NaN if it is wrong.
double expression_value(Job *job, const char *text);

// compile.c

// Compiles a script with the request's settings. `extra` is NULL, or further statements that
// override both.
const Program *input_compile(Call *call, const Script *script, const char *extra);
// Does the same with the lets of --vary, which override everything else.
const Program *input_compile_varied(Call *call, const Script *script, const char *extra,
                                    const Strings *lets);
// Chooses the program's order, makes it the call's program, and passes on the warnings about it.
const Program *call_adopt_program(Call *call, const Program *program);
// Does input_script, input_compile and call_adopt_program in turn.
const Program *input_program(Call *call, const char *name, const char *extra);

// no_effect.c

// Warns that the option has no effect, if it was given.
void warn_no_effect(Call *call, Option option, const char *why);
// Each of the rest warns of all that can be known to have no effect at one point of a command.
// A command that runs no script calls this first.
void warn_of_unused_options(Call *call);
// These are called once the source has been read: for a script, and for a PNG.
void warn_of_cpfg_options(Call *call, Document document);
void warn_of_table_options(Call *call, bool reads_table);
void warn_of_scan_options(Call *call);
// This is called once the script has been compiled.
void warn_of_options_for_program(Call *call, const Program *program);
// This is called once the figure has been made.
void warn_of_options_for_scene(Call *call, const Scene *scene);
// These are called before and after a mesh is made.
void warn_of_mesh_size(Call *call, const Program *program);
void warn_of_mesh_thickness(Call *call, const Scene *scene, const MeshExport *mesh);

// catalogue.c

// Returns the text of a script's `title` or `about` statement, which is empty if it has none.
Slice text_of(const Script *script, Keyword keyword);
// Parses a built-in file. The script is empty if the file is not in the standard library.
Script stdlib_script(Job *job, const EmbeddedFile *file);
// Returns the hint that ends a message about a figure that the standard library lacks.
const char *list_hint(Job *job, const char *name);

// pictures.c

bool is_standard_output(const char *path);
// Chooses the format by -f, or else as format_from_name does.
const Format *format_for(Call *call, const char *path);
// Chooses the format by the path's extension, or else by whether the path is a terminal.
const Format *format_from_name(Call *call, const char *path);
// Returns the statements that fit a picture to the terminal, or NULL if the format is not text.
const char *format_statements(Call *call, const Format *format);
// Returns what the request asks of the page, in the call's format.
Printing printing_of(const Call *call);
// Tells whether the picture is to be turned into the strokes of a pen. The format may be NULL.
bool is_plotted(const Request *request, const Format *format);
// Lays the picture on its sheet, and writes it.
void write_picture(Call *call, const char *path, const Format *format, Picture *picture);
// Finds "%d" or "%03d" in a path, which may be NULL. The slice is empty if there is no such thing.
Slice frame_number_in(const char *path);

// value_lists.c

// Splits a list such as "1,2/3,5..8" into the texts of its values, and spells out its ranges.
Strings read_values(Job *job, const char *option, const char *list);
// Fails the job if a series would have too many pictures.
void check_series_length(Job *job, double count);

// variants.c

// Fills the series with a program for each value of --stages and --vary. The one with the highest
// order becomes the call's program.
void read_variants(Call *call, const Script *script, const char *extra, Series *series);

// orbit.c

// Follows the point that --orbit names.
Points orbit_wanted(Call *call, const Program *program);
// Writes an orbit as CSV or as JSON.
void write_orbit(Call *call, const Points *orbit, bool as_json);

// expand.c

// Reads the command's source, and gives the handler each module of its word.
void expand_each_module(Call *call, ModuleHandler handler, void *context);

// films.c

// A name such as "frame%03d.png" asks for a file for each frame.
bool wants_single_frames(const Request *request);
// Returns the number of frames in a film of one figure.
size_t frames_wanted(const Request *request);
// Fails the job unless the call's format, or its file's name, allows a film.
void check_can_animate(Call *call);
void write_film(Call *call, Film film);
// Makes and writes the film of one figure that --animate names.
void draw_film(Call *call, const Scene *scene, const Quality *quality);

// meshes.c

// Fails as draw_mesh would if the mesh is too big, but makes no file.
void try_mesh(Call *call, const Program *program, const Quality *quality);
void draw_mesh(Call *call, const Scene *scene);

// draw.c

// Warns if the picture will show nothing, and of likely mistakes in the figure. Returns whether the
// picture is known to be blank.
bool warn_if_blank(Call *call, const Scene *scene);
// Does the work of `koch draw` on the named source.
void draw_source(Call *call, const char *name);
// Reads the command's source, and gives the handler all that the format json would hold.
void draw_each_element(Call *call, ElementHandler handler, void *context);

// The commands, each in the file of its name. None uses its context.
#define COMMAND_FUNCTION(id, name, summary) void command_##name(Call *call, void *context);
COMMANDS(COMMAND_FUNCTION)

#endif
