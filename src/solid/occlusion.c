// Builds the occlusion grid from depth maps, and reads from it how much sky a point sees.
#include "solid/occlusion.h"

#include "base/cpu.h"

enum {
    FINEST_SIDE = 96,   // The number of cells along a side of the finest grid.
    LARGEST_MAP = 400,  // A map with more samples than this along a side is subsampled.
    FACE_AREA_RATIO = 4 // How much larger a cell's face is in the next coarser grid.
};

// The grid is this many times as wide as the solid, which leaves an empty border.
static const double GRID_SIZE = 1.2;
// Each grid is read this many of its cells from the surface, so that a flat surface does not
// occlude itself.
static const double STANDOFF = 1.7;
// A sample counts for less than its area, since many surfaces appear in more than one map.
static const float MAP_SHARE = 0.8F;
// A full cell hides only this share of the sky that is left.
static const float STRENGTH = 0.7F;

// A point among the centres of eight neighbouring cells.
typedef struct {
    size_t cell;   // The index of the first of the eight.
    float x, y, z; // The offset from that cell's centre, from 0 to 1.
} GridPosition;

ALWAYS_INLINE size_t cell_index(size_t side, size_t x, size_t y, size_t z) {
    return (z * side + y) * side + x;
}

// Finds a point in the grid that has `side` cells along a side. Returns false if it is outside.
ALWAYS_INLINE bool locate(const OcclusionGrid *occlusion, size_t side, Vector at,
                          GridPosition *position) {
    double scale = (double)side / 2 / occlusion->half_side;
    double middle = (double)side / 2 - 0.5;
    double last = (double)side - 1;
    double x = at.x * scale + middle;
    double y = at.y * scale + middle;
    double z = at.z * scale + middle;
    if (!(x >= 0 && y >= 0 && z >= 0))
        return false;
    if (!(x < last && y < last && z < last))
        return false;
    int32_t i = (int32_t)x, j = (int32_t)y, k = (int32_t)z;
    *position = (GridPosition){cell_index(side, (size_t)i, (size_t)j, (size_t)k), (float)(x - i),
                               (float)(y - j), (float)(z - k)};
    return true;
}

// Shares an area among the eight cells of the finest grid round a point, by trilinear weights.
static void add_area(float *cells, GridPosition at, float area) {
    const float x_weights[] = {1 - at.x, at.x};
    const float y_weights[] = {1 - at.y, at.y};
    const float z_weights[] = {1 - at.z, at.z};
    for (size_t z = 0; z < 2; z++)
        for (size_t y = 0; y < 2; y++)
            for (size_t x = 0; x < 2; x++)
                cells[at.cell + cell_index(FINEST_SIDE, x, y, z)] +=
                    area * x_weights[x] * y_weights[y] * z_weights[z];
}

static void add_map(const OcclusionGrid *occlusion, const DepthMap *map) {
    int32_t step = MAX(map->width, map->bottom) / LARGEST_MAP + 1;
    double step_in_cells = step / map->scale * FINEST_SIDE / 2 / occlusion->half_side;
    float area = MAP_SHARE * (float)(step_in_cells * step_in_cells);
    for (int32_t y = 0; y < map->bottom; y += step) {
        for (int32_t x = 0; x < map->width; x += step) {
            Texel texel = depth_map_row(map, y)[x];
            if (!texel)
                continue;
            Vector at = depth_map_unproject(map, x + 0.5, y + 0.5, texel_depth(map, texel));
            GridPosition position;
            if (locate(occlusion, FINEST_SIDE, at, &position))
                add_area(occlusion->cells[0], position, area);
        }
    }
}

// `side` is that of the fine grid.
static void downsample(const float *fine, size_t side, float *coarse) {
    for (size_t z = 0; z < side; z++)
        for (size_t y = 0; y < side; y++)
            for (size_t x = 0; x < side; x++)
                coarse[cell_index(side / 2, x / 2, y / 2, z / 2)] +=
                    fine[cell_index(side, x, y, z)] / FACE_AREA_RATIO;
}

ALWAYS_INLINE size_t side_of_level(size_t level) {
    return (size_t)FINEST_SIDE >> level;
}

OcclusionGrid occlusion_grid_of(const Solid *solid, const DepthMap *maps, size_t count) {
    double half_size = extent_size(solid->extent) / 2 / solid->radius;
    OcclusionGrid occlusion = {.half_side = GRID_SIZE * MAX(0.1, half_size)};
    for (size_t level = 0; level < OCCLUSION_LEVELS; level++) {
        size_t side = side_of_level(level);
        size_t cells = side * side * side;
        occlusion.cells[level] = NEW(solid->job, float, cells);
    }
    for (size_t i = 0; i < count; i++)
        add_map(&occlusion, &maps[i]);
    for (size_t level = 0; level + 1 < OCCLUSION_LEVELS; level++)
        downsample(occlusion.cells[level], side_of_level(level), occlusion.cells[level + 1]);
    return occlusion;
}

ALWAYS_INLINE float lerp(float a, float b, float t) {
    return a + (b - a) * t;
}

// Interpolates among four cells of one layer, of which `cell` is the first.
ALWAYS_INLINE float bilinear(const float *cell, size_t side, GridPosition at) {
    return lerp(lerp(cell[0], cell[1], at.x), lerp(cell[side], cell[side + 1], at.x), at.y);
}

double sky_visibility(const OcclusionGrid *occlusion, Vector at, Vector normal) {
    float visible = 1;
    for (size_t level = 0; level < OCCLUSION_LEVELS; level++) {
        size_t side = side_of_level(level);
        double distance = STANDOFF * 2 * occlusion->half_side / (double)side;
        GridPosition position;
        if (!locate(occlusion, side, vector_mix(at, 1, normal, distance), &position))
            break;
        const float *cell = occlusion->cells[level] + position.cell;
        float area = lerp(bilinear(cell, side, position),
                          bilinear(cell + side * side, side, position), position.z);
        // This is the lesser of the area and 1, without a branch that could not be predicted.
        float hidden = (area + 1 - fabsf(area - 1)) / 2;
        visible *= 1 - STRENGTH * hidden;
    }
    return visible;
}
