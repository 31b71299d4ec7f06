// The scatter about a straight line says little of an estimate's error, which is mostly bias. The
// readings bend away from the true line at both ends:
//
//     log count |  .                    .  the true line, of slope -D
//               |    .                  o  the readings
//               |  o   .
//               |     o  .
//               |          o
//               |            .  o
//               |              .     o
//               +------------------------ log scale
//
// Large boxes overhang the edge of the set, which adds to their count and flattens the line. The
// excess fades as a power of the scale: the first power for a smooth edge, and a lower one for a
// rough edge such as a dragon's. So we fit
//
//     log count = a - D log scale + b scale^p
//
// with p = 1, and take that D for the dimension. The interval reaches from there to the D for a
// lower p, and to the slope of the finer half of the readings alone, so it is wide where the slope
// drifts.
//
// Small boxes miss the detail that a higher order would add, which also flattens the line, and more
// so on a rough curve. And an exact fractal's counts wobble. Both matter less the more octaves
// there are, and both are covered by margins that were tuned on some eighty sets of known
// dimension.
#include "measure/fit.h"

// The lowest power p that the interval allows for.
static const double SLOWEST_FADING = 0.4;
// With fewer octaves than this, the extra term may fit the scatter of a few grids and not the
// overhang.
static const double SHORT_RANGE = 4;

// Margins, in dimensions. The last two are divided by the number of octaves.
static const double LEAST_MARGIN = 0.01, WOBBLE = 0.08, MISSING_DETAIL = 0.2;

void fit_line(Fit *fit) {
    double n = (double)fit->readings.count;
    Point mean = {0, 0};
    EACH (reading, fit->readings)
        mean = point_add(mean, (Point){log(reading->scale) / n, log(reading->count) / n});
    double xx = 0, xy = 0, yy = 0; // Sums of products of the deviations from the mean.
    EACH (reading, fit->readings) {
        Point p = point_minus((Point){log(reading->scale), log(reading->count)}, mean);
        xx += p.x * p.x;
        xy += p.x * p.y;
        yy += p.y * p.y;
    }
    fit->slope = xy / xx;
    fit->dimension = -fit->slope;
    fit->intercept = mean.y + fit->dimension * mean.x;
    fit->r_squared = yy > 1e-20 ? MIN(1, xy * xy / (xx * yy)) : 1;
    fit->error = sqrt(yy * (1 - fit->r_squared) / (n - 2) / xx);
}

// The variables of the regression, for one reading.
typedef struct {
    double x; // The logarithm of the scale.
    double u; // The overhang term, scale^p.
    double y; // The logarithm of the mean count.
} Observation;

static Observation observe(const Reading *reading, double fading, const FitPrior *prior) {
    // The boxes that meet a wide line cover the same area as larger boxes on a thin line would.
    double scale = reading->scale + prior->blur;
    return (Observation){.x = log(scale),
                         .u = pow(scale / prior->size, fading),
                         .y = log(reading->mean) + prior->most * log(reading->scale / scale)};
}

// Returns the least-squares slope of the mean counts, from reading `first` on. Unless `fading` is
// 0, a term in scale^fading is fitted too, which takes the overhang out of the slope.
static double slope_of_means(const Readings *readings, size_t first, double fading,
                             const FitPrior *prior) {
    double n = (double)(readings->count - first);
    Observation mean = {0, 0, 0};
    for (size_t i = first; i < readings->count; i++) {
        Observation own = observe(&readings->items[i], fading, prior);
        mean.x += own.x / n;
        mean.u += own.u / n;
        mean.y += own.y / n;
    }
    double xx = 0, xu = 0, xy = 0, uu = 0, uy = 0;
    for (size_t i = first; i < readings->count; i++) {
        Observation own = observe(&readings->items[i], fading, prior);
        double x = own.x - mean.x, u = own.u - mean.u, y = own.y - mean.y;
        xx += x * x;
        xu += x * u;
        xy += x * y;
        uu += u * u;
        uy += u * y;
    }
    if (fading == 0)
        return xy / xx;
    return (xy * uu - uy * xu) / (xx * uu - xu * xu); // The normal equations, by Cramer's rule.
}

// Sets the dimension, and widens the interval to hold every value that is plausible under `prior`.
static void widen(Fit *fit, const FitPrior *prior) {
    const Readings *readings = &fit->readings;
    double whole = -slope_of_means(readings, 0, 0, prior);
    double corrected = -slope_of_means(readings, 0, 1, prior);
    double slower = -slope_of_means(readings, 0, SLOWEST_FADING, prior);
    double finer = -slope_of_means(readings, readings->count / 2, 0, prior);

    // Overhang can only flatten the line, so a correction that lowers the dimension is not used.
    double best = MAX(whole, corrected);
    double octaves = log2(readings->items->scale / LAST(*readings).scale);
    bool correction_is_unreliable = octaves < SHORT_RANGE && !prior->has_exact_means;
    fit->dimension = correction_is_unreliable ? MAX(best, -fit->slope) : best;

    double margin = LEAST_MARGIN + WOBBLE / octaves;
    double roughness = clamp(best - 1, 0, 1);
    double lowest = MIN(corrected, finer);
    double highest = MAX(MAX(fit->dimension, finer), slower);
    fit->low = MIN(fit->low, lowest - margin);
    fit->high = MAX(fit->high, highest + margin + MISSING_DETAIL * roughness / octaves);
}

void fit_interval(Fit *fit, const FitPrior *prior) {
    if (fit->doubt) {
        fit->low = prior->least;
        fit->high = prior->most;
    } else {
        fit->low = INFINITY;
        fit->high = -INFINITY;
        // What looks like blur may be part of the set, so the interval allows for no blur too.
        if (prior->blur != 0)
            widen(fit, &(FitPrior){.size = prior->size});
        widen(fit, prior);
        // Gaps in a line of pixels make it seem thinner, which biases the corrected dimension. The
        // plain
        // slope has no such bias, so the interval reaches down to it.
        if (prior->has_exact_means)
            fit->low = MIN(fit->low, -fit->slope);
        fit->low = clamp(fit->low, prior->least, prior->most);
        fit->high = clamp(fit->high, prior->least, prior->most);
    }
    fit->dimension = clamp(fit->dimension, prior->least, prior->most);
}
