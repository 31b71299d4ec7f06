// What the vector formats share: it merges straight runs, starts a new path where the pen
// changes or the path grows too long, and rounds points to whole units. Differences of rounded
// points are exact, so relative coordinates do not drift.
#ifndef KOCH_FORMATS_VECTOR_H
#define KOCH_FORMATS_VECTOR_H

#include "formats/formats.h"

typedef struct {
    int64_t x, y;
} Spot;

typedef struct VectorWriter VectorWriter;

// How one format spells things. `writer->at` is the point before the one given.
typedef struct {
    size_t longest_path; // in points
    void (*begin_stroke)(VectorWriter *writer);
    void (*end_stroke)(VectorWriter *writer);
    void (*begin_fill)(VectorWriter *writer);
    void (*end_fill)(VectorWriter *writer);
    void (*move)(VectorWriter *writer, Spot to);
    void (*line)(VectorWriter *writer, Spot to);
    void (*dot)(VectorWriter *writer, Spot at);
    void (*label)(VectorWriter *writer, const Label *label);
    void (*field)(VectorWriter *writer, const Layer *layer);
    void (*begin_clip)(VectorWriter *writer, Box box);
    void (*end_clip)(VectorWriter *writer);
    // What comes between these is opaque, and is laid on the page as one. NULL without
    // transparency.
    void (*begin_group)(VectorWriter *writer, uint8_t alpha);
    void (*end_group)(VectorWriter *writer, uint8_t alpha);
    bool gathers;        // many paths are dear, so strokes of one pen are brought together
    size_t longest_fill; // in points; 0 for no limit
} Dialect;

struct VectorWriter {
    Sink sink;
    const Dialect *dialect;
    const Picture *picture;
    Output *output;
    void *context;
    int decimals; // a unit is a pixel over ten to this power
    double units; // in a pixel
    Colour colour;
    double width, seam;
    Spot at;
    size_t points; // in the path so far
    bool outlined; // the fill gets an outline

    bool stroking;
    Points corners;
    Segment run; // not yet written
    bool has_run;
    double segments;
};

// An opaque polygon gets an outline this wide, or readers would show seams between neighbours.
double vector_seam(const Picture *picture);

VectorWriter vector_writer_new(const Dialect *dialect, const Picture *picture, Output *output,
                               void *context);
// Writes every layer.
void vector_writer_run(VectorWriter *writer);

// In coats.c: a sink before the writer's, which keeps translucent marks of one colour from
// darkening one another. Finishing frees it.
Sink *coats_new(VectorWriter *writer);

// In gather.c: a sink before the writer's, which reorders opaque strokes. Finishing frees it.
Sink *gatherer_new(VectorWriter *writer);

// For PostScript and PDF: "x y op" and a newline; and "r g b".
void vector_put_pair(VectorWriter *writer, int64_t x, int64_t y, char op);
void put_rgb(Output *output, Colour colour);

#endif
