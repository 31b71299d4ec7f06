// There is one directional light, which casts shadows and gives Blinn-Phong highlights, and ambient
// light from a sky that is brighter above and behind the viewer. Light is added in linear values.
#include "solid/shading.h"

#include "plane/field.h"

// Pixels are shaded in runs that have at most this many samples. One pixel must not have more.
enum { MOST_RUN_SAMPLES = 256 };

// These are chosen so that a surface that faces the light shows a little more than its own colour,
// and one in full shadow looks about two thirds as bright.
static const float DIFFUSE = 0.8F, AMBIENT = 0.33F, AMBIENT_ABOVE = 0.12F, AMBIENT_AHEAD = 0.17F;
// An open mesh, such as a leaf, lets through this share of the light that falls on its back.
static const float TRANSMITTED = 0.45F;
// The brightness and the sharpness of a highlight.
static const float SPECULAR = 0.16F;
static const double SHININESS = 36;
// Below this cosine, a highlight is too faint to show.
static const double LEAST_SPECULAR_COSINE = 0.8;
// The directional light gives this share of the ground's brightness, and the sky gives the rest.
static const double GROUND_DIRECT = 0.42;
// The ground starts to fade at this share of its radius.
static const double GROUND_FADE_START = 0.45;

// Unpacks a texel's normal, in view space.
static Vector normal_of(uint32_t code) {
    double x = ((double)(code >> 8) - 128) / NORMAL_STEPS;
    double y = ((double)(code & 0xFF) - 128) / NORMAL_STEPS;
    return (Vector){x, y, sqrt(MAX(0, 1 - x * x - y * y))};
}

void shader_prepare(Shader *shader) {
    const View *view = &shader->solid->view;
    Vector light = view_project(view, shader->lighting.shadow_map.view.towards);
    Vector up = view_project(view, (Vector){0, 1, 0});
    Vector halfway = vector_unit(vector_mix(light, 1, (Vector){0, 0, 1}, 1));
    shader->terms_by_normal = NEW(shader->solid->job, LightTerms, NORMAL_CODES);
    for (uint32_t code = 0; code < NORMAL_CODES; code++) {
        Vector normal = normal_of(code);
        LightTerms *terms = &shader->terms_by_normal[code];
        float diffuse = DIFFUSE * (float)vector_dot(normal, light);
        terms->diffuse[0] = MAX(0, diffuse);
        terms->diffuse[TRANSLUCENT_BIT] = diffuse < 0 ? -TRANSMITTED * diffuse : diffuse;
        terms->ambient = AMBIENT + AMBIENT_ABOVE * (float)vector_dot(normal, up) +
                         AMBIENT_AHEAD * (float)normal.z;
        double cosine = vector_dot(normal, halfway);
        if (cosine > LEAST_SPECULAR_COSINE)
            terms->specular = SPECULAR * (float)pow(MIN(1, cosine), SHININESS);
    }
    for (size_t i = 0; i < COUNT_OF(shader->linear); i++)
        shader->linear[i] = (float)linear_of((double)i / 255);
    for (size_t i = 0; i <= GAMMA_STEPS; i++)
        shader->gamma[i] = (uint8_t)lround(255 * gamma_of((double)i / GAMMA_STEPS));
}

// Linear red, green and blue, summed over some samples.
typedef struct {
    float channels[3];
} LightSum;

// `light` is tinted by the surface's colour, and `specular` stays white.
ALWAYS_INLINE void add_light(const Shader *shader, LightSum *sum, uint32_t rgb, float light,
                             float specular) {
    for (int i = 0; i < 3; i++)
        sum->channels[i] += shader->linear[rgb >> (16 - 8 * i) & 0xFF] * light + specular;
}

// `weight` is the inverse of the number of samples in the sum.
ALWAYS_INLINE Colour colour_of_light(const Shader *shader, LightSum sum, float weight,
                                     uint32_t alpha) {
    Colour colour = alpha;
    for (int i = 0; i < 3; i++) {
        int32_t step = (int32_t)(sum.channels[i] * weight * GAMMA_STEPS + 0.5F);
        colour |= (Colour)shader->gamma[MIN(step, GAMMA_STEPS)] << (24 - 8 * i);
    }
    return colour;
}

