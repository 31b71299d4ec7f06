// The letters of a picture's labels as a small TrueType font, for PDF and PostScript to embed.
#ifndef KOCH_FORMATS_SUBSET_H
#define KOCH_FORMATS_SUBSET_H

#include "page/font.h"

#include "base/text.h"

// Glyph i is the character codes.items[i], and the first is for none.
typedef struct {
    ARRAY(uint32_t) codes;
    ARRAY(int) advances;
    Text file;
    ARRAY(size_t) breaks; // where each glyph starts in the file, and where the file ends
    int16_t box[4];       // round all of them
} Subset;

#define SUBSET_NAME "KOCHAA+DejaVuSans"

Subset subset_of(const Picture *picture);
size_t subset_glyph(const Subset *subset, uint32_t code);

#endif
