// Finds the mixture of inks that each shape leaves showing.
//
// A pen that is much wider than a shape paints over most of what it painted a moment ago, so what
// stays visible is the rim. Seen from any one direction, a part shows only as far as it sticks out
// beyond everything that is drawn after it. Suppose that red, green and blue parts are drawn in
// that order, and reach 5, 2 and 3 units to the right of the shape's end. From the right, blue
// shows for 3 units, green not at all, and red for 2.
//
// So a mixture is found by going through the parts backwards, in each of several directions. A mean
// weighted by length would give too little to the last and the outermost parts.
//
// Each direction's own mixture is kept too. A part shows one side to the shape that holds it, and
// under a pen of several pixels, later strokes leave only some sides of a shape showing.
#include "page/mixtures.h"

enum {
    // A mixture with more inks than this is thinned out.
    MOST_SHARES = 32,
    // It matters which end of a part sticks out, so parts are opened this many levels down, unless
    // the figure's hulls have too many corners to afford it.
    LEVELS_OPENED = 2,
    MOST_CORNERS_OPENED = 1 << 18,
    // The sides of more shapes than this would take too much memory.
    MOST_SHAPES_WITH_SIDES = 1 << 12
};

// The directions start at this many degrees, so that none is square to a line at a usual angle.
static const double FIRST_DIRECTION = 7.3;

struct Mixtures {
    Mixture *by_shape; // Each shape has two: one for drawing it forwards, and one for backwards.
    Mixture *sides;    // Each of those has RIM_SIDES more, unless this is NULL.
};

static size_t first_side(const Shape *shape, bool backwards) {
    return (2 * (size_t)shape->number + backwards) * RIM_SIDES;
}

const Mixture *mixture_sides(const Mixtures *mixtures, const Shape *shape, bool backwards) {
    return mixtures && mixtures->sides ? &mixtures->sides[first_side(shape, backwards)] : NULL;
}

size_t side_facing(const Similarity *place, Point direction) {
    double along = point_dot(direction, similarity_turn(place, (Point){1, 0}));
    double across = point_dot(direction, similarity_turn(place, (Point){0, 1}));
    double turns = (atan2(across, along) * 180 / M_PI - FIRST_DIRECTION) / 360;
    return (size_t)((turns + 1) * RIM_SIDES + 0.5) % RIM_SIDES;
}

const Mixture *mixture_of(const Mixtures *mixtures, const Shape *shape, bool backwards) {
    return &mixtures->by_shape[2 * (size_t)shape->number + backwards];
}

// Keeps only what decides the colour, so that pens of the same colour compare equal.
static Pen ink_of(const Pen *pen, size_t palette_size) {
    Pen ink = {.ink = pen->ink};
    if (pen->ink == INK_COLOUR)
        ink.colour = pen->colour;
    if (pen->ink == INK_PALETTE) {
        ink.tint = fmod(pen->tint, (double)palette_size);
        ink.fixed_tint = pen->fixed_tint;
    }
    return ink;
}

typedef struct {
    Job *job;
    Mixtures *mixtures;
    size_t palette_size;
    Mixture found;
    Point direction;
    double covered; // How far in that direction the parts that are drawn later reach.
} Mixer;

static void add_share(Mixer *mixer, const Pen *change, double share) {
    Pen ink = ink_of(change, mixer->palette_size);
    for (size_t i = 0; i < MIN(mixer->found.count, MOST_SHARES); i++) {
        if (same_ink(&mixer->found.items[i].change, &ink)) {
            mixer->found.items[i].share += share;
            return;
        }
    }
    PUSH(mixer->job, mixer->found, (Share){ink, share});
}

static double extent_along(const Placed *placed, Point direction) {
    double extent = -INFINITY;
    for (size_t i = 0; i < placed->shape->hull_count; i++) {
        double own = point_dot(similarity_apply(&placed->place, placed->shape->hull[i]), direction);
        extent = MAX(extent, own);
    }
    return extent;
}

// A side is empty if nothing there sticks out beyond the part's end.
static const Mixture *mixture_of_part(const Mixer *mixer, const Placed *part) {
    if (mixer->mixtures->sides) {
        const Mixture *side = mixture_sides(mixer->mixtures, part->shape, part->backwards) +
                              side_facing(&part->place, mixer->direction);
        if (side->count)
            return side;
    }
    return mixture_of(mixer->mixtures, part->shape, part->backwards);
}

