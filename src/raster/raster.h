// Turns a picture into rows of pixels, a strip at a time and on all threads.
#ifndef KOCH_RASTER_RASTER_H
#define KOCH_RASTER_RASTER_H

#include "base/parallel.h"
#include "page/picture.h"

// Also the bytes in a pixel.
typedef enum { PIXELS_GREY = 1, PIXELS_RGB = 3, PIXELS_RGBA = 4 } PixelFormat;

// Each row has one spare byte before its pixels, as in PNG. The handler may change them.
typedef struct {
    uint8_t *bytes;
    size_t row_size;
    uint32_t top, bottom;
} Strip;

// Called from several threads. Strips are in order, from the top, in section 0 of the pipeline.
typedef void (*StripHandler)(void *context, Task *task, Strip strip);

// The smallest that loses nothing.
PixelFormat raster_format(const Picture *picture);
void raster_run(const Picture *picture, PixelFormat format, StripHandler handler, void *context);

// In deflate.c: the pixels as one zlib stream with PNG's row filters, in pieces, in order.
void raster_deflate(const Picture *picture, PixelFormat format,
                    void (*write)(void *context, const uint8_t *bytes, size_t count),
                    void *context);

// Some rows, as a zlib stream of their own.
typedef struct {
    PixelFormat format;
    uint32_t top, bottom;
    const uint8_t *bytes;
    size_t count;
} Tile;

// The same in tiles, each of which ends with the strip that takes it past `size` bytes.
void raster_deflate_tiles(const Picture *picture, PixelFormat format, size_t size,
                          void (*take)(void *context, const Tile *tile), void *context);

#endif
