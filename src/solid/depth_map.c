// Rasterises tubes and triangles onto a depth map.
#include "solid/depth_map.h"

#include "base/cpu.h"

// A tube's radius is at least this many samples. A thinner tube would fall between the samples, and
// break into beads.
static const double LEAST_RADIUS = 0.5;
static const float GREATEST_DEPTH = 2 * MIDDLE_DEPTH - 1;

// The rows of a map on which one thread draws.
typedef struct {
    const DepthMap *map;
    int32_t top, bottom;
} MapRows;

static Vector point_of(const float point[3]) {
    return (Vector){point[0], point[1], point[2]};
}

// Returns the first sample whose centre is at or after `place`, but within `low` and `high`.
ALWAYS_INLINE int32_t sample_from(double place, int32_t low, int32_t high) {
    double at = clamp(place - 0.5, low, high);
    return (int32_t)at + ((int32_t)at < at);
}

ALWAYS_INLINE Texel depth_bits(const DepthMap *map, double z) {
    return (Texel)(int64_t)clamp(z * map->depth_scale + MIDDLE_DEPTH, 1, 2 * MIDDLE_DEPTH - 1)
           << DEPTH_SHIFT;
}

// A tube is drawn exactly, without triangles, as the union of all the spheres between those at its
// ends. Sphere t, for t from 0 to 1, has its centre at `from + t * along` and the radius
// `radius + t * growth`. On the map, a sample lies at u along the tube and v across it:
//
//           v
//           ^    * sample
//         .-|-------------------.
//        (  +-------------------+)--> u
//         '---------------------'
//         t = 0               t = 1, at u = length
//
// Above the sample, sphere t has a height h with
//
//     h^2 = (radius + t * growth)^2 - (u - t * length)^2 - v^2,
//
// which is a parabola in t. If the tube is parallel to the map, the visible sphere is the one at
// the parabola's top. If the tube leans towards the camera, the visible sphere lies further on, by
// `lean` times half the distance between the parabola's roots. Clamping t gives the round ends.
typedef struct {
    Vector from, along; // In map space.
    double radius, growth;
    uint32_t colour;
    double flat_depth; // The depth of a flat line, or NaN for a round tube.
} SphereSweep;

// What the inner loop needs to know of a sweep, in single precision. Depths are in stored steps.
typedef struct {
    float x, y; // The direction of u on the map.
    float length, radius, growth;
    float over_bend; // 1 / (length^2 - growth^2), the inverse of the parabola's curvature.
    float lean;
    float depth;     // The depth of the first sphere's centre.
    float deepening; // The change of that depth from t = 0 to t = 1.
    float bulge;     // The depth added by a unit of height, which is 0 for a flat line.
    uint32_t colour;
    uint32_t surface_mask; // All ones if the map records normals and colours, and otherwise 0.
} SweepTerms;

// Draws BLOCK samples of a row. Both loops must stay free of branches, so that the compiler turns
// them into vector instructions. For the same reason, texels are put together from 32-bit halves.
ALWAYS_INLINE void sweep_block(SweepTerms terms, float first_u, float first_v,
                               Texel *restrict texels) {
    uint32_t depths[BLOCK];
    uint32_t normals[BLOCK];
    for (int i = 0; i < BLOCK; i++) {
        float u = first_u + (float)i * terms.x;
        float v = first_v - (float)i * terms.y;

        // Find the visible sphere.
        float wide = terms.radius * terms.length + u * terms.growth;
        float half_width_squared = (wide * wide * terms.over_bend - v * v) * terms.over_bend;
        float top = (u * terms.length + terms.radius * terms.growth) * terms.over_bend;
        float t = top + terms.lean * sqrtf(half_width_squared > 0 ? half_width_squared : 0);
        t = t > 0 ? t : 0;
        t = t < 1 ? t : 1;

        // Find that sphere's depth and normal. The sample misses the tube if it has no height.
        float radius = terms.radius + t * terms.growth;
        float out = u - t * terms.length;
        float height_squared = radius * radius - out * out - v * v;
        float depth = terms.depth + t * terms.deepening +
                      terms.bulge * sqrtf(height_squared > 0 ? height_squared : 0);
        float steps = height_squared > 0 ? NORMAL_STEPS / radius : 0;
        depth = depth > 1 ? depth : 1;
        depth = depth < GREATEST_DEPTH ? depth : GREATEST_DEPTH;
        depths[i] = height_squared > 0 ? (uint32_t)(int32_t)depth : 0;
        int32_t normal_x = (int32_t)((out * terms.x - v * terms.y) * steps + 128.5F);
        int32_t normal_y = (int32_t)(128.5F - (out * terms.y + v * terms.x) * steps);
        normals[i] = (uint32_t)(normal_x << 8 | normal_y);
    }
    for (int i = 0; i < BLOCK; i++) {
        uint32_t high = depths[i] << 8 | (normals[i] & terms.surface_mask) >> 8;
        uint32_t low = (normals[i] << NORMAL_SHIFT | terms.colour) & terms.surface_mask;
        Texel texel = (Texel)high << 32 | low;
        texel = depths[i] ? texel : 0;
        // A texel's top bit is 0, so the signed comparison that AVX2 has gives the right answer.
        texels[i] = (int64_t)texel > (int64_t)texels[i] ? texel : texels[i];
    }
}

