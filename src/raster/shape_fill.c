// Fills a closed curve without ever holding it. Which side of it a sample is on depends only on how
// often the curve crosses the sample's row to its left. So a shape that is off the canvas, or too
// small to see, can be replaced by the chord between its ends.
#include "raster/shape_raster.h"

#include "rewrite/choose.h"

enum { VISITS_PER_CHECK = 1 << 18 };

typedef struct {
    Canvas *canvas;
    Box box;
    double smallest; // radius, in pixels
    Point at;
    uint64_t visits;
} Filling;

ALWAYS_INLINE bool visit(void *context, const Placed *placed) {
    Filling *self = context;
    const Shape *shape = placed->shape;
    Job *job = self->canvas->job;
    if (++self->visits % VISITS_PER_CHECK == 0) {
        job_poll(job);
        if ((double)self->visits > job->limits.modules)
            fail_too_many_modules(job, "more than ", job->limits.modules);
    }
    double radius = shape->radius * placed->scale;
    if (shape->part_count && radius >= self->smallest &&
        boxes_overlap(self->box,
                      box_around(similarity_apply(&placed->place, shape->centre), radius)))
        return true;
    Point to = placed_segment(placed, shape->trunk).to;
    if (fabs(to.x - self->at.x) + fabs(to.y - self->at.y) >= self->smallest / 2) {
        canvas_outline_add(self->canvas, self->at, to);
        self->at = to;
    }
    return false;
}

void shapes_fill(const Layer *layer, Canvas *canvas) {
    Placed whole = {layer->figure->whole.shape, viewport_map(&layer->viewport),
                    layer->viewport.scale, false, PLAIN_PEN};
    Point start = placed_segment(&whole, whole.shape->trunk).from;
    Filling filling = {canvas, box_grown(canvas_box(canvas), layer->tolerance),
                       layer->tolerance / 2, start, 0};
    ShapeWalk walk = {.job = canvas->job};
    canvas_outline_begin(canvas);
    shape_walk(&walk, &whole, visit, &filling);
    canvas_outline_add(canvas, filling.at, start);
    canvas_outline_fill(canvas, layer->style.colour);
    memory_free(canvas->job, walk.stack.items);
}
