// Writes the part of the text report that gives an estimate: its readings, and what follows from
// them.
#include "base/number.h"
#include "measure/measures.h"

// The interval is rounded outwards.
void interval_write_text(const char *name, double value, double low, double high, Output *output) {
    output_printf(output, "  %s = %.3f, and very likely between %.3f and %.3f\n", name, value,
                  floor(1000 * low) / 1000, ceil(1000 * high) / 1000);
}

static void write_verdict(const Fit *fit, Output *output) {
    if (isfinite(fit->slope))
        output_printf(output, "  slope of log(count) against log(size) %.4f, R^2 = %.5f\n",
                      fit->slope, fit->r_squared);
    if (fit->doubt)
        output_printf(output, "  That slope is not a dimension: %s.\n", fit->doubt);
    else
        interval_write_text("D", fit->dimension, fit->low, fit->high, output);
}

// The last column, N r^D, stays steady from row to row only if D is the dimension.
static void write_dividers(const Measures *measures, Output *output) {
    const Fit *fit = &measures->estimate->divider;
    bool exact = !isnan(measures->equation.similarity);
    double dimension = exact ? measures->equation.similarity : fit->dimension;
    output_string(output, "\nWalking dividers (Richardson)\n");
    if (fit->doubt && !fit->chosen) {
        output_printf(output, "  They give no dimension: %s.\n", fit->doubt);
        return;
    }
    output_printf(output, "%14s %14s %14s %14s\n", "opening r", "steps N", "length N r", "N r^D");
    EACH (reading, fit->readings)
        output_printf(output, "%14s %14.1f %14s %14s\n", number_text(reading->scale, 5).text,
                      reading->count, number_text(reading->scale * reading->count, 6).text,
                      number_text(reading->count * pow(reading->scale, dimension), 5).text);
    output_printf(output, "  the last column has %s, %.6g\n",
                  exact ? "the similarity dimension" : "the slope for D", dimension);
    write_verdict(fit, output);
}

static void write_boxes(const Estimate *estimate, Output *output) {
    output_printf(output, "\nCounting %s\n%14s %14s %14s\n", estimate->spatial ? "cubes" : "boxes",
                  "size", "fewest", "mean");
    EACH (reading, estimate->box.readings)
        output_printf(output, "%14s %14.0f %14.1f\n", number_text(reading->scale, 5).text,
                      reading->count, reading->mean);
    write_verdict(&estimate->box, output);
}

static void write_point_set_estimate(const Estimate *estimate, Output *output) {
    if (estimate->box.doubt) {
        output_printf(output,
                      "\nThere is no box dimension: %s.\n"
                      "A line takes a few hundred points, an area a few thousand, and a volume "
                      "tens of thousands.\n",
                      estimate->box.doubt);
        return;
    }
    write_boxes(estimate, output);
    output_printf(output,
                  "\nThe set is %s across, and its points are dense enough for boxes down to %s.\n"
                  "The estimate holds for the sizes above; finer ones need more points.\n",
                  number_text(estimate->size, 4).text, number_text(estimate->detail, 3).text);
}

void estimate_write_text(const Measures *measures, Output *output) {
    const Estimate *estimate = measures->estimate;
    if (measures->points) {
        write_point_set_estimate(estimate, output);
        return;
    }
    if (estimate->divider.readings.count)
        write_dividers(measures, output);
    write_boxes(estimate, output);
    output_printf(output,
                  "\nThe figure is %s across and its finest detail is about %s.\n"
                  "The estimates hold for the scales between; finer ones may differ.\n",
                  number_text(estimate->size, 4).text, number_text(estimate->detail, 3).text);
    if (measures->program->kind == KIND_ESCAPE)
        output_string(output, "The boxes cover the set's boundary.\n");
    bool is_fixed = measures->program->outline && measures->program->rule_count == 0;
    if (estimate->box.doubt && !is_fixed)
        output_printf(output, "For more scales, %s.\n",
                      measures->scan ? "use a larger picture" : "raise the order");
}
