// Draws a figure's shapes at a cost that is bounded by the pixels and not by the order.
#ifndef KOCH_RASTER_SHAPE_RASTER_H
#define KOCH_RASTER_SHAPE_RASTER_H

#include "page/picture.h"
#include "raster/stamps.h"

// Whether the layer can be drawn this way, on any part of the page by itself.
bool shapes_can_draw(const Layer *layer);
// How many shapes may be looked at for the whole page. A figure that neither grows nor retraces
// itself exactly can need more than any number.
double shapes_allowance(const Picture *picture, const Layer *layer);
// Returns how many shapes it looked at, and fails the job if that passes `allowance`.
double shapes_draw(const Layer *layer, Canvas *canvas, Stamps *stamps, double allowance);

// In shape_fill.c: a LAYER_INSIDE.
void shapes_fill(const Layer *layer, Canvas *canvas);

#endif
