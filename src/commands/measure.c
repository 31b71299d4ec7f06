// koch measure: gives the lengths and dimensions of scripts, tables of points and PNGs.
#include "commands/measuring.h"
#include "page/chart.h"
#include "page/overlays.h"
#include "syntax/source.h"

static void try_measures(Call *call, const Program *program, bool walks) {
    Purpose purpose = {.use = call->request->estimate ? USE_ESTIMATE : USE_TOTALS};
    plan_dry_run(&call->job, program, &purpose, walks);
}

// A construction is measured by its lines, however it is drawn. Returns the statement that sees to
// that, or NULL if the program needs none.
static const char *method_for_measuring(const Program *program) {
    if (program->kind == KIND_CONSTRUCTION && !program_has_lines(program))
        return "method lines";
    return NULL;
}

// A PNG has no script, so one is made up to give a title and a size to the pictures of it.
static Measures measure_scan(Call *call, const Document *document) {
    Job *job = &call->job;
    const Request *request = call->request;
    const char *name = document->source->name;
    const char *text = string_printf(job, "axiom F; %s", request->size ? request->size : "");
    Script *script = NEW(job, Script, 1);
    *script = script_parse(job, source_decode(job, name, slice_of(text)));
    call->program = NULL;
    warn_of_scan_options(call);
    Scan *scan = NEW(job, Scan, 1);
    *scan = scan_read(job, name, document->bytes, request->threshold);
    const Program *program =
        program_compile(job, script, &(Overrides){.printing = printing_of(call)});
    return measures_of_scan(job, program, scan, request->edge);
}

static Measures measure_source(Call *call, const char *name) {
    bool has_document = name || call->request->scripts.count == 0;
    Document document = has_document ? input_document(call, name) : (Document){0};
    if (document.format == FORMAT_PNG)
        return measure_scan(call, &document);
    const Script *script = input_script_from(call, name, has_document ? &document : NULL);
    const Program *program = input_compile(call, script, NULL);
    const char *method = method_for_measuring(program);
    if (method)
        program = input_compile(call, script, method);
    return measures_take(&call->job, call_adopt_program(call, program), call->request->estimate);
}

Measures measure_only_source(Call *call) {
    request_require_one_figure(&call->job, call->request);
    call->dry_run = try_measures;
    return measure_source(call, input_operand(call));
}

static void draw_walk(Call *call, const Measures *measures) {
    const Request *request = call->request;
    Picture *picture = picture_of_walk(&call->job, measures->program, &measures->sample,
                                       measures->estimate, request->dividers);
    write_picture(call, request->walk, format_of_plot(call, request->walk), picture);
}

static bool is_unsupported_image(Job *job, Slice extension) {
    const char *word = string_printf(job, " %.*s ", QUOTE(extension));
    return extension.length > 2 && strstr(" jpg jpeg gif tif tiff bmp webp ", word);
}

// If -o names a picture, draws there the pixels of a PNG that were counted, and returns true.
static bool draw_counted_pixels(Call *call, const Measures *measures) {
    const char *path = call->request->output;
    if (!measures->scan || !path)
        return false;
    Slice extension = path_extension(path);
    if (is_unsupported_image(&call->job, extension))
        job_fail(&call->job, STATUS_USAGE, NOWHERE,
                 "koch cannot write '%s'\nend the name in .png, to see what was counted", path);
    const Format *format = format_named(extension);
    if (!format || format_has_coordinates(format) || format_is_text(format))
        return false;
    write_picture(call, path, format,
                  picture_of_bitmap(&call->job, measures->program, &measures->sample.pixels));
    return true;
}

// If a bare word among the operands names nothing, it is more likely a mistyped option or order
// than a source. The operands are then left to input_operand, which has hints for that.
static bool has_several_sources(Call *call) {
    const Strings *operands = &call->request->operands;
    EACH (name, *operands)
        if (!input_exists(call, *name) && !strchr(*name, '/'))
            return false;
    return operands->count > 1;
}

// The two panels before the one for series are for boxes and for dividers.
enum { SERIES_PANEL = 2, PANEL_COUNT };

static void add_to_chart(Call *call, Panel panels[PANEL_COUNT], const Measures *measures) {
    Job *job = &call->job;
    const Request *request = call->request;
    const SeriesEstimate *series = measures->series;
    const char *label = measures->source ? path_name(measures->source) : NULL;
    if (measures->estimate)
        chart_add_estimate(job, panels, measures->estimate, label);
    else if (series && series->fit.readings.count)
        chart_add_series(job, &panels[SERIES_PANEL], series, label);
    else if (series && request->plot)
        job_fail(job, STATUS_ERROR, NOWHERE, "there is nothing to plot: %s",
                 series->fit.doubt ? series->fit.doubt : "the series is a straight line");
    else if (request->plot || request->walk)
        job_fail(job, STATUS_ERROR, NOWHERE, "there is nothing to plot");
}

static void measure_sources(Call *call) {
    Job *job = &call->job;
    const Request *request = call->request;
    bool several = has_several_sources(call);
    Results results = results_open(call, several, false);
    Panel panels[PANEL_COUNT] = {{0}};
    Measures measures = {0};
    for (size_t i = 0; i < MAX(1, request->operands.count); i++) {
        const char *name = several ? request->operands.items[i] : input_operand(call);
        sample_free(job, &measures.sample);
        measures = measure_source(call, name);
        measures.source = several ? name : NULL;
        results_add(call, &results, &measures);
        add_to_chart(call, panels, &measures);
    }

    const char *results_path = request->output;
    if (!several && request->walk)
        draw_walk(call, &measures);
    if (!several && draw_counted_pixels(call, &measures))
        results_path = NULL;
    if (request->plot) {
        const char *title = several ? "" : NULL;
        Picture *chart = chart_new(job, measures.program, title, panels, COUNT_OF(panels));
        write_picture(call, request->plot, format_of_plot(call, request->plot), chart);
    }
    results_write(call, &results, results_path);
}

void command_measure(Call *call, void *context) {
    (void)context;
    const Request *request = call->request;
    if (request->walk)
        call->format = format_of_plot(call, request->walk);
    if (request->plot)
        call->format = format_of_plot(call, request->plot);
    call->dry_run = try_measures;
    if (!request_has_series(request)) {
        measure_sources(call);
        return;
    }
    if (has_several_sources(call))
        job_fail(&call->job, STATUS_USAGE, NOWHERE, "--stages and --vary are for one source");
    const Script *script = input_script(call, input_operand(call));
    measure_series(call, script, method_for_measuring(input_compile(call, script, NULL)));
}
