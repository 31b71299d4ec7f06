// Headings as whole numbers, so that turns add up exactly and closed curves close.
//
// The circle is divided so finely that any angle fits, and in such a way that the script's own
// angle and every angle of up to four decimals are whole numbers of divisions.
#ifndef KOCH_TURTLE_COMPASS_H
#define KOCH_TURTLE_COMPASS_H

#include "base/geometry.h"

typedef int64_t Heading; // from 0 up to the circle

enum { COMPASS_MEMORY = 1024 };

typedef struct {
    Heading circle, parts; // the script's angle is a whole number of `parts` of the circle
    Heading decimal_part;  // a ten-thousandth of a degree
    Heading turn;          // the script's angle
    struct {
        Heading key; // the heading plus one
        Point direction;
    } known[COMPASS_MEMORY];
} Compass;

Compass *compass_new(Job *job, double angle);
Heading compass_heading(const Compass *compass, double degrees);
Point compass_work_out(const Compass *compass, Heading heading);

static inline Heading compass_add(const Compass *compass, Heading a, Heading b) {
    return a + b - (a + b >= compass->circle ? compass->circle : 0);
}

static inline Heading compass_negate(const Compass *compass, Heading heading) {
    return heading ? compass->circle - heading : 0;
}

static inline Point compass_direction(Compass *compass, Heading heading) {
    size_t slot = (size_t)((uint64_t)heading * 0x9E3779B97F4A7C15U >> 54);
    if (compass->known[slot].key != heading + 1) {
        compass->known[slot].key = heading + 1;
        compass->known[slot].direction = compass_work_out(compass, heading);
    }
    return compass->known[slot].direction;
}

#endif