// The shares of the light and of the sky that reach a sample. They are costly to find and change
// slowly, so they are reused within a pixel: `light` for as long as the samples lie on one surface,
// and `sky` for the whole pixel.
typedef struct {
    Texel texel; // The sample for which they are found.
    int32_t x, y;
    bool starts_pixel;
    Vector at, normal;
    float light, sky;
} Visibility;

// For one sample, each step needs the slow result of the step before. So each step is done for all
// the samples in a loop of its own, in which the processor can overlap their work.
static void find_visibilities(const Shader *shader, Visibility *first, const Visibility *end) {
    const DepthMap *map = shader->map;
    for (Visibility *one = first; one < end; one++) {
        one->at =
            depth_map_unproject(map, one->x + 0.5, one->y + 0.5, texel_depth(map, one->texel));
        one->normal = view_unproject(&map->view, normal_of(texel_normal_code(one->texel)));
    }
    for (Visibility *one = first; one < end; one++) {
        const float *diffuse = shader->terms_by_normal[texel_normal_code(one->texel)].diffuse;
        bool lit_from_behind = diffuse[0] < diffuse[TRANSLUCENT_BIT];
        Vector lit_side = vector_scale(one->normal, lit_from_behind ? -1 : 1);
        bool can_be_lit = !lit_from_behind || (one->texel & TRANSLUCENT_BIT);
        one->light = can_be_lit ? (float)light_visibility(&shader->lighting, one->at, lit_side) : 0;
    }
    for (Visibility *one = first; one < end; one++)
        if (one->starts_pixel)
            one->sky = (float)sky_visibility(&shader->lighting.occlusion, one->at, one->normal);
        else
            one->sky = one[-1].sky;
}

// Two samples are taken to lie on one surface if their depths are close. `a` may be empty.
static bool is_one_surface(const Shader *shader, Texel a, Texel b) {
    enum { NEAR_IN_PIXELS = 3 };
    int32_t gap = (int32_t)(a >> DEPTH_SHIFT) - (int32_t)(b >> DEPTH_SHIFT);
    return a && fabs((double)gap) <= NEAR_IN_PIXELS * shader->samples * shader->map->depth_scale;
}

ALWAYS_INLINE void shade_sample(const Shader *shader, LightSum *sum, Texel texel,
                                const Visibility *visibility) {
    const LightTerms *terms = &shader->terms_by_normal[texel_normal_code(texel)];
    float diffuse = terms->diffuse[texel & TRANSLUCENT_BIT];
    float light = diffuse * visibility->light + terms->ambient * visibility->sky;
    add_light(shader, sum, texel & RGB_MASK, light, terms->specular * visibility->light);
}

// Returns the brightness of a point of the ground, which is exactly 1 where nothing shades it.
static double ground_brightness(const Lighting *lighting, Vector at) {
    bool light_is_above = lighting->shadow_map.view.towards.y > 0;
    double direct = light_is_above ? light_visibility_on_ground(lighting, at) : 0;
    double sky = sky_visibility(&lighting->occlusion, at, (Vector){0, 1, 0});
    return GROUND_DIRECT * direct + (1 - GROUND_DIRECT) * (0.5 + 0.5 * sky);
}

// The ground is not in the depth map. Instead, the ray through a point of the map is intersected
// with the plane under the solid. The ground is invisible from below.
static Colour shade_ground(const Shader *shader, double x, double y) {
    const Solid *solid = shader->solid;
    const DepthMap *map = shader->map;
    Vector from = depth_map_unproject(map, x, y, 0);
    Vector ahead = vector_minus(depth_map_unproject(map, x, y, -0.1 * map->scale), from);
    double ground_y = (solid->extent.low.y - solid->pivot.y) / solid->radius;
    Vector at = vector_mix(from, 1, ahead, (ground_y - from.y) / ahead.y);
    double share_of_radius = sqrt(at.x * at.x + at.z * at.z) * solid->radius / solid->ground_radius;
    if (!(ahead.y < 0 && share_of_radius < 1))
        return TRANSPARENT;

    Colour ground = solid->program->settings.ground;
    LightSum sum = {{0, 0, 0}};
    add_light(shader, &sum, ground >> 8, (float)ground_brightness(&shader->lighting, at), 0);
    // The rim fades by the smoothstep curve.
    double fade = clamp((1 - share_of_radius) / (1 - GROUND_FADE_START), 0, 1);
    double alpha = colour_alpha(ground) * fade * fade * (3 - 2 * fade);
    return colour_of_light(shader, sum, 1, (uint32_t)(alpha + 0.5));
}

