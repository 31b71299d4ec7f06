// Walks a figure's shared shapes into marks. A shape is opened only if it is both in sight and
// large enough to see. A small one is drawn as a single segment, its proxy.
#include "figure/walks.h"

#include "rewrite/choose.h"

// Shapes with parts are visited too, so there may be several visits for each segment.
enum { VISITS_PER_MODULE = 4, VISITS_PER_CHECK = 1 << 18 };

// points_meet() is given this share of the figure's radius as its size. That joins ends which
// differ by about a hundred roundings, and keeps the real gaps that a deep zoom would show.
static const double JOIN_SHARE = 2e-5;
// A trunk runs along its shape's side if its middle is this share of the radius from the centre.
// The Hilbert curve's share is 0.7, and the dragon's is about 0.2.
static const double SIDE_SHARE = 0.35;

typedef struct {
    Job *job;
    const Focus *focus;
    Batcher batcher;
    double passed; // The number of the figure's segments that have been drawn or skipped.
    double along_per_mark;
    double join_scale; // The size that points_meet() is given, to see whether the path goes on.
    bool joins_middles;
    double tolerance;
    uint64_t visits;
    Point path_end;
    bool is_lagging; // The last mark is at the middle of a proxy, and not yet at path_end.
    Mark lagging;    // That mark.

    // These describe the last proxy.
    Pen proxy_pen;
    double proxy_length; // This is 0 if the lines that it replaced had several widths.
    Pen replaced_pen;    // The pen of the shape that it replaced.
} ShapeReader;

static Pen pen_for_proxy(ShapeReader *reader, const Placed *placed, double length) {
    const Focus *focus = reader->focus;
    double middle = reader->passed + (placed->shape->totals.segments.value - 1) / 2;
    reader->proxy_pen =
        focus->proxy(focus->context, placed, middle * reader->along_per_mark, length);
    reader->proxy_length = placed->shape->one_width ? length : 0;
    reader->replaced_pen = placed->pen;
    return reader->proxy_pen;
}

// Some curves, such as Hilbert's, join their parts with single segments. Such a short link keeps
// the pen of the proxy before it, because a change of pen would break the path.
static Pen pen_for(ShapeReader *reader, const Placed *placed, Segment segment) {
    double length = point_distance(segment.from, segment.to);
    if (placed->shape->part_count)
        return pen_for_proxy(reader, placed, length);
    bool has_same_width = placed->pen.width == reader->replaced_pen.width &&
                          placed->pen.fixed_width == reader->replaced_pen.fixed_width;
    bool is_link = 2 * length < reader->proxy_length && has_same_width &&
                   point_distance(reader->path_end, segment.from) <= reader->proxy_length;
    return is_link ? reader->proxy_pen : placed->pen;
}

static void catch_up(ShapeReader *reader) {
    if (reader->is_lagging)
        batcher_add(&reader->batcher, MARK_LINE, flat(reader->path_end), &reader->lagging);
    reader->is_lagging = false;
}

// The proxies of a curve that fills an area lie along the sides of its cells, and so double back on
// one another. A pen would then have to lift. So for a pen, the path goes from the middle of one
// proxy to the middle of the next, and leaves out the tiny segments between them.
ALWAYS_INLINE void add_segment(ShapeReader *reader, const Placed *placed, Segment own,
                               uint32_t extra_depth) {
    Segment segment = placed_segment(placed, own);
    Mark like = {.pen = placed->pen, .along = (float)(reader->passed * reader->along_per_mark)};
    if (reader->focus->proxy)
        like.pen = pen_for(reader, placed, segment);
    like.pen.depth = placed->pen.depth + extra_depth;
    bool is_joined = points_meet(reader->path_end, segment.from, reader->join_scale);
    bool is_tiny =
        reader->joins_middles && point_distance(segment.from, segment.to) < reader->tolerance;
    if (!is_joined || !is_tiny)
        catch_up(reader);
    if (!is_joined)
        batcher_add(&reader->batcher, MARK_MOVE, flat(segment.from), &like);
    reader->path_end = segment.to;
    if (is_tiny && placed->shape->part_count) {
        reader->is_lagging = true;
        reader->lagging = like;
        batcher_add(&reader->batcher, MARK_LINE,
                    flat(similarity_apply(&placed->place, placed->shape->centre)), &like);
    } else if (!reader->is_lagging) {
        batcher_add(&reader->batcher, MARK_LINE, flat(segment.to), &like);
    }
}

