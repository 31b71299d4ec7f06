// Takes the drift out of a series, chooses the lags at which to measure it (lags.h), and judges
// whether its increments grow by one exponent.
#include "measure/hurst.h"

#include "measure/lags.h"

#include <stdlib.h>

// A fit needs this many lags, and a lag this many pairs.
enum { FEWEST_LAGS = 5, FEWEST_PAIRS = 16 };
// A lag counts if at least this share of the values find a partner.
static const double LEAST_PAIRED = 0.05;

// Short lags are repeated most often, so they give the steadiest slope. Of n values, lags of up to
// n^FITTED_POWER steps are fitted, which is 62 steps for 30,000. Lags of up to n / FEWEST_REPEATS
// steps are only shown.
static const double FITTED_POWER = 0.4, LEAST_FITTED = 8.5, FEWEST_REPEATS = 16;

// Two slopes clearly differ if they are this many standard errors apart. If they also differ by
// more than BEND, they are not one slope.
static const double CLEAR_ERRORS = 3.5, BEND = 0.2;
// The logarithm of a reading may stray this far from the line, as it does in a walk of equal steps.
static const double SCATTER = 0.25;

// A series is straight if it never leaves its line by more than this share of one step's rise,
// which allows for values that were rounded when they were written.
static const double STRAIGHTNESS = 0.25;
// Above this exponent, the mean of the increments settles slowly. See lags_refined_exponent().
static const double LONG_MEMORY = 0.75;
// Below this exponent, a series is more like noise about a level than like a walk.
static const double NOISE_LIKE = 0.25;

