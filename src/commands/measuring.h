// What the files of `koch measure` share. Whether it measures several sources or a series, it opens
// a Results, adds the measures of each figure in turn, and then writes them all.
#ifndef KOCH_COMMANDS_MEASURING_H
#define KOCH_COMMANDS_MEASURING_H

#include "commands/call.h"
#include "measure/table.h"

typedef enum { RESULTS_REPORTS, RESULTS_TABLE, RESULTS_CSV, RESULTS_JSON } ResultsForm;

// Results are gathered as text and rows, so that each figure can be freed before the next is made.
typedef struct {
    ResultsForm form;
    bool several; // There may be more than one figure, so JSON has an array.
    Text text;    // The reports so far, or a JSON object for each row, each ended by a NUL.
    MeasuredRows rows;
    Readings openings; // From --dividers, with the widest first.
} Results;

// Call this before taking any memory mark that the results must outlive.
Results results_open(Call *call, bool several, bool series);
// Estimates the figure's dimension if that was asked for, and adds its measures to the results.
void results_add(Call *call, Results *results, Measures *measures);
void results_write(Call *call, const Results *results, const char *path);

// Chooses the format of a picture. `-f csv` is ignored here, since it is meant for the results.
const Format *format_of_plot(Call *call, const char *path);

// Does the work of `koch measure` with --stages or --vary. It is in measure_series.c.
void measure_series(Call *call, const Script *script, const char *extra);

// measure.c

// Reads the command's one source, and measures it.
Measures measure_only_source(Call *call);

#endif
