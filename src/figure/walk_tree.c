// Draws what a focus shows of a tree, with a proxy for each subtree that is too small to see.
#include "figure/walks.h"

#include "rewrite/choose.h"

// A proxy has its subtree's place, ink and spread, so it can stand for a subtree of this many times
// the tolerance. At the tolerance of a raster picture, the largest proxy is a pixel and a half
// across, and most are about one.
static const double SIZE_PER_TOLERANCE = 5;
// A proxy's width and arm are rounded to these shares of the tolerance, so that few stamps and few
// paths are needed.
static const double WIDTH_STEP = 0.2, ARM_STEP = 0.4;
// A subtree is tested for being hidden if its radius is between these many tolerances. A smaller
// one is as quick to draw, and a larger one is seldom all covered and is slow to test.
static const double NARROWEST_HIDDEN = 6, WIDEST_HIDDEN = 128;

typedef struct {
    double size, inverse;
} RoundingStep;

typedef struct {
    const Focus *focus;
    double largest_proxy;
    RoundingStep width_step, arm_step;
} TreePainter;

static RoundingStep rounding_step(double size) {
    return (RoundingStep){size, 1 / size};
}

// The value is only a few steps, and round() would be a call on some processors.
static double rounded_to(double value, RoundingStep step) {
    return (int32_t)(value * step.inverse + copysign(0.5, value)) * step.size;
}

ALWAYS_INLINE void add_stroke(Turtle *turtle, Segment segment, const Pen *pen, double drawn) {
    Marks *marks = &turtle->marks;
    float along = (float)(drawn * turtle->along_per_mark);
    RESERVE(turtle->job, *marks, marks->count + 2);
    marks->items[marks->count++] =
        (Mark){.at = flat(segment.from), .pen = *pen, .along = along, .verb = MARK_MOVE};
    marks->items[marks->count++] =
        (Mark){.at = flat(segment.to), .pen = *pen, .along = along, .verb = MARK_LINE};
    turtle->in_path = false;
}

// The stroke covers the subtree's rectangle, widened by its pen, or has as much ink as its lines
// would if that is less. Its round ends are let in, so that it is no longer than the rectangle.
static void add_proxy(const TreePainter *painter, Turtle *turtle, const Subtree *subtree,
                      double width) {
    const SubtreeInk *ink = &subtree->facts->ink;
    Similarity place = turtle_place(turtle);
    place.axis = point_scale(place.axis, subtree->scale);
    double scale = fabs(subtree->scale * turtle->pose.step);
    double lines_abreast = ink->length * ink->per_length;
    double breadth = clamp((lines_abreast - 1) * width, 0, ink->breadth * scale);
    double arm_share = 1 - breadth * ink->per_length / scale;
    Point centre = similarity_apply(&place, ink->centroid);
    Point arm = similarity_turn(&place, point_scale(ink->arm, arm_share));
    arm = (Point){rounded_to(arm.x, painter->arm_step), rounded_to(arm.y, painter->arm_step)};
    Pen pen = turtle->pose.pen;
    pen.fixed_width = true;
    pen.width = width;
    pen.depth += (uint32_t)(ink->depth + 0.5);
    double drawn = turtle->drawn + (ink->segments - 1) / 2;
    // Among pixels, the gap between a proxy and its branch is too small to show.
    if (!painter->focus->is_for_pixels)
        add_stroke(turtle, (Segment){place.origin, point_minus(centre, arm)}, &pen, drawn);
    pen.width += rounded_to(breadth, painter->width_step);
    add_stroke(turtle, (Segment){point_minus(centre, arm), point_add(centre, arm)}, &pen, drawn);
}

static bool is_hidden(const Focus *focus, Turtle *turtle, const Subtree *subtree, double width) {
    const Disc *disc = &subtree->facts->ink.disc;
    double radius = disc->radius * fabs(subtree->scale * turtle->pose.step);
    bool is_worth_testing =
        radius >= NARROWEST_HIDDEN * focus->tolerance && radius <= WIDEST_HIDDEN * focus->tolerance;
    if (!focus->hides || !is_worth_testing)
        return false;
    Similarity place = turtle_place(turtle);
    Point centre = similarity_apply(&place, point_scale(disc->centre, subtree->scale));
    return focus->hides(focus->context, box_around(centre, radius + width / 2));
}

static bool must_be_opened(void *context, Turtle *turtle, const Subtree *subtree) {
    const TreePainter *painter = context;
    const Focus *focus = painter->focus;
    const SubtreeInk *ink = &subtree->facts->ink;
    const Pose *pose = &turtle->pose;
    double inherited = pose->pen.width * (pose->pen.fixed_width ? 1 : focus->line_width);
    double width = MAX(subtree->widest, focus->hairline);
    Box box =
        box_around((Point){pose->at.x, pose->at.y}, subtree->radius + MAX(width, inherited) / 2);
    if (!boxes_overlap(box, focus->window))
        return false;
    double size = ink->size * fabs(subtree->scale * pose->step);
    if (size >= painter->largest_proxy || ink->segments <= 1 || size == 0)
        return !is_hidden(focus, turtle, subtree, MAX(width, inherited));
    add_proxy(painter, turtle, subtree, ink->takes_width ? MAX(width, inherited) : width);
    return false;
}

double walk_tree(const Figure *figure, const Focus *focus, double along_per_mark, Sink *sink) {
    TreePainter painter = {.focus = focus,
                           .largest_proxy =
                               focus->tolerance * (focus->is_for_pixels ? SIZE_PER_TOLERANCE : 1),
                           .width_step = rounding_step(WIDTH_STEP * focus->tolerance),
                           .arm_step = rounding_step(ARM_STEP * focus->tolerance)};
    Job *job = figure->job;
    bool has_own_limit = focus->most_subtrees != 0;
    TreeWalk walk = {must_be_opened, &painter, sink, along_per_mark,
                     has_own_limit ? focus->most_subtrees : job->limits.modules};
    double subtrees = tree_walk(job, figure->tree, &walk);
    if (!has_own_limit && subtrees > walk.most_steps)
        fail_too_many_modules(job, "more than ", job->limits.modules);
    return subtrees;
}

static void drop_marks(Sink *sink, const Mark *marks, size_t count) {
    (void)sink;
    (void)marks;
    (void)count;
}

// Walks at 4^3 and 4^2 times the tolerance show how fast the number of steps grows as the tolerance
// is quartered. That growth is then extrapolated over the two remaining quarterings.
double walk_tree_forecast(const Figure *figure, Focus focus) {
    enum { STEP = 4, MOST_SUBTREES = 4000000 };
    Sink nowhere = {drop_marks, NULL};
    focus.most_subtrees = MOST_SUBTREES;
    focus.tolerance *= pow(STEP, 3);
    double coarse = walk_tree(figure, &focus, 0, &nowhere);
    focus.tolerance /= STEP;
    double fine = coarse > MOST_SUBTREES ? coarse : walk_tree(figure, &focus, 0, &nowhere);
    if (fine > MOST_SUBTREES)
        return INFINITY;
    return fine * pow(MAX(1, fine / MAX(1, coarse)), 2);
}
