// Deferred shading: turns the samples of the camera's depth map into the colours of pixels.
//
// Set a Shader's `solid`, `map` and `samples`. For a lit picture, also set its `lighting` and call
// shader_prepare. After that, any number of threads may call shade_row.
#ifndef KOCH_SOLID_SHADING_H
#define KOCH_SOLID_SHADING_H

#include "solid/lighting.h"

enum { GAMMA_STEPS = 4096 };

// The light that a surface with a given normal would get if nothing shadowed it.
typedef struct {
    float diffuse[2]; // For an opaque surface, and for one that light shines through.
    float ambient, specular;
} LightTerms;

typedef struct {
    const Solid *solid;
    const DepthMap *map;
    int32_t samples; // The number along a pixel's side.
    Lighting lighting;
    LightTerms *terms_by_normal;    // Indexed by a texel's normal code. NULL in an unlit picture.
    float linear[256];              // From a colour's channel to linear light.
    uint8_t gamma[GAMMA_STEPS + 1]; // From linear light back to a channel.
} Shader;

// Fills the shader's three tables.
void shader_prepare(Shader *shader);
// A pixel that shows neither the solid nor the ground is transparent.
void shade_row(const Shader *shader, int32_t y, Colour *pixels);

#endif
