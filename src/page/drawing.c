// Gathers a figure's marks into whole lines, polygons and dots, and settles their pens.
#include "page/drawing.h"

#include "figure/filters.h"

typedef struct {
    Sink sink;
    const Scene *scene;
    Style style;
    double scale; // The pixels for each unit, since a line's usual width is given in pixels.
    ElementHandler handler;
    void *context;
    Vector at;
    ARRAY(Vector) corners;
    double corners_given;
} ElementSink;

static Point as_seen(const ElementSink *self, Vector at) {
    const View *view = figure_view(self->scene->figure);
    if (view)
        at = view_project(view, at);
    return (Point){at.x, at.y};
}

static bool reaches_window(const ElementSink *self, const DrawnElement *element) {
    Box window = box_grown(self->scene->bounds, element->width / 2);
    if (element->kind == ELEMENT_LINE) {
        Segment line = {as_seen(self, element->points[0]), as_seen(self, element->points[1])};
        return segment_clip(&line, window);
    }
    Box box = EMPTY_BOX;
    for (size_t i = 0; i < element->count; i++)
        box_add(&box, as_seen(self, element->points[i]));
    return boxes_overlap(box, window);
}

static void give(ElementSink *self, ElementKind kind, const Vector *points, size_t count,
                 const Mark *mark) {
    const Pen *pen = &mark->pen;
    double width_unit = pen->fixed_width ? 1 : self->style.width / self->scale;
    DrawnElement element = {.kind = kind,
                            .points = points,
                            .count = count,
                            .colour = style_colour(&self->style, pen, mark->along, pen->depth),
                            .width = kind == ELEMENT_POLYGON ? 0 : pen->width * width_unit,
                            .depth = pen->depth};
    if (self->scene->windowed && !reaches_window(self, &element))
        return;
    self->corners_given += kind == ELEMENT_POLYGON ? (double)count : 1;
    check_segments(self->scene->figure->job, self->corners_given);
    self->handler(self->context, &element);
}

static void take(Sink *sink, const Mark *marks, size_t count) {
    ElementSink *self = (ElementSink *)sink;
    for (const Mark *mark = marks; mark < marks + count; mark++) {
        if (mark->verb == MARK_LINE)
            give(self, ELEMENT_LINE, (Vector[]){self->at, mark->at}, 2, mark);
        if (mark->verb == MARK_DOT && mark->pen.width > 0)
            give(self, ELEMENT_DOT, &mark->at, 1, mark);
        if (mark->verb == MARK_CORNER || mark->verb == MARK_FILL)
            PUSH(self->scene->figure->job, self->corners, mark->at);
        if (mark->verb == MARK_FILL) {
            give(self, ELEMENT_POLYGON, self->corners.items, self->corners.count, mark);
            self->corners.count = 0;
        }
        self->at = mark->at;
    }
}

static Sink *rounded(const Scene *scene, Sink *sink) {
    double round = scene->program->settings.round;
    return round > 0 ? filter_round(scene->figure->job, round, ROUND_STEPS_OFF_PAGE, sink) : sink;
}

// The axes of a view are at right angles, so exchanging its rows and columns undoes it.
static View inverse_of(const View *view) {
    return (View){{view->right.x, view->up.x, view->towards.x},
                  {view->right.y, view->up.y, view->towards.y},
                  {view->right.z, view->up.z, view->towards.z}};
}

// A picture fills the curves that look closed, so those of a 3D figure are sought in its view.
static void give_fills(ElementSink *self, Focus focus) {
    Figure *figure = self->scene->figure;
    const View *view = figure_view(figure);
    View inverse = view ? inverse_of(view) : (View){0};
    self->style = (Style){.colour = self->scene->program->settings.fill, .plain = true};
    Sink *sink = view ? filter_view(figure->job, &inverse, &self->sink) : &self->sink;
    sink = rounded(self->scene, filter_loops(figure->job, 0, figure->totals.seen, sink));
    focus.keeps_loops = true;
    figure_walk(figure, &focus, view ? filter_view(figure->job, view, sink) : sink);
}

void drawing_each_element(const Scene *scene, double tolerance, ElementHandler handler,
                          void *context) {
    ElementSink elements = {.sink = {take, NULL},
                            .scene = scene,
                            .scale = scene_scale(scene),
                            .handler = handler,
                            .context = context};
    Style style = style_of(scene->figure, elements.scale, 0, 0);
    Focus focus = {.window = EVERYTHING.window,
                   .tolerance = tolerance,
                   .line_width = style.width / elements.scale};
    if (scene->windowed)
        focus.window = box_grown(scene->bounds, focus.line_width);
    if (scene->program->settings.fill)
        give_fills(&elements, focus);
    elements.style = style;
    figure_walk(scene->figure, &focus, rounded(scene, &elements.sink));
}
