// Finds the scales at which a set of points is dense enough, and fits its dimension there.
//
// The test is to throw away a random half of the points. If the rest still meet nearly all the same
// boxes, then more points would find few new ones. This needs no guess at the dimension, and it
// notices a set that is crowded in some parts and thin in others.
#include "measure/point_set.h"

#include "base/random.h"
#include "measure/boxes.h"

#include <stdlib.h>

// An octave is one halving of the scale. The limits come from the width of a box's Morton code.
enum { MOST_OCTAVES = 24, MOST_OCTAVES_IN_SPACE = 17 };

// Points are dense over only a few scales, so the boxes start larger than a curve's do. This is a
// fraction of the set's size.
static const double LARGEST_BOX = 1.0 / 4;
// A smaller set counts as one point, since the sides of its boxes could underflow.
static const double SMALLEST_SET = 1e-200;
// A smaller count says only that the set lies in a few clumps, or has a stray point far away.
static const double FEWEST_BOXES = 12;
// A scale is dense enough if half of the points meet this share of the boxes that all of them do.
static const double DENSE_SHARE = 0.88;
// A shorter range of dense scales gives no dimension.
enum { FEWEST_READINGS = 2 * SCALES_PER_OCTAVE + 1 };
// Small boxes that the set only clips are missed, which lowers the dimension. Their number about
// halves each time the points double, so all further doublings together would raise the dimension
// as much as the last one did. These are multiples of that last rise.
static const double LIKELY_RISE = 1, GREATEST_RISE = 2;

static int compare_points(const void *first, const void *second) {
    const Vector *a = first, *b = second;
    if (a->x != b->x)
        return a->x < b->x ? -1 : 1;
    if (a->y != b->y)
        return a->y < b->y ? -1 : 1;
    return (a->z > b->z) - (a->z < b->z);
}

// Repeats are dropped, since they would make rounded coordinates seem dense at every scale.
Sample sample_of_point_set(Job *job, const Dataset *dataset) {
    Sample sample = {.is_point_set = true};
    Vectors *points = &sample.points;
    RESERVE(job, *points, dataset->points.count);
    EACH (point, dataset->points)
        PUSH(job, *points, *point);
    qsort(points->items, points->count, sizeof(Vector), compare_points);
    size_t kept = 0;
    EACH (point, *points)
        if (kept == 0 || compare_points(point, &points->items[kept - 1]) != 0)
            points->items[kept++] = *point;
    points->count = kept;
    sample_find_extent(&sample);
    if (sample.size < SMALLEST_SET)
        sample.size = 0;
    sample.spatial = sample.z1 > sample.z0;
    return sample;
}

static Readings count_at_every_scale(Job *job, const Sample *sample) {
    Readings readings = {0};
    int octaves = sample->spatial ? MOST_OCTAVES_IN_SPACE : MOST_OCTAVES;
    for (int i = 0; i <= octaves * SCALES_PER_OCTAVE; i++) {
        double share = LARGEST_BOX * exp2(-(double)i / SCALES_PER_OCTAVE);
        PUSH(job, readings, (Reading){.scale = share * sample->size});
    }
    boxes_count(job, sample, &readings);
    return readings;
}

// The half keeps the bounds of the whole, so that it is counted on the same grids. It also keeps
// the first point, so that it is never empty.
static Readings count_half(Job *job, const Sample *sample) {
    Sample half = *sample;
    half.points = (Vectors){0};
    for (size_t i = 0; i < sample->points.count; i++)
        if (i == 0 || random_unit(random_derive(0, i)) < 0.5)
            PUSH(job, half.points, sample->points.items[i]);
    Readings readings = count_at_every_scale(job, &half);
    memory_free(job, half.points.items);
    return readings;
}

typedef struct {
    size_t first, count;
} ScaleRange;

static ScaleRange longest_dense_range(const Readings *whole, const Readings *half) {
    ScaleRange best = {0, 0};
    size_t first = 0;
    for (size_t i = 0; i < whole->count; i++) {
        double boxes = whole->items[i].mean;
        if (boxes < FEWEST_BOXES || half->items[i].mean < DENSE_SHARE * boxes)
            first = i + 1;
        else if (i + 1 - first > best.count)
            best = (ScaleRange){first, i + 1 - first};
    }
    return best;
}

// A grid that starts at a corner may line up with the set, which sways the slope of so short a
// range. The line is therefore fitted last, and the dimension comes from the shifted grids alone.
static Fit fit_range(Job *job, const Readings *readings, ScaleRange range, const FitPrior *prior) {
    Fit fit = {0};
    for (size_t i = 0; i < range.count; i++)
        PUSH(job, fit.readings, readings->items[range.first + i]);
    fit_interval(&fit, prior);
    double dimension = fit.dimension;
    fit_line(&fit);
    fit.dimension = dimension;
    return fit;
}

Fit point_set_fit(Job *job, const Sample *sample) {
    FitPrior prior = {.size = sample->size, .most = sample->spatial ? 3 : 2};
    Readings whole = count_at_every_scale(job, sample);
    Readings half = count_half(job, sample);
    ScaleRange range = longest_dense_range(&whole, &half);
    if (range.count < FEWEST_READINGS) {
        // The readings at the largest scales are kept, so that there is something to plot.
        whole.count = FEWEST_READINGS;
        return (Fit){.readings = whole,
                     .slope = NAN,
                     .intercept = NAN,
                     .error = NAN,
                     .r_squared = NAN,
                     .dimension = NAN,
                     .high = prior.most,
                     .doubt =
                         "the points are too few to fill boxes over a fourfold range of sizes"};
    }
    Fit fit = fit_range(job, &whole, range, &prior);
    double rise = MAX(0, fit.dimension - fit_range(job, &half, range, &prior).dimension);
    fit.dimension = MIN(prior.most, fit.dimension + LIKELY_RISE * rise);
    fit.high = MIN(prior.most, fit.high + GREATEST_RISE * rise);
    return fit;
}