// Returns true if no texel of the block is less than `bound`. One that is less would set the top
// bit of its difference.
ALWAYS_INLINE bool block_is_nearer(const Texel *texels, Texel bound) {
    Texel signs = 0;
    for (int i = 0; i < BLOCK; i++)
        signs |= texels[i] - bound;
    return !(signs >> 63);
}

ALWAYS_INLINE SweepTerms terms_of(const DepthMap *map, const SphereSweep *sweep) {
    Vector along = sweep->along;
    double length = sqrt(along.x * along.x + along.y * along.y);
    double bend = length * length - sweep->growth * sweep->growth;
    bool is_round = isnan(sweep->flat_depth);
    double first_depth = is_round ? sweep->from.z : sweep->flat_depth;
    SweepTerms terms = {.x = 1,
                        .length = (float)length,
                        .radius = (float)sweep->radius,
                        .growth = (float)sweep->growth,
                        .depth = (float)(first_depth * map->depth_scale + MIDDLE_DEPTH),
                        .colour = sweep->colour,
                        .surface_mask = map->has_surfaces ? UINT32_MAX : 0};
    if (length > 0) {
        terms.x = (float)(along.x / length);
        terms.y = (float)(along.y / length);
    }
    if (bend > 0) {
        terms.over_bend = (float)(1 / bend);
        terms.lean = (float)(along.z / sqrt(bend + along.z * along.z));
    }
    if (is_round) {
        terms.deepening = (float)(along.z * map->depth_scale);
        terms.bulge = (float)map->depth_scale;
    }
    return terms;
}

ALWAYS_INLINE void draw_sweep(MapRows rows, SphereSweep sweep) {
    const DepthMap *map = rows.map;
    double widest = sweep.radius + MAX(0, sweep.growth);
    double t_per_row = fabs(sweep.along.y) > 1e-9 ? 1 / sweep.along.y : 1e9;
    int32_t top = sample_from(sweep.from.y + MIN(0, sweep.along.y) - widest, rows.top, rows.bottom);
    int32_t bottom =
        sample_from(sweep.from.y + MAX(0, sweep.along.y) + widest, rows.top, rows.bottom);
    if (top >= bottom)
        return;
    SweepTerms terms = terms_of(map, &sweep);
    // A block is skipped if all its texels are already nearer than any part of the tube.
    double nearest = terms.depth + MAX(0, terms.deepening) + terms.bulge * widest + 2;
    Texel hides_tube = (Texel)clamp(nearest, 1, GREATEST_DEPTH) << DEPTH_SHIFT;
    for (int32_t y = top; y < bottom; y++) {
        // Only the spheres with centres between x0 and x1 can touch this row.
        double dy = y + 0.5 - sweep.from.y;
        double x0 = clamp((dy - widest) * t_per_row, 0, 1) * sweep.along.x;
        double x1 = clamp((dy + widest) * t_per_row, 0, 1) * sweep.along.x;
        int32_t right = sample_from(sweep.from.x + MAX(x0, x1) + widest, 0, map->width);
        int32_t left = sample_from(sweep.from.x + MIN(x0, x1) - widest, 0, map->width);
        Texel *row = depth_map_row(map, y);
        for (int32_t x = left; x < right; x += BLOCK) {
            double dx = x + 0.5 - sweep.from.x;
            if (!block_is_nearer(row + x, hides_tube))
                sweep_block(terms, (float)(dx * terms.x + dy * terms.y),
                            (float)(dy * terms.x - dx * terms.y), row + x);
        }
    }
}

