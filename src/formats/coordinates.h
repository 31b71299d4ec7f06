// How the formats that list a figure's coordinates write them, without errors of rounding.
#ifndef KOCH_FORMATS_COORDINATES_H
#define KOCH_FORMATS_COORDINATES_H

#include "base/geometry.h"

typedef struct {
    int digits;   // How many significant digits to write.
    double noise; // A smaller coordinate than this is an error of rounding.
} Precision;

// Twelve digits hide errors of rounding. But a region that is far from the origin for its size
// needs every digit that a double has.
static inline Precision precision_for(Box region) {
    enum { USUAL_DIGITS = 12, ALL_DIGITS = 17 };
    static const double FAR_FROM_ORIGIN = 1e4, NOISE_SHARE = 1e-13;
    double size = box_size(region);
    double farthest =
        fmax(fmax(fabs(region.x0), fabs(region.x1)), fmax(fabs(region.y0), fabs(region.y1)));
    return (Precision){farthest > FAR_FROM_ORIGIN * size ? ALL_DIGITS : USUAL_DIGITS,
                       NOISE_SHARE * size};
}

static inline double without_noise(Precision precision, double coordinate) {
    return fabs(coordinate) < precision.noise ? 0 : coordinate;
}

#endif
