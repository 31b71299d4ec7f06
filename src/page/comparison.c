// Lays an answer over its model, with a key underneath.
#include "page/comparison.h"

#include "base/text.h"
#include "figure/filters.h"
#include "page/scene.h"

// The model's label is darker than its line, so that it can be read on white.
static const Colour MODEL_COLOUR = 0x56B4E9FF, MODEL_LABEL_COLOUR = 0x2B83BAFF,
                    ANSWER_COLOUR = 0xC23B00FF;

// The ring round the place where the figures part has this many sides.
enum { RING_SIDES = 32 };
// A border of this share of the figures' size leaves room for that ring.
static const double BORDER_SHARE = 0.05;

static Box bounds_of(const Outline *outline, const Similarity *map) {
    Box box = EMPTY_BOX;
    EACH (line, outline->lines) {
        box_add(&box, similarity_apply(map, line->from));
        box_add(&box, similarity_apply(map, line->to));
    }
    return box;
}

static void add_outline(Picture *picture, const Outline *outline, const Similarity *map,
                        const Viewport *viewport, Style style) {
    MarkList page = mark_list(picture->job);
    Batcher batcher = {.sink = filter_to_page(picture->job, viewport, &style, &page.sink)};
    EACH (line, outline->lines) {
        // A line of no length shows as a dot, which is made wider so that it can be seen.
        Mark like = {.pen = {.width = point_distance(line->from, line->to) > 0 ? 1 : 2.5}};
        batcher_add(&batcher, MARK_MOVE, flat(similarity_apply(map, line->from)), &like);
        batcher_add(&batcher, MARK_LINE, flat(similarity_apply(map, line->to)), &like);
    }
    batcher_finish(&batcher);
    PUSH(picture->job, picture->layers,
         (Layer){.kind = LAYER_MARKS, .style = style, .marks = page.marks});
}

// Adds a circle whose centre is in the figure's units, and whose radius is in the page's.
static void add_ring(Picture *picture, Point centre, double radius, const Viewport *viewport,
                     Style style) {
    Segment sides[RING_SIDES];
    for (int i = 0; i < RING_SIDES; i++)
        sides[i] = (Segment){direction_of(360.0 * i / RING_SIDES),
                             direction_of(360.0 * (i + 1) / RING_SIDES)};
    Outline ring = {.lines = {.items = sides, .count = RING_SIDES}};
    Similarity map = {centre, {radius / viewport->scale, 0}, false};
    add_outline(picture, &ring, &map, viewport, style);
}

// Lines are counted from the turtle's start, so that gets a dot.
static void add_parting(Picture *picture, const Comparison *comparison, const Similarity *map,
                        const Viewport *viewport, double font_size) {
    Point start = similarity_apply(map, comparison->answer.drawn.items[0].from);
    add_ring(picture, start, font_size / 6, viewport,
             (Style){.colour = ANSWER_COLOUR, .plain = true, .width = font_size / 3});
    add_ring(picture, similarity_apply(map, comparison->parting.place), font_size, viewport,
             (Style){.colour = BLACK, .plain = true, .width = MAX(1, font_size / 8)});
}

static void add_key(Picture *picture, uint32_t order, Point size, double font_size) {
    const char *const texts[] = {"target", string_printf(picture->job, "order %u", order),
                                 "answer"};
    const Colour colours[] = {MODEL_LABEL_COLOUR, BLACK, ANSWER_COLOUR};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        picture_add_label(picture, (Label){.text = texts[i],
                                           .at = {size.x * (double)(i + 1) / 4, size.y + font_size},
                                           .size = font_size,
                                           .alignment = ALIGN_CENTRE,
                                           .colour = colours[i]});
}

Picture *picture_of_comparison(Job *job, const Comparison *comparison, const Program *model) {
    // The answer is never the one to be mirrored, so that its left turns still look like left
    // turns.
    Similarity model_map = {{0, 0}, {1, 0}, comparison->alignment.flipped};
    Similarity answer_map = similarity_compose(&model_map, &comparison->alignment);
    Box bounds = box_union(bounds_of(&comparison->model, &model_map),
                           bounds_of(&comparison->answer, &answer_map));
    Scene both = {.program = model, .bounds = {0, 0, 1, 1}};
    if (!box_is_empty(bounds))
        both.bounds = box_grown(bounds, MAX(0.05, BORDER_SHARE * box_size(bounds)));
    Point size = scene_page_size(&both);
    double font_size = MAX(size.x, size.y) / 40 + 3;
    // The more lines the model has, the thinner they are drawn.
    double width = clamp(MAX(size.x, size.y) / 12 / sqrt((double)comparison->model.lines.count + 1),
                         1.5, MAX(2, font_size / 2));
    size.x = MAX(size.x, 20 * font_size);
    if (model->settings.sheet.real) {
        // The key must fit within a size that was given in real units.
        const double *asked = model->settings.size;
        double height = asked[1] > 0 ? asked[1] : asked[0];
        size.y = MAX(1, floor(MIN(size.y, height - 2 * font_size)));
    }
    Picture *picture = picture_new(job, size.x, size.y + 2 * font_size, WHITE);
    Viewport viewport = scene_viewport(&both, (Box){0, 0, size.x, size.y});
    picture_describe(picture, program_at_order(job, model, comparison->order));
    add_outline(picture, &comparison->model, &model_map, &viewport,
                (Style){.colour = MODEL_COLOUR, .plain = true, .width = width});
    add_outline(picture, &comparison->answer, &answer_map, &viewport,
                (Style){.colour = ANSWER_COLOUR, .plain = true, .width = 0.4 * width});
    if (comparison->parting.found)
        add_parting(picture, comparison, &answer_map, &viewport, font_size);
    add_key(picture, comparison->order, size, font_size);
    return picture;
}
