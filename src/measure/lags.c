// Pairs the values of a series at a lag, and fits a slope to the increments at several lags.
//
// Pairs. Lags are whole numbers of the median step. Each value is paired with the one that is
// nearest to a lag later, if that is near enough. So gaps and uneven times only lose some pairs,
// and nothing is interpolated, which would make the series look smoother than it is.
//
// Drift. A steady trend adds to each increment in proportion to the lag, and pulls the slope
// towards 1. So the line from the first value to the last is subtracted. That also removes some of
// the series' own wandering: in fractional Brownian motion of duration T, the variance of an
// increment falls by the share (lag / T)^(2 - 2H). The exponent is the H that would leave the slope
// that was found.
//
// Error. The readings all come from the same values, so their scatter about a line says nothing of
// the slope's error. That comes from a jackknife instead: the series is cut into blocks, and the
// slope is found again without each block in turn.
#include "measure/lags.h"

// The interval reaches this many standard errors each way. Blocks are not independent when H is
// high, so the jackknife's error is too low there, and is raised by up to PERSISTENCE of itself.
// Both were set on simulated fractional Brownian motion.
static const double INTERVAL_ERRORS = 2.6, PERSISTENCE = 0.6;

static void add_pair(PairSums *sums, Point difference) {
    sums->pairs++;
    sums->time += difference.x;
    sums->change += fabs(difference.y);
    sums->squares += difference.y * difference.y;
}

// Moves `partner` on to the value that is nearest to a lag after `from`, and returns whether it is
// near enough.
static bool find_partner(const Points *points, size_t from, double steps, size_t *partner) {
    // Of two values that are equally near, the earlier is taken however the times were rounded.
    static const double TIE = 1e-3;
    const Point *at = points->items;
    double wanted = at[from].x + steps;
    if (wanted > LAST(*points).x + LAG_TOLERANCE)
        return false;
    size_t i = *partner;
    while (i + 1 < points->count && (at[i].x + at[i + 1].x) / 2 < wanted - TIE)
        i++;
    *partner = i;
    return fabs(at[i].x - wanted) <= LAG_TOLERANCE * steps;
}

Lag lag_measure(const Points *points, double steps) {
    const Point *at = points->items;
    Lag lag = {0};
    for (size_t i = 0, j = 0, k = 0; i < points->count; i++) {
        if (!find_partner(points, i, steps, &j))
            continue;
        Point increment = point_minus(at[j], at[i]);
        add_pair(&lag.all, increment);
        add_pair(&lag.blocks[(uint64_t)(i + j) * JACKKNIFE_BLOCKS / 2 / points->count], increment);
        if (!find_partner(points, j, steps, &k))
            continue;
        Point next = point_minus(at[k], at[j]);
        add_pair(&lag.second, (Point){increment.x, increment.y - next.y * increment.x / next.x});
    }
    return lag;
}

// Returns the least-squares slope of these logarithms against those of the lags.
static double slope_of(LagRange range, const double *logarithms) {
    double middle = 0, xx = 0, xy = 0;
    for (size_t i = 0; i < range.count; i++)
        middle += log(lag_mean_time(&range.first[i])) / (double)range.count;
    for (size_t i = 0; i < range.count; i++) {
        double x = log(lag_mean_time(&range.first[i])) - middle;
        xx += x * x;
        xy += x * logarithms[i];
    }
    return xy / xx;
}

// Returns the slope that a series with this exponent has on average, once its drift is taken out.
static double expected_slope(LagRange range, double hurst) {
    double logarithms[MOST_LAGS] = {0};
    for (size_t i = 0; i < range.count; i++) {
        double share = lag_mean_time(&range.first[i]) / range.duration;
        logarithms[i] = log1p(-pow(share, 2 - 2 * hurst)) / 2;
    }
    return hurst + slope_of(range, logarithms);
}

// Inverts expected_slope() by bisection. The result is between 0 and 1.
static double exponent_for(LagRange range, double slope) {
    static const double PRECISION = 1e-9;
    double low = 0, high = 1;
    while (high - low > PRECISION) {
        double middle = (low + high) / 2;
        if (expected_slope(range, middle) < slope)
            low = middle;
        else
            high = middle;
    }
    return high == 1 ? 1 : low;
}

// Leaves out one block, or none if `block` is JACKKNIFE_BLOCKS.
static double slope_without(LagRange range, size_t block) {
    double logarithms[MOST_LAGS] = {0};
    for (size_t i = 0; i < range.count; i++) {
        const Lag *lag = &range.first[i];
        PairSums out = block < JACKKNIFE_BLOCKS ? lag->blocks[block] : (PairSums){0};
        logarithms[i] = log((lag->all.change - out.change) / (lag->all.pairs - out.pairs));
    }
    return slope_of(range, logarithms);
}

Slope lags_slope(LagRange range) {
    Slope slope = {.value = slope_without(range, JACKKNIFE_BLOCKS)};
    double squares = 0;
    for (size_t block = 0; block < JACKKNIFE_BLOCKS; block++)
        squares += pow(slope_without(range, block) - slope.value, 2);
    slope.hurst = exponent_for(range, slope.value);
    slope.error = sqrt(squares * (JACKKNIFE_BLOCKS - 1) / JACKKNIFE_BLOCKS) *
                  (1 + PERSISTENCE * pow(slope.hurst, 4));
    slope.low = exponent_for(range, slope.value - INTERVAL_ERRORS * slope.error);
    slope.high = exponent_for(range, slope.value + INTERVAL_ERRORS * slope.error);
    return slope;
}

// Fat tails, as in prices, become thinner as increments add up, which tilts the mean's slope at
// short lags. The root mean square is less steady, but has no such bias, so the interval allows for
// its exponent too.
void lags_allow_for_tails(LagRange range, Slope *slope) {
    double logarithms[MOST_LAGS] = {0};
    for (size_t i = 0; i < range.count; i++)
        logarithms[i] = log(range.first[i].all.squares / range.first[i].all.pairs) / 2;
    double of_squares = slope_of(range, logarithms);
    if (!(fabs(of_squares - slope->value) > slope->error))
        return;
    slope->low = MIN(slope->low, exponent_for(range, of_squares - INTERVAL_ERRORS * slope->error));
    slope->high =
        MAX(slope->high, exponent_for(range, of_squares + INTERVAL_ERRORS * slope->error));
}

// With a long memory, increments share slow swings that even a long series does not average out.
// Those cancel in the difference between one increment and the next, which grows by the same
// exponent. That halves the error at H = 0.9. But it is easily misled by noise in the values, so it
// may only move the exponent within its interval.
double lags_refined_exponent(LagRange range, Slope slope) {
    double logarithms[MOST_LAGS] = {0};
    for (size_t i = 0; i < range.count; i++)
        logarithms[i] = log(range.first[i].second.change / range.first[i].second.pairs);
    double refined = slope_of(range, logarithms);
    return isfinite(refined) ? clamp(refined, slope.low, slope.high) : slope.hurst;
}
