#include "formats/subset.h"

#include <string.h>

// In the order of their names, as a file lists them.
enum { GLYF, HEAD, HHEA, HMTX, LOCA, MAXP, TABLES };
enum { LARGEST_GLYPH = 4096, MOST_CONTOURS = 256, LACKING = 0x10FFFF };
// More than the typeface has, and few enough for the tables to fit in a string of PostScript.
enum { MOST_GLYPHS = 8000 };

typedef struct {
    Job *job;
    Subset subset;
    Text tables[TABLES];
} Builder;

static void put16(Job *job, Text *table, int32_t value) {
    const char bytes[] = {(char)((uint32_t)value >> 8), (char)value};
    text_add(job, table, (Slice){bytes, 2});
}

static void put32(Job *job, Text *table, size_t value) {
    put16(job, table, (int32_t)(value >> 16));
    put16(job, table, (int32_t)(value & 0xFFFF));
}

static void put_all(Job *job, Text *table, const int32_t *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        put16(job, table, values[i]);
}

#define PUT(job, table, ...)                                                                       \
    put_all(job, table, (const int32_t[]){__VA_ARGS__}, COUNT_OF(((const int32_t[]){__VA_ARGS__})))

static void pad(Job *job, Text *table) {
    text_add(job, table, (Slice){"\0\0\0", -table->count % 4});
}

static void put_outline(Job *job, Text *table, const Glyph *glyph, Box box) {
    int32_t contours = 0;
    EACH (point, glyph->points)
        contours += point->ends_contour;
    PUT(job, table, contours, (int32_t)box.x0, (int32_t)box.y0, (int32_t)box.x1, (int32_t)box.y1);
    EACH (point, glyph->points)
        if (point->ends_contour)
            put16(job, table, (int32_t)(point - glyph->points.items));
    put16(job, table, 0); // no instructions
    EACH (point, glyph->points)
        text_add(job, table, (Slice){point->on_curve ? "\1" : "\0", 1});
    EACH (point, glyph->points)
        put16(job, table, point->x - (point == glyph->points.items ? 0 : point[-1].x));
    EACH (point, glyph->points)
        put16(job, table, point->y - (point == glyph->points.items ? 0 : point[-1].y));
    pad(job, table);
}

static void add_glyph(Builder *builder, uint32_t code) {
    Job *job = builder->job;
    Subset *subset = &builder->subset;
    Glyph glyph = font_glyph(job, code);
    Box box = glyph.points.count ? EMPTY_BOX : (Box){0};
    EACH (point, glyph.points)
        box_add(&box, (Point){point->x, point->y});
    PUSH(job, subset->codes, code);
    PUSH(job, subset->advances, glyph.advance);
    PUSH(job, subset->breaks, builder->tables[GLYF].count);
    put32(job, &builder->tables[LOCA], builder->tables[GLYF].count);
    PUT(job, &builder->tables[HMTX], glyph.advance, (int32_t)box.x0);
    if (glyph.points.count)
        put_outline(job, &builder->tables[GLYF], &glyph, box);
    box = box_union(box, (Box){subset->box[0], subset->box[1], subset->box[2], subset->box[3]});
    memcpy(subset->box,
           (int16_t[]){(int16_t)box.x0, (int16_t)box.y0, (int16_t)box.x1, (int16_t)box.y1},
           sizeof subset->box);
}

// Of these tables, readers use only the unit, the box, the counts and that offsets are long.
static void add_headers(Builder *builder) {
    Job *job = builder->job;
    const int16_t *box = builder->subset.box;
    int32_t glyphs = (int32_t)builder->subset.codes.count;
    PUT(job, &builder->tables[HEAD], 1, 0, 1, 0, 0, 0, 0x5F0F, 0x3CF5, 3, FONT_EM, 0, 0, 0, 0, 0, 0,
        0, 0, box[0], box[1], box[2], box[3], 0, 8, 2, 1, 0);
    PUT(job, &builder->tables[HHEA], 1, 0, box[3], box[1], 0, 2 * FONT_EM, box[0], 0, box[2], 1, 0,
        0, 0, 0, 0, 0, 0, glyphs);
    PUT(job, &builder->tables[MAXP], 1, 0, glyphs, LARGEST_GLYPH, MOST_CONTOURS, 0, 0, 2, 0, 0, 0,
        0, 0, 0, 0, 0);
    put32(job, &builder->tables[LOCA], builder->tables[GLYF].count);
}

static uint32_t table_checksum(const Text *table) {
    uint32_t sum = 0;
    for (size_t i = 0; i < table->count; i++)
        sum += (uint32_t)(uint8_t)table->items[i] << (24 - 8 * (i % 4));
    return sum;
}

// The outlines come last, so that PostScript can break the file between them.
static void assemble(Builder *builder) {
    static const char *const names[TABLES] = {"glyf", "head", "hhea", "hmtx", "loca", "maxp"};
    Job *job = builder->job;
    Text *file = &builder->subset.file;
    size_t offsets[TABLES], end = 12 + 16 * (size_t)TABLES;
    for (size_t i = 1; i <= TABLES; i++) {
        offsets[i % TABLES] = end;
        end += (builder->tables[i % TABLES].count + 3) / 4 * 4;
    }
    PUT(job, file, 1, 0, TABLES, 64, 2, 16 * TABLES - 64);
    for (size_t i = 0; i < TABLES; i++) {
        text_add(job, file, slice_of(names[i]));
        put32(job, file, table_checksum(&builder->tables[i]));
        put32(job, file, offsets[i]);
        put32(job, file, builder->tables[i].count);
    }
    for (size_t i = 1; i <= TABLES; i++) {
        text_add(job, file,
                 (Slice){builder->tables[i % TABLES].items, builder->tables[i % TABLES].count});
        pad(job, file);
    }
    EACH (start, builder->subset.breaks)
        *start += offsets[GLYF];
    PUSH(job, builder->subset.breaks, end);
}

size_t subset_glyph(const Subset *subset, uint32_t code) {
    for (size_t i = 1; i < subset->codes.count; i++)
        if (subset->codes.items[i] == code)
            return i;
    return 0;
}

Subset subset_of(const Picture *picture) {
    Builder builder = {.job = picture->job};
    add_glyph(&builder, LACKING);
    EACH (layer, picture->layers) {
        for (Slice rest = slice_of(layer->kind == LAYER_LABEL ? layer->label.text : "");
             rest.length;) {
            uint32_t code = utf8_take(&rest);
            if (!subset_glyph(&builder.subset, code) && builder.subset.codes.count < MOST_GLYPHS)
                add_glyph(&builder, code);
        }
    }
    add_headers(&builder);
    assemble(&builder);
    return builder.subset;
}