// Averages the samples' colours without gamma correction, as the rasteriser of flat figures does.
static Colour unlit_pixel(const Shader *shader, int32_t x, int32_t y) {
    int32_t side = shader->samples;
    Blend blend = {0};
    for (int32_t row = y * side; row < (y + 1) * side; row++) {
        const Texel *texels = depth_map_row(shader->map, row) + (ptrdiff_t)x * side;
        for (int32_t i = 0; i < side; i++)
            blend_add(&blend, texels[i] ? (Colour)texels[i] << 8 | 0xFF : TRANSPARENT);
    }
    return blend_mean(blend, (uint32_t)(side * side));
}

// A few pixels of a row, with the samples that each has covered.
typedef struct {
    Visibility visibilities[MOST_RUN_SAMPLES];
    size_t visibility_count;
    struct {
        Texel texel;
        const Visibility *visibility;
    } samples[MOST_RUN_SAMPLES];
    size_t sample_count;
    size_t pixel_ends[MOST_RUN_SAMPLES]; // Where each pixel's samples end.
} PixelRun;

static void gather_samples(const Shader *shader, int32_t x, int32_t y, PixelRun *run) {
    int32_t side = shader->samples;
    Texel surface = 0;
    for (int32_t row = y * side; row < (y + 1) * side; row++) {
        const Texel *texels = depth_map_row(shader->map, row);
        for (int32_t column = x * side; column < (x + 1) * side; column++) {
            Texel texel = texels[column];
            if (!texel)
                continue;
            if (!is_one_surface(shader, surface, texel)) {
                Visibility *next = &run->visibilities[run->visibility_count++];
                next->texel = texel;
                next->x = column;
                next->y = row;
                next->starts_pixel = !surface;
                surface = texel;
            }
            run->samples[run->sample_count].texel = texel;
            run->samples[run->sample_count++].visibility =
                &run->visibilities[run->visibility_count - 1];
        }
    }
}

static Colour lit_pixel(const Shader *shader, const PixelRun *run, size_t index, int32_t x,
                        int32_t y) {
    int32_t side = shader->samples;
    size_t first = index ? run->pixel_ends[index - 1] : 0;
    int32_t covered = (int32_t)(run->pixel_ends[index] - first);
    LightSum sum = {{0, 0, 0}};
    for (size_t i = first; i < run->pixel_ends[index]; i++)
        shade_sample(shader, &sum, run->samples[i].texel, run->samples[i].visibility);
    Colour colour = TRANSPARENT;
    if (covered) {
        uint32_t alpha = (uint32_t)(255 * covered / (side * side));
        colour = colour_of_light(shader, sum, 1 / (float)covered, alpha);
    }
    if (covered == side * side || !shader->lighting.ground_shadow)
        return colour;
    return colour_over(colour, shade_ground(shader, (x + 0.5) * side, (y + 0.5) * side));
}

static void shade_run(const Shader *shader, int32_t left, int32_t count, int32_t y,
                      Colour *pixels) {
    PixelRun run;
    run.visibility_count = run.sample_count = 0;
    for (int32_t i = 0; i < count; i++) {
        gather_samples(shader, left + i, y, &run);
        run.pixel_ends[i] = run.sample_count;
    }
    find_visibilities(shader, run.visibilities, run.visibilities + run.visibility_count);
    for (int32_t i = 0; i < count; i++)
        pixels[i] = lit_pixel(shader, &run, (size_t)i, left + i, y);
}

void shade_row(const Shader *shader, int32_t y, Colour *pixels) {
    int32_t width = shader->map->width / shader->samples;
    if (!shader->terms_by_normal) {
        for (int32_t x = 0; x < width; x++)
            pixels[x] = unlit_pixel(shader, x, y);
        return;
    }
    int32_t at_once = MOST_RUN_SAMPLES / (shader->samples * shader->samples);
    for (int32_t x = 0; x < width; x += at_once)
        shade_run(shader, x, MIN(at_once, width - x), y, pixels + x);
}
