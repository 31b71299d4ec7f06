// Choosing a picture's format, and writing it.
#include "base/text.h"
#include "commands/call.h"

static bool goes_to_terminal(const Call *call, const char *path) {
    return (!path || strcmp(path, "-") == 0) && call->front->screen.output_is_terminal;
}

const Format *format_for(Call *call, const char *path) {
    return call->request->format ? call->request->format : format_from_name(call, path);
}

const Format *format_from_name(Call *call, const char *path) {
    Slice extension = path_extension(path ? path : "");
    const Format *format = format_named(extension);
    bool special = path && call->files->examine(call->files, path).kind > FILE_ORDINARY;
    if (!format && extension.length && !special)
        job_fail(&call->job, STATUS_USAGE, NOWHERE,
                 "cannot tell a format from '%s'\nend the name in .svg, .png, .pdf, .ps, .eps, "
                 ".hpgl, .gcode, .glb, .obj, .stl "
                 "or .csv, or give -f",
                 path);
    if (format)
        return format;
    return format_named(slice_of(goes_to_terminal(call, path) ? "text" : "svg"));
}

// Leaves two rows for the prompt. In dots of one colour, a fill would hide the line.
const char *format_statements(Call *call, const Format *format) {
    unsigned columns = call->front->screen.columns, rows = call->front->screen.rows;
    if (format->write != text_write)
        return NULL;
    return call->request->size ? "width 1; fill none"
                               : string_printf(&call->job, "width 1; fill none; size %u, %u",
                                               2 * MAX(columns, 2), 4 * (MAX(rows, 4) - 2));
}

bool is_plotted(const Request *request, const Format *format) {
    return format && format->write_plot &&
           (!format->write || request->given[OPTION_PLOTTER] || request->given[OPTION_ONE_LINE]);
}

static bool is_paper(Point paper, double millimetres_across, double millimetres_down) {
    return points_meet(
        paper, point_scale((Point){millimetres_across, millimetres_down}, POINTS_PER_MM), 1);
}

static bool is_letter(Point paper) {
    return is_paper(paper, 215.9, 279.4);
}

// PostScript is always on paper, and a plotter's x runs along the longer side.
Printing printing_of(const Call *call) {
    const Request *request = call->request;
    const Format *format = call->format;
    const bool *given = request->given;
    if (!format || !format_has_pages(format))
        return (Printing){.unit = UNIT_POINT, .meshed = format && format->mesh};
    if (format->write == text_write)
        return (Printing){.unit = UNIT_DOT};
    Printing printing = {.paper = request->paper,
                         .dpi = request->dpi,
                         .margin = request->margin,
                         .has_margin = given[OPTION_MARGIN],
                         .unit = format->write == svg_write ? UNIT_SVG : UNIT_POINT,
                         .plotted = is_plotted(request, format)};
    printing.unit = format->raster ? UNIT_PIXEL : printing.unit;
    if (given[OPTION_LANDSCAPE] && !given[OPTION_PAPER])
        printing.paper = A4_PAPER;
    if (given[OPTION_LANDSCAPE])
        SWAP(printing.paper.x, printing.paper.y);
    bool is_ps = format->write == ps_write;
    printing.shrinks = is_ps && !printing.has_margin && !given[OPTION_DPI] &&
                       (is_paper(printing.paper, 210, 297) || is_letter(printing.paper));
    if (is_ps && (printing.has_margin || given[OPTION_DPI]))
        printing.usual_paper = A4_PAPER;
    if (printing.plotted)
        printing.usual_paper =
            format->write_plot == hpgl_write ? (Point){A4_PAPER.y, A4_PAPER.x} : A4_PAPER;
    return printing;
}

typedef struct {
    const Format *format;
    const Picture *picture;
    const Plot *plot; // or NULL
    Medium medium;
} Writing;

static void write_with_format(Output *output, void *context) {
    const Writing *writing = context;
    if (writing->plot)
        writing->format->write_plot(writing->plot, &writing->medium, output);
    else
        writing->format->write(writing->picture, &writing->medium, output);
}

void write_picture(Call *call, const char *path, const Format *format, Picture *picture) {
    const Request *request = call->request;
    if (!format_has_pages(format))
        job_fail(&call->job, STATUS_USAGE, NOWHERE,
                 "%s holds one figure, not a page\nchoose svg, png, pdf, ps or eps", format->name);
    const Screen *screen = &call->front->screen;
    bool colour = screen->colour_forced || (screen->colour_shown && goes_to_terminal(call, path));
    Writing writing = {
        format, picture, NULL, {is_letter(request->paper), colour, request->machine}};
    picture_lay_on_sheet(picture);
    if (is_plotted(request, format) && picture->sheet.pen == 0)
        job_fail(
            &call->job, STATUS_USAGE, NOWHERE,
            "'%s' cannot be plotted beside a picture in another format\nmake them one at a time",
            path ? path : "-");
    if (is_plotted(request, format))
        writing.plot = plot_of(picture, (PlotWishes){request->pens, request->given[OPTION_ONE_LINE],
                                                     request->quality.exact});
    write_to(call, path, format->binary, write_with_format, &writing);
    if (writing.plot)
        plot_report(writing.plot);
}

Slice frame_number_in(const char *path) {
    const char *percent = path ? strrchr(path, '%') : NULL;
    size_t digits = percent ? strspn(percent + 1, "0123456789") : 0;
    return percent && digits <= 2 && percent[digits + 1] == 'd' ? (Slice){percent, digits + 2}
                                                                : slice_of("");
}
