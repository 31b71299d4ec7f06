// Strokes of several colours must land in their order, but only where they overlap. So they are
// gathered, sorted into stripes of rows, and the stripes are painted side by side.
#ifndef KOCH_RASTER_STRIPES_H
#define KOCH_RASTER_STRIPES_H

#include "raster/stamps.h"

// A sink for lines in opaque colours, on a canvas that is not clipped. Finishing frees it.
Sink *stripes_sink(Canvas *canvas);

#endif
