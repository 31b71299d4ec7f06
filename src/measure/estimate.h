// Richardson's experiment and box counting: dimensions found by measuring a curve at many scales.
#ifndef KOCH_MEASURE_ESTIMATE_H
#define KOCH_MEASURE_ESTIMATE_H

#include "base/geometry.h"

typedef struct {
    double scale, count;
} Reading;

// The line log(count) = intercept - dimension * log(scale) through the readings, largest first.
typedef struct {
    ARRAY(Reading) readings;
    double dimension, intercept;
    double error; // the standard error of the slope
    double r_squared;
} Fit;

typedef struct {
    Fit divider, box;
    double size, detail; // the scales lie between these, if there is room
    bool coarse;         // there was not, so the curve looks smoother than its limit
} Estimate;

// The segments must have some length.
Estimate estimate_dimensions(Job *job, const Segments *segments);

#endif
