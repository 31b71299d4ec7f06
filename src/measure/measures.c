// Gathers the measures of one figure or scan from the other files of this folder.
#include "measure/measures.h"

#include "base/diagnostics.h"
#include "lint/figure_mistakes.h"
#include "measure/point_set.h"
#include "plane/field.h"
#include "plane/survey.h"

// About how many points of an attractor its dimension is estimated from.
enum { ATTRACTOR_POINTS = 1 << 20 };

// A coordinate smaller than this fraction of the figure's size is rounding error.
static const double ROUNDING = 1e-13;

static void find_crossing(Figure *figure, Measures *measures) {
    Segments segments;
    Plane plane;
    Point crossing_at = {0, 0};
    if (!figure_can_be_held(figure) ||
        !segments_in_plane(figure, figure->program->settings.round, &segments, &plane))
        return;
    measures->crossing = crossing_find(figure->job, &segments, &crossing_at);
    measures->crossing_at = plane_point(&plane, crossing_at);
    memory_free(figure->job, segments.items);
}

static void measure_growth(Job *job, Measures *measures) {
    const Settings *settings = &measures->program->settings;
    Growth growth = growth_of(job, measures->program);
    measures->growth = growth_dimension(growth);
    if (settings->ratio < 1 && growth.length > 1) {
        measures->equation.first_ratio = settings->ratio;
        measures->equation.ratio_sum = growth.length * settings->ratio;
        measures->equation.length_sum = log(growth.length) / log(1 / settings->ratio);
    }
}

typedef struct {
    Job *job;
    Measures *measures;
} MapsAttempt;

// This runs as an attempt, because maps that have no attractor cannot be opened, yet can be
// applied.
static void measure_applied_maps(void *context) {
    const MapsAttempt *self = context;
    const MapSystem *maps = maps_open(self->job, self->measures->program->applied);
    self->measures->equation = equation_of_maps(self->job, maps);
    self->measures->maps = maps;
}

static void measure_lines(Job *job, Measures *measures, bool with_estimate) {
    const Program *program = measures->program;
    Figure *figure =
        plan_figure(job, program, &(Purpose){.use = with_estimate ? USE_ESTIMATE : USE_TOTALS});
    measures->totals = &figure->totals;
    measures->bounds = measures->totals->bounds;
    if (figure_view(figure) && !box_is_empty(measures->bounds)) {
        measures->z0 = figure->totals.z0;
        measures->z1 = figure->totals.z1;
    }
    if (!program_warn_if_blank(job, program))
        figure_warn_of_mistakes(figure, false);
    Enclosure enclosure = enclosure_of(figure);
    measures->closed = enclosure.closed;
    measures->area = enclosure.area;
    if (enclosure.doubtful)
        report_warning(job, NOWHERE,
                       "this curve is reported as closed, but it is so large that a gap of one "
                       "step could be missed\nmeasure a lower order to be sure");
    find_crossing(figure, measures);
    if (with_estimate)
        measures->sample = sample_of_figure(figure);
    if (program->dataset)
        return;
    if (program->kind == KIND_LSYSTEM) {
        measure_growth(job, measures);
        return;
    }
    if (program->applied) {
        job_attempt(job, measure_applied_maps, &(MapsAttempt){job, measures});
        return;
    }
    measures->equation = equation_of_construction(job, program);
    if (program->rule_count && maps_derivable(program))
        measures->maps = maps_open(job, program);
}

// Since its times rise, a series neither closes nor crosses itself.
static void measure_time_series(Job *job, Measures *measures) {
    const Program *program = measures->program;
    measures->totals = &plan_figure(job, program, &(Purpose){.use = USE_TOTALS})->totals;
    measures->bounds = measures->totals->bounds;
    measures->crossing = CROSSING_NONE;
    SeriesEstimate *estimate = NEW(job, SeriesEstimate, 1);
    *estimate = hurst_estimate(job, program->dataset);
    measures->series = estimate;
}

