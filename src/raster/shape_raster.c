// Walking a figure's shapes down to every segment would cost time by the order. This walk stops as
// soon as the rest cannot show, so that it costs time by the pixels.
//
// Culling. A shape whose circle is off the canvas is skipped, which is what makes deep zooms cheap.
//
// Strokes. A straight shape is one stroke, and so is one much smaller than its own line is wide.
//
// Stamps. A shape a few pixels wide may hold thousands of segments, and recurs at a few sizes and
// turns. It is drawn once, by this same walk, and its masks are pressed wherever it recurs. Without
// stamps every pixel would be taken apart down to a sixteenth of its width.
//
// Hidden shapes. A figure that folds onto itself has ever more shapes of each size, so stopping at
// a size bounds nothing. A shape is skipped if its place is already solid ink, or if the same shape
// has been drawn in the same place. Both tests cost time, so only dense shapes are put to them.
#include "raster/shape_raster.h"

enum {
    FEWEST_STAMPED = 48, // segments; fewer are drawn as fast as a stamp is looked up and made
    DENSE_EFFORT = 32, // for each square pixel of radius; below it, testing costs more than drawing
    VISITS_PER_PIXEL = 50,  // allowed to a figure too large to be drawn by segments
    WIDEST_COVER_TEST = 40, // pixels of radius; a wider place is seldom solid, and slow to test
    MOST_COATED = 1 << 24,  // segments that can still be told apart on a page
    PAGE_MEMORY = 1 << 16,  // shapes remembered for the test of retracing
    STAMP_MEMORY = 1 << 7,  // the same inside a stamp, where it is on the stack
    VISITS_PER_CHECK = 1 << 18
};

// In pixels. Below the first radius a shape falls between samples. Up to the second it may be a
// stroke, if its line is four times as wide. Colours within a shape of the third blur into one.
static const double TINIEST_RADIUS = 0.06, LARGEST_SPECK = 0.3, BLURRED_RADIUS = 0.6;

// A speck of several widths is drawn at its widest, which is too dark unless it is this crowded.
static const double CROWDED_SPECK = 1e4;

// A stamp's parts may be stamps, but only smaller ones, or making one might need itself.
static const double INNER_STAMP_SHARE = 0.8;

// Places are compared on a grid this fine, in pixels. Lattice figures land on round numbers, so the
// grid's lines are moved off them, where rounding errors would fall to either side.
static const double RETRACE_STEPS = 64, RETRACE_OFFSET = 0.37;

// Hidden shapes are looked for past the first effort, below which all is drawn in a moment. With
// several colours skipping changes what is on top, so it waits until nobody would draw exactly.
static const double WORTH_SKIPPING = 1e7, BEYOND_EXACT = 1e9;

typedef struct {
    const Layer *layer;
    Stamps *stamps;
    ShapeWalk walk;
    uint64_t visits, next_check;
    double allowance;
    Blender blender;
} Shared;

// One walk over one canvas.
typedef struct {
    Shared *shared;
    Canvas *canvas;
    Box box;
    const Style *style;
    double largest_stamp;
    bool may_skip_hidden;
    uint64_t *traced;
    size_t traced_size;
    double passed, along_per_segment;
} Pass;

static void draw_from(Pass *pass, const Placed *start);

ALWAYS_INLINE double radius_of_pen(const Pass *pass, const Pen *pen) {
    return style_width(pass->style, pen, 1) / 2;
}

ALWAYS_INLINE Colour colour_of_shape(const Pass *pass, const Placed *placed) {
    const Shape *shape = placed->shape;
    if (pass->style->plain)
        return pass->style->colour;
    double along = (pass->passed + (shape->tally.segments.value - 1) / 2) * pass->along_per_segment;
    return shape->one_ink ? style_colour(pass->style, &placed->pen, along,
                                         placed->pen.depth + shape->mean_depth)
                          : stand_in_colour(&pass->shared->blender, placed, along);
}

static bool has_one_colour(const Pass *pass, const Shape *shape) {
    Gradient gradient = pass->style->gradient;
    bool spans_gradient =
        gradient == GRADIENT_PATH
            ? shape->tally.segments.value * pass->along_per_segment > 1.0 / (GRADIENT_STEPS + 1)
            : gradient == GRADIENT_DEPTH && shape->tally.depth > 0;
    return pass->style->plain || (shape->one_ink && !spans_gradient);
}

// The more depths a gradient has, the less neighbouring twigs differ.
static double blurred_radius(const Style *style, const Shape *shape) {
    return BLURRED_RADIUS * (shape->one_ink && style->gradient == GRADIENT_DEPTH
                                 ? MAX(1, style->depth / 10.0 - 1)
                                 : 1);
}

