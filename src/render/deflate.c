// Compresses strips side by side. Each is a separate run of deflate blocks that ends on a byte,
// so together they are one valid stream, and the same one for any number of threads.
#include "render/raster.h"

#include <zlib.h>

enum { FILTER_NONE, FILTER_SUB, HEADER = 2, TRAILER = 4 };

typedef struct {
    z_stream stream;
    ARRAY(uint8_t) filtered, packed;
    bool started;
} Packer;

typedef struct {
    const Picture *picture;
    PixelFormat format;
    void (*write)(void *context, const uint8_t *bytes, size_t count);
    void *context;
    Packer *packers;
    uLong checksum; // behind gate 0
} Deflation;

static void *zlib_allocate(void *job, uInt count, uInt size) {
    return memory_resize(job, NULL, count, size);
}

static void zlib_free(void *job, void *memory) {
    memory_free(job, memory);
}

void deflate_start(Job *job, z_stream *stream, int window_bits, int strategy) {
    *stream = (z_stream){.zalloc = zlib_allocate, .zfree = zlib_free, .opaque = job};
    if (deflateInit2(stream, Z_BEST_SPEED, Z_DEFLATED, window_bits, 8, strategy) != Z_OK)
        job_fail(job, STATUS_ERROR, NOWHERE, "zlib could not start compressing");
}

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

static void pack_strip(void *context, Runner *runner, Strip strip) {
    Deflation *deflation = context;
    Job *job = deflation->picture->job;
    Packer *packer = &deflation->packers[runner->worker];
    z_stream *stream = &packer->stream;
    if (!packer->started)
        deflate_start(job, stream, -MAX_WBITS, Z_RLE);
    packer->started = true;
    size_t size = (strip.bottom - strip.top) * strip.row_size, room = size + size / 8 + 256;
    bool is_last = strip.bottom == deflation->picture->height;
    RESERVE(job, packer->packed, HEADER + room + TRAILER);
    deflateReset(stream);
    stream->next_in = filter(deflation, packer, strip, size);
    stream->avail_in = (uInt)size;
    stream->next_out = packer->packed.items + HEADER;
    stream->avail_out = (uInt)room;
    uLong checksum = adler32(1, stream->next_in, (uInt)size);
    deflate(stream, is_last ? Z_FINISH : Z_SYNC_FLUSH);

    relay_enter(runner, 0);
    deflation->checksum = adler32_combine(deflation->checksum, checksum, (z_off_t)size);
    uint8_t *start = packer->packed.items + (strip.top == 0 ? 0 : HEADER), *end = stream->next_out;
    packer->packed.items[0] = 0x78;
    packer->packed.items[1] = 0x01;
    for (int shift = 24; is_last && shift >= 0; shift -= 8)
        *end++ = (uint8_t)(deflation->checksum >> shift);
    deflation->write(deflation->context, start, (size_t)(end - start));
    relay_leave(runner, 0);
}

void raster_deflate(const Picture *picture, PixelFormat format,
                    void (*write)(void *context, const uint8_t *bytes, size_t count),
                    void *context) {
    Deflation deflation = {
        picture, format, write, context, NEW(picture->job, Packer, picture->job->threads), 1};
    raster_run(picture, format, pack_strip, &deflation);
}
