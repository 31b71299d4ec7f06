// Gathers the results of `koch measure`, and writes them as reports, a table, CSV or JSON.
#include "commands/measuring.h"

#include "base/json.h"

#include <stdlib.h>
#include <string.h>

static int widest_first(const void *first, const void *second) {
    const Reading *a = first;
    const Reading *b = second;
    return (a->scale < b->scale) - (a->scale > b->scale);
}

static Readings read_openings(Job *job, const char *list) {
    Readings openings = {0};
    Strings values = read_values(job, "--dividers", list);
    EACH (text, values) {
        double opening = expression_value(job, *text);
        if (!(opening > 1e-100 && opening < 1e100))
            job_fail(job, STATUS_USAGE, NOWHERE,
                     "--dividers takes openings above 0, such as 1/3,1/9, not '%s'", *text);
        PUSH(job, openings, (Reading){.scale = opening});
    }
    if (openings.count)
        qsort(openings.items, openings.count, sizeof(Reading), widest_first);
    return openings;
}

static bool is_table(const Format *format) {
    return format && format_is_table(format);
}

static ResultsForm choose_form(Call *call, bool several, bool series) {
    const Request *request = call->request;
    if (request->json && is_table(request->format))
        job_fail(&call->job, STATUS_USAGE, NOWHERE, "--json and -f csv contradict each other");
    if (request->json)
        return RESULTS_JSON;
    if (is_table(request->format))
        return RESULTS_CSV;
    if (several && request->output && is_table(format_named(path_extension(request->output))))
        return RESULTS_CSV;
    return series ? RESULTS_TABLE : RESULTS_REPORTS;
}

Results results_open(Call *call, bool several, bool series) {
    Job *job = &call->job;
    Results results = {.form = choose_form(call, several, series), .several = several};
    if (call->request->dividers)
        results.openings = read_openings(job, call->request->dividers);
    // Both arrays are allocated now, even if empty, so that releasing a later mark spares them.
    text_add(job, &results.text, slice_of(""));
    RESERVE(job, results.rows, 1);
    return results;
}

static void check_openings(Call *call, const Readings *openings, const Estimate *estimate) {
    // An opening that was typed to match the figure's size or detail may differ by rounding.
    static const double SLACK = 1e-6;
    Job *job = &call->job;
    double widest = openings->items[0].scale;
    double narrowest = LAST(*openings).scale;
    if (estimate->divider.readings.count == 0)
        warn_no_effect(call, OPTION_DIVIDERS, "the figure has no line for dividers to walk along");
    else if (widest > estimate->size * (1 + SLACK))
        job_fail(job, STATUS_USAGE, NOWHERE,
                 "an opening of %g is wider than the figure, which is %.4g across", widest,
                 estimate->size);
    else if (narrowest < estimate->detail * (1 - SLACK))
        report_warning(job, NOWHERE,
                       "the narrowest opening is smaller than the figure's finest detail, which is "
                       "%.3g, so it measures only straight lines",
                       estimate->detail);
}

static void warn_of_estimate(Call *call, const Results *results, const Measures *measures) {
    Job *job = &call->job;
    const Estimate *estimate = measures->estimate;
    if (!estimate)
        report_warning(job, NOWHERE,
                       "there is nothing to estimate: '%s' is blank, or a single point",
                       measures->program->script->source->name);
    if (measures->sample.solid)
        report_warning(job, NOWHERE,
                       "the ink has solid areas, and the dimension of an area is 2" REMEDY(EDGE));
    else if (measures->scan && estimate && estimate->box.doubt && !call->request->edge)
        report_remark(job, "this picture spans too few scales to give a dimension" REMEDY(EDGE));
    if (estimate && results->openings.count > 0 && !measures->scan)
        check_openings(call, &results->openings, estimate);
}

void results_add(Call *call, Results *results, Measures *measures) {
    Job *job = &call->job;
    if (measures->series && (call->request->dividers || call->request->walk))
        job_fail(job, STATUS_USAGE, NOWHERE,
                 "dividers and boxes cannot measure a series, whose axes have unrelated units\n"
                 "--plot draws its increments; if both columns are lengths, add --as curve");
    if (!measures->series && (call->request->estimate || measures->scan || measures->points)) {
        measures_estimate(job, measures, &results->openings);
        warn_of_estimate(call, results, measures);
    }
    Output output = output_to_text(job, &results->text);
    if (results->form == RESULTS_JSON) {
        measures_write_json(measures, &output);
        output_bytes(&output, "", 1);
    } else if (results->form == RESULTS_REPORTS) {
        if (measures->source)
            output_printf(&output, "%s== %.1000s ==\n", results->rows.count ? "\n" : "",
                          string_visible(job, slice_of(measures->source)));
        measures_write_text(measures, &output);
    }
    output_flush(&output);
    PUSH(job, results->rows, row_of_measures(measures));
}

static void write_json(const Results *results, Output *output) {
    Json json = json_to(output, JSON_SPACED);
    const char *object = results->text.items;
    if (results->several) {
        json_open_array(&json, NULL);
        for (size_t i = 0; i < results->rows.count; i++) {
            json_new_line(&json);
            json_literal(&json, NULL, object);
            object += strlen(object) + 1;
        }
        json_end_list(&json);
    } else {
        json_literal(&json, NULL, object);
        output_string(output, "\n");
    }
}

static void write_results(Output *output, void *context) {
    const Results *results = context;
    if (results->form == RESULTS_JSON)
        write_json(results, output);
    else if (results->form == RESULTS_REPORTS)
        output_bytes(output, results->text.items, results->text.count);
    else
        rows_write(&results->rows, results->form == RESULTS_CSV, output);
}

void results_write(Call *call, const Results *results, const char *path) {
    write_to(call, path, false, write_results, (void *)results);
}

const Format *format_of_plot(Call *call, const char *path) {
    const Format *format = call->request->format;
    return format && !format_is_table(format) ? format : format_from_name(call, path);
}
