// Opens a program's scene: chooses what kind it is, finds its bounds, and settles the unit of its
// widths.
#include "page/scene.h"

#include "page/graph.h"
#include "plane/survey.h"

// Settles the bounds. The script's window overrides them, and a figure that is empty or a single
// point gets a box with some size, so that a scale can be found.
static Scene framed(Scene scene) {
    scene.windowed = scene.program->settings.given[KEYWORD_WINDOW];
    if (scene.windowed)
        scene.bounds = scene.program->settings.window;
    if (box_is_empty(scene.bounds))
        scene.bounds = (Box){0, 0, 1, 1};
    if (box_size(scene.bounds) < 1e-290)
        scene.bounds =
            box_grown(scene.bounds, MAX(1, fabs(scene.bounds.x0) + fabs(scene.bounds.y0)));
    return scene;
}

static Scene scene_of_figure(Figure *figure) {
    bool plotted = figure->program->settings.sheet.pen > 0 && figure->totals.fills == 0;
    return framed(
        (Scene){.program = figure->program,
                .figure = figure,
                .bounds = box_grown(figure->totals.seen, plotted ? 0 : figure->totals.widest / 2)});
}

static double scale_on_page(Figure *figure) {
    Scene scene = scene_of_figure(figure);
    return scene_scale(&scene);
}

static Purpose quality_purpose(const Quality *quality) {
    Purpose purpose = {.use = quality->exact ? USE_EVERY_PIXEL : USE_PIXELS,
                       .traced = quality->traced,
                       .exact = quality->exact,
                       .frames = quality->frames,
                       .scale_of = scale_on_page};
    if (!quality->raster) {
        purpose.use = USE_VECTORS;
        purpose.omits_fills = quality->omits_fills;
        purpose.tolerance = quality->tolerance;
        purpose.plotted = quality->plotted && !quality->exact;
    }
    return purpose;
}

// Returns the `width_unit` that makes !(1) one pixel wide. Wide lines enlarge the figure's bounds,
// which lowers the scale, which widens the lines; a few rounds settle that.
static double unit_of_one_pixel(const Figure *thin) {
    enum { ROUNDS = 20 };
    const Settings *settings = &thin->program->settings;
    double step = fabs(settings->step * pow(settings->ratio, thin->program->order));
    double unit = 0;
    Figure widened = *thin;
    for (int round = 0; round < ROUNDS; round++) {
        widened.totals.widest = thin->totals.widest * unit / settings->width_unit;
        unit = settings->density / scale_on_page(&widened) / step;
        // A line that is wider than the page never settles.
        if (widened.totals.widest > 10 * box_size(thin->totals.seen))
            break;
    }
    return unit;
}

static Figure *with_width_unit(const Figure *figure, double unit, const Purpose *purpose) {
    Program *program = NEW(figure->job, Program, 1);
    *program = *figure->program;
    program->settings.width_unit = unit;
    return plan_figure(figure->job, program, purpose);
}

// Applies the `widths` setting, which may mean opening the figure again with another unit of width.
// Books give widths in units of their own, where !(10) F(1) is a slender stem and not a blob.
static Figure *with_widths_settled(Figure *figure, const Purpose *purpose) {
    // A line swallows a figure if it is wider than SWALLOWING times its size, unless the figure has
    // so few segments that fat strokes may be meant. Relative widths make the widest TRUNK_SHARE of
    // it.
    enum { FEWEST_SWALLOWED = 7 };
    static const double SWALLOWING = 0.5, TRUNK_SHARE = 0.025;
    Widths widths = figure->program->settings.widths;
    const Totals *totals = &figure->totals;
    double size = box_size(totals->seen);
    bool may_set_widths = totals->widest > 0 || totals->fills > 0;
    if (widths == WIDTHS_PIXELS && size > 0 && may_set_widths)
        return with_width_unit(figure, unit_of_one_pixel(figure), purpose);
    bool swallowed =
        totals->segments.value >= FEWEST_SWALLOWED && totals->widest > SWALLOWING * size;
    bool is_relative = widths == WIDTHS_RELATIVE || (widths == WIDTHS_AUTO && swallowed);
    if (!is_relative || !(totals->widest > 0 && size > 0))
        return figure;
    if (widths == WIDTHS_AUTO)
        report_remark(
            figure->job,
            "the widest line would hide this figure, so its widths are taken as relative\nadd "
            "'widths relative' to say so, or 'widths absolute' to have them in steps");
    return with_width_unit(figure, TRUNK_SHARE * size / totals->widest, purpose);
}

Purpose purpose_for(const Program *program, const Quality *quality) {
    if (program->settings.solid && !quality->flattens)
        return (Purpose){.use = USE_EVERY_PIXEL, .first = PATH_SHARED};
    return quality_purpose(quality);
}

static Scene open_solid(Job *job, const Program *program, const Quality *quality) {
    Scene scene = {.program = program};
    Purpose purpose = purpose_for(program, quality);
    if (program_has_lines(program))
        scene.figure = with_widths_settled(plan_figure(job, program, &purpose), &purpose);
    scene.solid = solid_open(job, program, scene.figure);
    scene.bounds = scene.solid->seen;
    return framed(scene);
}

static Scene open_by_kind(Job *job, const Program *program, const Quality *quality) {
    if (program_is_series(program) && !program->is_graph && !quality->listed)
        program = graph_of_series(job, program);
    if (program->settings.solid && !quality->flattens)
        return open_solid(job, program, quality);
    if (program->kind == KIND_ESCAPE)
        return framed((Scene){.program = program, .bounds = survey_region(job, program)});
    if (!program_has_lines(program)) {
        MapSystem *maps = maps_open(job, program);
        return framed((Scene){.program = program, .maps = maps, .bounds = maps->seen});
    }
    Purpose purpose = quality_purpose(quality);
    return scene_of_figure(with_widths_settled(plan_figure(job, program, &purpose), &purpose));
}

Scene scene_open(Job *job, const Program *program, const Quality *quality) {
    Scene scene = open_by_kind(job, program, quality);
    scene.asked = program;
    return scene;
}
