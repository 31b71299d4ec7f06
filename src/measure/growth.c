#include "measure/growth.h"

// Twelve orders apart, so that a figure that turns or alternates is met in the same phase.
enum { HIGH_ORDER = 60, PERIOD = 12, HIGHEST_WALKED = 24, MOST_WALKED = 200000 };

typedef struct {
    Job *job;
    Program program;
    bool may_walk, found;
    Growth size;
} Probe;

static double extent_of(const Figure *figure) {
    const Shape *shape = figure->whole.shape;
    const Tally *tally = &figure->tally;
    if (shape)
        return point_distance(shape->span.from, shape->span.to);
    return hypot(hypot(tally->seen.x1 - tally->seen.x0, tally->seen.y1 - tally->seen.y0),
                 tally_relief(tally));
}

static void probe_size(void *context) {
    Probe *probe = context;
    Figure *figure = figure_open(probe->job, &probe->program);
    if (!figure->tallied && !(probe->may_walk && figure->size.work <= MOST_WALKED))
        return;
    const Tally *tally = figure_tally(figure);
    probe->size = (Growth){tally->segments.value, tally->length, extent_of(figure)};
    probe->found = tally->length > 0;
}

static bool size_at(Probe *probe, uint32_t order) {
    MemoryMark mark = memory_mark(probe->job);
    probe->program.order = order;
    probe->found = false;
    job_attempt(probe->job, probe_size, probe);
    memory_release(probe->job, mark);
    return probe->found;
}

static bool compare_orders(Probe *probe, uint32_t high, uint32_t apart, Growth *growth) {
    if (!size_at(probe, high))
        return false;
    Growth later = probe->size;
    if (!size_at(probe, high - apart))
        return false;
    double root = 1.0 / apart;
    *growth = (Growth){pow(later.segments / probe->size.segments, root),
                       pow(later.length / probe->size.length, root),
                       pow(later.extent / probe->size.extent, root)};
    return true;
}

static uint32_t highest_walkable(Job *job, const Program *program) {
    uint32_t order = 2;
    while (order < HIGHEST_WALKED &&
           forecast_make(job, program, order + 1).work <= 0.8 * MOST_WALKED)
        order++;
    return order;
}

Growth growth_of(Job *job, const Program *program) {
    Growth growth = {NAN, NAN, NAN};
    Probe probe = {.job = job, .program = *program};
    probe.program.settings.ratio = 1;
    if (program->kind != KIND_LSYSTEM || program->has_context || program->axiom.count > MOST_WALKED)
        return growth;
    if (!program->has_chance && (compare_orders(&probe, HIGH_ORDER, PERIOD, &growth) ||
                                 compare_orders(&probe, 2 * PERIOD, PERIOD, &growth)))
        return growth;
    uint32_t order = highest_walkable(job, program);
    probe.may_walk = true;
    compare_orders(&probe, order, order > 2 ? 2 : 1, &growth);
    return growth;
}

double growth_dimension(Growth growth) {
    double across = growth.extent * growth.segments / growth.length;
    return across > 1.001 && growth.segments > 1 ? log(growth.segments) / log(across) : NAN;
}
