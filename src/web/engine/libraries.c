// The WebAssembly build has no zlib, libpng, cJSON or GEOS. This file supplies the few calls that
// koch makes of them, with the browser's help.
#include "formats/chunk_writer.h"
#include "import/data/greys.h"
#include "import/data/picture_file.h"
#include "raster/compressor.h"
#include "solid/polygon_union.h"
#include "web/engine/crc.h"
#include "web/engine/host.h"

#include <cJSON.h>
#include <stdlib.h>
#include <string.h>

enum { ADLER_MODULUS = 65521 };

struct Compressor {
    Job *job;
};

Compressor *compressor_new(Job *job, bool runs_only) {
    (void)runs_only;
    Compressor *compressor = NEW(job, Compressor, 1);
    compressor->job = job;
    return compressor;
}

void compressor_free(Compressor *compressor) {
    if (compressor)
        memory_free(compressor->job, compressor);
}

uint8_t *compressor_run(Compressor *compressor, const uint8_t *bytes, size_t count, bool is_last,
                        uint8_t *to) {
    (void)compressor;
    return to + host_deflate(bytes, count, is_last, to);
}

uint32_t checksum_adler(uint32_t so_far, const uint8_t *bytes, size_t count) {
    uint64_t sum = so_far & 0xFFFF, sum_of_sums = so_far >> 16;
    for (size_t i = 0; i < count; i++) {
        sum += bytes[i];
        sum_of_sums += sum;
    }
    return (uint32_t)(sum_of_sums % ADLER_MODULUS << 16 | sum % ADLER_MODULUS);
}

// Joins the checksums of two pieces. Adler-32 is a running sum of bytes, which starts at 1, and the
// sum of those sums. Every running sum in the second piece gains the total of the first's bytes.
uint32_t checksum_adler_join(uint32_t first, uint32_t second, size_t second_count) {
    uint64_t gain = (first & 0xFFFF) + ADLER_MODULUS - 1;
    uint64_t sum_of_sums = (first >> 16) + (second >> 16) + gain * second_count;
    return (uint32_t)(sum_of_sums % ADLER_MODULUS << 16 |
                      ((second & 0xFFFF) + gain) % ADLER_MODULUS);
}

struct ChunkWriter {
    Output *output;
    uint32_t checksum; // Of the bytes of the current chunk so far.
};

static void write_number(Output *output, uint32_t number) {
    uint8_t bytes[4];
    put_big_endian(bytes, number);
    output_bytes(output, bytes, sizeof bytes);
}

void chunk_begin(ChunkWriter *writer, const char *name, size_t length) {
    write_number(writer->output, (uint32_t)length);
    writer->checksum = 0;
    chunk_add(writer, name, strlen(name));
}

void chunk_add(ChunkWriter *writer, const void *bytes, size_t count) {
    writer->checksum = checksum_crc(writer->checksum, bytes, count);
    output_bytes(writer->output, bytes, count);
}

void chunk_end(ChunkWriter *writer) {
    write_number(writer->output, writer->checksum);
}

// A zero ends the keyword, and the international chunk has four empty fields after it.
static void write_text(ChunkWriter *writer, const PngText *text) {
    static const uint8_t zeros[5] = {0};
    size_t zero_count = text->is_ascii ? 1 : sizeof zeros;
    chunk_begin(writer, text->is_ascii ? "tEXt" : "iTXt",
                strlen(text->keyword) + zero_count + strlen(text->text));
    chunk_add(writer, text->keyword, strlen(text->keyword));
    chunk_add(writer, zeros, zero_count);
    chunk_add(writer, text->text, strlen(text->text));
    chunk_end(writer);
}

static void write_dimensions(ChunkWriter *writer, const PngHeader *header) {
    static const uint8_t colour_types[] = {[PIXELS_GREY] = 0, [PIXELS_RGB] = 2, [PIXELS_RGBA] = 6};
    uint8_t fields[13] = {[8] = 8, [9] = colour_types[header->format]}; // 8 bits a channel.
    put_big_endian(fields, header->width);
    put_big_endian(fields + 4, header->height);
    chunk_write(writer, "IHDR", fields, sizeof fields);
}

