// Writes the text report on a series: its extent, its increments, and what follows from them.
#include "base/number.h"
#include "measure/measures.h"

// Times such as seconds since 1970 need many digits.
enum { DIGITS = 7, TIME_DIGITS = 12 };

static void write_extent(const Measures *measures, Output *output) {
    const SeriesEstimate *series = measures->series;
    Box box = measures->bounds;
    output_printf(output, "values    %s", number_grouped((double)series->values).text);
    if (series->missing)
        output_printf(output, ", and %s missing", number_grouped((double)series->missing).text);
    output_string(output, "\n");
    if (!box_is_empty(box))
        output_printf(output, "bounds    time from %s to %s, values from %s to %s\n",
                      number_text(box.x0, TIME_DIGITS).text, number_text(box.x1, TIME_DIGITS).text,
                      number_text(box.y0, DIGITS).text, number_text(box.y1, DIGITS).text);
    if (isfinite(series->step))
        output_printf(output, "step      %s%s\n", number_text(series->step, DIGITS).text,
                      series->uneven ? ", which is the median" : "");
}

static void write_readings(const Fit *fit, Output *output) {
    output_printf(output, "\nIncrements\n%14s %14s\n", "lag", "mean size");
    EACH (reading, fit->readings)
        output_printf(output, "%14s %14s\n", number_text(reading->scale, 5).text,
                      number_text(reading->count, 5).text);
    output_printf(output, "  slope of log(mean size) against log(lag) %.4f, R^2 = %.5f\n",
                  fit->slope, fit->r_squared);
}

static void write_exponent(const SeriesEstimate *series, Output *output) {
    const Fit *fit = &series->fit;
    interval_write_text("Hurst exponent H", series->hurst, 2 - fit->high, 2 - fit->low, output);
    interval_write_text("dimension D = 2 - H", fit->dimension, fit->low, fit->high, output);
    output_printf(output, "\nThis holds for lags from %s to %s, in any units of time and value.\n",
                  number_text(fit->readings.items->scale, 4).text,
                  number_text(LAST(fit->readings).scale, 4).text);
    if (!isnan(series->longer_hurst))
        output_printf(output, "It does not hold at longer lags, where H is about %.1f.\n",
                      series->longer_hurst);
    if (fit->high == 2)
        output_string(output, "The increments hardly grow with the lag, as in white noise, whose "
                              "graph fills an area.\n");
    if (isnan(series->total_hurst))
        return;
    output_string(output, "If the values are amounts that add up, such as yearly floods or daily "
                          "returns, then\nthe exponent that Hurst studied is that of their running "
                          "total:\n");
    interval_write_text("H of the total", series->total_hurst, series->total_low,
                        series->total_high, output);
}

static void write_verdict(const SeriesEstimate *series, Output *output) {
    if (series->fit.doubt)
        output_printf(output, "\nThis series gives no dimension: %s.\n", series->fit.doubt);
    switch (series->verdict) {
    case SERIES_SHORT:
        output_printf(output, "It takes at least %d.\n", FEWEST_SERIES_VALUES);
        break;
    case SERIES_CONSTANT:
        output_string(output, "\nThe series is constant. Its graph is a line, of dimension 1, and "
                              "it has no Hurst exponent.\n");
        break;
    case SERIES_STRAIGHT:
        output_string(output, "\nThe series is a straight line, to within a fraction of its change "
                              "in one step.\nIts dimension is 1, and so is its Hurst exponent.\n");
        break;
    case SERIES_BENT:
        output_printf(output,
                      "The slope is %.2f at the shorter lags, and %.2f at the longer ones.\n"
                      "A cycle, smoothing, or noise in the measurements can cause that.\n",
                      series->finer, series->coarser);
        break;
    case SERIES_SCALING:
        write_exponent(series, output);
        break;
    case SERIES_SPARSE:
    case SERIES_STILL:
    case SERIES_WAVY:
        break;
    }
}

void series_write_text(const Measures *measures, Output *output) {
    const SeriesEstimate *series = measures->series;
    write_extent(measures, output);
    if (series->fit.readings.count)
        write_readings(&series->fit, output);
    write_verdict(series, output);
    if (series->trending)
        output_printf(output,
                      "A strong trend, of %s for each unit of time, was taken out of the "
                      "increments.\n",
                      number_text(series->drift, 4).text);
    if (series->uneven && series->fit.readings.count)
        output_string(output, "There are gaps or uneven times, so values were paired by their "
                              "times, and none was made up.\nTo count rows instead, as for trading "
                              "days, give the column of values alone.\n");
}