// Returns the shape's span, lengthened by as much as the page would lengthen the segments at its
// ends.
static Segment span_as_drawn(const Focus *focus, const Placed *placed) {
    const Shape *shape = placed->shape;
    double lacking = focus->shortest / placed->scale - shape->totals.longest;
    double length = point_distance(shape->span.from, shape->span.to);
    if (!(lacking > 0 && length > 0))
        return shape->span;
    double share = lacking / length / 2;
    return (Segment){point_between(shape->span.from, shape->span.to, -share),
                     point_between(shape->span.from, shape->span.to, 1 + share)};
}

static void check_limits(const ShapeReader *reader) {
    if ((double)reader->visits > VISITS_PER_MODULE * reader->job->limits.modules)
        fail_too_many_modules(reader->job, "more than ", reader->job->limits.modules);
    job_progress(reader->job, "drawing", reader->passed * reader->along_per_mark);
}

ALWAYS_INLINE bool read_shape(void *context, const Placed *placed) {
    ShapeReader *reader = context;
    const Shape *shape = placed->shape;
    const Focus *focus = reader->focus;
    reader->visits++;
    if (reader->visits % VISITS_PER_CHECK == 0)
        check_limits(reader);
    if (shape->part_count == 0) {
        add_segment(reader, placed, shape->span, 0);
    } else {
        double radius = shape->radius * placed->scale;
        Point centre = similarity_apply(&placed->place, shape->centre);
        bool seen =
            boxes_overlap(focus->window, box_around(centre, radius + placed_overhang(placed)));
        bool has_trunk = shape->trunk_state == TRUNK_WHOLE;
        if (seen && 2 * radius >= reader->tolerance)
            return true;
        // A proxy follows the trunk if it can, so that the path stays unbroken. A shape with no
        // trunk is all branches, so its proxy is one level deeper.
        if (has_trunk && (seen || focus->keeps_loops))
            add_segment(reader, placed, shape->trunk, 0);
        else if (seen)
            add_segment(reader, placed, span_as_drawn(focus, placed),
                        shape->trunk_state == TRUNK_NONE);
    }
    reader->passed += shape->totals.segments.value;
    return false;
}

// The largest part stands for the rest, since the whole may be a closed curve.
static bool has_trunks_at_sides(const Shape *whole) {
    const Shape *largest = whole;
    for (size_t i = 0; i < whole->part_count; i++) {
        const Shape *part = whole->parts[i].shape;
        if (i == 0 || part->totals.segments.value > largest->totals.segments.value)
            largest = part;
    }
    Point middle = point_between(largest->trunk.from, largest->trunk.to, 0.5);
    return point_distance(middle, largest->centre) > SIDE_SHARE * largest->radius;
}

void walk_shapes(const Figure *figure, const Focus *focus, double along_per_mark, Sink *sink) {
    const Shape *shape = figure->whole.shape;
    const Settings *settings = &figure->program->settings;
    // A fill between the middles would be hatched in thousands of short strokes.
    bool is_plotted_path = settings->sheet.pen > 0 && !settings->fill && shape->totals.depth == 0;
    bool joins_middles = is_plotted_path && has_trunks_at_sides(shape);
    // Middles are as far apart as the sides of square cells, and not their diagonals.
    double tolerance = focus->tolerance * (joins_middles ? M_SQRT2 : 1);
    ShapeReader reader = {.job = figure->job,
                          .focus = focus,
                          .batcher = {.sink = sink},
                          .along_per_mark = along_per_mark,
                          .join_scale = JOIN_SHARE * shape->radius,
                          .joins_middles = joins_middles,
                          .tolerance = tolerance,
                          .path_end = {NAN, NAN}};
    ShapeWalk walk = {.job = figure->job};
    shape_walk(&walk, &(Placed){shape, NO_CHANGE, 1, false, PLAIN_PEN}, read_shape, &reader);
    catch_up(&reader);
    batcher_flush(&reader.batcher);
    memory_free(figure->job, walk.stack.items);
}
