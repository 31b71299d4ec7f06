// --orbit: follows one point under a script's `iterate`, for `koch draw` and `koch expand`.
#include "plane/orbit.h"
#include "base/json.h"
#include "commands/call.h"

enum { DIGITS = 12 };

Points orbit_wanted(Call *call, const Program *program) {
    Job *job = &call->job;
    const char *text = call->request->orbit;
    if (program->kind != KIND_ESCAPE)
        job_fail(job, STATUS_USAGE, NOWHERE,
                 "--orbit follows a point under 'iterate', and '%s' has none",
                 program->script->source->name);
    Strings parts = read_values(job, "--orbit", text);
    Point pixel = {NAN, NAN};
    if (parts.count == 2) {
        pixel.x = expression_value(job, parts.items[0]);
        pixel.y = expression_value(job, parts.items[1]);
    }
    if (isnan(pixel.x + pixel.y))
        job_fail(job, STATUS_USAGE, NOWHERE,
                 "--orbit takes a point as X,Y, such as -0.5,0.6, not '%s'", text);
    return orbit_of(job, program, pixel);
}

static void write_rows(Output *output, void *context) {
    const Points *orbit = context;
    output_string(output, "n,x,y,size\n");
    EACH (z, *orbit)
        output_printf(output, "%td,%s,%s,%s\n", z - orbit->items, number_text(z->x, DIGITS).text,
                      number_text(z->y, DIGITS).text, number_text(hypot(z->x, z->y), DIGITS).text);
}

static void write_objects(Output *output, void *context) {
    const Points *orbit = context;
    Json json = json_to(output, JSON_COMPACT);
    json_open_array(&json, NULL);
    EACH (z, *orbit) {
        json_new_line(&json);
        json_open_object(&json, NULL);
        json_integer(&json, "n", z - orbit->items);
        json_number(&json, "x", z->x, DIGITS);
        json_number(&json, "y", z->y, DIGITS);
        json_number(&json, "size", hypot(z->x, z->y), DIGITS);
        json_close_object(&json);
    }
    json_end_list(&json);
}

void write_orbit(Call *call, const Points *orbit, bool as_json) {
    write_to(call, call->request->output, false, as_json ? write_objects : write_rows,
             (void *)orbit);
}
