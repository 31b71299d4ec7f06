// A figure is a tree of shapes, with segments as its leaves. The Koch curve of order 30 has 4^30
// leaves, but on a page 1,000 pixels wide its shapes are smaller than a pixel seven levels down. So
// the walk opens a shape only if none of these applies:
//
//     The shape is...                           It is...
//     off the canvas                            skipped, which makes deep zooms cheap
//     straight, in one colour and width         one stroke
//     much smaller than its line is wide        one stroke, which looks like a dot
//     a few pixels wide, with many segments     one stamp
//     hidden                                    skipped
//
// Stamps. A shape a few pixels wide may hold thousands of segments, and recurs at only a few sizes
// and turns. It is drawn once into a stamp, by this same walk, and copied wherever it recurs.
// Without stamps every pixel would be taken apart down to a sixteenth of its width.
//
// Hidden shapes. A figure that folds onto itself has ever more shapes of each size, so stopping at
// a size does not bound the work. With `F -> F+F+F+F+` at 90 degrees, for example, every order
// goes round the same square four times as often. A shape is hidden if painting it would change
// nothing, and there are two tests for that:
//
//   - Every sample in the box around the shape already has the shape's colour.
//   - The same shape has already been drawn at the same place.
//
// With several colours the shape drawn last is on top, so a shape is hidden by those after it and
// not by those before. Such a figure is walked backwards, on a canvas of its own where new paint
// goes under the old, and any covered sample then hides what follows. Both tests cost time, so only
// shapes with many segments for their size are tested.
#include "raster/shape_raster.h"

enum {
    // The visits allowed for each pixel, if a figure has too many segments to draw them all.
    VISITS_PER_PIXEL = 50,
    // The radius in pixels past which a shape's box is seldom all covered, and is slow to test.
    WIDEST_COVER_TEST = 40,
    // The sizes of the cache of drawn shapes: for a canvas of the page, and on the stack for a
    // stamp.
    PAGE_CACHE_SLOTS = 1 << 16,
    STAMP_CACHE_SLOTS = 1 << 7,
    // How often to look for cancellation and at the limit on visits.
    VISITS_PER_CHECK = 1 << 18
};

// A shape with a smaller radius than this, in pixels, falls between the samples.
static const double TINIEST_RADIUS = 0.06;
// Up to this radius in pixels a shape may be a dot, if the pen's radius is four times its own.
static const double LARGEST_DOT_RADIUS = 0.3;
// The colours within a shape of this radius in pixels blur into one.
static const double BLURRED_RADIUS = 0.6;

// A dot stands for a shape at its widest line. If the shape has several widths, that is too dark
// unless it has this many segments.
static const double CROWDED_DOT_SEGMENTS = 1e4;

// The parts of a stamp may be stamps too, but only up to this share of its radius. Otherwise making
// a stamp might need that same stamp.
static const double INNER_STAMP_SHARE = 0.8;

// Two shapes are at the same place if they agree on a grid with this many steps to a pixel. Lattice
// figures land on round numbers, where rounding errors would fall to either side of a grid line, so
// the grid is offset.
static const double REPEAT_GRID_STEPS = 64, REPEAT_GRID_OFFSET = 0.37;

// What one call of shapes_draw shares with the walks that make its stamps.
typedef struct {
    const Layer *layer;
    Stamps *stamps;
    ShapeWalk walk;
    uint64_t visits, next_check;
    double visit_limit;
    Blender blender;
} LayerDrawing;

// One walk over one canvas, which is a part of the page or a stamp.
typedef struct {
    LayerDrawing *drawing;
    Canvas *canvas;
    Box box; // The canvas's box.
    const Style *style;
    double largest_stamp; // The radius of the largest shape that may be stamped, in pixels.
    bool may_skip_hidden;
    bool is_reversed;  // The walk goes from the last shape to the first.
    uint64_t *drawn;   // The cache of is_drawn_already.
    size_t drawn_size; // A power of two.
    // The product of these two is how far along the figure the walk is, from 0 to 1.
    double segments_passed, along_per_segment;
} ShapePainter;

