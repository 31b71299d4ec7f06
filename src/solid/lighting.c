// Sets up the depth maps for shadows and occlusion, and looks points up in them.
#include "solid/lighting.h"

#include <string.h>

enum {
    OCCLUSION_MAP_SIDE = 320,
    SPARE_SAMPLES = 4, // Added to each side's length, to leave room for the filter.
    FILTER_SIDE = 4    // A shadow is filtered over a square of this many samples.
};

// One row of the filter, as a vector. A plain loop would have a slow branch for each sample.
typedef float FilterRow __attribute__((vector_size(FILTER_SIDE * sizeof(float))));
typedef int32_t FilterMask __attribute__((vector_size(sizeof(FilterRow))));

// The next three are in samples of the shadow map. A point is moved along its normal by the offset
// and towards the light by the bias, so that its own surface does not shadow it.
static const double NORMAL_OFFSET = 1.6;
static const float DEPTH_BIAS = 1;
// A shadow grows from nothing to full as its caster gets this much nearer to the light.
static const float FADE_DEPTH = 2;
// A surface that is lit at a smaller cosine than this is treated as no steeper.
static const double LEAST_COSINE = 0.35;
// The ground is far from what shadows it, so that shadow is blurred by this share of the map.
static const double GROUND_BLUR = 0.008;

// Returns the bounds in view space of the eight corners of the solid's extent.
static Box extent_in_view(const Solid *solid, const View *view) {
    Box box = EMPTY_BOX;
    Vector half = vector_scale(vector_minus(solid->extent.high, solid->pivot), 1 / solid->radius);
    for (int x = -1; x <= 1; x += 2) {
        for (int y = -1; y <= 1; y += 2) {
            for (int z = -1; z <= 1; z += 2) {
                Vector seen = view_project(view, (Vector){x * half.x, y * half.y, z * half.z});
                box_add(&box, (Point){seen.x, seen.y});
            }
        }
    }
    return box;
}

// Allocates a map without perspective that shows the whole solid, with a margin for blurring.
static DepthMap map_of_whole_solid(const Solid *solid, View view, int32_t side) {
    Box box = extent_in_view(solid, &view);
    box = box_grown(box, 0.01 + 4 * GROUND_BLUR * box_size(box));
    double scale = side / box_size(box);
    DepthMap map = {.view = view,
                    .eye = INFINITY,
                    .corner = {box.x0, box.y1},
                    .scale = scale,
                    .depth_scale = 0.99 * MIDDLE_DEPTH / scale,
                    .width = (int32_t)((box.x1 - box.x0) * scale) + SPARE_SAMPLES,
                    .bottom = (int32_t)((box.y1 - box.y0) * scale) + SPARE_SAMPLES};
    map.texels = NEW(solid->job, Texel, (size_t)(map.width + BLOCK) * (size_t)map.bottom);
    return map;
}

void lighting_new_maps(const Solid *solid, int32_t side, DepthMap maps[LIGHTING_MAPS]) {
    maps[SHADOW_MAP] = map_of_whole_solid(solid, light_view(solid), side);
    maps[OCCLUSION_MAP] = map_of_whole_solid(solid, solid->view, OCCLUSION_MAP_SIDE);
}

// Applies a box blur to one row or column. `sums` is scratch space for count + 1 running totals,
// and its first element must be 0.
static void blur_line(float *values, size_t stride, int32_t count, int32_t radius, double *sums) {
    for (int32_t i = 0; i < count; i++)
        sums[i + 1] = sums[i] + values[(size_t)i * stride];
    for (int32_t i = 0; i < count; i++) {
        double sum = sums[MIN(count, i + radius + 1)] - sums[MAX(0, i - radius)];
        values[(size_t)i * stride] = (float)(sum / (2 * radius + 1));
    }
}

// The ground is below the whole solid, so its shadow needs no depths. The result is 1 where the map
// has any surface and 0 elsewhere, blurred twice for a smooth edge.
static float *blurred_silhouette(Job *job, const DepthMap *map) {
    size_t width = (size_t)map->width, height = (size_t)map->bottom;
    size_t count = width * height;
    int32_t radius = (int32_t)(GROUND_BLUR * (double)MAX(width, height));
    float *silhouette = NEW(job, float, count);
    double *sums = NEW(job, double, MAX(width, height) + 1);
    for (size_t y = 0; y < height; y++)
        for (size_t x = 0; x < width; x++)
            silhouette[y * width + x] = depth_map_row(map, (int32_t)y)[x] != 0;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t y = 0; y < height; y++)
            blur_line(silhouette + y * width, 1, map->width, radius, sums);
        for (size_t x = 0; x < width; x++)
            blur_line(silhouette + x, width, map->bottom, radius, sums);
    }
    memory_free(job, sums);
    return silhouette;
}