// The offsets from the first point are summed, since they lose fewer digits than the points would.
static Vector mean_point(const Dataset *dataset) {
    Vector first = dataset->points.items[0];
    Vector sum = {0, 0, 0};
    EACH (point, dataset->points)
        sum = vector_mix(sum, 1, vector_minus(*point, first), 1);
    return vector_mix(first, 1, sum, 1 / (double)dataset->points.count);
}

static void measure_point_set(Job *job, Measures *measures) {
    const Dataset *dataset = measures->program->dataset;
    measures->points = dataset->points.count;
    measures->centroid = mean_point(dataset);
    measures->sample = sample_of_point_set(job, dataset);
    measures->bounds = measures->sample.bounds;
    if (dataset->spatial) {
        measures->z0 = measures->sample.z0;
        measures->z1 = measures->sample.z1;
    }
}

static Measures no_measures(const Program *program) {
    return (Measures){.program = program,
                      .z0 = NAN,
                      .z1 = NAN,
                      .distance = NAN,
                      .area = NAN,
                      .equation = NO_EQUATION,
                      .growth = NAN};
}

Measures measures_of_scan(Job *job, const Program *program, const Scan *scan, bool of_edge) {
    Measures measures = no_measures(program);
    Bitmap counted = of_edge ? bitmap_edge(job, &scan->ink) : scan->ink;
    measures.scan = scan;
    measures.of_edge = of_edge;
    measures.sample = sample_of_pixels(job, counted, (Point){0, (double)counted.height}, 1);
    if (of_edge && sample_of_pixels(job, scan->ink, (Point){0, 0}, 1).stroked)
        report_warning(job, NOWHERE,
                       "the ink is lines, whose two edges run together in large boxes and make the "
                       "dimension too high" REMEDY(NO_EDGE));
    measures.bounds = measures.sample.bounds;
    measures.area = (double)bitmap_count(&scan->ink);
    return measures;
}

Measures measures_take(Job *job, const Program *program, bool with_estimate) {
    Measures measures = no_measures(program);
    if (program->kind == KIND_ESCAPE) {
        Survivors set = survey_measure(job, program);
        measures.bounds = set.bounds;
        measures.area = set.area;
        if (with_estimate)
            measures.sample = sample_of_escape(job, program);
    } else if (program->kind == KIND_MAPS) {
        measures.maps = maps_open(job, program);
        measures.bounds = measures.maps->bounds;
        if (measures.maps->spatial) {
            measures.z0 = measures.maps->z0;
            measures.z1 = measures.maps->z1;
        }
        measures.equation = equation_of_maps(job, measures.maps);
        if (with_estimate)
            measures.sample = sample_of_maps(job, measures.maps, ATTRACTOR_POINTS);
    } else if (program_is_series(program)) {
        measure_time_series(job, &measures);
    } else if (program_is_point_set(program)) {
        measure_point_set(job, &measures);
    } else {
        measure_lines(job, &measures, with_estimate);
    }
    return measures;
}

void measures_estimate(Job *job, Measures *measures, const Readings *openings) {
    if (!(measures->sample.size > 0))
        return;
    Estimate *estimate = NEW(job, Estimate, 1);
    *estimate = estimate_dimensions(job, &measures->sample, openings);
    measures->estimate = estimate;
}

double measures_tidy(const Measures *measures, double coordinate) {
    Box bounds = measures->bounds;
    // The axes of a series have unrelated units, so the size of one says nothing of the other.
    if (measures->series)
        return coordinate;
    bool is_rounding = !box_is_empty(bounds) && fabs(coordinate) < ROUNDING * box_size(bounds);
    return is_rounding ? 0 : coordinate;
}

double measures_order(const Measures *measures) {
    const Program *program = measures->program;
    bool is_attractor = program->kind == KIND_MAPS && depth_limit(program) == UINT32_MAX;
    return measures->scan || is_attractor ? NAN : program_order(program);
}