// In the functions below, `radius` is that of the circle round a shape's segments, `pen_radius` is
// half the width of its widest line, and `outer_radius` is their sum. All are in pixels.

static void draw_from(ShapePainter *painter, const Placed *start);

ALWAYS_INLINE double radius_of_pen(const ShapePainter *painter, const Pen *pen) {
    return style_width(painter->style, pen, 1) / 2;
}

// Returns where the middle of the shape that is being visited comes in the figure, from 0 to 1.
ALWAYS_INLINE double along_figure(const ShapePainter *painter, const Shape *shape) {
    double middle_segment = painter->segments_passed + (shape->totals.segments.value - 1) / 2;
    double along = middle_segment * painter->along_per_segment;
    return painter->is_reversed ? 1 - along : along;
}

ALWAYS_INLINE Colour colour_of_shape(const ShapePainter *painter, const Placed *placed) {
    const Shape *shape = placed->shape;
    if (painter->style->plain)
        return painter->style->colour;
    double along = along_figure(painter, shape);
    if (shape->one_ink)
        return style_colour(painter->style, &placed->pen, along,
                            placed->pen.depth + shape->mean_depth);
    Placed as_drawn = *placed;
    as_drawn.backwards = placed->backwards != painter->is_reversed;
    return proxy_colour(&painter->drawing->blender, &as_drawn, along);
}

// Returns true if the shape covers more than one step of the style's gradient.
ALWAYS_INLINE bool spans_gradient(const ShapePainter *painter, const Shape *shape) {
    Gradient gradient = painter->style->gradient;
    if (gradient == GRADIENT_PATH)
        return shape->totals.segments.value * painter->along_per_segment >
               1.0 / (GRADIENT_STEPS + 1);
    return gradient == GRADIENT_DEPTH && shape->totals.depth > 0;
}

static bool has_one_colour(const ShapePainter *painter, const Shape *shape) {
    return painter->style->plain || (shape->one_ink && !spans_gradient(painter, shape));
}

// Returns true if one mean colour will do for a shape of several. It will not under a wide line,
// where the last ink covers most of the others. The more levels a depth gradient has, the less
// neighbouring twigs differ, and the larger the shape may be.
static bool blurs_into_one(const Style *style, const Shape *shape, double radius,
                           double pen_radius) {
    if (!shape->one_ink)
        return radius <= BLURRED_RADIUS && pen_radius < WIDE_LINE;
    double depths = style->gradient == GRADIENT_DEPTH ? style->depth : 0;
    return radius <= BLURRED_RADIUS * MAX(1, depths / 10 - 1);
}

// Draws the shape where its key says, and not exactly where it is, and adds the stamp to the cache.
static const Stamp *make_stamp(const ShapePainter *painter, const Placed *placed, uint64_t key) {
    const Shape *shape = placed->shape;
    StampGeometry geometry = stamp_geometry(key);
    StampCanvas small;
    uint64_t drawn[STAMP_CACHE_SLOTS] = {0};
    stamp_canvas_init(&small, painter->canvas->job);
    Placed start = {
        .shape = shape,
        .place = {{0, 0}, point_scale(geometry.arm, 1 / shape->radius), placed->place.flipped},
        .pen = {.width = 2 * geometry.radius, .fixed_width = true}};
    start.place.origin = point_minus(geometry.middle, similarity_turn(&start.place, shape->centre));
    start.scale = point_length(start.place.axis);
    ShapePainter inner = {.drawing = painter->drawing,
                          .canvas = &small.canvas,
                          .box = canvas_box(&small.canvas),
                          .style = &(Style){.plain = true},
                          .largest_stamp = INNER_STAMP_SHARE * start.scale * shape->radius,
                          .may_skip_hidden = true,
                          .drawn = drawn,
                          .drawn_size = STAMP_CACHE_SLOTS};
    draw_from(&inner, &start);
    return stamps_add(painter->drawing->stamps, key, &small);
}

