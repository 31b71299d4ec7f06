// HP-GL, in the commands that every plotter and cutter has. It holds no text at all.
#include "formats/formats.h"

// Old plotters have small buffers.
enum { UNITS_PER_MM = 40, POINTS_PER_COMMAND = 8 };

// Rounding never takes it off the paper.
static void put_point(const Plot *plot, Point at, Output *output) {
    output_printf(output, "%.0f,%.0f",
                  MIN(round(at.x * UNITS_PER_MM), floor(plot->size.x * UNITS_PER_MM + 1e-6)),
                  MIN(round(at.y * UNITS_PER_MM), floor(plot->size.y * UNITS_PER_MM + 1e-6)));
}

static void write_stroke(const Plot *plot, const Stroke *stroke, Output *output) {
    output_string(output, "PU");
    put_point(plot, stroke->points[0], output);
    for (size_t i = 1; i < stroke->count; i++) {
        output_string(output, i % POINTS_PER_COMMAND == 1 ? ";\nPD" : ",");
        put_point(plot, stroke->points[i], output);
    }
    output_string(output, ";\n");
}

void hpgl_write(const Plot *plot, const Medium *medium, Output *output) {
    (void)medium;
    output_string(output, "IN;\nPA;\n");
    EACH (pass, plot->passes) {
        output_printf(output, "PU;\nSP%td;\n", pass - plot->passes.items + 1);
        EACH (stroke, pass->strokes)
            write_stroke(plot, stroke, output);
    }
    output_string(output, "PU;\nSP0;\n");
}
