// The increments of a series at each lag, and the slope by which they grow with the lag. An
// increment is the change between two values, and a lag is the time between them. Times are in
// steps, and the drift must already be taken out. Only hurst.c includes this.
#ifndef KOCH_MEASURE_LAGS_H
#define KOCH_MEASURE_LAGS_H

#include "measure/fit.h"

// Two lags to each doubling are enough for 2^32 steps.
enum { MOST_LAGS = 64 };
enum { JACKKNIFE_BLOCKS = 16 };

// A pair counts if the time between its values is within this share of the lag.
static const double LAG_TOLERANCE = 0.17;

typedef struct {
    double pairs, time, change; // The number of pairs, and the sums of their two differences.
    double squares;             // The sum of the squares of the changes.
} PairSums;

typedef struct {
    PairSums all, blocks[JACKKNIFE_BLOCKS];
    PairSums second; // The differences between each increment and the next.
} Lag;

typedef struct {
    Lag *first;
    size_t count;
    double duration; // That of the whole series, in steps.
} LagRange;

typedef struct {
    double value, error;     // The error is not finite if some block holds all the change at a lag.
    double hurst, low, high; // The exponent that the slope implies, and its interval.
} Slope;

Lag lag_measure(const Points *points, double steps);

static inline double lag_mean_time(const Lag *lag) {
    return lag->all.time / lag->all.pairs;
}

Slope lags_slope(LagRange range);
// Widens the interval if a few large increments may have biased the slope.
void lags_allow_for_tails(LagRange range, Slope *slope);
// Returns a better exponent for a series with a long memory. It lies within the slope's interval.
double lags_refined_exponent(LagRange range, Slope slope);

#endif
