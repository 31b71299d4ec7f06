// libkoch draws and measures L-systems and fractal curves for other programs. It takes the scripts
// that koch(5) describes, and gives the same results as the command koch(1).
//
// Make a program, compile a script into it, and then ask it for results:
//
//     #include <koch.h>
//     #include <stdio.h>
//     #include <string.h>
//
//     int main(void) {
//         const char *script = "axiom F--F--F; angle 60; F -> F+F--F+F";
//         KochProgram *program = koch_new();
//         KochBytes svg;
//         koch_set_order(program, 4);
//         if (koch_compile(program, "star", script, strlen(script)) != KOCH_OK ||
//             koch_render(program, "svg", &svg) != KOCH_OK)
//             return 1;
//         fwrite(svg.bytes, 1, svg.length, stdout);
//         koch_free_bytes(svg.bytes);
//         koch_free(program);
//     }
//
// Build that with `cc star.c $(pkg-config --cflags --libs koch)`.
//
// The library never prints, never exits, and never jumps out of a function of yours. Its results do
// not depend on the locale. It opens no file, except that a united STL mesh loads the library GEOS.
// All text is UTF-8. Later releases may add functions, but will not change these or their types.
#ifndef KOCH_H
#define KOCH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// == Programs ==

// A program holds one script and its settings. Programs share nothing, so each may be used on a
// thread of its own. The functions that take a const program may also be called on one program from
// several threads at once, so long as no thread is changing it. Give each thread 4 MB of
// stack, which the most deeply nested scripts need. That is less than the usual on Linux, but more
// than on macOS.
typedef struct KochProgram KochProgram;

// Most functions return one of these. Unless it is KOCH_OK or KOCH_CANCELLED, a message says why.
typedef enum {
    KOCH_OK = 0,
    KOCH_ERROR = 1,    // The script is wrong, or cannot give what was asked for.
    KOCH_MISUSE = 2,   // An argument or a setting is wrong, or no script has been compiled.
    KOCH_LIMIT = 3,    // The work would take too long, or need too much memory.
    KOCH_CANCELLED = 4 // koch_cancel was called.
} KochStatus;

// Returns the library's version, such as "1.0.0".
const char *koch_version(void);

// Returns a program with no script, or NULL if memory has run out. Any function may be given a NULL
// program. It then does nothing, and its status is KOCH_MISUSE.
KochProgram *koch_new(void);

// Frees a program. Results that it has given stay valid.
void koch_free(KochProgram *program);

// Copies a script into the program, in place of any earlier one, and checks it. If this fails for
// any reason, the program is left without a script. The settings are kept. So if you have set a let
// that the new script lacks, first call koch_reset, and then make the other settings again.
//
// The name stands for the script in messages, and may be NULL. The text may be anything that the
// command reads, such as a Fractint file or a table, and the name's ending helps to recognise it.
// For a built-in figure, compile a script such as "use dragon".
KochStatus koch_compile(KochProgram *program, const char *name, const char *text, size_t length);

// Some faults, such as a division by zero in a rule, only show when the script runs. This runs it
// for its messages alone, at a lower order if that is needed to be quick.
KochStatus koch_check(const KochProgram *program);

// == Messages and files ==
//
// A function of yours is only called during a call into the library, and on the same thread. It is
// given the `context` that came with it. What else it is given lasts only until it returns. It must
// return, and not throw or jump. It may use the library, but must not change or free this program.

typedef enum { KOCH_SEVERITY_ERROR, KOCH_SEVERITY_WARNING, KOCH_SEVERITY_NOTE } KochSeverity;

// No string in a message is NULL. A message about a setting names it by the command's option.
typedef struct {
    KochSeverity severity;
    const char *file;      // The name of the script, or "" if there is no place.
    size_t line, column;   // Both count from 1, and are 0 if there is no place.
    size_t length;         // How many characters the place covers.
    const char *text;      // What is wrong, in one line.
    const char *hint;      // The likely fix, or "".
    const char *formatted; // All of that as lines to print, with a caret under the place.
} KochMessage;

// Sets the function that is given errors, warnings and notes. Without one, they are dropped. Each
// call reports all that it finds, so a warning about the script comes again with every result.
typedef void (*KochMessageFn)(void *context, const KochMessage *message);
void koch_on_message(KochProgram *program, KochMessageFn on_message, void *context);

// Sets the function that supplies the files which a script names, as in `use "leaf.koch"`. Without
// one, a script can use only the built-in figures.
//
// A relative path has been joined to the folder in the script's name. It may hold "..", so check it
// if the script is a stranger's. The function returns the file's bytes and sets their length, or
// returns NULL if there is no such file. The bytes must last until it is next called, or until the
// library returns. Files are asked for while the program is compiled or set, and are then kept.
typedef const char *(*KochReadFn)(void *context, const char *path, size_t *length);
void koch_on_read(KochProgram *program, KochReadFn on_read, void *context);

// == Settings ==
//
// A setting overrides the script, and may be made before or after it is compiled. One that is wrong
// is refused, and changes nothing.

