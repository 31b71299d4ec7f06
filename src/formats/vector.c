// Turns a picture's marks into the paths of a vector format.
#include "formats/vector.h"

// A polygon is halved at most this many times, since no cut can separate corners that coincide.
enum { MOST_SPLITS = 12 };
// The halves must overlap by a pixel even when the picture is shown only this many pixels wide.
static const double SMALLEST_VIEW = 500;

// At a density of 1, this many pixels cover the background that a viewer blends into an edge.
static const double SEAM_WIDTH = 0.4;
// A width that differs by less than this fraction looks the same, so it does not start a new path.
static const double SAME_WIDTH = 0.002;
// A turn of less than this many radians is an error of rounding.
static const double STRAIGHT_ANGLE = 1e-9;

// A unit is a hundredth of a pixel at first. It is made finer until a typical segment is
// UNITS_PER_SEGMENT long, unless the page is already more than MOST_UNITS across, which is about
// all that a viewer's single precision can tell apart.
enum { FEWEST_DECIMALS = 2, MOST_DECIMALS = 5 };
static const double UNITS_PER_SEGMENT = 20, MOST_UNITS = 1e7;

static RoundedPoint rounded(const VectorWriter *writer, Point p) {
    // A cast rounds towards zero. Adding a large offset and a half makes it round to the nearest
    // unit, and is faster than llround.
    const int64_t offset = 1LL << 44;
    return (RoundedPoint){(int64_t)(p.x * writer->units + ((double)offset + 0.5)) - offset,
                          (int64_t)(p.y * writer->units + ((double)offset + 0.5)) - offset};
}

ALWAYS_INLINE void add_point(VectorWriter *writer,
                             void (*write)(VectorWriter *writer, RoundedPoint to),
                             RoundedPoint to) {
    write(writer, to);
    writer->at = to;
    writer->points++;
}

static void end_stroke(VectorWriter *writer) {
    if (writer->stroking)
        writer->dialect->end_stroke(writer);
    writer->stroking = false;
    writer->points = 0;
}

ALWAYS_INLINE void write_run(VectorWriter *writer) {
    if (!writer->has_run)
        return;
    writer->has_run = false;
    if (writer->points >= writer->dialect->longest_path)
        end_stroke(writer);
    if (!writer->stroking) {
        writer->dialect->begin_stroke(writer);
        writer->stroking = true;
    }
    RoundedPoint from = rounded(writer, writer->run.from), to = rounded(writer, writer->run.to);
    bool joined = writer->points && from.x == writer->at.x && from.y == writer->at.y;
    if (!joined)
        add_point(writer, writer->dialect->move, from);
    // A line that rounds to nothing is skipped within a path. On its own it still shows as a dot.
    if (!joined || to.x != from.x || to.y != from.y)
        add_point(writer, writer->dialect->line, to);
}

static void change_pen(VectorWriter *writer, const Pen *pen) {
    write_run(writer);
    end_stroke(writer);
    writer->colour = pen->colour;
    writer->width = pen->width;
}

ALWAYS_INLINE bool goes_straight_on(Segment run, Point to) {
    Point so_far = point_minus(run.to, run.from), next = point_minus(to, run.to);
    return fabs(point_cross(so_far, next)) < STRAIGHT_ANGLE * point_dot(so_far, next);
}

ALWAYS_INLINE void add_line(VectorWriter *writer, const Mark *mark) {
    Point to = mark_point(mark);
    if (mark->pen.colour != writer->colour ||
        fabs(mark->pen.width - writer->width) > SAME_WIDTH * writer->width)
        change_pen(writer, &mark->pen);
    if (!writer->has_run || !goes_straight_on(writer->run, to)) {
        write_run(writer);
        writer->run.from = writer->run.to;
    }
    writer->run.to = to;
    writer->has_run = true;
}

static void write_fill(VectorWriter *writer, const Points *polygon, bool outlined) {
    writer->outlined = outlined;
    writer->dialect->begin_fill(writer);
    EACH (corner, *polygon) {
        if (writer->points == 0)
            add_point(writer, writer->dialect->move, rounded(writer, *corner));
        else
            add_point(writer, writer->dialect->line, rounded(writer, *corner));
    }
    writer->dialect->end_fill(writer);
    end_stroke(writer);
}

// Halves a polygon across its longer side until each piece has few enough corners. The halves
// overlap so that no seam shows between them. They get no outline, because it would also run along
// the cut.
static void write_in_halves(VectorWriter *writer, const Points *polygon, int splits_left) {
    Job *job = writer->picture->job;
    if (polygon->count <= writer->dialect->longest_fill || splits_left == 0) {
        write_fill(writer, polygon, false);
        return;
    }
    Box box = box_of_points(polygon->items, polygon->count);
    Box halves[] = {box, box};
    if (box.x1 - box.x0 > box.y1 - box.y0)
        halves[0].x1 = halves[1].x0 = box_centre(box).x;
    else
        halves[0].y1 = halves[1].y0 = box_centre(box).y;
    double overlap = MAX(1, MAX(writer->picture->width, writer->picture->height) / SMALLEST_VIEW);
    for (size_t i = 0; i < 2; i++) {
        Points half = {0}, scratch = {0};
        EACH (corner, *polygon)
            PUSH(job, half, *corner);
        polygon_clip(job, &half, &scratch, box_grown(halves[i], MIN(overlap, box_size(box) / 16)));
        memory_free(job, scratch.items);
        if (half.count > 2)
            write_in_halves(writer, &half, splits_left - 1);
        memory_free(job, half.items);
    }
}

