// Runs the steps that turn a picture into a plot, and reports on the result.
#include "plotter/steps.h"

#include "base/diagnostics.h"
#include "base/number.h"
#include "base/parallel.h"

// A page is a whole number of pixels, so it may overhang the paper by half a pixel.
static void keep_on_paper(const Plot *plot, const Strokes *strokes) {
    EACH (stroke, *strokes)
        for (Point *at = stroke->points; at < stroke->points + stroke->count; at++)
            *at = (Point){clamp(at->x, 0, plot->size.x), clamp(at->y, 0, plot->size.y)};
}

static bool fits_unsimplified(const Picture *picture) {
    double segments = 0;
    EACH (layer, picture->layers)
        if (layer->kind == LAYER_FIGURE)
            segments += layer->figure->totals.segments.value;
    return segments <= picture->job->limits.segments;
}

static void remark_on_simplifying(const Plot *plot) {
    const Picture *picture = plot->picture;
    const char *pen_advice = "";
    if (!picture->sheet.has_own_pen)
        pen_advice = "\ngive the width of your pen" REMEDY(STATEMENT) "width 0.1mm";
    report_remark(picture->job, "detail finer than the pen's %.3g mm is simplified%s%s",
                  plot->pen_width, pen_advice, fits_unsimplified(picture) ? REMEDY(EXACT) : "");
}

static Point plotter_origin(const Plot *plot) {
    return similarity_inverse(&plot->to_plotter).origin;
}

typedef struct {
    Job *job;
    const PlotEdges *edges;
    bool may_retrace;
    PenPass *passes;
} PenJoining;

static void join_pen(void *context, size_t index, unsigned worker) {
    (void)worker;
    const PenJoining *joining = context;
    PenPass *pass = &joining->passes[index];
    pass->strokes = join_edges(joining->job, joining->edges, pass->colour, joining->may_retrace);
}

// Returns a pass for each pen, with its strokes not yet in order.
static PenPass *join_pens(Job *job, const PlotEdges *edges, PenColours pens, bool may_retrace) {
    PenJoining joining = {job, edges, may_retrace, NEW(job, PenPass, pens.count)};
    for (size_t i = 0; i < pens.count; i++)
        joining.passes[i].colour = pens.items[i];
    parallel_for(job, job->threads, pens.count, join_pen, &joining);
    return joining.passes;
}

Plot *plot_of(const Picture *picture, PlotOptions options) {
    Job *job = picture->job;
    Plot *plot = NEW(job, Plot, 1);
    *plot = (Plot){.picture = picture,
                   .size = point_scale(picture_in_points(picture, 1), 1 / POINTS_PER_MM),
                   .pen_width = picture->sheet.pen / POINTS_PER_MM};
    bool simplified;
    PlotEdges edges = without_overlaps(job, trace_picture(plot, options, &simplified));
    if (simplified)
        remark_on_simplifying(plot);
    PenColours pens = choose_pens(job, &edges, options);
    plot->to_plotter = place_in_reach(plot, &edges);
    Point at = plotter_origin(plot);
    const PenPass *joined = join_pens(job, &edges, pens, options.one_line);
    EACH (pen, pens) {
        PenPass pass = joined[pen - pens.items];
        // Clustering can leave a pen with nothing to draw, or two pens with one colour.
        bool is_repeat = pen > pens.items && *pen == pen[-1];
        if (pass.strokes.count == 0 || is_repeat)
            continue;
        keep_on_paper(plot, &pass.strokes);
        at = route_strokes(job, &pass.strokes, at);
        PUSH(job, plot->passes, pass);
        if (options.one_line && pass.strokes.count > 1)
            report_warning(job, NOWHERE,
                           "this figure cannot be drawn in one line: it has %s separate parts, and "
                           "the pen lifts between them",
                           number_grouped((double)pass.strokes.count).text);
    }
    memory_free(job, edges.items);
    return plot;
}

void plot_report(const Plot *plot) {
    double drawn = 0, travel = 0, lifts = 0;
    Point at = plotter_origin(plot);
    EACH (pass, plot->passes) {
        EACH (stroke, pass->strokes) {
            travel += point_distance(at, stroke->points[0]);
            for (size_t i = 1; i < stroke->count; i++)
                drawn += point_distance(stroke->points[i - 1], stroke->points[i]);
            at = stroke->points[stroke->count - 1];
            lifts++;
        }
    }
    const char *lift_ending = lifts == 1 ? "" : "s";
    const char *pen_ending = plot->passes.count == 1 ? "" : "s";
    report_remark(plot->picture->job, "%s mm drawn, %s mm of travel, %s lift%s, %zu pen%s",
                  number_grouped(drawn).text, number_grouped(travel).text,
                  number_grouped(lifts).text, lift_ending, plot->passes.count, pen_ending);
}
