// Estimates how much of a figure a purpose needs, and compares that with the job's limits.
#include "figure/plan_limits.h"

#include "base/diagnostics.h"
#include "figure/construction.h"
#include "figure/walks.h"

// In a vector file, the lines of a 3D figure must be sorted by depth unless they all look alike.
static bool needs_sorting(const Figure *figure) {
    const Program *program = figure->program;
    if (program->needs != NEEDS_SPACE || program->settings.solid)
        return false;
    return program->settings.gradient || program_changes_ink(program) || figure->size.corners > 0;
}

static void check_sorting(const Figure *figure) {
    enum { COPIES_WHILE_SORTING = 3, MEGABYTE = 1 << 20 };
    const Forecast *size = &figure->size;
    double marks = 2 * size->segments + size->corners;
    double megabytes = marks * COPIES_WHILE_SORTING * sizeof(Mark) / MEGABYTE;
    double limit = figure->job->limits.memory / MEGABYTE;
    if (needs_sorting(figure) && size->reliable && job_exceeds(figure->job, megabytes, limit))
        job_fail(figure->job, STATUS_TOO_BIG, NOWHERE,
                 "sorting this figure by depth needs about %s MB of memory, and the limit is %s "
                 "MB" REMEDY(MAX_MEMORY),
                 number_grouped(megabytes).text, number_grouped(limit).text);
}

static bool could_skip_detail(const Figure *figure) {
    const Program *program = figure->program;
    const char *obstacle;
    if (figure->path == PATH_SHAPES || descendant_bounds_of(figure->job, program, NULL))
        return true;
    const Tree *tree =
        program_has_branches(program) ? tree_bound(figure->job, program, &obstacle) : NULL;
    return tree && !tree->has_long_trunks;
}

// Returns advice to append to a refusal, if the figure is one that a tolerance would simplify.
static const char *advice_on_size(const Figure *figure, const Purpose *purpose) {
    if (purpose->frames > 1)
        return REMEDY(FEWER_FRAMES);
    if (purpose->traced || figure->morph)
        return "";
    if (!could_skip_detail(figure))
        return "";
    if (purpose->exact)
        return REMEDY(NOT_EXACT);
    if (purpose->tolerance > 0 || purpose->plotted)
        return REMEDY(MORE_TOLERANCE);
    return REMEDY(TOLERANCE);
}

// Returns how many times over a file holds its figure. The frames of a trace hold from none of it
// to all of it, and there is no telling when a window's part will be reached.
static double copies_in_file(const Figure *figure, const Purpose *purpose) {
    double frames = (double)MAX(1, purpose->frames);
    if (!purpose->traced)
        return frames;
    return figure->program->settings.given[KEYWORD_WINDOW] ? 1 : (frames + 1) / 2;
}

static double corners_written(const Figure *figure, const Purpose *purpose) {
    return purpose->omits_fills ? 0 : figure->size.corners;
}

// `part` is the visible part of a figure.
static double segments_written(const Figure *part, const Purpose *purpose) {
    bool is_windowed = part->program->settings.given[KEYWORD_WINDOW];
    // Without one of these, the size is the whole figure's, and says nothing about the window.
    bool is_counted = figure_skips_detail(part) || part->node_radii || !is_windowed;
    if (!is_counted || !part->size.reliable)
        return 0;
    return (part->size.segments + corners_written(part, purpose)) * copies_in_file(part, purpose);
}

static void check_vector_file(const Figure *part, const Purpose *purpose) {
    Job *job = part->job;
    double segments = segments_written(part, purpose);
    if (job_exceeds(job, segments, job->limits.segments))
        job_fail(job, STATUS_TOO_BIG, NOWHERE,
                 "this file would hold %s%s segments%s, and the limit is %s%s" REMEDY(MAX_SEGMENTS),
                 forecast_qualifier(&part->size), number_grouped(segments).text,
                 corners_written(part, purpose) > 0 ? ", corners and dots" : "",
                 number_grouped(job->limits.segments).text, advice_on_size(part, purpose));
}

// The mesh counts its own triangles exactly, but only after two walks of the figure. This lower
// bound refuses a hopeless figure at once.
static void check_mesh(const Figure *figure) {
    // The cheapest mesh is an extruded slab. Each segment gives it two triangles of wall, and about
    // one each of top and bottom.
    enum { FEWEST_PER_SEGMENT = 4, CORNERS_PER_TRIANGLE = 3 };
    const Forecast *size = &figure->size;
    double triangles = FEWEST_PER_SEGMENT * size->segments + size->corners / CORNERS_PER_TRIANGLE;
    if (forecast_exceeds(size, triangles, figure->job->limits.triangles))
        fail_too_many_triangles(figure->job);
}

void fail_too_many_triangles(Job *job) {
    job_fail(job, STATUS_TOO_BIG, NOWHERE,
             "this mesh would have more triangles than the limit of %s" REMEDY(MAX_TRIANGLES),
             number_grouped(job->limits.triangles).text);
}

// Returns the size, in pixels, of the smallest detail that a vector file must show.
static double vector_tolerance(const Settings *settings, const Purpose *purpose) {
    double pen_width = purpose->plotted ? 2 * sheet_half_pen(&settings->sheet) : 0;
    return MAX(purpose->tolerance * settings->density, pen_width) * MAX(1, purpose->reduction);
}

