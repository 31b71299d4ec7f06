// Writes a plot as HP-GL, using only commands that every plotter and cutter has: PU moves with the
// pen up, PD moves with it down, and SP selects a pen. The file has no title or comments.
#include "formats/formats.h"

#include "base/paper.h"

// Commands are kept short, because old plotters have small buffers.
enum { POINTS_PER_COMMAND = 8 };

static void put_point(const Plot *plot, Point at, Output *output) {
    Point units = point_scale(similarity_apply(&plot->to_plotter, at), HPGL_UNITS_PER_MM);
    char *end = number_put_integer(output_room(output, 2 * (size_t)NUMBER_SIZE), llround(units.x));
    *end++ = ',';
    output_advance(output, number_put_integer(end, llround(units.y)));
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
