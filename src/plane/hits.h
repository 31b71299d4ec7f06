// How often the chaos game has landed on each pixel, and in what colours.
#ifndef KOCH_PLANE_HITS_H
#define KOCH_PLANE_HITS_H

#include "base/geometry.h"

enum { MOST_HITS = 1 << 24 };

// The channels are sums, which may wrap once `count` reaches MOST_HITS.
typedef struct {
    uint32_t count, red, green, blue;
} Hits;

static inline void hits_add(Hits *hits, const Hits *ink) {
    *hits = (Hits){hits->count + ink->count, hits->red + ink->red, hits->green + ink->green,
                   hits->blue + ink->blue};
}

// How many pixels a point of that width reaches beyond its own.
uint32_t hits_margin(double diameter);
// Turns each hit into a disc. `hits` has that margin on all sides of its width by rows, and is
// freed; the result has none, and counts in finer units.
Hits *hits_spread(Job *job, Hits *hits, size_t width, size_t rows, double diameter);

#endif