static int compare_steps(const void *first, const void *second) {
    double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

static void find_step(Job *job, const Points *points, SeriesEstimate *estimate) {
    size_t count = points->count - 1;
    double *steps = NEW(job, double, count);
    for (size_t i = 0; i < count; i++)
        steps[i] = points->items[i + 1].x - points->items[i].x;
    qsort(steps, count, sizeof *steps, compare_steps);
    estimate->step = steps[(count - 1) / 2];
    estimate->uneven = steps[0] < estimate->step * (1 - LAG_TOLERANCE) ||
                       steps[count - 1] > estimate->step * (1 + LAG_TOLERANCE);
    memory_free(job, steps);
}

// Counts time in steps from the start, and subtracts the drift. Returns the largest value left.
static double detrend(Points *points, const SeriesEstimate *estimate) {
    Point start = points->items[0];
    double largest = 0;
    EACH (point, *points) {
        Point offset = point_minus(*point, start);
        *point = (Point){offset.x / estimate->step, offset.y - estimate->drift * offset.x};
        largest = MAX(largest, fabs(point->y));
    }
    return largest;
}

// Whether some reading is farther from the fitted line than chance would put it.
static bool is_scattered(const SeriesEstimate *estimate) {
    const Fit *fit = &estimate->fit;
    double most = SCATTER + CLEAR_ERRORS / sqrt((double)estimate->values);
    EACH (reading, fit->readings)
        if (fabs(log(reading->count) - fit->intercept - fit->slope * log(reading->scale)) > most)
            return true;
    return false;
}

static bool clearly_differ(Slope a, Slope b) {
    return fabs(a.hurst - b.hurst) > CLEAR_ERRORS * hypot(a.error, b.error);
}

static LagRange lags_from(LagRange range, size_t first) {
    return (LagRange){range.first + first, range.count - first, range.duration};
}

// Gives the verdict on the fitted lags, and the exponent if they have one.
static SeriesVerdict judge(LagRange fitted, LagRange all, SeriesEstimate *estimate) {
    Slope whole = lags_slope(fitted);
    if (!isfinite(whole.error))
        return SERIES_STILL;
    estimate->fit.error = whole.error;
    size_t middle = fitted.count / 2;
    Slope finer = lags_slope((LagRange){fitted.first, middle + 1, fitted.duration});
    Slope coarser = lags_slope(lags_from(fitted, middle));
    estimate->finer = finer.value;
    estimate->coarser = coarser.value;
    bool bends = clearly_differ(finer, coarser);
    if (bends && fabs(finer.hurst - coarser.hurst) > BEND)
        return SERIES_BENT;
    if (is_scattered(estimate) || coarser.value < -MAX(BEND, CLEAR_ERRORS * coarser.error))
        return SERIES_WAVY;
    lags_allow_for_tails(fitted, &whole);
    if (!bends && whole.hurst > LONG_MEMORY)
        whole.hurst = lags_refined_exponent(fitted, whole);
    if (bends) {
        whole.low = MIN(whole.low, MIN(finer.low, coarser.low));
        whole.high = MAX(whole.high, MAX(finer.high, coarser.high));
    }
    estimate->hurst = whole.hurst;
    estimate->fit.low = 2 - whole.high;
    estimate->fit.high = 2 - whole.low;
    if (all.count >= fitted.count + FEWEST_LAGS) {
        Slope longer = lags_slope(lags_from(all, fitted.count));
        if (clearly_differ(whole, longer) && fabs(whole.hurst - longer.hurst) > BEND)
            estimate->longer_hurst = longer.hurst;
    }
    return SERIES_SCALING;
}

// The points have been through detrend(). Changes below `rounding` count as none.
static SeriesVerdict measure_lags(Job *job, const Points *points, double rounding,
                                  SeriesEstimate *estimate) {
    double count = (double)points->count;
    double longest_fitted = MAX(LEAST_FITTED, pow(count, FITTED_POWER));
    Readings *readings = &estimate->fit.readings;
    LagRange all = {NEW(job, Lag, MOST_LAGS), 0, LAST(*points).x};
    bool repeats = false;
    // The lags are 1, 2, 3, 4, 6, 8, 11, 16 and so on.
    for (int i = 1; i <= MOST_LAGS; i++) {
        double steps = round(exp2(i / 2.0));
        if (steps > MAX(longest_fitted, count / FEWEST_REPEATS))
            break;
        job_progress(job, "measuring increments", log(steps) / log(count));
        Lag lag = lag_measure(points, steps);
        if (lag.all.pairs < MAX(FEWEST_PAIRS, LEAST_PAIRED * count))
            continue;
        double change = lag.all.change / lag.all.pairs;
        bool is_fitted = steps <= longest_fitted;
        if (change <= rounding) {
            repeats |= is_fitted;
            continue;
        }
        all.first[all.count++] = lag;
        Readings *list = is_fitted ? readings : &estimate->longer;
        PUSH(job, *list, (Reading){lag_mean_time(&lag) * estimate->step, change, change});
    }
    if (repeats || readings->count < FEWEST_LAGS) {
        readings->count = 0;
        return repeats ? SERIES_STILL : SERIES_SPARSE;
    }
    fit_line(&estimate->fit);
    const Reading *last = &LAST(*readings);
    estimate->trending = fabs(estimate->drift) * last->scale > last->count;
    return judge((LagRange){all.first, readings->count, all.duration}, all, estimate);
}

static SeriesVerdict examine(Job *job, Points *points, SeriesEstimate *estimate) {
    // A double is exact to about this share of its size, after a few operations.
    static const double ROUNDING = 1e-15;
    if (points->count < FEWEST_SERIES_VALUES)
        return SERIES_SHORT;
    find_step(job, points, estimate);
    if (!(estimate->step > 0))
        return SERIES_SPARSE;
    Point whole = point_minus(LAST(*points), points->items[0]);
    double rounding = ROUNDING * MAX(fabs(points->items[0].y), fabs(LAST(*points).y));
    estimate->drift = whole.y / whole.x;
    double departure = detrend(points, estimate);
    if (departure > MAX(rounding, STRAIGHTNESS * fabs(estimate->drift) * estimate->step))
        return measure_lags(job, points, rounding, estimate);
    estimate->fit.high = 1;
    if (fabs(whole.y) <= rounding)
        return SERIES_CONSTANT;
    estimate->hurst = 1;
    return SERIES_STRAIGHT;
}

// This changes the points, as detrend() does.
static SeriesEstimate estimate_of_points(Job *job, Points *points) {
    static const char *const doubts[SERIES_SCALING + 1] = {
        [SERIES_SHORT] = "there are too few values to tell",
        [SERIES_SPARSE] = "the times are too uneven, or the gaps too many, to compare enough lags",
        [SERIES_STILL] = "the values change too seldom, or repeat exactly",
        [SERIES_WAVY] = "the increments rise and fall with the lag, as they do in a cycle",
        [SERIES_BENT] = "the increments have no single slope"};
    SeriesEstimate estimate = {
        .values = points->count,
        .step = NAN,
        .drift = NAN,
        .fit = {.slope = NAN, .error = NAN, .r_squared = NAN, .low = 1, .high = 2},
        .hurst = NAN,
        .longer_hurst = NAN,
        .total_hurst = NAN};
    estimate.verdict = examine(job, points, &estimate);
    estimate.fit.doubt = doubts[estimate.verdict];
    estimate.fit.dimension = estimate.verdict == SERIES_CONSTANT ? 1 : 2 - estimate.hurst;
    return estimate;
}

// Replaces the points by the values of the series, or by their running total.
static void take_values(Job *job, const Dataset *series, bool as_total, Points *points) {
    points->count = 0;
    double total = 0;
    EACH (point, series->points) {
        if (isnan(point->y))
            continue;
        total += point->y;
        PUSH(job, *points, (Point){point->x, as_total ? total : point->y});
    }
}

SeriesEstimate hurst_estimate(Job *job, const Dataset *series) {
    Points points = {0};
    take_values(job, series, false, &points);
    SeriesEstimate estimate = estimate_of_points(job, &points);
    estimate.missing = series->points.count - points.count;
    // A total cannot be carried across a gap.
    if (estimate.hurst < NOISE_LIKE && !estimate.uneven) {
        take_values(job, series, true, &points);
        SeriesEstimate total = estimate_of_points(job, &points);
        estimate.total_hurst = total.verdict == SERIES_SCALING ? total.hurst : NAN;
        estimate.total_low = 2 - total.fit.high;
        estimate.total_high = 2 - total.fit.low;
    }
    memory_free(job, points.items);
    return estimate;
}
