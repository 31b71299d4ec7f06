// Welds points that nearly coincide into one vertex. The plane is divided into a grid of squares,
// and all the points in one square get the same number. Only this folder includes it.
//
//     Welder welder = {.job = job, .side = 0.1};
//     uint32_t vertex = weld(&welder, point);
//     Point welded = welder.points.items[vertex];
#ifndef KOCH_PLOTTER_WELD_H
#define KOCH_PLOTTER_WELD_H

#include "base/geometry.h"
#include "base/hash_table.h"

typedef struct {
    Job *job;
    double side;   // The side of a square.
    Points points; // Each vertex lies at the first point that fell in its square.
    HashTable index;
    Point last; // The point that was welded last, and its vertex.
    uint32_t last_vertex;
} Welder;

// Returns the number of the point's vertex. Vertices are numbered from 0 as they are first met.
uint32_t weld(Welder *welder, Point point);
void welder_free(Welder *welder);

#endif
