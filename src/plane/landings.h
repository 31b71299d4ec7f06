// Where the chaos game's points land, kept as lists. A poster has more pixels than points, so lists
// hold many more of its bands than counts could, and the game need be replayed only a few times.
#ifndef KOCH_PLANE_LANDINGS_H
#define KOCH_PLANE_LANDINGS_H

#include "plane/hits.h"

// A list is for a stretch of the picture's pixels, whose counts fit in the cache.
enum { STRETCH_BITS = 17, INK_BITS = 32 - STRETCH_BITS };

typedef ARRAY(uint32_t) Landed;

typedef struct {
    Job *job;
    size_t stretches;
    unsigned workers;
    bool *is_kept;    // by stretch
    Landed *lists;    // by worker, and then by stretch
    double *expected; // points, by stretch
} Landings;

Landings landings_new(Job *job, size_t pixels, unsigned workers);
// Takes what has landed as a sample, one point in `times`.
void landings_expect(Landings *landings, double times);
// Empties the lists, and keeps none.
void landings_clear(Landings *landings);

// These three take the pixels from `first` up to `end`.
double landings_expected(const Landings *landings, size_t first, size_t end);
void landings_keep(Landings *landings, size_t first, size_t end);
bool landings_are_kept(const Landings *landings, size_t first, size_t end);
// Replaces `hits` with the counts of those pixels.
void landings_count(const Landings *landings, size_t first, size_t end, const Hits *inks,
                    Hits *hits);

// A pixel after the picture's last is never kept.
static inline void landings_add(const Landings *landings, unsigned worker, size_t pixel,
                                size_t ink) {
    size_t stretch = pixel >> STRETCH_BITS;
    if (landings->is_kept[stretch])
        PUSH(landings->job, landings->lists[worker * landings->stretches + stretch],
             (uint32_t)(pixel << INK_BITS | ink));
}

#endif
