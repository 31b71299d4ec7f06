// The output formats. Each has a row in the table in formats.c, which says what its files hold and
// which functions write them. Other code finds a row with format_named and asks the row what it
// needs to know; it never asks which format it has.
#ifndef KOCH_FORMATS_FORMATS_H
#define KOCH_FORMATS_FORMATS_H

#include "base/files.h"
#include "base/output.h"
#include "page/film.h"
#include "page/scene.h"
#include "plotter/plot.h"
#include "raster/raster.h"
#include "solid/mesh_export.h"

// What G-code must know of the plotter. A field that is zero gets its default in gcode.c.
typedef struct {
    double feed;                   // In millimetres a minute.
    const char *pen_up, *pen_down; // Lines of G-code.
} Machine;

// What a writer may need to know of the device that will show or print the picture.
typedef struct {
    bool letter; // The paper is US letter, and not A4.
    bool colour; // The terminal shows colour.
    Machine machine;
} Medium;

typedef void PictureWriter(const Picture *picture, const Medium *medium, Output *output);
typedef void FilmWriter(Job *job, const Film *film, Output *output);
typedef void PlotWriter(const Plot *plot, const Medium *medium, Output *output);

// What the user asks of a list of coordinates.
typedef struct {
    double tolerance; // In the figure's own units.
    bool with_depth;  // A table has columns for z.
} ListOptions;

// Lists coordinates in the figure's own units, and so needs no picture.
typedef void ListWriter(const Scene *scene, const ListOptions *options, Output *output);

typedef struct {
    MeshDialect dialect;
    void (*write)(const MeshExport *mesh, Output *output);
    double (*size)(const MeshExport *mesh); // Returns about how many bytes `write` would write.
} MeshFormat;

// A format that ffmpeg writes. Both strings are words for its command line, between spaces.
typedef struct {
    const char *filters, *options;
} VideoFormat;

// What a format's files hold. Each kind requires one of the row's writers.
typedef enum {
    HOLDS_PICTURE,    // A page, by `write`.
    HOLDS_CHARACTERS, // A page for a terminal, with 2 by 4 pixels to a character, by `write`.
    HOLDS_STROKES,    // The moves of a plotter's pen, by `write_plot`.
    HOLDS_MESH,       // Triangles in space, by `mesh`.
    HOLDS_TABLE,      // A table of segments, by `write_list`.
    HOLDS_MARKS,      // Lines, polygons and dots with their pens, by `write_list`.
} FormatKind;

// A button in the playground's menu of downloads. There is no button if the title is NULL.
typedef struct {
    const char *title, *purpose;
} MenuEntry;

enum { MOST_OTHER_NAMES = 3 };

typedef struct {
    const char *name;                          // For -f, and as a file's extension.
    const char *other_names[MOST_OTHER_NAMES]; // Accepted wherever the name is.
    const char *description;                   // A few words, for help.
    MenuEntry menu, plotter_menu;              // The second is for the file as --plotter makes it.
    FormatKind kind;

    bool raster;          // The figure is turned into pixels.
    bool binary;          // The bytes would garble a terminal.
    bool in_css_pixels;   // Plain sizes of a vector picture are in CSS pixels, and not in points.
    bool always_on_paper; // The writer fits the picture to A4 or letter, if nothing else has.
    bool has_reach;       // A plot keeps to Paper.reach, and its default paper is on its side.
    bool uses_machine;    // The writer reads Medium.machine.
    unsigned pens_held;   // The pens that the plotter holds, or 0 if they are changed by hand.

    // A writer is NULL if the format cannot hold such a thing. A format for pictures can be
    // animated if it has `write_film`, and can be made for a plotter if it has `write_plot`.
    PictureWriter *write;
    FilmWriter *write_film;
    PlotWriter *write_plot;
    ListWriter *write_list;
    const MeshFormat *mesh;
    const VideoFormat *video; // This takes the place of `write` and `write_film`.
} Format;

// The rows are in the order in which help lists them. The last has a NULL name.
extern const Format formats[];

// Finds a format by any of its names, in either case. Returns NULL if there is no such format.
const Format *format_named(Slice name);
// Returns the format to use when neither -f nor a file's name chooses one.
const Format *format_default(bool for_terminal);

static inline bool format_is_table(const Format *format) {
    return format->kind == HOLDS_TABLE;
}

static inline bool format_has_coordinates(const Format *format) {
    return format->kind == HOLDS_TABLE || format->kind == HOLDS_MARKS;
}

static inline bool format_is_text(const Format *format) {
    return format->kind == HOLDS_CHARACTERS;
}

// A format with pages can hold anything that is laid out flat, such as a sheet or a chart.
static inline bool format_has_pages(const Format *format) {
    return format->kind != HOLDS_MESH && !format_has_coordinates(format);
}

PictureWriter svg_write, png_write, pdf_write, ps_write, eps_write, text_write;
FilmWriter svg_write_film, png_write_film;
PlotWriter svg_write_plot, pdf_write_plot, hpgl_write, gcode_write;
ListWriter csv_write, json_write_marks;
extern const MeshFormat stl_format, obj_format, glb_format;

extern const VideoFormat gif_format, mp4_format, webm_format;

// Returns ffmpeg's command line, which lacks only the name of the file to write.
Strings video_command(Job *job, const VideoFormat *format, const Film *film);
// Writes what that command reads.
void video_write_frames(Job *job, const Film *film, Output *output);

// Writes some of a picture's rows as a whole PNG file, which an SVG file can embed.
void png_write_tile(const Picture *picture, const Tile *tile, Output *output);

#endif