static void add_corner(VectorWriter *writer, const Mark *mark) {
    PUSH(writer->picture->job, writer->corners, mark_point(mark));
    if (mark->verb != MARK_FILL)
        return;
    change_pen(writer, &mark->pen);
    // An outline would darken the rim of a translucent fill, and would widen a polygon that stands
    // for a line.
    bool is_opaque = colour_alpha(writer->colour) == 255 || !writer->dialect->begin_group;
    if (writer->dialect->longest_fill && writer->corners.count > writer->dialect->longest_fill)
        write_in_halves(writer, &writer->corners, MOST_SPLITS);
    else
        write_fill(writer, &writer->corners, is_opaque && !mark->pen.is_line);
    writer->corners.count = 0;
}

// A line with flat ends arrives as a polygon, perhaps with a dot for its joint. It counts as one
// segment, as it did in the forecast.
ALWAYS_INLINE bool counts_as_segment(const Mark *mark) {
    return mark->pen.is_line ? mark->verb == MARK_FILL : mark->verb != MARK_MOVE;
}

static void take(Sink *sink, const Mark *marks, size_t count) {
    VectorWriter *writer = (VectorWriter *)sink;
    size_t segments = 0;
    for (const Mark *mark = marks; mark < marks + count; mark++) {
        segments += counts_as_segment(mark);
        if (mark->verb == MARK_LINE) {
            add_line(writer, mark);
        } else if (mark->verb == MARK_MOVE) {
            write_run(writer);
            writer->run.to = mark_point(mark);
        } else if (mark->verb == MARK_DOT) {
            change_pen(writer, &mark->pen);
            writer->dialect->dot(writer, rounded(writer, mark_point(mark)));
        } else {
            add_corner(writer, mark);
        }
    }
    writer->segments += (double)segments;
    check_segments(writer->picture->job, writer->segments);
}

static void finish(Sink *sink) {
    write_run((VectorWriter *)sink);
    end_stroke((VectorWriter *)sink);
}

// A filled curve may have a line of its own round it, and the outline must stay hidden under that.
double vector_seam_width(const Picture *picture) {
    double seam = SEAM_WIDTH * picture->density;
    EACH (layer, picture->layers) {
        const bool *given = layer->figure ? layer->figure->program->settings.given : NULL;
        if (given && given[KEYWORD_FILL] && given[KEYWORD_WIDTH] && layer->style.width > 0)
            seam = MIN(seam, layer->style.width / 2);
    }
    return seam;
}

VectorWriter vector_writer_new(const VectorDialect *dialect, const Picture *picture, Output *output,
                               void *context) {
    VectorWriter writer = {.sink = {take, finish},
                           .dialect = dialect,
                           .picture = picture,
                           .output = output,
                           .context = context,
                           .seam_width = vector_seam_width(picture),
                           .decimals = FEWEST_DECIMALS,
                           .units = 100};
    double longer_side = MAX(picture->width, picture->height);
    while (picture->detail * writer.units < UNITS_PER_SEGMENT &&
           writer.units * longer_side <= MOST_UNITS && writer.decimals < MOST_DECIMALS) {
        writer.decimals++;
        writer.units *= 10;
    }
    return writer;
}

static void write_marks(VectorWriter *writer, const Layer *layer) {
    const VectorDialect *dialect = writer->dialect;
    bool needs_groups = dialect->begin_group && style_is_translucent(&layer->style);
    if (layer->clipped)
        dialect->begin_clip(writer, layer->viewport.cell);
    Sink *sink = &writer->sink;
    if (needs_groups)
        sink = transparency_grouper_new(writer);
    else if (dialect->sorts_by_pen && !layer->style.plain)
        sink = pen_sorter_new(writer);
    layer_paint(writer->picture->job, layer, sink);
    if (layer->clipped)
        dialect->end_clip(writer);
}

void vector_writer_run(VectorWriter *writer) {
    EACH (layer, writer->picture->layers) {
        if (layer->kind == LAYER_LABEL)
            writer->dialect->label(writer, &layer->label);
        else if (layer->kind == LAYER_FIELD)
            writer->dialect->field(writer, layer);
        else
            write_marks(writer, layer);
    }
}

void vector_put_pair(VectorWriter *writer, int64_t x, int64_t y, char op) {
    char *at = number_put_integer(output_room(writer->output, NUMBER_SIZE), x);
    *at++ = ' ';
    at = number_put_integer(at, y);
    *at++ = ' ';
    *at++ = op;
    *at++ = '\n';
    output_advance(writer->output, at);
}

void vector_put_rgb(Output *output, Colour colour) {
    char *at = output_room(output, 3 * (size_t)NUMBER_SIZE);
    for (int i = 0; i < 3; i++) {
        at = number_put(at, colour_channel(colour, i) / 255.0, 4);
        *at++ = ' ';
    }
    output_advance(output, at);
}
