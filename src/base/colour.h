// Colours and palettes.
#ifndef KOCH_BASE_COLOUR_H
#define KOCH_BASE_COLOUR_H

#include "base/span.h"

// 0xRRGGBBAA, not premultiplied.
typedef uint32_t Colour;

#define BLACK 0x000000FFU
#define WHITE 0xFFFFFFFFU
#define TRANSPARENT 0U

typedef struct {
    const Colour *colours;
    size_t count;
} Palette;

// Channels 0 to 3 are red, green, blue and alpha.
static inline uint8_t colour_channel(Colour colour, int channel) {
    return (uint8_t)(colour >> (24 - 8 * channel));
}

static inline uint8_t colour_alpha(Colour colour) {
    return (uint8_t)colour;
}

// Each from 0 to 1.
Colour colour_of(double red, double green, double blue, double alpha);
Colour colour_mix(Colour from, Colour to, double t);
// What `top` looks like painted on `bottom`.
Colour colour_over(Colour top, Colour bottom);
// From a channel of sRGB to the light that it stands for, and back; both from 0 to 1.
double linear_of(double channel);
double gamma_of(double light);
bool colour_is_dark(Colour colour);

// Reads a CSS colour name, #rgb, #rgba, #rrggbb or #rrggbbaa.
bool colour_parse(Slice text, Colour *colour);
// The names that colour_parse knows; NULL past the last.
const char *colour_name(size_t index);

// Colour number `position`, going round; fractions blend.
Colour palette_at(Palette palette, double position);
// From the first colour at 0 to the last at 1.
Colour palette_along(Palette palette, double t);
// Okabe and Ito's colours, which colour-blind readers can tell apart.
Palette palette_default(void);
// Dark to light, for gradients and escape counts; also safe for colour-blind readers.
Palette palette_default_ramp(void);

#endif
