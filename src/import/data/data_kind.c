// The tests that tell a series, scattered points and the cells of a grid from a curve.
#include "import/data/data_kind.h"

#include "base/random.h"

// A shorter table is taken for a polygon, since a few corners may be in any order at all.
enum { FEWEST_TO_JUDGE = 50 };

// Returns whether x goes up in equal steps, as it does in the graph of a series. The steps may
// differ a little, since the times may have been rounded.
static bool rises_evenly(const Dataset *data) {
    const double tolerance = 0.25;
    const Vector *points = data->points.items;
    size_t steps = data->points.count - 1;
    double mean = (points[steps].x - points[0].x) / (double)steps;
    for (size_t i = 0; i < steps; i++)
        if (!(fabs(points[i + 1].x - points[i].x - mean) < tolerance * mean))
            return false;
    return !data->spatial;
}

// Compares the distance between consecutive rows with that between rows taken at random. Their
// ratio is 1 for shuffled points, and somewhat less for the chaos game. For a curve of n points it
// falls as n grows: even one that fills a cube has only about 1.5 / cbrt(n). The limit is twice
// that, but is never so low that a smooth curve which goes round many times would pass it.
static bool is_scattered(const Dataset *data) {
    const double lowest_limit = 0.3;
    const Vector *points = data->points.items;
    size_t count = data->points.count;
    if (vector_distance(points[0], points[count - 1]) == 0)
        return false;
    double consecutive = 0, squares = 0, at_random = 0;
    for (size_t i = 1; i < count; i++) {
        size_t other = (size_t)(random_unit(random_derive(0, i)) * (double)count);
        double step = vector_distance(points[i], points[i - 1]);
        consecutive += step;
        squares += step * step;
        at_random += vector_distance(points[i], points[MIN(other, count - 1)]);
    }
    // The lengths of random steps vary by about half their mean. Long steps that vary by less than
    // 15% belong to a star or a hatching.
    const double least_variance = 0.15 * 0.15;
    bool varies = squares * (double)(count - 1) > consecutive * consecutive * (1 + least_variance);
    return varies && consecutive > at_random * fmax(lowest_limit, 3 / cbrt((double)count));
}

// Returns whether the points are the cells of a grid, listed line by line as pixels are. Lines are
// vertical if `by_columns` is set. Such rows are near each other, but they are no curve.
static bool is_grid(const Dataset *data, bool by_columns) {
    const size_t fewest_returns = 8;
    size_t along = 0, returns = 0, rises = 0, falls = 0;
    for (size_t i = 1; i < data->points.count; i++) {
        Vector step = vector_minus(data->points.items[i], data->points.items[i - 1]);
        double in_line = by_columns ? step.y : step.x;
        double across = by_columns ? step.x : step.y;
        if (across == 0 && in_line < 0)
            return false;
        along += across == 0;
        returns += in_line < 0;
        rises += across > 0;
        falls += across < 0;
    }
    return (rises == 0 || falls == 0) && returns >= fewest_returns && along > 2 * (rises + falls);
}

bool always_rises(const Dataset *data) {
    for (size_t i = 1; i < data->points.count; i++)
        if (data->points.items[i].x <= data->points.items[i - 1].x)
            return false;
    return !data->spatial && !data->in_pairs && data->points.count >= FEWEST_TO_JUDGE;
}

DataKind suggested_kind(const Dataset *data) {
    if (data->in_pairs || data->points.count < FEWEST_TO_JUDGE)
        return DATA_CURVE;
    if (rises_evenly(data))
        return DATA_SERIES;
    if (is_scattered(data) || is_grid(data, false) || is_grid(data, true))
        return DATA_POINTS;
    return DATA_CURVE;
}