ALWAYS_INLINE void draw_tube(MapRows rows, const MapPrimitive *tube) {
    const DepthMap *map = rows.map;
    bool is_flat = tube->kind == PRIMITIVE_FLAT_LINE;
    Vector ends[2];
    double radii[2];
    for (size_t i = 0; i < 2; i++) {
        double magnification;
        ends[i] = depth_map_project_scaled(map, point_of(tube->points[i]), &magnification);
        radii[i] = magnification * (tube->radii[i] * map->scale);
        if (map->has_surfaces && !is_flat)
            radii[i] = MAX(radii[i], LEAST_RADIUS);
    }
    double widest = MAX(radii[0], radii[1]);
    if (MAX(ends[0].y, ends[1].y) + widest < rows.top ||
        MIN(ends[0].y, ends[1].y) - widest > rows.bottom)
        return;
    SphereSweep sweep = {.from = ends[0],
                         .along = vector_minus(ends[1], ends[0]),
                         .radius = radii[0],
                         .growth = radii[1] - radii[0],
                         .colour = tube->colour,
                         .flat_depth = is_flat ? (ends[0].z + ends[1].z) / 2 : NAN};
    double length_squared = sweep.along.x * sweep.along.x + sweep.along.y * sweep.along.y;
    if (length_squared > sweep.growth * sweep.growth + 1e-4) {
        draw_sweep(rows, sweep);
        return;
    }
    // The tube is seen end on, so only the spheres at its ends show. A ball has just one.
    bool is_ball = vector_length(sweep.along) == 0 && radii[0] == radii[1];
    for (size_t i = is_ball ? 1 : 0; i < 2; i++)
        draw_sweep(rows, (SphereSweep){.from = ends[i],
                                       .radius = radii[i],
                                       .colour = tube->colour,
                                       .flat_depth = sweep.flat_depth});
}

// A quantity that is interpolated linearly across a triangle on the map.
typedef struct {
    double per_x, per_y, at_origin;
} LinearValue;

// Returns the quantity that is a, b and c at the three corners. `over_area` is the inverse of twice
// the triangle's signed area.
static LinearValue linear_value_of(const Vector corners[3], double over_area, double a, double b,
                                   double c) {
    Vector u = vector_minus(corners[1], corners[0]);
    Vector v = vector_minus(corners[2], corners[0]);
    double per_x = ((b - a) * v.y - (c - a) * u.y) * over_area;
    double per_y = ((c - a) * u.x - (b - a) * v.x) * over_area;
    return (LinearValue){per_x, per_y, a - per_x * corners[0].x - per_y * corners[0].y};
}

ALWAYS_INLINE double value_at(LinearValue value, int32_t x, int32_t y) {
    return value.per_x * (x + 0.5) + (value.per_y * (y + 0.5) + value.at_origin);
}

// Finds the normals at the triangle's corners in view space, on the side that the camera sees.
static void normals_in_view(const DepthMap *map, const MapPrimitive *triangle, bool faces_away,
                            Vector normals[3]) {
    Vector a = point_of(triangle->points[0]);
    Vector face = vector_cross(vector_minus(point_of(triangle->points[1]), a),
                               vector_minus(point_of(triangle->points[2]), a));
    face = vector_scale(vector_unit(face), faces_away ? -1 : 1);
    for (size_t i = 0; i < 3; i++) {
        const int8_t *given = triangle->normals[i];
        Vector normal = face;
        if (given[0] || given[1] || given[2]) {
            normal = vector_scale((Vector){given[0], given[1], given[2]}, 1.0 / INT8_MAX);
            if (vector_dot(normal, face) < 0)
                normal = vector_scale(normal, -1);
        }
        normals[i] = view_project(&map->view, normal);
    }
}

// Returns the x at which an edge crosses the height y. Triangles that share an edge pass the same
// numbers in the same order, so no sample can fall between them.
ALWAYS_INLINE double edge_at(Vector upper, Vector lower, double y) {
    return upper.x + (lower.x - upper.x) * ((y - upper.y) / (lower.y - upper.y));
}

static void sort_downwards(Vector corners[3]) {
    if (corners[0].y > corners[1].y)
        SWAP(corners[0], corners[1]);
    if (corners[1].y > corners[2].y)
        SWAP(corners[1], corners[2]);
    if (corners[0].y > corners[1].y)
        SWAP(corners[0], corners[1]);
}