static const Stamp *make_stamp(const Pass *pass, const Placed *placed, uint64_t key) {
    const Shape *shape = placed->shape;
    StampGeometry geometry = stamp_geometry(key);
    StampCanvas small;
    uint64_t traced[STAMP_MEMORY] = {0};
    stamp_canvas_init(&small, pass->canvas->job);
    Placed start = {
        .shape = shape,
        .place = {{0, 0}, point_scale(geometry.arm, 1 / shape->radius), placed->place.flipped},
        .pen = {.width = 2 * geometry.radius, .fixed_width = true}};
    start.place.origin = point_minus(geometry.middle, similarity_turn(&start.place, shape->centre));
    start.scale = point_length(start.place.axis);
    Pass inner = {.shared = pass->shared,
                  .canvas = &small.canvas,
                  .box = canvas_box(&small.canvas),
                  .style = &(Style){.plain = true},
                  .largest_stamp = INNER_STAMP_SHARE * start.scale * shape->radius,
                  .may_skip_hidden = true,
                  .traced = traced,
                  .traced_size = STAMP_MEMORY};
    draw_from(&inner, &start);
    return stamps_keep(pass->shared->stamps, key, &small);
}

static void stamp_shape(const Pass *pass, const Placed *placed, Point centre) {
    const Shape *shape = placed->shape;
    StampPlace place = stamp_place(
        centre, point_scale(placed->place.axis, shape->radius), radius_of_pen(pass, &placed->pen),
        2 * (pass->shared->layer->first_identity + shape->number) + placed->place.flipped);
    const Stamp *stamp = stamps_find(pass->shared->stamps, place.key);
    stamps_press(pass->shared->stamps, stamp ? stamp : make_stamp(pass, placed, place.key), place,
                 pass->canvas, colour_of_shape(pass, placed));
}

static bool retraces(const Pass *pass, const Placed *placed, Point centre, double stroke) {
    Point arm = point_scale(placed->place.axis, placed->shape->radius);
    const double facts[] = {centre.x, centre.y, arm.x, arm.y, stroke};
    uint64_t hash = 2ULL * placed->shape->number + placed->place.flipped;
    for (size_t i = 0; i < COUNT_OF(facts); i++)
        hash = random_derive(
            hash, (uint64_t)(int64_t)clamp(facts[i] * RETRACE_STEPS + RETRACE_OFFSET, -9e18, 9e18));
    uint64_t *slot = &pass->traced[hash & (pass->traced_size - 1)];
    bool seen = *slot == hash;
    *slot = hash;
    return seen;
}

// Roughly, in the time that one short segment takes.
static double effort_of(const Shape *shape, double scale) {
    return shape->tally.segments.value + shape->tally.length * scale;
}

static bool is_hidden(const Pass *pass, const Placed *placed, Point centre, double radius,
                      double reach) {
    if (!pass->may_skip_hidden || effort_of(placed->shape, placed->scale) <
                                      DENSE_EFFORT * MAX(8, MIN(radius, 100) * MIN(radius, 100)))
        return false;
    return (radius < WIDEST_COVER_TEST &&
            canvas_is_covered(pass->canvas, box_around(centre, reach))) ||
           retraces(pass, placed, centre, reach - radius);
}

ALWAYS_INLINE void stroke_shape(const Pass *pass, const Placed *placed, const Pen *pen) {
    stamps_stroke(pass->shared->stamps, pass->canvas, placed_segment(placed, placed->shape->span),
                  radius_of_pen(pass, pen), colour_of_shape(pass, placed));
}

// Rounding a stamp's place would show as a pattern if there were paper between its lines, as there
// is until they are as wide as a lattice's diagonal. Dust along a line is cheap enough without.
static bool is_worth_stamping(const Placed *placed, double radius, double stroke) {
    const Tally *tally = &placed->shape->tally;
    double length = tally->length * placed->scale;
    return tally->segments.value >= FEWEST_STAMPED && placed->shape->hull_count > 2 &&
           (length * M_SQRT2 <= 2 * stroke * tally->segments.value ||
            length * stroke > 3 * radius * radius);
}

// Returns false if it must be taken apart.
static bool draw_whole(const Pass *pass, const Placed *placed, Point centre, double radius,
                       double reach) {
    const Shape *shape = placed->shape;
    bool one_colour = has_one_colour(pass, shape),
         straight = shape->hull_count <= 2 && !shape->tally.broken;
    if (straight && one_colour && shape->one_width) {
        stroke_shape(pass, placed, &placed->pen);
    } else if (radius < clamp((reach - radius) / 4, TINIEST_RADIUS, LARGEST_SPECK) &&
               (shape->one_width || reach < 4 * HAIRLINE ||
                shape->tally.segments.value > CROWDED_SPECK)) {
        stroke_shape(pass, placed, &(Pen){.width = 2 * (reach - radius), .fixed_width = true});
    } else if (reach <= STAMP_REACH && radius <= pass->largest_stamp && radius >= TINIEST_RADIUS &&
               is_worth_stamping(placed, radius, reach - radius) &&
               (one_colour || radius <= blurred_radius(pass->style, shape))) {
        stamp_shape(pass, placed, centre);
    } else {
        return is_hidden(pass, placed, centre, radius, reach);
    }
    return true;
}