static void stamp_shape(const ShapePainter *painter, const Placed *placed, Point centre) {
    const Shape *shape = placed->shape;
    Stamps *stamps = painter->drawing->stamps;
    uint32_t identity =
        2 * (painter->drawing->layer->first_identity + shape->number) + placed->place.flipped;
    StampPlace place = stamp_place(centre, point_scale(placed->place.axis, shape->radius),
                                   radius_of_pen(painter, &placed->pen), identity);
    // Painting the queue may add stamps, so it is done before this one is looked up.
    if (painter->canvas->colours)
        stamps_flush(stamps);
    const Stamp *stamp = stamps_find(stamps, place.key);
    if (!stamp)
        stamp = make_stamp(painter, placed, place.key);
    stamps_paint(stamps, stamp, place, painter->canvas, colour_of_shape(painter, placed));
}

// Returns true if this shape was lately met at the same place, size, turn and width, and records
// it.
//
// The record is a direct-mapped cache of hashes, and not base/hash_table.h, because this is a hot
// loop: it must take one memory access and never grow. A new hash overwrites the one in its slot,
// which at worst has a shape drawn twice.
static bool is_drawn_already(const ShapePainter *painter, const Placed *placed, Point centre) {
    Point arm = point_scale(placed->place.axis, placed->shape->radius);
    const double facts[] = {centre.x, centre.y, arm.x, arm.y, radius_of_pen(painter, &placed->pen)};
    uint64_t hash = 2ULL * placed->shape->number + placed->place.flipped;
    for (size_t i = 0; i < COUNT_OF(facts); i++) {
        double step = clamp(facts[i] * REPEAT_GRID_STEPS + REPEAT_GRID_OFFSET, -9e18, 9e18);
        hash = random_derive(hash, (uint64_t)(int64_t)step);
    }
    uint64_t *slot = &painter->drawn[hash & (painter->drawn_size - 1)];
    bool seen = *slot == hash;
    *slot = hash;
    return seen;
}

// Estimates the time to draw all of a shape, in units of the time that one short segment takes.
static double cost_of(const Shape *shape, double scale) {
    return shape->totals.segments.value + shape->totals.length * scale;
}

static bool is_hidden(const ShapePainter *painter, const Placed *placed, Point centre,
                      double radius, double outer_radius) {
    if (!painter->may_skip_hidden)
        return false;
    double square_radius = clamp(radius * radius, 8, 10000);
    if (!job_takes_shortcut(painter->canvas->job, SHORTCUT_DENSE_SHAPE,
                            cost_of(placed->shape, placed->scale) / square_radius))
        return false;
    // Whatever has been painted hides a shape only if the shape cannot show on top of it.
    bool is_under_earlier = painter->style->plain || painter->is_reversed;
    if (radius < WIDEST_COVER_TEST &&
        (is_under_earlier || has_one_colour(painter, placed->shape))) {
        stamps_flush(painter->drawing->stamps);
        Colour colour = painter->is_reversed ? 0 : colour_of_shape(painter, placed);
        if (canvas_hides(painter->canvas, box_around(centre, outer_radius), colour))
            return true;
    }
    return is_under_earlier && is_drawn_already(painter, placed, centre);
}

ALWAYS_INLINE void stroke_shape(const ShapePainter *painter, const Placed *placed, const Pen *pen) {
    stamps_stroke(painter->drawing->stamps, painter->canvas,
                  placed_segment(placed, placed->shape->span), radius_of_pen(painter, pen),
                  colour_of_shape(painter, placed));
}

// Returns the largest part in one ink that the shape ends with, in the figure's own order.
static Placed last_of_one_ink(const ShapePainter *painter, Placed placed) {
    while (!placed.shape->one_ink)
        placed = placed_part(&placed, painter->is_reversed ? 0 : placed.shape->part_count - 1);
    return placed;
}

// The colours round a dot. Each side's is worked out when a pixel first needs it.
typedef struct {
    const ShapePainter *painter;
    const Placed *placed;
    const Mixture *sides;
    Colour middle;             // The colour of the last ink.
    Colour mean;               // The colour of all the sides together.
    double blur;               // The share of that in each side's colour.
    double plain_radius;       // A pixel whose middle is within this radius has only that ink.
    Colour colours[RIM_SIDES]; // These are 0 until they are known.
} Rim;