// Adds the shares that show from the current direction. A part of several inks is opened, or below
// `levels` is represented by its own mixture.
static void add_rim(Mixer *mixer, const Placed *parent, int levels) {
    for (size_t i = parent->shape->part_count; i-- > 0;) {
        Placed part = placed_part(parent, i);
        double extent = extent_along(&part, mixer->direction), showing = extent - mixer->covered;
        if (!(showing > 0))
            continue;
        if (part.shape->one_ink) {
            add_share(mixer, &part.pen, showing);
        } else if (levels > 0) {
            add_rim(mixer, &part, levels - 1);
        } else {
            const Mixture *mixture = mixture_of_part(mixer, &part);
            EACH (own, *mixture) {
                Pen pen = pen_changed(&part.pen, &own->change, 1);
                add_share(mixer, &pen, showing * own->share);
            }
        }
        mixer->covered = extent;
    }
}

// Scales the shares to add up to 1. If there are too many, it keeps those that lie at even steps
// through the running total.
static Mixture keep_found(const Mixer *mixer, double total) {
    Mixture kept = {0};
    double passed = 0, taken = 0;
    EACH (found, mixer->found) {
        passed += found->share / total;
        double upto =
            mixer->found.count > MOST_SHARES ? round(passed * MOST_SHARES) / MOST_SHARES : passed;
        if (upto > taken)
            PUSH(mixer->job, kept, (Share){found->change, upto - taken});
        taken = upto;
    }
    return kept;
}

static bool ends_in_branch(const Shape *shape) {
    for (; shape->part_count; shape = shape->parts[shape->part_count - 1].shape)
        if (shape->parts[shape->part_count - 1].pen.depth)
            return true;
    return false;
}

// Mixes the sides from `first` up to `last`. A shape of no size has no rim, and gets no shares.
static Mixture mix(Mixer *mixer, const Shape *shape, bool backwards, int levels, size_t first,
                   size_t last) {
    Vector end = backwards ? shape->totals.first : shape->totals.last;
    Vector start = backwards ? shape->totals.last : shape->totals.first;
    // The foot of a subtree is painted over by the next subtree, which starts at the same point.
    bool is_start_covered = first != last && ends_in_branch(shape);
    double total = 0;
    mixer->found.count = 0;
    for (size_t i = first; i <= last; i++) {
        mixer->direction = direction_of(FIRST_DIRECTION + 360.0 * (double)i / RIM_SIDES);
        mixer->covered = point_dot((Point){end.x, end.y}, mixer->direction);
        if (is_start_covered)
            mixer->covered =
                MAX(mixer->covered, point_dot((Point){start.x, start.y}, mixer->direction));
        add_rim(mixer, &(Placed){shape, NO_CHANGE, 1, backwards, PLAIN_PEN}, levels);
    }
    EACH (found, mixer->found)
        total += found->share;
    return keep_found(mixer, total);
}

static void mix_shape(Mixer *mixer, const Shape *shape, bool backwards, int levels) {
    Mixtures *mixtures = mixer->mixtures;
    mixtures->by_shape[2 * (size_t)shape->number + backwards] =
        mix(mixer, shape, backwards, levels, 0, RIM_SIDES - 1);
    for (size_t i = 0; i < RIM_SIDES && mixtures->sides; i++)
        mixtures->sides[first_side(shape, backwards) + i] =
            mix(mixer, shape, backwards, levels, i, i);
}

// A shape's parts have lower numbers than it has. So one pass downwards lists the shapes, and one
// pass upwards mixes each after its parts.
const Mixtures *mixtures_of(Job *job, const Shape *whole, size_t palette_size) {
    if (!whole || whole->one_ink)
        return NULL;
    size_t count = (size_t)whole->number + 1, corners = 0, senses = 1;
    const Shape **shapes = NEW(job, const Shape *, count);
    shapes[whole->number] = whole;
    for (size_t number = count; number-- > 0;) {
        for (size_t i = 0; shapes[number] && i < shapes[number]->part_count; i++) {
            const Part *part = &shapes[number]->parts[i];
            shapes[part->shape->number] = part->shape;
            corners += part->shape->hull_count;
            if (part->backwards)
                senses = 2;
        }
    }
    Mixer mixer = {.job = job, .mixtures = NEW(job, Mixtures, 1), .palette_size = palette_size};
    mixer.mixtures->by_shape = NEW(job, Mixture, 2 * count);
    if (count <= MOST_SHAPES_WITH_SIDES)
        mixer.mixtures->sides = NEW(job, Mixture, 2 * count * RIM_SIDES);
    int levels = corners > MOST_CORNERS_OPENED ? 0 : LEVELS_OPENED;
    for (size_t number = 0; number < count; number++, job_poll(job)) {
        if (!shapes[number] || shapes[number]->one_ink)
            continue;
        for (size_t sense = 0; sense < senses; sense++)
            mix_shape(&mixer, shapes[number], sense, levels);
    }
    memory_free(job, shapes);
    memory_free(job, mixer.found.items);
    return mixer.mixtures;
}
