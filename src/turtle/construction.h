// A Koch construction at its order: as shapes where every segment of a class is treated alike,
// and otherwise streamed, segment by segment.
#ifndef KOCH_TURTLE_CONSTRUCTION_H
#define KOCH_TURTLE_CONSTRUCTION_H

#include "rewrite/forecast.h"
#include "turtle/shapes_of_word.h"

// Returns false if segments differ by chance or by length, or if shapes would not pay.
bool construction_shapes(Job *job, const Program *program, WholeShape *whole);

// Does not finish the sinks. Returns where the initiator ends.
Vector construction_stream(Job *job, const Program *program, const Forecast *size,
                           const Delivery *delivery);

#endif
