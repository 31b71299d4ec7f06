// Finds what colours show, and how much of each, when a shape of several colours is too small to
// make out. mixtures_of does this once for every shape of a figure, and proxy.c blends the results.
#ifndef KOCH_PAGE_MIXTURES_H
#define KOCH_PAGE_MIXTURES_H

#include "figure/shape.h"

// One ink of a mixture. The shares of a mixture add up to 1.
typedef struct {
    Pen change; // How the ink differs from that of the pen with which the shape is entered.
    double share;
} Share;

typedef ARRAY(Share) Mixture;

typedef struct Mixtures Mixtures;

// A shape's rim is looked at from this many directions.
enum { RIM_SIDES = 16 };

// Returns NULL if `whole` is NULL or has only one ink.
const Mixtures *mixtures_of(Job *job, const Shape *whole, size_t palette_size);
// The mixture is empty for a shape of one ink, and for a shape of no size.
const Mixture *mixture_of(const Mixtures *mixtures, const Shape *shape, bool backwards);
// Returns the mixtures of a shape's RIM_SIDES sides, or NULL if they were not kept. A side is empty
// if only the shape's last ink shows there.
const Mixture *mixture_sides(const Mixtures *mixtures, const Shape *shape, bool backwards);
// Returns which side of a shape faces in a direction, once the shape is placed.
size_t side_facing(const Similarity *place, Point direction);

static inline bool same_ink(const Pen *a, const Pen *b) {
    return a->ink == b->ink && a->colour == b->colour && a->tint == b->tint &&
           a->fixed_tint == b->fixed_tint;
}

#endif
