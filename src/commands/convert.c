// koch convert: prints a source in another notation as a script.
#include "base/text.h"
#include "commands/call.h"

// A coordinate keeps all the digits that a double is sure of. A dot's size is only a suggestion.
enum { DIGITS = 15, DOT_DIGITS = 3 };

typedef struct {
    const Request *request;
    const Source *script;    // NULL if there is an outline.
    const Segments *outline; // The lines of a table or a map, or NULL.
    const Dataset *dataset;  // A table that is not a flat curve, or NULL.
} Conversion;

static void write_point(Output *output, const char *word, Point p) {
    output_printf(output, "  ... %s(%s, %s)\n", word, number_text(p.x, DIGITS).text,
                  number_text(p.y, DIGITS).text);
}

static void write_outline(Output *output, const Segments *outline) {
    output_string(output, "# Add a generator to replace every segment.\ninitiator\n");
    EACH (segment, *outline) {
        bool continues_line = segment != outline->items && segment[-1].to.x == segment->from.x &&
                              segment[-1].to.y == segment->from.y;
        if (!continues_line)
            write_point(output, "@at", segment->from);
        write_point(output, "@to", segment->to);
    }
}

// Returns a diameter for the dots of a set of points, in the table's units.
static double dot_diameter(const Dataset *dataset) {
    enum { DOTS_ACROSS = 200 };
    Box bounds = EMPTY_BOX;
    EACH (point, dataset->points)
        box_add(&bounds, (Point){point->x, point->y});
    return box_size(bounds) > 0 ? box_size(bounds) / DOTS_ACROSS : 1;
}

// An initiator is flat and has no dots, so points and curves in space become an axiom.
static void write_dataset(Output *output, const Dataset *dataset) {
    bool has_dots = dataset->kind == DATA_POINTS;
    if (has_dots)
        output_printf(output, "let dot = %s\n",
                      number_text(dot_diameter(dataset), DOT_DIGITS).text);
    output_string(output, "axiom\n");
    for (size_t i = 0; i < dataset->points.count; i++) {
        Vector at = dataset->points.items[i];
        output_printf(output, "  ... %s(%s, %s", dataset_joins(dataset, i) ? "@to" : "@at",
                      number_text(at.x, DIGITS).text, number_text(at.y, DIGITS).text);
        if (dataset->spatial)
            output_printf(output, ", %s", number_text(at.z, DIGITS).text);
        output_string(output, has_dots ? ") @dot(dot)\n" : ")\n");
    }
}

static void write_conversion(Output *output, void *context) {
    const Conversion *conversion = context;
    if (conversion->dataset && conversion->dataset->kind != DATA_SERIES)
        write_dataset(output, conversion->dataset);
    else if (conversion->outline)
        write_outline(output, conversion->outline);
    else
        output_string(output, conversion->script->original);
    if (conversion->request->has_order)
        output_printf(output, "order %s\n", number_text(conversion->request->order, DIGITS).text);
}

// Removes the script's `order` statement, so that the one from -n can take its place. Only the
// original text of the result is valid.
static const Source *without_order(Job *job, const Source *source) {
    Script script;
    script_parse_quietly(job, source, &script);
    for (const Statement *statement = script.first; statement; statement = statement->next) {
        if (statement->keyword != KEYWORD_ORDER)
            continue;
        Slice removed = span_original(statement->span);
        int length_before = (int)(removed.bytes - source->original);
        const char *after = slice_end(removed);
        if (*after == '\n')
            after++;
        Source *copy = NEW(job, Source, 1);
        copy->original = string_printf(job, "%.*s%s", length_before, source->original, after);
        return copy;
    }
    return source;
}

void command_convert(Call *call, void *context) {
    (void)context;
    warn_of_unused_options(call);
    Job *job = &call->job;
    Document document = input_document(call, input_operand(call));
    warn_of_cpfg_options(call, document);
    warn_of_table_options(call, document.format == FORMAT_CSV);
    Conversion conversion = {.request = call->request};
    Loader loader = input_loader(call);
    conversion.dataset = document_dataset(&loader, document);
    conversion.outline = document_outline(&loader, document);
    if (!conversion.outline)
        conversion.script = document_translation(&loader, document);
    // Text that is taken for a script, or for a pasted one, is parsed only to report its errors.
    if (document.format == FORMAT_KOCH) {
        script_parse(job, conversion.script ? conversion.script : document.source);
        stop_if_errors(job);
    }
    if (!conversion.outline && !conversion.script)
        conversion.script = document.source;
    if (call->request->has_order && conversion.script)
        conversion.script = without_order(job, conversion.script);
    write_to(call, call->request->output, false, write_conversion, &conversion);
}
