// A picture is always laid out in pixels. A real size only says how large one is.
#include "model/checker.h"

// What print shops ask for; ten to the millimetre, which keeps a vector file's numbers round; and
// what a terminal's dots come to.
static const double RASTER_DPI = 300, VECTOR_DPI = 254, TERMINAL_DPI = 24;
// As in CSS.
static const double SCREEN_PIXEL = 0.75;
// In millimetres: what most printers cannot reach, and a common fineliner.
static const double PAPER_MARGIN = 10, USUAL_PEN = 0.3;

static bool is_real(const Checker *checker, Keyword keyword) {
    const Statement *statement = checker->winners[keyword];
    return statement && statement->values.first && statement->values.first->unit > 0;
}

static double resolution(const Settings *settings, const Printing *printing) {
    if (printing->unit == UNIT_DOT)
        return TERMINAL_DPI;
    if (printing->unit != UNIT_PIXEL && drawn_as_strokes(settings))
        return VECTOR_DPI;
    return printing->dpi > 0 ? printing->dpi : RASTER_DPI;
}

static void scale_size(Settings *settings, double by) {
    settings->size[0] *= by;
    settings->size[1] *= by;
}

// A plain number is then a point.
static void take_real_size(Settings *settings) {
    Sheet *sheet = &settings->sheet;
    double longer = MAX(settings->size[0], settings->size[1]);
    sheet->pixel = longer / MAX(1, round(longer * sheet->dpi / 72));
    if (settings->size[1] > 0)
        sheet->page = (Point){settings->size[0], settings->size[1]};
    settings->density = 1 / sheet->pixel;
    scale_size(settings, settings->density);
}

// The picture is enlarged or reduced as a whole, with its lines. It keeps a size that it was given,
// in points, if there is room.
static void fit_to_paper(Settings *settings, Point room) {
    Sheet *sheet = &settings->sheet;
    double *size = settings->size,
           most = settings->given[KEYWORD_SIZE] ? 1 / sheet->pixel : INFINITY;
    sheet->fits = !(size[1] > 0);
    if (sheet->fits) {
        settings->density = MIN(most, MAX(room.x, room.y) / size[0]);
        size[1] = MIN(room.y, size[0] * settings->density);
        size[0] = MIN(room.x, size[0] * settings->density);
    } else {
        settings->density = MIN(most, MIN(room.x / size[0], room.y / size[1]));
        scale_size(settings, settings->density);
    }
}

static _Noreturn void refuse_margin(Job *job) {
    job_fail(job, STATUS_USAGE, NOWHERE, "--margin leaves no room for the picture");
}

static void lay_on_paper(Checker *checker, Point paper) {
    Settings *settings = &checker->program->settings;
    const Printing *printing = &checker->overrides->printing;
    Sheet *sheet = &settings->sheet;
    bool has_real_size = is_real(checker, KEYWORD_SIZE);
    double usual = has_real_size ? 0 : PAPER_MARGIN * POINTS_PER_MM;
    sheet->on_paper = true;
    sheet->page = paper;
    sheet->margin = round((printing->has_margin ? printing->margin.amount : usual) / sheet->pixel);
    Point room = {round(paper.x / sheet->pixel) - 2 * sheet->margin,
                  round(paper.y / sheet->pixel) - 2 * sheet->margin};
    if (MIN(room.x, room.y) < 1)
        refuse_margin(checker->job);
    if (!has_real_size)
        fit_to_paper(settings, room);
}

// `plain` is the points in a plain number.
static void take_margin(Checker *checker, double plain) {
    Settings *settings = &checker->program->settings;
    Length margin = checker->overrides->printing.margin;
    settings->sheet.margin = round(settings->density * margin.amount / (margin.real ? plain : 1));
    for (size_t i = 0; i < 2 && settings->size[i] > 0; i++) {
        settings->size[i] -= 2 * settings->sheet.margin;
        if (settings->size[i] < 1)
            refuse_margin(checker->job);
    }
}

// A size in pixels stays that, and they get their size. Returns the points in a plain number.
static double take_resolution(Settings *settings, const Printing *printing) {
    Sheet *sheet = &settings->sheet;
    double plain = printing->unit == UNIT_POINT ? 1 : SCREEN_PIXEL;
    bool is_raster = printing->unit == UNIT_PIXEL, has_images = !drawn_as_strokes(settings);
    if (printing->dpi == 0 || printing->unit == UNIT_DOT || !(is_raster || has_images))
        return plain;
    sheet->pixel = 72 / printing->dpi;
    if (is_raster)
        plain = settings->given[KEYWORD_SIZE] ? sheet->pixel : 1;
    settings->density = MAX(1, round(settings->size[0] * plain / sheet->pixel)) / settings->size[0];
    sheet->pixel = plain / settings->density;
    scale_size(settings, settings->density);
    return plain;
}

void settle_sheet(Checker *checker) {
    Settings *settings = &checker->program->settings;
    const Printing *printing = &checker->overrides->printing;
    Sheet *sheet = &settings->sheet;
    bool has_real_size = is_real(checker, KEYWORD_SIZE);
    Point paper = printing->shrinks && !has_real_size ? (Point){0, 0} : printing->paper;
    if (!has_real_size && paper.x == 0)
        paper = printing->usual_paper;
    settings->density = 1;
    sheet->real = has_real_size || paper.x > 0;
    sheet->tight = sheet->real || printing->has_margin;
    sheet->dpi = resolution(settings, printing);
    sheet->pixel = sheet->real ? 72 / sheet->dpi : 0;

    double plain = sheet->real ? 1 : take_resolution(settings, printing);
    if (has_real_size)
        take_real_size(settings);
    if (paper.x > 0)
        lay_on_paper(checker, paper);
    else if (printing->has_margin)
        take_margin(checker, plain);

    bool has_real_width = is_real(checker, KEYWORD_WIDTH);
    sheet->has_own_pen = printing->plotted && has_real_width;
    if (printing->plotted)
        sheet->pen = has_real_width ? settings->width : USUAL_PEN * POINTS_PER_MM;
    if (has_real_width)
        settings->width /= sheet->real ? sheet->pixel * settings->density : plain;
}
