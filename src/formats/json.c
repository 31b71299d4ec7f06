// Writes all that a figure draws as one JSON object, with a line of the file for each mark.
// Other programs read this, so keys may be added, but none may change its meaning.
#include "base/json.h"
#include "formats/coordinates.h"
#include "formats/formats.h"
#include "page/drawing.h"

#include <stdio.h>

enum { WIDTH_DIGITS = 6, ORDER_DIGITS = 15 };

typedef struct {
    Json json;
    Precision precision;
} MarksWriter;

// As in CSS, an opaque colour has six digits, and any other has eight.
static void put_colour(Json *json, const char *key, Colour colour) {
    char text[sizeof "#rrggbbaa"];
    snprintf(text, sizeof text, "#%08x", colour);
    if (colour_alpha(colour) == 255)
        text[strlen("#rrggbb")] = '\0';
    json_string(json, key, text);
}

static void put_point(MarksWriter *self, Vector at) {
    Precision precision = self->precision;
    const double coordinates[] = {without_noise(precision, at.x), without_noise(precision, at.y),
                                  without_noise(precision, at.z)};
    json_numbers(&self->json, NULL, coordinates, COUNT_OF(coordinates), precision.digits);
}

static void put_element(void *context, const DrawnElement *element) {
    static const char *const types[] = {
        [ELEMENT_LINE] = "line", [ELEMENT_POLYGON] = "polygon", [ELEMENT_DOT] = "dot"};
    MarksWriter *self = context;
    Json *json = &self->json;
    json_new_line(json);
    json_open_object(json, NULL);
    json_string(json, "type", types[element->kind]);
    json_open_array(json, "points");
    for (size_t i = 0; i < element->count; i++)
        put_point(self, element->points[i]);
    json_close_array(json);
    put_colour(json, "colour", element->colour);
    json_number(json, "width", element->width, WIDTH_DIGITS);
    json_integer(json, "depth", element->depth);
    json_close_object(json);
}

void json_write_marks(const Scene *scene, const ListOptions *options, Output *output) {
    const Program *program = scene->program;
    MarksWriter writer = {json_to(output, JSON_COMPACT), precision_for(scene->bounds)};
    Json *json = &writer.json;
    json_open_object(json, NULL);
    json_string(json, "title", picture_title(output->job, program));
    json_number(json, "order", program_order(program), ORDER_DIGITS);
    put_colour(json, "background", program->settings.background);
    json_open_array(json, "marks");
    drawing_each_element(scene, options->tolerance, put_element, &writer);
    json_new_line(json);
    json_close_array(json);
    json_close_object(json);
    output_string(output, "\n");
}