// Forecasts a walk that descendant bounds prune to `tolerance`, which is in the figure's units.
static Forecast pruned_size(const Figure *figure, double tolerance) {
    const Settings *settings = &figure->program->settings;
    Pruning pruning = {.descendant_bounds = figure->descendant_bounds,
                       .window =
                           settings->given[KEYWORD_WINDOW] ? settings->window : EVERYTHING.window,
                       .known = EMPTY_BOX,
                       .tolerance = tolerance};
    double edges = construction_count_pruned(figure->job, figure->program, pruning);
    return (Forecast){.segments = MIN(edges, figure->size.segments),
                      .work = MIN(edges, figure->size.work),
                      .reliable = true};
}

// Does the same for a tree. Each subtree that the walk comes to gives about one line.
static Forecast pruned_tree_size(Figure *figure, double pixels, const Purpose *purpose) {
    const Settings *settings = &figure->program->settings;
    double pixel = 1 / purpose->scale_of(figure);
    Focus focus = {.window = settings->given[KEYWORD_WINDOW] ? settings->window : EVERYTHING.window,
                   .tolerance = pixels * pixel,
                   .is_for_pixels = purpose->use == USE_PIXELS};
    double subtrees = walk_tree_forecast(figure, focus);
    return (Forecast){.segments = MIN(subtrees, figure->size.segments),
                      .work = MIN(subtrees, figure->size.work),
                      .reliable = true};
}

// Every strip of the picture walks a tree's long trunks again.
bool plan_pruning_pays(Figure *figure, const Purpose *purpose) {
    enum { STRIPS = 32 };
    bool is_whole_allowed = figure->size.work <= figure->job->limits.modules;
    if (is_whole_allowed && !figure->program->settings.given[KEYWORD_WINDOW])
        return false;
    return !is_whole_allowed ||
           STRIPS * pruned_tree_size(figure, RASTER_TOLERANCE, purpose).work < figure->size.work;
}

// Returns a copy of the figure whose size counts only what the window and the tolerance let
// through, as far as that can be known without a full walk.
static Figure visible_part(const Figure *figure, const Purpose *purpose) {
    const Settings *settings = &figure->program->settings;
    const Shape *shape = figure->whole.shape;
    bool is_windowed = settings->given[KEYWORD_WINDOW];
    double tolerance = vector_tolerance(settings, purpose);
    Figure part = *figure;
    if (shape && is_windowed) {
        part.size.segments = shape_segments_within(figure->job, shape, settings->window);
        part.size.exact = false;
    }
    if (figure->descendant_bounds) {
        double pixels = purpose->use == USE_PIXELS ? RASTER_TOLERANCE : tolerance;
        part.size = pruned_size(&part, pixels / purpose->scale_of(&part));
    }
    // No forecast can tell how much of a tree its own pixels will hide, so the raster keeps count.
    if (figure->tree && purpose->use == USE_PIXELS && !figure->tree->has_long_trunks)
        part.size = (Forecast){0};
    else if (figure->tree)
        part.size = pruned_tree_size(
            &part, purpose->use == USE_PIXELS ? RASTER_TOLERANCE : tolerance, purpose);
    if (figure->node_radii && is_windowed && !settings->fill) {
        part.size = (Forecast){.reliable = true};
        node_radii_count_work(figure->job, figure->node_radii, settings->window, &part.size.work,
                              &part.size.segments);
    }
    // A trace follows every segment, whatever the tolerance.
    if (shape && tolerance > 0 && !purpose->traced) {
        part.size.segments /= shape_segments_replaced(shape, tolerance / purpose->scale_of(&part));
        part.size.exact = false;
    }
    return part;
}

double plan_file_segments(const Figure *figure, const Purpose *purpose) {
    if (purpose->use != USE_VECTORS)
        return 0;
    Figure part = visible_part(figure, purpose);
    return segments_written(&part, purpose);
}

static void check_drawing(const Figure *figure, const Purpose *purpose) {
    Figure part = visible_part(figure, purpose);
    if (purpose->use == USE_VECTORS)
        check_vector_file(&part, purpose);
    if (figure->program->overrides.printing.meshed)
        check_mesh(figure);
    figure_check_size(&part);
    if (purpose->use == USE_VECTORS)
        check_sorting(&part);
}

// Checks a use that holds every segment in memory. `what` starts the message.
static void check_held(const Figure *figure, const char *what, double most) {
    if (job_exceeds(figure->job, figure->size.segments, most))
        job_fail(figure->job, STATUS_TOO_BIG, NOWHERE, "%s %s segments, and the limit is %s", what,
                 number_grouped(figure->size.segments).text, number_grouped(most).text);
}

void plan_check_cost(const Figure *figure, const Purpose *purpose) {
    Use use = purpose->use;
    bool needs_every_segment = use == USE_EVERY_PIXEL || use == USE_VECTORS;
    if (figure->path == PATH_SHAPES && !needs_every_segment)
        return;
    if (use_is_picture(use))
        check_drawing(figure, purpose);
    else if (use == USE_ESTIMATE || !figure->has_totals)
        figure_check_size(figure);
    if (use == USE_ESTIMATE)
        check_held(figure, "estimating the dimension would hold", MOST_ESTIMATED);
}

void plan_check_trace(const Figure *figure) {
    check_held(figure, "a film of the turtle would follow", MOST_TRACED);
}
