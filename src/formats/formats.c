#include "formats/formats.h"

const Format formats[] = {
    {"svg", false, false, svg_write, svg_write_film, svg_write_plot, NULL},
    {"png", true, true, png_write, png_write_film, NULL, NULL},
    {"pdf", false, true, pdf_write, NULL, pdf_write_plot, NULL},
    {"ps", false, false, ps_write, NULL, NULL, NULL},
    {"eps", false, false, eps_write, NULL, NULL, NULL},
    {"csv", false, false, NULL, NULL, NULL, NULL},
    {"text", true, false, text_write, NULL, NULL, NULL},
    {"hpgl", false, false, NULL, NULL, hpgl_write, NULL},
    {"gcode", false, false, NULL, NULL, gcode_write, NULL},
    {"stl", false, true, NULL, NULL, NULL, &stl_format},
    {"obj", false, false, NULL, NULL, NULL, &obj_format},
    {"glb", false, true, NULL, NULL, NULL, &glb_format},
    {NULL, false, false, NULL, NULL, NULL, NULL},
};

const Format *format_named(Slice name) {
    static const char *const others[][2] = {{"txt", "text"},  {"apng", "png"}, {"plt", "hpgl"},
                                            {"hpg", "hpgl"},  {"hgl", "hpgl"}, {"nc", "gcode"},
                                            {"ngc", "gcode"}, {"gc", "gcode"}};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (slice_is_caseless(name, others[i][0]))
            name = slice_of(others[i][1]);
    for (const Format *format = formats; format->name; format++)
        if (slice_is_caseless(name, format->name))
            return format;
    return NULL;
}
