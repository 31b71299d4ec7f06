// The typeface of labels: DejaVu Sans, compiled in. Lengths are in its own units, with y up.
#ifndef KOCH_PAGE_FONT_H
#define KOCH_PAGE_FONT_H

#include "page/picture.h"

enum { FONT_EM = 2048 };

// Of a quadratic outline, as in TrueType.
typedef struct {
    int16_t x, y;
    bool on_curve, ends_contour;
} GlyphPoint;

typedef struct {
    int advance;
    ARRAY(GlyphPoint) points;
} Glyph;

// An empty box for a character that the font lacks.
Glyph font_glyph(Job *job, uint32_t code);
void font_warn_of_gaps(Job *job, const char *text);

// In sizes of the type.
double font_width(const char *text);
// Where the label's text begins.
Point label_start(const Label *label);
// Sends its letters as polygons, and finishes the sink.
void label_paint(Job *job, const Label *label, Sink *page);

// Made by the build from the system's font.
extern const unsigned char typeface_bytes[];

#endif