static void check_effort(Shared *shared) {
    shared->next_check = shared->visits + VISITS_PER_CHECK;
    Job *job = shared->walk.job;
    job_poll(job);
    if ((double)shared->visits > shared->allowance)
        job_fail(job, STATUS_TOO_BIG, NOWHERE,
                 "this figure overlaps itself too heavily to be drawn by its pixels, and has %s "
                 "segments\n"
                 "an order with at most %s can always be drawn (--max-modules)",
                 number_grouped(shared->layer->figure->size.segments).text,
                 number_grouped(job->limits.modules).text);
}

ALWAYS_INLINE bool visit(void *context, const Placed *placed) {
    Pass *pass = context;
    const Shape *shape = placed->shape;
    if (++pass->shared->visits >= pass->shared->next_check)
        check_effort(pass->shared);
    if (shape->part_count == 0) {
        if (placed->scale > STAMP_SIDE) // a long stroke costs as much as many visits
            pass->shared->visits += (uint64_t)MIN(placed->scale, pass->box.y1 - pass->box.y0);
        stroke_shape(pass, placed, &placed->pen);
    } else {
        Point centre = similarity_apply(&placed->place, shape->centre);
        double radius = shape->radius * placed->scale;
        double reach = radius + stand_in_line_width(pass->style, placed, 1) / 2;
        if (boxes_overlap(pass->box, box_around(centre, reach)) &&
            (pass->shared->layer->tolerance == 0 ||
             !draw_whole(pass, placed, centre, radius, reach)))
            return true;
    }
    pass->passed += shape->tally.segments.value;
    return false;
}

static void draw_from(Pass *pass, const Placed *start) {
    shape_walk(&pass->shared->walk, start, visit, pass);
}

// Stamps cannot be clipped. Nor can a strip see where coats begin, since it passes over the
// changes of colour outside it; but that only shows while segments can be told apart.
bool shapes_can_draw(const Layer *layer) {
    if (layer->kind != LAYER_FIGURE || layer->figure->path != PATH_SHAPES || layer->round_steps ||
        layer->style.flat_caps || layer->clipped ||
        MAX(layer->figure->tally.widest * layer->viewport.scale, layer->style.width) >
            WIDEST_STROKE)
        return false;
    return layer->style.plain || !style_is_translucent(&layer->style) ||
           layer->figure->size.segments > MOST_COATED;
}

double shapes_allowance(const Picture *picture, const Layer *layer) {
    double limit = picture->job->limits.modules;
    return layer->figure->size.segments <= limit
               ? INFINITY
               : limit / 50 + (double)VISITS_PER_PIXEL * picture->width * picture->height;
}

double shapes_draw(const Layer *layer, Canvas *canvas, Stamps *stamps, double allowance) {
    const Shape *shape = layer->figure->whole.shape;
    if (!shape)
        return 0;
    double segments = shape->tally.segments.value;
    Shared shared = {.layer = layer,
                     .stamps = stamps,
                     .walk = {.job = canvas->job},
                     .allowance = allowance,
                     .blender = {.style = &layer->style, .mixtures = layer->mixtures}};
    Pass pass = {.shared = &shared,
                 .canvas = canvas,
                 .box = canvas_box(canvas),
                 .style = &layer->style,
                 .largest_stamp = INFINITY,
                 .may_skip_hidden = effort_of(shape, layer->viewport.scale) >
                                    (canvas->inks ? BEYOND_EXACT : WORTH_SKIPPING),
                 .traced_size = PAGE_MEMORY,
                 .along_per_segment = 1 / MAX(1, segments - 1)};
    pass.traced = pass.may_skip_hidden ? NEW(canvas->job, uint64_t, PAGE_MEMORY) : NULL;
    stamps->patient = canvas->inks ? NULL : canvas;
    draw_from(&pass, &(Placed){shape, viewport_map(&layer->viewport), layer->viewport.scale, false,
                               PLAIN_PEN});
    stamps_flush(stamps);
    stamps->patient = NULL;
    memory_free(canvas->job, pass.traced);
    memory_free(canvas->job, shared.walk.stack.items);
    return (double)shared.visits;
}
