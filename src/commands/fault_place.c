// Turns a comparison's parting and symbol into coordinates, a line and a column.
#include "commands/fault_place.h"

#include "base/text.h"

enum { DIGITS = 9 };

// The note is never shown. It is made because a message works out its own line, column and excerpt.
PRINTF_LIKE(3) static void make_note(Message *message, Span place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    message_make(message, SEVERITY_NOTE, place, format, arguments);
    va_end(arguments);
}

// Undoing the outline's frame leaves a trace of rounding where a coordinate should be 0.
static double without_noise(double coordinate, double unit) {
    const double ROUNDING_SHARE = 1e-12;
    return fabs(coordinate) < ROUNDING_SHARE * unit ? 0 : coordinate;
}

FaultPlace fault_place_of(Job *job, const Comparison *comparison) {
    FaultPlace place = {.has_point = comparison->parting.found};
    if (place.has_point) {
        Similarity to_figure = similarity_inverse(&comparison->answer.frame);
        Point point = similarity_apply(&to_figure, comparison->parting.place);
        double unit = point_length(to_figure.axis);
        place.point = (Point){without_noise(point.x, unit), without_noise(point.y, unit)};
    }
    Message note;
    make_note(&note, comparison->symbol, "Look here, in line");
    if (note.line == 0)
        return place;
    place.line = note.line;
    place.column = note.column;
    place.length = note.length;
    place.excerpt = string_printf(job, "%s %zu:\n%s", note.text, note.line, note.excerpt);
    return place;
}

void fault_place_write_json(Json *json, const FaultPlace *place) {
    if (place->has_point)
        json_numbers(json, "place", (const double[]){place->point.x, place->point.y}, 2, DIGITS);
    if (place->line == 0)
        return;
    json_integer(json, "line", (int64_t)place->line);
    json_integer(json, "column", (int64_t)place->column);
    json_integer(json, "length", (int64_t)place->length);
}
