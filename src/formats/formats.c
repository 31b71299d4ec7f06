// The table of formats. To add a format, write its writer in a file of its own and give it a row.
// The writers are declared in formats.h. A new one may instead be declared by its type, as in
// `PictureWriter bmp_write;`, here and in its own file. The help, the messages that list every
// format, the completions and the playground's menu all follow the table.
#include "formats/formats.h"

const Format formats[] = {
    {.name = "svg",
     .description = "vector picture for the web",
     .menu = {"SVG", "For drawing programs"},
     .plotter_menu = {"Plotter SVG", "A layer for each pen"},
     .kind = HOLDS_PICTURE,
     .in_css_pixels = true,
     .write = svg_write,
     .write_film = svg_write_film,
     .write_plot = svg_write_plot},
    {.name = "png",
     .other_names = {"apng"},
     .description = "picture in pixels",
     .menu = {"PNG", "For slides and the web"},
     .kind = HOLDS_PICTURE,
     .raster = true,
     .binary = true,
     .write = png_write,
     .write_film = png_write_film},
    {.name = "pdf",
     .description = "vector picture for print",
     .menu = {"PDF", "For papers"},
     .kind = HOLDS_PICTURE,
     .binary = true,
     .write = pdf_write,
     .write_plot = pdf_write_plot},
    {.name = "ps",
     .description = "PostScript page",
     .menu = {"PostScript", "For printers"},
     .kind = HOLDS_PICTURE,
     .always_on_paper = true,
     .write = ps_write},
    {.name = "eps",
     .description = "PostScript picture for a document",
     .kind = HOLDS_PICTURE,
     .write = eps_write},
    {.name = "gif",
     .description = "film that plays anywhere, made by ffmpeg",
     .kind = HOLDS_PICTURE,
     .raster = true,
     .binary = true,
     .video = &gif_format},
    {.name = "mp4",
     .description = "film for slides, made by ffmpeg",
     .kind = HOLDS_PICTURE,
     .raster = true,
     .binary = true,
     .video = &mp4_format},
    {.name = "webm",
     .description = "film for the web, made by ffmpeg",
     .kind = HOLDS_PICTURE,
     .raster = true,
     .binary = true,
     .video = &webm_format},
    {.name = "hpgl",
     .other_names = {"plt", "hpg", "hgl"},
     .description = "strokes for a pen plotter",
     .plotter_menu = {"HP-GL", "For plotters and cutters"},
     .kind = HOLDS_STROKES,
     .has_reach = true,
     .pens_held = 6,
     .write_plot = hpgl_write},
    {.name = "gcode",
     .other_names = {"nc", "ngc", "gc"},
     .description = "strokes for a plotter that reads G-code",
     .plotter_menu = {"G-code", "For GRBL machines"},
     .kind = HOLDS_STROKES,
     .uses_machine = true,
     .write_plot = gcode_write},
    {.name = "glb",
     .description = "mesh for 3D viewers",
     .menu = {"glTF", "A mesh, in colour"},
     .kind = HOLDS_MESH,
     .binary = true,
     .mesh = &glb_format},
    {.name = "obj", .description = "mesh for 3D editors", .kind = HOLDS_MESH, .mesh = &obj_format},
    {.name = "stl",
     .description = "mesh for 3D printers",
     .menu = {"STL", "For 3D printers"},
     .kind = HOLDS_MESH,
     .binary = true,
     .mesh = &stl_format},
    {.name = "csv",
     .description = "table of segments",
     .kind = HOLDS_TABLE,
     .write_list = csv_write},
    {.name = "json",
     .description = "all that is drawn, for other programs",
     .kind = HOLDS_MARKS,
     .write_list = json_write_marks},
    {.name = "text",
     .other_names = {"txt"},
     .description = "preview for a terminal",
     .kind = HOLDS_CHARACTERS,
     .raster = true,
     .write = text_write},
    {.name = NULL},
};

static bool has_name(const Format *format, Slice name) {
    for (size_t i = 0; i < MOST_OTHER_NAMES && format->other_names[i]; i++)
        if (slice_is_caseless(name, format->other_names[i]))
            return true;
    return slice_is_caseless(name, format->name);
}

const Format *format_named(Slice name) {
    for (const Format *format = formats; format->name; format++)
        if (has_name(format, name))
            return format;
    return NULL;
}

const Format *format_default(bool for_terminal) {
    return format_named(slice_of(for_terminal ? "text" : "svg"));
}