static Colour colour_of_side(const Rim *rim, const Mixture *side) {
    Colour own = rim->middle;
    if (side->count)
        own = proxy_mixed_colour(&rim->painter->drawing->blender, rim->placed, side,
                                 along_figure(rim->painter, rim->placed->shape));
    return colour_mix(own, rim->mean, rim->blur);
}

static Colour rim_colour_at(void *context, Point offset) {
    Rim *rim = context;
    if (point_dot(offset, offset) < rim->plain_radius * rim->plain_radius)
        return rim->middle;
    size_t side = side_facing(&rim->placed->place, offset);
    if (!rim->colours[side])
        rim->colours[side] = colour_of_side(rim, &rim->sides[side]);
    return rim->colours[side];
}

// Later dots leave only one side of this one showing, so each side needs its own colour.
static void stroke_rim(const ShapePainter *painter, const Placed *placed, const Pen *pen,
                       const Placed *last, const Pen *middle) {
    const Mixture *sides = mixture_sides(painter->drawing->layer->mixtures, placed->shape,
                                         placed->backwards != painter->is_reversed);
    if (!sides) {
        stroke_shape(painter, placed, pen);
        return;
    }
    // The smaller the dot, the more of its sides one pixel takes in. The square fits exact pictures
    // best.
    double narrowness = WIDE_LINE / radius_of_pen(painter, pen);
    Rim rim = {.painter = painter,
               .placed = placed,
               .sides = sides,
               .middle = colour_of_shape(painter, last),
               .mean = colour_of_shape(painter, placed),
               .blur = narrowness * narrowness,
               .plain_radius = MAX(0, radius_of_pen(painter, middle) - 1)};
    stamps_flush(painter->drawing->stamps);
    canvas_shaded_capsule(painter->canvas, placed_segment(placed, placed->shape->span),
                          radius_of_pen(painter, pen), &(Shader){rim_colour_at, &rim});
}

// A shape much smaller than its line is wide covers a disc. If it has several inks, they all show
// round the rim, but the middle has only the last of them.
static void stroke_as_dot(const ShapePainter *painter, const Placed *placed, double radius,
                          double pen_radius) {
    Pen rim = {.width = 2 * pen_radius, .fixed_width = true};
    bool has_one_ink = placed->shape->one_ink || painter->style->plain;
    if (has_one_ink || pen_radius < WIDE_LINE || style_is_translucent(painter->style)) {
        stroke_shape(painter, placed, &rim);
        return;
    }
    Placed last = last_of_one_ink(painter, *placed);
    Pen middle = {.width = 2 * MAX(0, radius_of_pen(painter, &last.pen) - 2 * radius) + HAIRLINE,
                  .fixed_width = true};
    if (painter->is_reversed)
        stroke_shape(painter, &last, &middle);
    stroke_rim(painter, placed, &rim, &last, &middle);
    if (!painter->is_reversed)
        stroke_shape(painter, &last, &middle);
}

// Rounding the places of stamps would show as a pattern if the background showed between a shape's
// lines. It does so until the lines are as wide as the diagonal of their lattice, or cover the
// shape's circle about twice. A shape that lies along one line is cheap enough without a stamp.
static bool is_worth_stamping(Job *job, const Placed *placed, double radius, double pen_radius) {
    const Totals *totals = &placed->shape->totals;
    double length = totals->length * placed->scale;
    bool has_no_gaps = length * M_SQRT2 <= 2 * pen_radius * totals->segments.value ||
                       length * pen_radius > 3 * radius * radius;
    return placed->shape->hull_count > 2 && has_no_gaps &&
           job_takes_shortcut(job, SHORTCUT_STAMPS, totals->segments.value);
}

ALWAYS_INLINE bool can_be_dot(const Shape *shape, double radius, double outer_radius) {
    if (!(radius < clamp((outer_radius - radius) / 4, TINIEST_RADIUS, LARGEST_DOT_RADIUS)))
        return false;
    return shape->one_width || outer_radius < 4 * HAIRLINE ||
           shape->totals.segments.value > CROWDED_DOT_SEGMENTS;
}

