// Everything that `koch measure` reports about one figure, set or picture.
//
// Take the measures with measures_take() or measures_of_scan(), add an estimate of the dimension
// with measures_estimate() if one is wanted, and write them as text or JSON. table.h writes many at
// once.
#ifndef KOCH_MEASURE_MEASURES_H
#define KOCH_MEASURE_MEASURES_H

#include "base/output.h"
#include "figure/plan.h"
#include "import/data/scan.h"
#include "measure/crossing.h"
#include "measure/enclosure.h"
#include "measure/estimate.h"
#include "measure/growth.h"
#include "measure/hurst.h"
#include "measure/similarity.h"

// A name that takes a different value in each of a series of measurements, with its value in one.
typedef struct {
    const char *name, *text;
    double value; // NaN if the text is not a number by itself.
} Varied;

// A field that does not apply is NULL, NaN or empty.
typedef struct {
    const Program *program; // For a picture, it gives only a title and a size.
    const Scan *scan;       // The picture, if it is a picture that was measured.
    bool of_edge;           // Whether only the edge of the picture's ink was measured.

    // The caller sets these three for a series of measurements.
    const char *source; // The name of the input, if it is one of several.
    ARRAY(Varied) varied;
    double distance; // The Hausdorff distance from the stage before.

    const Totals *totals;
    const MapSystem *maps;
    size_t points;   // How many a set of points has, and otherwise 0.
    Vector centroid; // The mean of those points.
    Box bounds;
    double z0, z1; // The bounds in z, for a figure in space.
    bool closed;
    double area;
    Crossing crossing;
    Vector crossing_at; // Where the curve meets itself, if a crossing was found.
    Equation equation;
    double growth; // The growth dimension.
    Sample sample; // What an estimate is made from.
    const Estimate *estimate;
    const SeriesEstimate *series; // A series always has this, and never a sample or an `estimate`.
} Measures;

// If `with_estimate` is set, this also makes the sample that measures_estimate() needs.
Measures measures_take(Job *job, const Program *program, bool with_estimate);
Measures measures_of_scan(Job *job, const Program *program, const Scan *scan, bool of_edge);

// Sets `estimate`, unless the sample is empty. `openings` is as for estimate_dimensions().
void measures_estimate(Job *job, Measures *measures, const Readings *openings);

// Returns the order that was measured, or NaN for a picture or for the attractor of maps.
double measures_order(const Measures *measures);

// Returns the coordinate, or 0 if it differs from 0 only by rounding.
double measures_tidy(const Measures *measures, double coordinate);

// In report_json.c: writes one object, with no newline after it.
void measures_write_json(const Measures *measures, Output *output);
// In report.c: writes the text report. For its table, it also measures each lower order.
void measures_write_text(const Measures *measures, Output *output);

// In report_equation.c and report_estimate.c: two sections of the text report.
void equation_write_text(const Equation *equation, Output *output);
void estimate_write_text(const Measures *measures, Output *output);

// In report_estimate.c: writes a line that gives an estimated value and its interval.
void interval_write_text(const char *name, double value, double low, double high, Output *output);

// In report_series.c: the text report on a series.
void series_write_text(const Measures *measures, Output *output);

// In report_equation.c: formats a ratio as a fraction such as 1/3 if it is a simple one.
NumberText ratio_text(double ratio);

#endif
