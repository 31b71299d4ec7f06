// Chooses when a verdict gets a picture, and lays that out for a report, a file or the terminal.
#include "commands/verdict_pictures.h"

#include "formats/html.h"
#include "page/comparison.h"
#include "syntax/source.h"

// The size in pixels of an image in a report, and the most segments of an answer that has one.
enum { IMAGE_SIDE = 480, MOST_SEGMENTS_IN_IMAGE = 4 * USUAL_SEGMENTS };

// A picture in the terminal has at most this many dots each way, so the verdict stays in view.
enum { TERMINAL_DOTS_ACROSS = 120, TERMINAL_DOTS_DOWN = 48 };
enum { DOTS_PER_COLUMN = 2 };

static bool is_worth_an_image(const Comparison *comparison) {
    size_t answer_lines = comparison->answer.lines.count;
    return comparison->model.lines.count + answer_lines > 0 &&
           answer_lines <= MOST_SEGMENTS_IN_IMAGE;
}

// Every image in a report has the same size, whatever size the answer asks for.
const char *verdict_image(Call *call, Job *outer_job, const Comparison *comparison,
                          const Program *answer) {
    if (!is_worth_an_image(comparison))
        return NULL;
    Program resized = *answer;
    resized.order_matters = false;
    resized.settings.sheet = (Sheet){0};
    resized.settings.density = 1;
    resized.settings.size[0] = IMAGE_SIDE;
    resized.settings.size[1] = 0;
    resized.settings.width = 0;
    Text text = {0};
    Output output = output_to_text(&call->job, &text);
    html_image(&output, picture_of_comparison(&call->job, comparison, &resized), true,
               "The answer over the target");
    output_flush(&output);
    return string_printf(outer_job, "%s", text.items);
}

static Segments copy_segments(Job *job, const Segment *segments, size_t count) {
    Segments copy = {0};
    for (size_t i = 0; i < count; i++)
        PUSH(job, copy, segments[i]);
    return copy;
}

const Comparison *verdict_figures(Job *job, const Comparison *comparison) {
    Difference difference = comparison->difference;
    bool is_stated_order = difference == DIFFERENCE_ORDER && !comparison->at_order;
    bool shows_in_figure = difference <= DIFFERENCE_POSITION && !is_stated_order;
    if (!shows_in_figure || !is_worth_an_image(comparison))
        return NULL;
    const Outline *answer = &comparison->answer;
    const Outline *model = &comparison->model;
    Comparison *copy = NEW(job, Comparison, 1);
    copy->order = comparison->order;
    copy->alignment = comparison->alignment;
    copy->parting = comparison->parting;
    // Of the segments in the order of drawing, the picture needs only the first.
    copy->answer.drawn = copy_segments(job, answer->drawn.items, MIN(1, answer->drawn.count));
    copy->answer.lines = copy_segments(job, answer->lines.items, answer->lines.count);
    copy->model.lines = copy_segments(job, model->lines.items, model->lines.count);
    return copy;
}

const Format *verdict_picture_format(const Request *request) {
    if (request->format)
        return request->format;
    const Format *format = format_named(path_extension(request->output ? request->output : ""));
    return format && format_has_pages(format) && !format_is_text(format) ? format : NULL;
}

// The page is laid out for a trivial script, so that only the command line can change it.
void verdict_draw(Call *call, const Comparison *figures, const Format *format) {
    Job *job = &call->job;
    const char *statements = format_statements(call, format);
    if (statements && !call->request->size) {
        unsigned screen_dots = DOTS_PER_COLUMN * MAX(call->front->screen.columns, 2);
        statements = string_printf(job, "width 1; size %u, %d",
                                   MIN(screen_dots, TERMINAL_DOTS_ACROSS), TERMINAL_DOTS_DOWN);
    }
    call->format = format;
    Script blank = script_parse(job, source_decode(job, "verdict", slice_of("axiom F")));
    const Program *page = input_compile(call, &blank, statements);
    write_picture(call, call->request->output, format, picture_of_comparison(job, figures, page));
}