ALWAYS_INLINE bool fits_stamp(const ShapePainter *painter, double radius, double outer_radius) {
    return outer_radius <= STAMP_RADIUS && radius <= painter->largest_stamp &&
           radius >= TINIEST_RADIUS;
}

// Draws the shape as one stroke or stamp, or finds that it is hidden. Returns false if neither can
// be done, and the shape must be opened.
static bool draw_whole(const ShapePainter *painter, const Placed *placed, Point centre,
                       double radius, double outer_radius) {
    const Shape *shape = placed->shape;
    double pen_radius = outer_radius - radius;
    bool one_colour = has_one_colour(painter, shape);
    bool straight = shape->hull_count <= 2 && !shape->totals.broken;
    if (straight && one_colour && shape->one_width) {
        stroke_shape(painter, placed, &placed->pen);
        return true;
    }
    if (can_be_dot(shape, radius, outer_radius)) {
        stroke_as_dot(painter, placed, radius, pen_radius);
        return true;
    }
    if (fits_stamp(painter, radius, outer_radius) &&
        is_worth_stamping(painter->canvas->job, placed, radius, pen_radius) &&
        (one_colour || blurs_into_one(painter->style, shape, radius, pen_radius))) {
        stamp_shape(painter, placed, centre);
        return true;
    }
    return is_hidden(painter, placed, centre, radius, outer_radius);
}

void fail_too_dense(const Layer *layer) {
    Job *job = layer->figure->job;
    job_fail(
        job, STATUS_TOO_BIG, NOWHERE,
        "this figure has %s segments, and overlaps itself too heavily for koch to skip the "
        "small ones\nan order with at most %s segments can always be drawn" REMEDY(MAX_MODULES),
        number_grouped(layer->figure->size.segments).text,
        number_grouped(job->limits.modules).text);
}

static void check_visits(LayerDrawing *drawing) {
    drawing->next_check = drawing->visits + VISITS_PER_CHECK;
    job_poll(drawing->walk.job);
    if ((double)drawing->visits > drawing->visit_limit)
        fail_too_dense(drawing->layer);
}

// Most visits would be to single segments. So a shape that is made of nothing else, in one colour,
// is drawn by this shorter loop. Returns false for any other shape.
ALWAYS_INLINE bool draw_segments(const ShapePainter *painter, const Placed *placed) {
    const Shape *shape = placed->shape;
    bool has_only_segments = shape->totals.segments.value == (double)shape->part_count;
    if (!has_only_segments || !painter->style->plain ||
        shape->totals.longest * placed->scale > STAMP_SIDE)
        return false;
    for (const Part *part = shape->parts; part < shape->parts + shape->part_count; part++)
        if (part->shape->part_count)
            return false;
    painter->drawing->visits += shape->part_count;
    double usual_radius = radius_of_pen(painter, &placed->pen);
    for (const Part *part = shape->parts; part < shape->parts + shape->part_count; part++) {
        Point from = similarity_apply(&placed->place, part->place.origin);
        Point to = point_add(from, similarity_turn(&placed->place, part->place.axis));
        double radius = usual_radius;
        if (part->changes_pen) {
            Pen pen = pen_changed(&placed->pen, &part->pen, placed->scale);
            radius = radius_of_pen(painter, &pen);
        }
        stamps_stroke(painter->drawing->stamps, painter->canvas, (Segment){from, to}, radius,
                      painter->style->colour);
    }
    return true;
}

