// Makes a program's files, pixels and measures, and checks it.
#include "commands/measuring.h"
#include "commands/options.h"
#include "library/front.h"

#include <string.h>

void koch_free_bytes(void *bytes) {
    memory_free_detached(bytes);
}

static Status refuse_null_result(LibraryFront *front) {
    library_require(front, false, "the place for the result");
    return STATUS_USAGE;
}

// Runs work that writes one file, and hands over its bytes only if all went well.
static KochStatus collect(const KochProgram *program, LibraryWork work, void *arguments,
                          KochBytes *result) {
    LibraryFront front = {.program = program, .arguments = arguments};
    KochStatus status = library_run(&front, result ? work : refuse_null_result);
    if (status != KOCH_OK) {
        koch_free_bytes(front.written.bytes);
        front.written = (KochBytes){0};
    }
    if (result)
        *result = front.written;
    return status;
}

static Status check(LibraryFront *front) {
    Request request = library_request(front, COMMAND_CHECK);
    return command_run(&request, &front->front);
}

KochStatus koch_check(const KochProgram *program) {
    return library_run(&(LibraryFront){.program = program}, check);
}

static Status draw_as(LibraryFront *front, const Format *format) {
    Request request = library_request(front, COMMAND_DRAW);
    request.format = format;
    return command_run(&request, &front->front);
}

static Status render(LibraryFront *front) {
    const char *name = front->arguments;
    library_require(front, name, "the format");
    const char *words[] = {"koch", "--format", name};
    return draw_as(front, options_read(&front->job, COUNT_OF(words), (char *const *)words).format);
}

KochStatus koch_render(const KochProgram *program, const char *format, KochBytes *result) {
    return collect(program, render, (void *)format, result);
}

// Each row of a strip starts with the byte of a PNG filter, which is dropped here.
static void write_strip(void *output, Task *task, Strip strip) {
    section_enter(task, 0);
    for (size_t row = 0; row < strip.bottom - strip.top; row++)
        output_bytes(output, strip.bytes + row * strip.row_size + 1, strip.row_size - 1);
    section_leave(task, 0);
}

// The size follows the pixels, so that they start the block and can be freed by their address.
static void write_pixels(const Picture *picture, const Medium *medium, Output *output) {
    (void)medium;
    raster_run(picture, PIXELS_RGBA, write_strip, output);
    const uint32_t size[] = {picture->width, picture->height};
    output_bytes(output, size, sizeof size);
}

static Status render_pixels(LibraryFront *front) {
    static const Format bare_pixels = {
        .name = "pixels", .kind = HOLDS_PICTURE, .raster = true, .write = write_pixels};
    return draw_as(front, &bare_pixels);
}

KochStatus koch_render_pixels(const KochProgram *program, KochPixels *result) {
    KochBytes file = {0};
    uint32_t size[2] = {0};
    KochStatus status = collect(program, render_pixels, NULL, result ? &file : NULL);
    if (file.bytes)
        memcpy(size, file.bytes + file.length - sizeof size, sizeof size);
    if (result)
        *result = (KochPixels){(uint8_t *)file.bytes, size[0], size[1]};
    return status;
}

static Status measure_as_json(LibraryFront *front) {
    Request request = library_request(front, COMMAND_MEASURE);
    request.json = true;
    return command_run(&request, &front->front);
}

KochStatus koch_measure_json(const KochProgram *program, KochBytes *result) {
    return collect(program, measure_as_json, NULL, result);
}

// A flat figure has no bounds in z.
static double bound_of(const Measures *measures, double coordinate) {
    if (box_is_empty(measures->bounds))
        return NAN;
    return isfinite(coordinate) ? measures_tidy(measures, coordinate) : 0;
}

static void take_measures(Call *call, void *result) {
    Measures measures = measure_only_source(call);
    double segments = measures.totals ? measures.totals->segments.value : NAN;
    double length = measures.totals ? measures.totals->length : NAN;
    *(KochMeasures *)result = (KochMeasures){.order = measures_order(&measures),
                                             .segments = segments,
                                             .length = length,
                                             .area = measures.area,
                                             .x0 = bound_of(&measures, measures.bounds.x0),
                                             .y0 = bound_of(&measures, measures.bounds.y0),
                                             .z0 = bound_of(&measures, measures.z0),
                                             .x1 = bound_of(&measures, measures.bounds.x1),
                                             .y1 = bound_of(&measures, measures.bounds.y1),
                                             .z1 = bound_of(&measures, measures.z1),
                                             .similarity_dimension = measures.equation.similarity,
                                             .growth_dimension = measures.growth};
}

static Status measure(LibraryFront *front) {
    Request request = library_request(front, COMMAND_MEASURE);
    return call_run(&request, &front->front, take_measures, front->arguments);
}

KochStatus koch_measure(const KochProgram *program, KochMeasures *result) {
    if (result)
        *result = (KochMeasures){0};
    LibraryFront front = {.program = program, .arguments = result};
    return library_run(&front, result ? measure : refuse_null_result);
}