// Sets how many times the rules are applied. An order of 2.5 is half way from 2 to 3.
KochStatus koch_set_order(KochProgram *program, double order);

// Chooses the random numbers. A seed has at most 15 digits, and always gives the same figure.
KochStatus koch_set_seed(KochProgram *program, int64_t seed);

// Changes a constant that the script defines with `let`, or a setting such as `angle`.
KochStatus koch_set_let(KochProgram *program, const char *name, double value);

// Sets the size of pictures, in pixels. If the height is 0, the width is that of the longer side.
KochStatus koch_set_size(KochProgram *program, uint32_t width, uint32_t height);

// Limits the time and the memory of each later call, including the memory for its result. With 0,
// a limit has its default: no limit on time, and 4 GB or half the machine's memory.
KochStatus koch_set_limits(KochProgram *program, double seconds, size_t bytes);

// Sets any other option of `koch draw` or `koch measure`, by its long name without the dashes. The
// value is as it would be typed, or NULL if the option takes none. Options that choose a format or
// name a file to write are refused. A "script" adds statements to those of earlier calls.
//
//     koch_set_option(program, "window", "0,0,1/3,1/3");
//     koch_set_option(program, "script", "colour gold; background navy");
//     koch_set_option(program, "solid", NULL);
//     koch_set_option(program, "threads", "1");
KochStatus koch_set_option(KochProgram *program, const char *name, const char *value);

// Takes back every setting, the limits too. The script stays.
void koch_reset(KochProgram *program);

// == Marks and modules ==

typedef enum { KOCH_LINE, KOCH_POLYGON, KOCH_DOT } KochMarkType;

// A mark is one thing that the turtle draws. Its points are the turtle's own, with y upwards, so a
// 3D figure is not turned by its `view`, and its colours are not lit.
typedef struct {
    KochMarkType type;
    const double *points; // The x, y and z of each point in turn.
    size_t point_count;   // A line has 2 points, a dot 1, and a polygon its corners.
    double width;         // In the units of the points: a dot's diameter, and 0 for a polygon.
    uint32_t colour;      // 0xRRGGBBAA in sRGB, where an AA of FF is opaque.
    uint32_t depth;       // How many branches are open.
} KochMark;

// Gives your function each mark, in the order of drawing. If it returns false the walk stops, and
// the status is KOCH_OK. Marks are not stored, but a figure of over 50 million is refused unless
// the option "max-segments" says otherwise. Attractors and escape-time sets have no marks, only
// pixels.
typedef bool (*KochMarkFn)(void *context, const KochMark *mark);
KochStatus koch_walk_marks(const KochProgram *program, KochMarkFn on_mark, void *context);

// A module is a symbol with its arguments, such as F(1.5).
typedef struct {
    const char *symbol;
    const double *arguments;
    size_t argument_count;
} KochModule;

// Gives your function each module of an L-system's word in turn, until it returns false.
typedef bool (*KochModuleFn)(void *context, const KochModule *module);
KochStatus koch_walk_modules(const KochProgram *program, KochModuleFn on_module, void *context);

// == Pictures and measures ==
//
// These use a thread for each core, unless the option "threads" says otherwise. If one fails, its
// result is all zeros.

// A zero follows the last byte, so text can be used as a C string.
typedef struct {
    char *bytes;
    size_t length;
} KochBytes;

// Makes the bytes of a file. The format is one of the command's, such as "svg", "png", "pdf", "glb"
// or "json". The formats that need ffmpeg are refused.
KochStatus koch_render(const KochProgram *program, const char *format, KochBytes *result);

// Rows run from the top down, with no gaps. A pixel is four bytes: red, green, blue and opacity.
// The colour is sRGB, and is not multiplied by the opacity.
typedef struct {
    uint8_t *bytes;
    uint32_t width, height;
} KochPixels;

// Makes the picture that a PNG would hold, as pixels.
KochStatus koch_render_pixels(const KochProgram *program, KochPixels *result);

// koch-measuring(7) defines these. One that the figure does not have is NaN.
typedef struct {
    double order, segments, length, area;
    double x0, y0, z0, x1, y1, z1; // The bounds. For a flat figure, z0 and z1 are 0.
    double similarity_dimension, growth_dimension;
} KochMeasures;

// Finds the main measures.
KochStatus koch_measure(const KochProgram *program, KochMeasures *result);

// Finds every measure, as the text that `koch measure --json` prints.
KochStatus koch_measure_json(const KochProgram *program, KochBytes *result);

// Frees the `bytes` of a KochBytes or a KochPixels. They may be NULL.
void koch_free_bytes(void *bytes);

// == Cancelling ==

// Stops the program's work within moments. Any thread or signal handler may call this at any time.
// Calls in progress return KOCH_CANCELLED, and so do later ones, until koch_resume is called.
void koch_cancel(KochProgram *program);

// Lets a cancelled program work again. Wait for its cancelled calls to return first.
void koch_resume(KochProgram *program);

#ifdef __cplusplus
}
#endif

#endif