// Returns true if the walk must go on to the shape's parts.
ALWAYS_INLINE bool visit(void *context, const Placed *placed) {
    ShapePainter *painter = context;
    const Shape *shape = placed->shape;
    painter->drawing->visits++;
    if (painter->drawing->visits >= painter->drawing->next_check)
        check_visits(painter->drawing);
    if (shape->part_count == 0) {
        // A long stroke costs as much as many visits.
        if (placed->scale > STAMP_SIDE)
            painter->drawing->visits +=
                (uint64_t)MIN(placed->scale, painter->box.y1 - painter->box.y0);
        stroke_shape(painter, placed, &placed->pen);
    } else {
        Point centre = similarity_apply(&placed->place, shape->centre);
        double radius = shape->radius * placed->scale;
        double outer_radius = radius + proxy_line_width(painter->style, placed, 1) / 2;
        if (boxes_overlap(painter->box, box_around(centre, outer_radius))) {
            bool is_exact = painter->drawing->layer->tolerance == 0;
            bool is_drawn = !is_exact && draw_whole(painter, placed, centre, radius, outer_radius);
            if (!is_drawn && !draw_segments(painter, placed))
                return true;
        }
    }
    painter->segments_passed += shape->totals.segments.value;
    return false;
}

static void draw_from(ShapePainter *painter, const Placed *start) {
    shape_walk(&painter->drawing->walk, start, visit, painter);
    stamps_flush(painter->drawing->stamps);
}

bool shapes_can_draw(const Layer *layer) {
    if (layer->kind != LAYER_FIGURE || layer->figure->path != PATH_SHAPES)
        return false;
    // Stamps cannot be clipped.
    if (layer->clipped || layer_needs_whole_paths(layer))
        return false;
    if (MAX(layer->figure->totals.widest * layer->viewport.scale, layer->style.width) >
        WIDEST_STROKE)
        return false;
    // A strip skips the changes of colour outside it, so it cannot tell where transparency groups
    // begin. The error shows only while there are few enough segments to tell apart.
    return layer->style.plain || !style_is_translucent(&layer->style) ||
           job_takes_shortcut(layer->figure->job, SHORTCUT_TRANSLUCENT_SHAPES,
                              layer->figure->size.segments);
}

double shapes_visit_limit(const Picture *picture, const Layer *layer) {
    double limit = picture->job->limits.modules;
    if (layer->figure->size.segments <= limit)
        return INFINITY;
    return limit / 50 + (double)VISITS_PER_PIXEL * picture->width * picture->height;
}

static void draw_in_reverse(ShapePainter painter, Placed whole) {
    Canvas *page = painter.canvas;
    Canvas own = canvas_for_underpainting(page);
    painter.canvas = &own;
    painter.is_reversed = true;
    whole.backwards = true;
    draw_from(&painter, &whole);
    canvas_lay_over(page, &own);
    canvas_free(&own);
}

double shapes_draw(const Layer *layer, Canvas *canvas, Stamps *stamps, double visit_limit) {
    const Shape *shape = layer->figure->whole.shape;
    if (!shape)
        return 0;
    double segments = shape->totals.segments.value;
    LayerDrawing drawing = {.layer = layer,
                            .stamps = stamps,
                            .walk = {.job = canvas->job},
                            .visit_limit = visit_limit,
                            .blender = {.style = &layer->style, .mixtures = layer->mixtures}};
    ShapePainter painter = {.drawing = &drawing,
                            .canvas = canvas,
                            .box = canvas_box(canvas),
                            .style = &layer->style,
                            .largest_stamp = INFINITY,
                            .may_skip_hidden =
                                job_takes_shortcut(canvas->job, SHORTCUT_HIDDEN_SHAPES,
                                                   cost_of(shape, layer->viewport.scale)),
                            .drawn_size = PAGE_CACHE_SLOTS,
                            .along_per_segment = 1 / MAX(1, segments - 1)};
    if (painter.may_skip_hidden)
        painter.drawn = NEW(canvas->job, uint64_t, PAGE_CACHE_SLOTS);
    Placed whole = {shape, viewport_map(&layer->viewport), layer->viewport.scale, false, PLAIN_PEN};
    if (painter.may_skip_hidden && !layer->style.plain && !style_is_translucent(&layer->style))
        draw_in_reverse(painter, whole);
    else
        draw_from(&painter, &whole);
    memory_free(canvas->job, painter.drawn);
    memory_free(canvas->job, drawing.walk.stack.items);
    return (double)drawing.visits;
}
