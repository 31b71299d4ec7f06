// PNG and animated PNG. The pixels come already compressed, since threads can share that work.
#include "base/version.h"
#include "formats/formats.h"
#include "raster/compressor.h"
#include "raster/raster.h"

#include <string.h>

typedef struct {
    Output *output;
    uint32_t checksum; // of the chunk being written
    bool later_frame;
    uint32_t sequence;
} PngWriter;

static void put_bytes(PngWriter *writer, const void *bytes, size_t count) {
    writer->checksum = checksum_crc(writer->checksum, bytes, count);
    output_bytes(writer->output, bytes, count);
}

static void put_number(PngWriter *writer, uint32_t number) {
    uint8_t bytes[4];
    put_big_endian(bytes, number);
    put_bytes(writer, bytes, sizeof bytes);
}

static void begin_chunk(PngWriter *writer, const char name[4], size_t length) {
    put_number(writer, (uint32_t)length);
    writer->checksum = 0;
    put_bytes(writer, name, 4);
}

static void end_chunk(PngWriter *writer) {
    put_number(writer, writer->checksum);
}

static void write_chunk(PngWriter *writer, const char *name, const void *bytes, size_t count) {
    begin_chunk(writer, name, count);
    put_bytes(writer, bytes, count);
    end_chunk(writer);
}

// UTF-8 needs the international chunk, with its four empty fields.
static void write_text(PngWriter *writer, const char *key, const char *text) {
    bool ascii = true;
    for (const char *at = text; *at; at++)
        ascii &= (uint8_t)*at < 128;
    size_t zeros = ascii ? 1 : 5;
    begin_chunk(writer, ascii ? "tEXt" : "iTXt", strlen(key) + zeros + strlen(text));
    put_bytes(writer, key, strlen(key));
    put_bytes(writer, "\0\0\0\0", zeros);
    put_bytes(writer, text, strlen(text));
    end_chunk(writer);
}

static void write_header(PngWriter *writer, const Picture *picture, PixelFormat format) {
    static const uint8_t colour_types[] = {[PIXELS_GREY] = 0, [PIXELS_RGB] = 2, [PIXELS_RGBA] = 6};
    uint8_t header[13] = {[8] = 8, [9] = colour_types[format]};
    put_big_endian(put_big_endian(header, picture->width), picture->height);
    output_string(writer->output, "\x89PNG\r\n\x1A\n");
    write_chunk(writer, "IHDR", header, sizeof header);
    if (picture->sheet.pixel > 0) {
        static const double INCH = 0.0254; // metres
        uint32_t per_metre = (uint32_t)round(picture->sheet.dpi / INCH);
        uint8_t resolution[9] = {[8] = 1};
        put_big_endian(put_big_endian(resolution, per_metre), per_metre);
        write_chunk(writer, "pHYs", resolution, sizeof resolution);
    }
    write_text(writer, "Title", picture->title);
    write_text(writer, "Comment", picture->recipe);
    write_text(writer, "Software", "koch " KOCH_VERSION);
    if (picture->about)
        write_text(writer, "Description", picture->about);
}

static void write_pixels(void *context, const uint8_t *bytes, size_t count) {
    PngWriter *writer = context;
    if (!writer->later_frame) {
        write_chunk(writer, "IDAT", bytes, count);
        return;
    }
    begin_chunk(writer, "fdAT", sizeof writer->sequence + count);
    put_number(writer, writer->sequence++);
    put_bytes(writer, bytes, count);
    end_chunk(writer);
}

void png_write(const Picture *picture, const Medium *medium, Output *output) {
    (void)medium;
    PngWriter writer = {.output = output};
    PixelFormat format = raster_format(picture);
    write_header(&writer, picture, format);
    raster_deflate(picture, format, write_pixels, &writer);
    write_chunk(&writer, "IEND", "", 0);
}

void png_write_tile(const Picture *picture, const Tile *tile, Output *output) {
    PngWriter writer = {.output = output};
    Picture rows = *picture;
    rows.height = tile->bottom - tile->top;
    write_header(&writer, &rows, tile->format);
    write_chunk(&writer, "IDAT", tile->bytes, tile->count);
    write_chunk(&writer, "IEND", "", 0);
}

// Each frame covers the page and replaces the one before.
static void write_frame_control(PngWriter *writer, const Picture *picture, double seconds) {
    uint8_t control[26] = {0};
    put_big_endian(control, writer->sequence++);
    put_big_endian(control + 4, picture->width);
    put_big_endian(control + 8, picture->height);
    uint32_t thousandths = (uint32_t)clamp(round(seconds * 1000), 1, UINT16_MAX);
    put_big_endian(control + 20, thousandths << 16 | 1000);
    write_chunk(writer, "fcTL", control, sizeof control);
}

void png_write_film(Job *job, const Film *film, Output *output) {
    PngWriter writer = {.output = output};
    PixelFormat format = PIXELS_RGB;
    for (size_t i = 0; i < film->count; i++) {
        MemoryMark mark = memory_mark(job);
        const Picture *picture = film->frame(film->context, i);
        if (i == 0) {
            uint8_t control[8] = {0}; // the second number, 0, loops for ever
            format = colour_alpha(picture->background) == 255 ? PIXELS_RGB : PIXELS_RGBA;
            write_header(&writer, picture, format);
            put_big_endian(control, (uint32_t)film->count);
            write_chunk(&writer, "acTL", control, sizeof control);
            mark = memory_mark(job);
        }
        writer.later_frame = i > 0;
        write_frame_control(&writer, picture,
                            film->seconds + (i + 1 == film->count ? film_pause(film) : 0));
        raster_deflate(picture, format, write_pixels, &writer);
        memory_release(job, mark);
    }
    write_chunk(&writer, "IEND", "", 0);
}