// Fills the triangle row by row, interpolating its depth and its normal.
static void draw_triangle(MapRows rows, const MapPrimitive *triangle) {
    const DepthMap *map = rows.map;
    Vector p[3];
    for (size_t i = 0; i < 3; i++)
        p[i] = depth_map_project(map, point_of(triangle->points[i]));
    int32_t top = sample_from(MIN(p[0].y, MIN(p[1].y, p[2].y)), rows.top, rows.bottom);
    int32_t bottom = sample_from(MAX(p[0].y, MAX(p[1].y, p[2].y)), rows.top, rows.bottom);
    double area = (p[1].x - p[0].x) * (p[2].y - p[0].y) - (p[1].y - p[0].y) * (p[2].x - p[0].x);
    bool faces_away = area > 0;
    if (top >= bottom || fabs(area) < 1e-9 || (faces_away && triangle->kind == PRIMITIVE_ONE_SIDED))
        return;

    LinearValue depth = linear_value_of(p, 1 / area, p[0].z, p[1].z, p[2].z);
    Vector n[3] = {{0, 0, 0}};
    if (triangle->kind == PRIMITIVE_FLAT_TRIANGLE)
        depth = (LinearValue){0, 0, triangle->flat_depth * map->scale};
    else if (map->has_surfaces)
        normals_in_view(map, triangle, faces_away, n);
    LinearValue normal_x = linear_value_of(p, 1 / area, n[0].x, n[1].x, n[2].x);
    LinearValue normal_y = linear_value_of(p, 1 / area, n[0].y, n[1].y, n[2].y);

    sort_downwards(p);
    for (int32_t y = top; y < bottom; y++) {
        double x0 = edge_at(p[0], p[2], y + 0.5);
        double x1 = y + 0.5 < p[1].y ? edge_at(p[0], p[1], y + 0.5) : edge_at(p[1], p[2], y + 0.5);
        Texel *row = depth_map_row(map, y);
        int32_t left = sample_from(MIN(x0, x1), 0, map->width);
        int32_t right = sample_from(MAX(x0, x1), 0, map->width);
        for (int32_t x = left; x < right; x++) {
            Texel texel = depth_bits(map, value_at(depth, x, y));
            if (map->has_surfaces && texel >> DEPTH_SHIFT >= row[x] >> DEPTH_SHIFT)
                texel |=
                    texel_surface((float)clamp(value_at(normal_x, x, y), -1, 1),
                                  (float)clamp(value_at(normal_y, x, y), -1, 1), triangle->colour);
            row[x] = MAX(row[x], texel);
        }
    }
}

static bool is_tube(const MapPrimitive *primitive) {
    return primitive->kind == PRIMITIVE_TUBE || primitive->kind == PRIMITIVE_FLAT_LINE;
}

RowRange depth_map_rows_of(const DepthMap *map, const MapPrimitive *primitive) {
    double top = INFINITY, bottom = -INFINITY, widest = LEAST_RADIUS;
    for (size_t i = 0; i < (is_tube(primitive) ? 2U : 3U); i++) {
        double magnification;
        double y = depth_map_project_scaled(map, point_of(primitive->points[i]), &magnification).y;
        top = MIN(top, y);
        bottom = MAX(bottom, y);
        if (is_tube(primitive))
            widest = MAX(widest, magnification * (primitive->radii[i] * map->scale));
    }
    return (RowRange){sample_from(top - widest - 1, map->top, map->bottom),
                      sample_from(bottom + widest + 1, map->top, map->bottom)};
}

ALWAYS_INLINE void draw_all(MapRows rows, PrimitiveChoice chosen) {
    enum { PREFETCH_AHEAD = 4 };
    for (size_t i = 0; i < chosen.count; i++) {
        if (chosen.indices && i + PREFETCH_AHEAD < chosen.count)
            __builtin_prefetch(&chosen.primitives[chosen.indices[i + PREFETCH_AHEAD]]);
        const MapPrimitive *primitive = &chosen.primitives[chosen.indices ? chosen.indices[i] : i];
        if (is_tube(primitive))
            draw_tube(rows, primitive);
        else
            draw_triangle(rows, primitive);
    }
}

VECTOR_KERNEL(draw_kernel, (MapRows rows, PrimitiveChoice chosen), draw_all(rows, chosen));

void depth_map_draw(const Job *job, const DepthMap *map, PrimitiveChoice chosen, RowRange rows) {
    draw_kernel[job->vectors]((MapRows){map, rows.top, rows.bottom}, chosen);
}
