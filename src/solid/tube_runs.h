// Gathers tubes that follow one another into runs, so that a mesh can make one surface of each run.
// Give a RunBuilder each tube in the order of drawing, and then finish it.
#ifndef KOCH_SOLID_TUBE_RUNS_H
#define KOCH_SOLID_TUBE_RUNS_H

#include "solid/primitives.h"

// A place where a run starts, ends, bends or changes.
typedef struct {
    Vector at;
    double radius;
    Colour colour;
} Joint;

// Returns how much the radius shrinks for each unit of length.
static inline double slope_between(const Joint *from, const Joint *to) {
    return (from->radius - to->radius) / vector_distance(from->at, to->at);
}

static inline Vector axis_between(const Joint *from, const Joint *to) {
    return vector_unit(vector_minus(to->at, from->at));
}

// A tube through a series of joints. A run of only one joint is a ball.
typedef struct {
    ARRAY(Joint) joints;
    bool flat_ends;
} TubeRun;

// Tubes wait in a queue of this length, so that a stem can still be lengthened when the turtle
// comes back from a side branch. Most branches have fewer tubes than this.
enum { WAITING_TUBES = 64 };

// Set the first three fields, and leave the rest zero.
typedef struct {
    Job *job;
    void (*take)(void *context, const TubeRun *run); // The run is valid only during the call.
    void *context;
    Tube waiting[WAITING_TUBES]; // A ring, in which tube n is at n modulo the length.
    size_t arrived, left;        // How many tubes have entered the queue, and how many have left.
    TubeRun run;
    Joint corner_ball; // It is needed only if the run ends here. Its radius is 0 if there is none.
} RunBuilder;

void run_builder_add(RunBuilder *self, const Tube *tube);
// Passes on the last run, and frees the builder's memory.
void run_builder_finish(RunBuilder *self);

#endif
