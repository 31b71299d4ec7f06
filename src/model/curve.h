// A smooth function through given points, which never overshoots them.
#ifndef KOCH_MODEL_CURVE_H
#define KOCH_MODEL_CURVE_H

#include "base/geometry.h"

// In order of rising x. There is at least one.
typedef struct {
    const Point *points;
    size_t count;
} Spline;

// Exact at the points, and level beyond the first and the last.
double curve_at(const Spline *curve, double x);

#endif
