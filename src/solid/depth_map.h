// A depth map records the nearest surface at each of its samples, as seen from a camera or from the
// light. depth_map_draw rasterises tubes and triangles onto one, and shading.h reads it afterwards.
//
// Each sample, or texel, is packed into one 64-bit number:
//
//      63  62             40 39      32 31      24 23                 0
//     +---+-----------------+----------+----------+--------------------+
//     | 0 |      depth      | normal x | normal y |  red, green, blue  |
//     +---+-----------------+----------+----------+--------------------+
//
// Depth grows towards the camera and has the highest bits, so the depth test is simply to keep the
// greater number. Surfaces at the same depth are decided by their normals and colours, and not by
// which came first. So the result depends neither on the order of drawing nor on the number of
// threads. A texel of 0 is empty, and every real depth is at least 1.
//
// There are three systems of coordinates:
//
//     solid space   is measured from the solid's pivot, in units of its radius, so the whole solid
//                   lies within the unit ball;
//     view space    is the same, turned so that x is right, y is up and z is towards the camera;
//     map space     is after perspective. Its x and y count samples from the top left corner, and
//                   its z counts the same units towards the camera.
#ifndef KOCH_SOLID_DEPTH_MAP_H
#define KOCH_SOLID_DEPTH_MAP_H

#include "base/colour.h"
#include "base/geometry.h"

typedef uint64_t Texel;

enum {
    DEPTH_BITS = 23,
    DEPTH_SHIFT = 40,
    NORMAL_SHIFT = 24,
    NORMAL_CODES = 1 << 16, // The number of different packed normals.
    NORMAL_STEPS = 127,     // A normal's component c is stored as 128 + NORMAL_STEPS * c.
    RGB_MASK = 0xFFFFFF,
    // In a lit picture, the lowest bit of blue says that light shines through the surface.
    TRANSLUCENT_BIT = 1
};

// The stored depth of the pivot.
#define MIDDLE_DEPTH ((double)(1 << (DEPTH_BITS - 1)))

// Tubes are drawn this many samples at a time, so each row has as many spare texels at its end.
enum { BLOCK = 8 };

typedef struct {
    View view;
    double eye;         // The camera's distance in solid space; infinite without perspective.
    Point corner;       // The map's top left corner, in view space.
    double scale;       // The number of samples in a unit of solid space.
    double depth_scale; // The number of steps of stored depth in a unit of map space.
    int32_t width;
    int32_t top, bottom; // The map holds only the rows from `top` up to `bottom`.
    Texel *texels;
    bool has_surfaces; // False if only depths are recorded, without normals and colours.
} DepthMap;

// The two flat kinds belong to a figure in space that is not `style solid`. Each such line or
// polygon lies wholly at the depth of its middle, as if the figure had been sorted by depth.
typedef enum {
    PRIMITIVE_TUBE,
    PRIMITIVE_ONE_SIDED, // A triangle of a closed mesh, which is culled if it faces away.
    PRIMITIVE_TWO_SIDED, // A triangle of an open mesh.
    PRIMITIVE_FLAT_LINE,
    PRIMITIVE_FLAT_TRIANGLE
} MapPrimitiveKind;

// A tube or a triangle in solid space, packed small so that large batches can be held.
typedef struct {
    float points[3][3]; // A tube or a line uses only the first two.
    union {
        float radii[2];       // For a tube or a line.
        int8_t normals[3][3]; // For a lit triangle. All zeros means the triangle's own normal.
        float flat_depth;     // For a flat triangle: its z in view space.
    };
    uint32_t colour; // The lowest 24 bits of its texels.
    MapPrimitiveKind kind;
} MapPrimitive;

static inline Texel *depth_map_row(const DepthMap *map, int32_t y) {
    return map->texels + (size_t)(y - map->top) * (size_t)(map->width + BLOCK);
}

// Takes a point from solid space to map space, and reports how much perspective enlarges things
// at that point.
static inline Vector depth_map_project_scaled(const DepthMap *map, Vector at,
                                              double *magnification) {
    Vector seen = view_project(&map->view, at);
    double k = isinf(map->eye) ? 1 : map->eye / (map->eye - seen.z);
    *magnification = k;
    return (Vector){(seen.x * k - map->corner.x) * map->scale,
                    (map->corner.y - seen.y * k) * map->scale, seen.z * k * map->scale};
}

// Takes a point from solid space to map space.
static inline Vector depth_map_project(const DepthMap *map, Vector at) {
    double magnification;
    return depth_map_project_scaled(map, at, &magnification);
}

// Takes a point from map space to view space.
static inline Vector depth_map_to_view(const DepthMap *map, double x, double y, double z) {
    double unit = 1 / map->scale;
    double shrink = 1 / (1 + z * unit / map->eye);
    return (Vector){(map->corner.x + x * unit) * shrink, (map->corner.y - y * unit) * shrink,
                    z * unit * shrink};
}

// Undoes view_project.
static inline Vector view_unproject(const View *view, Vector seen) {
    return vector_mix(vector_mix(view->right, seen.x, view->up, seen.y), 1, view->towards, seen.z);
}

// Takes a point from map space to solid space.
static inline Vector depth_map_unproject(const DepthMap *map, double x, double y, double z) {
    return view_unproject(&map->view, depth_map_to_view(map, x, y, z));
}

// Returns the texel's z in map space.
static inline double texel_depth(const DepthMap *map, Texel texel) {
    return ((double)(uint32_t)(texel >> DEPTH_SHIFT) - MIDDLE_DEPTH) / map->depth_scale;
}

static inline uint32_t texel_normal_code(Texel texel) {
    return texel >> NORMAL_SHIFT & (NORMAL_CODES - 1);
}

// Packs the part of a texel below its depth. `x` and `y` are those of the unit normal in view
// space. Its z is not stored, since a visible surface faces the camera.
static inline Texel texel_surface(float x, float y, uint32_t colour) {
    uint32_t normal = (uint32_t)(int32_t)(x * NORMAL_STEPS + 128.5F) << 8 |
                      (uint32_t)(int32_t)(y * NORMAL_STEPS + 128.5F);
    return (Texel)normal << NORMAL_SHIFT | colour;
}

// Returns the colour bits of a texel in a lit picture.
static inline uint32_t texel_lit_colour(Colour colour, bool translucent) {
    uint32_t rgb = colour >> 8 & ~(uint32_t)TRANSLUCENT_BIT;
    return translucent ? rgb | TRANSLUCENT_BIT : rgb;
}

// The rows from `top` up to `bottom`.
typedef struct {
    int32_t top, bottom;
} RowRange;

// Returns those of the map's rows that the primitive may touch.
RowRange depth_map_rows_of(const DepthMap *map, const MapPrimitive *primitive);

// Some primitives of an array: those with the indices, or the first `count` if there are no
// indices.
typedef struct {
    const MapPrimitive *primitives;
    const uint32_t *indices;
    size_t count;
} PrimitiveChoice;

// Draws only on the given rows, so threads may share a map by rows.
void depth_map_draw(const Job *job, const DepthMap *map, PrimitiveChoice chosen, RowRange rows);

#endif