static float *unpacked_depths(Job *job, const DepthMap *map) {
    float *depths = NEW(job, float, (size_t)map->width *(size_t)map->bottom);
    float *next = depths;
    for (int32_t y = 0; y < map->bottom; y++)
        for (int32_t x = 0; x < map->width; x++)
            *next++ = (float)texel_depth(map, depth_map_row(map, y)[x]);
    return depths;
}

Lighting lighting_of(const Solid *solid, const DepthMap maps[LIGHTING_MAPS]) {
    const DepthMap *shadow_map = &maps[SHADOW_MAP];
    Lighting lighting = {.shadow_map = *shadow_map,
                         .shadow_depths = unpacked_depths(solid->job, shadow_map)};
    if (solid->ground_radius > 0)
        lighting.ground_shadow = blurred_silhouette(solid->job, shadow_map);
    lighting.occlusion = occlusion_grid_of(solid, maps, LIGHTING_MAPS);
    for (size_t i = 0; i < LIGHTING_MAPS; i++)
        memory_free(solid->job, maps[i].texels);
    lighting.shadow_map.texels = NULL;
    return lighting;
}

// Percentage-closer filtering: the point is tested against the 4 by 4 samples round it, and the
// results are averaged with tent-shaped weights, which softens the shadow's edge. Each sample is
// compared with the depth that the point's own tangent plane has there, since otherwise a sloping
// surface would shadow itself.
double light_visibility(const Lighting *lighting, Vector at, Vector normal) {
    const DepthMap *map = &lighting->shadow_map;
    Vector place = depth_map_project(map, vector_mix(at, 1, normal, NORMAL_OFFSET / map->scale));
    Vector facing = view_project(&map->view, normal);
    bool is_on_map =
        place.x >= 1.5 && place.y >= 1.5 && place.x < map->width - 2 && place.y < map->bottom - 2;
    if (!is_on_map)
        return 1;

    int32_t left = (int32_t)(place.x - 1.5);
    int32_t top = (int32_t)(place.y - 1.5);
    float x = (float)(place.x - 1.5 - left);
    float y = (float)(place.y - 1.5 - top);
    const float x_weights[FILTER_SIDE] = {1 - x, 2 - x, 1 + x, x};
    const float y_weights[FILTER_SIDE] = {1 - y, 2 - y, 1 + y, y};

    float steepness = (float)(1 / MAX(LEAST_COSINE, facing.z));
    float rise_x = (float)-facing.x * steepness;
    float rise_y = (float)facing.y * steepness;
    float plane_at_first = (float)place.z + DEPTH_BIAS - (1 + x) * rise_x - (1 + y) * rise_y;

    FilterRow columns = {0, 0, 0, 0};
    const FilterRow steps = {0, 1, 2, 3}, full = {1, 1, 1, 1};
    for (int32_t row = 0; row < FILTER_SIDE; row++) {
        FilterRow depths;
        memcpy(&depths, lighting->shadow_depths + (size_t)(top + row) * (size_t)map->width + left,
               sizeof depths);
        FilterRow plane = plane_at_first + steps * rise_x + (float)row * rise_y;
        FilterRow shade = (depths - plane) * (1 / FADE_DEPTH);
        FilterMask is_partial = (shade > 0) & (shade < 1), is_full = shade >= 1;
        shade = (FilterRow)(((FilterMask)shade & is_partial) | ((FilterMask)full & is_full));
        columns += y_weights[row] * shade;
    }
    // The weights add up to 4 in each direction.
    float total = x_weights[0] * columns[0] + x_weights[1] * columns[1] +
                  x_weights[2] * columns[2] + x_weights[3] * columns[3];
    return 1 - total / 16;
}

double light_visibility_on_ground(const Lighting *lighting, Vector at) {
    const DepthMap *map = &lighting->shadow_map;
    Vector place = depth_map_project(map, at);
    bool is_on_map = place.x >= 0 && place.y >= 0 && place.x < map->width && place.y < map->bottom;
    if (!is_on_map)
        return 1;
    return 1 - lighting->ground_shadow[(size_t)place.y * (size_t)map->width + (size_t)place.x];
}
