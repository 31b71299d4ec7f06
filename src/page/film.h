// Pictures in a row, for the formats that can move.
#ifndef KOCH_PAGE_FILM_H
#define KOCH_PAGE_FILM_H

#include "page/picture.h"

// Frames are made when they are asked for, so that only one is in memory.
typedef struct {
    size_t count;
    double seconds; // for each; the last is held a while longer
    Picture *(*frame)(void *context, size_t index);
    void *context;
    bool loops; // it ends where it starts, and so has no pause
} Film;

static inline double film_pause(const Film *film) {
    return film->loops ? 0 : 1;
}

#endif