static void write_resolution(ChunkWriter *writer, uint32_t pixels_per_metre) {
    uint8_t fields[9] = {[8] = 1}; // The unit is the metre.
    put_big_endian(fields, pixels_per_metre);
    put_big_endian(fields + 4, pixels_per_metre);
    chunk_write(writer, "pHYs", fields, sizeof fields);
}

ChunkWriter *chunk_writer_open(Output *output, const PngHeader *header) {
    ChunkWriter *writer = NEW(output->job, ChunkWriter, 1);
    writer->output = output;
    output_string(output, "\x89PNG\r\n\x1A\n");
    write_dimensions(writer, header);
    if (header->has_real_size)
        write_resolution(writer, header->pixels_per_metre);
    for (size_t i = 0; i < header->text_count; i++)
        write_text(writer, &header->texts[i]);
    return writer;
}

void chunk_writer_close(ChunkWriter *writer) {
    chunk_write(writer, "IEND", "", 0);
    memory_free(writer->output->job, writer);
}

Greys greys_of_png(Job *job, const char *name, Slice bytes) {
    uint32_t size[2];
    host_picture(bytes.bytes, bytes.length, size, NULL);
    if (size[0] == 0)
        job_fail(job, STATUS_ERROR, NOWHERE, "'%s' is a damaged PNG", name);
    Greys greys = {size[0], size[1], NULL};
    picture_check_size(job, name, greys.width, greys.height);
    uint8_t *pixels = greys.bytes = memory_new(job, greys.width * greys.height, 4);
    host_picture(bytes.bytes, bytes.length, size, pixels);
    // These are libpng's weights, so that both front ends count the same pixels.
    for (size_t i = 0; i < greys.width * greys.height; i++) {
        const uint8_t *rgba = pixels + 4 * i, alpha = rgba[3];
        pixels[2 * i] = (uint8_t)((6968 * rgba[0] + 23434 * rgba[1] + 2366 * rgba[2]) >> 15);
        pixels[2 * i + 1] = alpha;
    }
    return greys;
}

// JavaScript calls this for each corner of a union.
EXPORTED(ring_add) void ring_add(Job *job, Rings *rings, double x, double y, bool is_last);

void ring_add(Job *job, Rings *rings, double x, double y, bool is_last) {
    PUSH(job, rings->points, (Point){x, y});
    if (is_last)
        rings_close(job, rings);
}

void polygons_unite(Job *job, const Rings *polygons, double growth, Rings *outline) {
    job_progress(job, "uniting", -1);
    host_unite(polygons->points.items, polygons->ends.items, polygons->ends.count, growth, job,
               outline);
}

// JavaScript calls this for each node of a tree. The node takes ownership of `key` and `text`. As
// in cJSON, the first child's `prev` points to the last child.
EXPORTED(json_add) cJSON *json_add(cJSON *parent, int type, char *key, char *text, double number);

cJSON *json_add(cJSON *parent, int type, char *key, char *text, double number) {
    cJSON *node = calloc(1, sizeof *node);
    if (!node)
        abort();
    node->type = type;
    node->string = key;
    node->valuestring = text;
    node->valuedouble = number;
    if (parent) {
        if (parent->child)
            parent->child->prev->next = node;
        else
            parent->child = node;
        parent->child->prev = node;
    }
    return node;
}

cJSON *cJSON_ParseWithOpts(const char *value, const char **return_parse_end,
                           cJSON_bool require_null_terminated) {
    (void)require_null_terminated;
    size_t stopped = 0;
    cJSON *root = host_json(value, &stopped);
    *return_parse_end = value + stopped;
    return root;
}

void cJSON_Delete(cJSON *item) {
    for (cJSON *next; item; item = next) {
        next = item->next;
        cJSON_Delete(item->child);
        free(item->string);
        free(item->valuestring);
        free(item);
    }
}

cJSON *cJSON_GetObjectItemCaseSensitive(const cJSON *const object, const char *const string) {
    for (cJSON *item = object ? object->child : NULL; item; item = item->next)
        if (item->string && strcmp(item->string, string) == 0)
            return item;
    return NULL;
}

#define IS_OF_TYPE(name)                                                                           \
    cJSON_bool cJSON_Is##name(const cJSON *const item) {                                           \
        return item && item->type == cJSON_##name;                                                 \
    }

IS_OF_TYPE(Array)
IS_OF_TYPE(Object)
IS_OF_TYPE(Number)
IS_OF_TYPE(String)
