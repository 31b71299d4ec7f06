// Draws a figure from its shapes (figure/shape.h), in a time that depends on the number of pixels
// and not on the figure's order. Ask shapes_can_draw first, and then call shapes_draw for each
// canvas. shape_raster.c explains the method.
#ifndef KOCH_RASTER_SHAPE_RASTER_H
#define KOCH_RASTER_SHAPE_RASTER_H

#include "page/picture.h"
#include "raster/stamps.h"

// Returns true if shapes_draw can draw the layer, on any part of the page by itself.
bool shapes_can_draw(const Layer *layer);
// Returns how many shapes may be visited for the whole page. There is a limit because a figure that
// overlaps itself without ever repeating exactly can need any number of visits.
double shapes_visit_limit(const Picture *picture, const Layer *layer);
// Fails the job because a walk has passed that limit.
_Noreturn void fail_too_dense(const Layer *layer);
// Draws the part of the layer that is on the canvas, and returns how many shapes it visited. Fails
// the job if that number passes `visit_limit`.
double shapes_draw(const Layer *layer, Canvas *canvas, Stamps *stamps, double visit_limit);

// Fills a LAYER_INSIDE. See shape_fill.c.
void shapes_fill(const Layer *layer, Canvas *canvas);

#endif
