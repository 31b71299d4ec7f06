// Compresses strips side by side. Each is a separate run of deflate blocks that ends on a byte,
// so together they are one valid stream, and the same one for any number of threads.
#include "raster/raster.h"

#include "base/text.h"
#include "raster/compressor.h"

#include <string.h>

enum { FILTER_NONE, FILTER_SUB, HEADER = 2, TRAILER = 9 };

typedef struct {
    Compressor *compressor;
    ARRAY(uint8_t) filtered, packed;
} Packer;

typedef struct {
    const Picture *picture;
    PixelFormat format;
    void (*write)(void *context, const uint8_t *bytes, size_t count);
    void (*take)(void *context, const Tile *tile); // instead of `write`
    size_t tile_size;
    void *context;
    Packer *packers;
    uint32_t checksum; // this and the rest only in section 0
    uint32_t top;      // of the stream being written
    Text tile;
} Deflation;

// Taking each pixel from the next turns an even colour into a run of zeros.
static void subtract_neighbours(const uint8_t *restrict row, size_t size, size_t pixel,
                                uint8_t *restrict to) {
    to[0] = FILTER_SUB;
    memcpy(to + 1, row + 1, pixel);
    for (size_t i = 1 + pixel; i < size; i++)
        to[i] = (uint8_t)(row[i] - row[i - pixel]);
}

static uint8_t *filter(const Deflation *deflation, Packer *packer, Strip strip, size_t size) {
    if (deflation->format == PIXELS_GREY) {
        for (size_t at = 0; at < size; at += strip.row_size)
            strip.bytes[at] = FILTER_NONE;
        return strip.bytes;
    }
    RESERVE(deflation->picture->job, packer->filtered, size);
    for (size_t at = 0; at < size; at += strip.row_size)
        subtract_neighbours(strip.bytes + at, strip.row_size, deflation->format,
                            packer->filtered.items + at);
    return packer->filtered.items;
}

// The strip's blocks run from `start` to `end`, with room for a header and a trailer around them.
static void hand_on(Deflation *deflation, Strip strip, uint8_t *start, uint8_t *end) {
    static const uint8_t header[HEADER] = {0x78, 0x01}, empty_last_block[] = {1, 0, 0, 0xFF, 0xFF};
    bool is_last = strip.bottom == deflation->picture->height;
    bool ends = is_last || (deflation->take &&
                            deflation->tile.count + (size_t)(end - start) >= deflation->tile_size);
    if (strip.top == deflation->top)
        start = memcpy(start - HEADER, header, HEADER);
    for (size_t i = 0; ends && !is_last && i < sizeof empty_last_block; i++)
        *end++ = empty_last_block[i];
    if (ends)
        end = put_big_endian(end, deflation->checksum);
    if (!deflation->take) {
        deflation->write(deflation->context, start, (size_t)(end - start));
        return;
    }
    Text *tile = &deflation->tile;
    text_add(deflation->picture->job, tile, (Slice){(const char *)start, (size_t)(end - start)});
    if (ends) {
        deflation->take(deflation->context, &(Tile){deflation->format, deflation->top, strip.bottom,
                                                    (const uint8_t *)tile->items, tile->count});
        deflation->top = strip.bottom;
        deflation->checksum = 1;
        tile->count = 0;
    }
}

static void pack_strip(void *context, Task *task, Strip strip) {
    Deflation *deflation = context;
    Job *job = deflation->picture->job;
    Packer *packer = &deflation->packers[task->worker];
    if (!packer->compressor)
        packer->compressor = compressor_new(job, true);
    size_t size = (strip.bottom - strip.top) * strip.row_size;
    RESERVE(job, packer->packed, HEADER + compressed_room(size) + TRAILER);
    const uint8_t *filtered = filter(deflation, packer, strip, size);
    uint8_t *start = packer->packed.items + HEADER;
    uint8_t *end = compressor_run(packer->compressor, filtered, size,
                                  strip.bottom == deflation->picture->height, start);
    uint32_t checksum = checksum_adler(1, filtered, size);

    section_enter(task, 0);
    deflation->checksum = checksum_adler_join(deflation->checksum, checksum, size);
    hand_on(deflation, strip, start, end);
    section_leave(task, 0);
}

static void run(Deflation deflation) {
    Job *job = deflation.picture->job;
    deflation.packers = NEW(job, Packer, job->threads);
    deflation.checksum = 1;
    raster_run(deflation.picture, deflation.format, pack_strip, &deflation);
    for (Packer *packer = deflation.packers; packer < deflation.packers + job->threads; packer++) {
        compressor_free(packer->compressor);
        memory_free(job, packer->filtered.items);
        memory_free(job, packer->packed.items);
    }
    memory_free(job, deflation.packers);
    memory_free(job, deflation.tile.items);
}

void raster_deflate(const Picture *picture, PixelFormat format,
                    void (*write)(void *context, const uint8_t *bytes, size_t count),
                    void *context) {
    run((Deflation){.picture = picture, .format = format, .write = write, .context = context});
}

void raster_deflate_tiles(const Picture *picture, PixelFormat format, size_t size,
                          void (*take)(void *context, const Tile *tile), void *context) {
    run((Deflation){
        .picture = picture, .format = format, .take = take, .tile_size = size, .context = context});
}
