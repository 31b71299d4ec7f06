// G-code in the subset that GRBL takes: absolute millimetres, from the paper's lower left corner.
#include "formats/formats.h"

#include "base/number.h"

#include <string.h>

enum { UNITS_PER_MM = 1000, LONGEST_TITLE = 50 }; // GRBL's lines hold 80 characters

static const Machine USUAL = {.feed = 1500, .pen_up = "G0 Z5", .pen_down = "G1 Z0 F500"};

// GRBL obeys '!', '~', '?' and bytes above 127 even inside a comment.
static void put_title(const char *title, Output *output) {
    static const char harmless[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 -";
    output_string(output, "(koch: ");
    for (size_t i = 0; title[i] && i < LONGEST_TITLE; i++)
        if ((title[i] & 0xC0) != 0x80)
            output_bytes(output, strchr(harmless, title[i]) ? &title[i] : "_", 1);
    output_string(output, ")\n");
}

// Rounding never takes it off the paper.
static void put_coordinate(Output *output, const char *axis, double value, double side) {
    int64_t units = MIN(llround(value * UNITS_PER_MM), (int64_t)(side * UNITS_PER_MM + 1e-6));
    output_string(output, axis);
    output_advance(output,
                   number_put(output_room(output, NUMBER_SIZE), (double)units / UNITS_PER_MM, 12));
}

static void put_line(Output *output, const char *line) {
    output_string(output, line);
    output_string(output, "\n");
}

// The lines for the pen may change the feed, so each stroke sets it again.
static void write_stroke(const Plot *plot, const Stroke *stroke, const Machine *machine,
                         Output *output) {
    for (size_t i = 0; i < stroke->count; i++) {
        put_coordinate(output, i ? "G1 X" : "G0 X", stroke->points[i].x, plot->size.x);
        put_coordinate(output, " Y", stroke->points[i].y, plot->size.y);
        if (i == 1)
            output_printf(output, " F%.7g", machine->feed);
        output_string(output, "\n");
        if (i == 0)
            put_line(output, machine->pen_down);
    }
    put_line(output, machine->pen_up);
}

void gcode_write(const Plot *plot, const Medium *medium, Output *output) {
    const Machine *given = &medium->machine;
    Machine machine = {given->feed > 0 ? given->feed : USUAL.feed,
                       given->pen_up ? given->pen_up : USUAL.pen_up,
                       given->pen_down ? given->pen_down : USUAL.pen_down};
    put_title(plot->picture->title, output);
    output_printf(output, "(%s)\n(paper %.6g by %.6g mm)\nG21\nG90\nG94 F%.7g\n",
                  plot->picture->recipe, plot->size.x, plot->size.y, machine.feed);
    put_line(output, machine.pen_up);
    EACH (pass, plot->passes) {
        output_printf(output, "(pen %td, colour %06x)\n%s", pass - plot->passes.items + 1,
                      pass->colour >> 8, pass == plot->passes.items ? "" : "M0\n");
        EACH (stroke, pass->strokes)
            write_stroke(plot, stroke, &machine, output);
    }
    output_string(output, "G0 X0 Y0\nM2\n");
}
