#include "solid/depth_map.h"

// In samples: a thinner tube would fall between them, and break into beads.
static const double THINNEST = 0.5;
static const float DEEPEST = 2 * MIDDLE_DEPTH - 1;

typedef struct {
    const DepthMap *map;
    int32_t top, bottom;
} Rows;

static Vector point_of(const float point[3]) {
    return (Vector){point[0], point[1], point[2]};
}

// The first sample whose middle is at or after a place, within limits.
ALWAYS_INLINE int32_t sample_from(double place, int32_t low, int32_t high) {
    double at = clamp(place - 0.5, low, high);
    return (int32_t)at + ((int32_t)at < at);
}

ALWAYS_INLINE Texel depth_bits(const DepthMap *map, double z) {
    return (Texel)(int64_t)clamp(z * map->depth_scale + MIDDLE_DEPTH, 1, 2 * MIDDLE_DEPTH - 1)
           << DEPTH_SHIFT;
}

// A tube is all the spheres between those at its ends. Over a sample, the square of the height of
// sphere t is a parabola in t, and the sphere that comes nearest lies `lean` times the parabola's
// half width from its top. Samples are placed by u along the tube and v across it.
typedef struct {
    Vector from, along;
    double radius, growth;
    uint32_t colour;
    double flat_depth; // NaN unless it lies wholly at that depth
} Sweep;

// In single precision, and with depths in steps.
typedef struct {
    float x, y; // its direction
    float length, radius, growth, over_bend, lean;
    float depth, deepening, bulge;
    uint32_t colour, has_surface; // the second is a mask
} SweepTerms;

// Without branches, so that a whole block of samples goes at once.
ALWAYS_INLINE void sweep_block(SweepTerms terms, float first_u, float first_v,
                               Texel *restrict texels) {
    uint32_t depths[BLOCK], normals[BLOCK];
    for (int i = 0; i < BLOCK; i++) {
        float u = first_u + (float)i * terms.x, v = first_v - (float)i * terms.y,
              wide = terms.radius * terms.length + u * terms.growth;
        float half = (wide * wide * terms.over_bend - v * v) * terms.over_bend;
        float t = (u * terms.length + terms.radius * terms.growth) * terms.over_bend +
                  terms.lean * sqrtf(half > 0 ? half : 0);
        t = t > 0 ? t : 0;
        t = t < 1 ? t : 1;
        float radius = terms.radius + t * terms.growth, out = u - t * terms.length,
              height = radius * radius - out * out - v * v;
        float depth =
                  terms.depth + t * terms.deepening + terms.bulge * sqrtf(height > 0 ? height : 0),
              steps = height > 0 ? NORMAL_STEPS / radius : 0;
        depth = depth > 1 ? depth : 1;
        depth = depth < DEEPEST ? depth : DEEPEST;
        depths[i] = height > 0 ? (uint32_t)(int32_t)depth : 0;
        normals[i] = (uint32_t)((int32_t)((out * terms.x - v * terms.y) * steps + 128.5F) << 8 |
                                (int32_t)(128.5F - (out * terms.y + v * terms.x) * steps));
    }
    for (int i = 0; i < BLOCK; i++) {
        Texel texel = (Texel)(depths[i] << 8 | (normals[i] & terms.has_surface) >> 8) << 32 |
                      ((normals[i] << NORMAL_SHIFT | terms.colour) & terms.has_surface);
        texel = depths[i] ? texel : 0;
        texels[i] = (int64_t)texel > (int64_t)texels[i] ? texel : texels[i];
    }
}

ALWAYS_INLINE bool block_is_nearer(const Texel *texels, Texel bound) {
    Texel signs = 0;
    for (int i = 0; i < BLOCK; i++)
        signs |= texels[i] - bound;
    return !(signs >> 63);
}

ALWAYS_INLINE SweepTerms terms_of(const DepthMap *map, const Sweep *sweep) {
    double length = sqrt(sweep->along.x * sweep->along.x + sweep->along.y * sweep->along.y),
           bend = length * length - sweep->growth * sweep->growth;
    bool is_round = isnan(sweep->flat_depth);
    return (SweepTerms){
        .x = length > 0 ? (float)(sweep->along.x / length) : 1,
        .y = length > 0 ? (float)(sweep->along.y / length) : 0,
        .length = (float)length,
        .radius = (float)sweep->radius,
        .growth = (float)sweep->growth,
        .over_bend = bend > 0 ? (float)(1 / bend) : 0,
        .lean =
            bend > 0 ? (float)(sweep->along.z / sqrt(bend + sweep->along.z * sweep->along.z)) : 0,
        .depth = (float)((is_round ? sweep->from.z : sweep->flat_depth) * map->depth_scale +
                         MIDDLE_DEPTH),
        .deepening = (float)(is_round * sweep->along.z * map->depth_scale),
        .bulge = (float)(is_round * map->depth_scale),
        .colour = sweep->colour,
        .has_surface = map->has_surfaces ? UINT32_MAX : 0};
}

ALWAYS_INLINE void draw_sweep(Rows rows, Sweep sweep) {
    const DepthMap *map = rows.map;
    double reach = sweep.radius + MAX(0, sweep.growth),
           per_row = fabs(sweep.along.y) > 1e-9 ? 1 / sweep.along.y : 1e9;
    int32_t y = sample_from(sweep.from.y + MIN(0, sweep.along.y) - reach, rows.top, rows.bottom),
            last = sample_from(sweep.from.y + MAX(0, sweep.along.y) + reach, rows.top, rows.bottom);
    if (y >= last)
        return;
    SweepTerms terms = terms_of(map, &sweep);
    Texel nearer =
        (Texel)(clamp(terms.depth + MAX(0, terms.deepening) + terms.bulge * reach + 2, 1, DEEPEST))
        << DEPTH_SHIFT;
    for (; y < last; y++) {
        double dy = y + 0.5 - sweep.from.y,
               x0 = clamp((dy - reach) * per_row, 0, 1) * sweep.along.x,
               x1 = clamp((dy + reach) * per_row, 0, 1) * sweep.along.x;
        int32_t right = sample_from(sweep.from.x + MAX(x0, x1) + reach, 0, map->width);
        Texel *row = depth_map_row(map, y);
        for (int32_t x = sample_from(sweep.from.x + MIN(x0, x1) - reach, 0, map->width); x < right;
             x += BLOCK) {
            double dx = x + 0.5 - sweep.from.x;
            if (!block_is_nearer(row + x, nearer))
                sweep_block(terms, (float)(dx * terms.x + dy * terms.y),
                            (float)(dy * terms.x - dx * terms.y), row + x);
        }
    }
}

// Seen end on, its two spheres are all that shows.
ALWAYS_INLINE void draw_tube(Rows rows, const Fragment *tube) {
    const DepthMap *map = rows.map;
    bool is_flat = tube->kind == FRAGMENT_STROKE;
    Vector ends[2];
    double radii[2];
    for (size_t i = 0; i < 2; i++) {
        ends[i] = depth_map_place(map, point_of(tube->points[i]), &radii[i]);
        radii[i] *= tube->radii[i] * map->scale;
        radii[i] = map->has_surfaces && !is_flat ? MAX(radii[i], THINNEST) : radii[i];
    }
    double reach = MAX(radii[0], radii[1]), depth = is_flat ? (ends[0].z + ends[1].z) / 2 : NAN;
    if (MAX(ends[0].y, ends[1].y) + reach < rows.top ||
        MIN(ends[0].y, ends[1].y) - reach > rows.bottom)
        return;
    Sweep sweep = {ends[0],      vector_minus(ends[1], ends[0]),
                   radii[0],     radii[1] - radii[0],
                   tube->colour, depth};
    if (sweep.along.x * sweep.along.x + sweep.along.y * sweep.along.y >
        sweep.growth * sweep.growth + 1e-4) {
        draw_sweep(rows, sweep);
        return;
    }
    for (size_t i = vector_length(sweep.along) == 0 && radii[0] == radii[1]; i < 2; i++)
        draw_sweep(rows, (Sweep){.from = ends[i],
                                 .radius = radii[i],
                                 .colour = tube->colour,
                                 .flat_depth = depth});
}

// A value over a triangle: its change along x and y, and then its value at the origin.
typedef Vector Slope;

static Slope slope_of(const Vector corners[3], double over_area, double a, double b, double c) {
    Vector u = vector_minus(corners[1], corners[0]), v = vector_minus(corners[2], corners[0]);
    double x = ((b - a) * v.y - (c - a) * u.y) * over_area,
           y = ((c - a) * u.x - (b - a) * v.x) * over_area;
    return (Slope){x, y, a - x * corners[0].x - y * corners[0].y};
}

ALWAYS_INLINE double value_at(Slope slope, int32_t x, int32_t y) {
    return slope.x * (x + 0.5) + (slope.y * (y + 0.5) + slope.z);
}

// Turned to the side that the camera sees.
static void normals_in_view(const DepthMap *map, const Fragment *triangle, bool faces_away,
                            Vector normals[3]) {
    Vector a = point_of(triangle->points[0]);
    Vector face = vector_cross(vector_minus(point_of(triangle->points[1]), a),
                               vector_minus(point_of(triangle->points[2]), a));
    face = vector_scale(vector_unit(face), faces_away ? -1 : 1);
    for (size_t i = 0; i < 3; i++) {
        const int8_t *own = triangle->normals[i];
        Vector normal = vector_scale((Vector){own[0], own[1], own[2]}, 1.0 / INT8_MAX);
        normal = own[0] || own[1] || own[2]
                     ? vector_scale(normal, vector_dot(normal, face) < 0 ? -1 : 1)
                     : face;
        normals[i] = view_project(&map->view, normal);
    }
}

// Neighbours work out a shared edge from the same numbers, so no sample falls between them.
ALWAYS_INLINE double edge_at(Vector upper, Vector lower, double y) {
    return upper.x + (lower.x - upper.x) * ((y - upper.y) / (lower.y - upper.y));
}

static void sort_downwards(Vector corners[3]) {
    for (size_t i = 0; i < 3; i++)
        if (corners[i % 2].y > corners[i % 2 + 1].y)
            SWAP(corners[i % 2], corners[i % 2 + 1]);
}

static void draw_triangle(Rows rows, const Fragment *triangle) {
    const DepthMap *map = rows.map;
    Vector p[3], n[3] = {{0, 0, 0}};
    for (size_t i = 0; i < 3; i++)
        p[i] = depth_map_place(map, point_of(triangle->points[i]), &(double){0});
    int32_t first = sample_from(MIN(p[0].y, MIN(p[1].y, p[2].y)), rows.top, rows.bottom),
            last = sample_from(MAX(p[0].y, MAX(p[1].y, p[2].y)), rows.top, rows.bottom);
    double area = (p[1].x - p[0].x) * (p[2].y - p[0].y) - (p[1].y - p[0].y) * (p[2].x - p[0].x);
    if (first >= last || fabs(area) < 1e-9 || (area > 0 && triangle->kind == FRAGMENT_FACE))
        return;
    Slope depth = slope_of(p, 1 / area, p[0].z, p[1].z, p[2].z);
    if (triangle->kind == FRAGMENT_PANEL)
        depth = (Slope){0, 0, triangle->radii[0] * map->scale};
    else if (map->has_surfaces)
        normals_in_view(map, triangle, area > 0, n);
    Slope across = slope_of(p, 1 / area, n[0].x, n[1].x, n[2].x),
          up = slope_of(p, 1 / area, n[0].y, n[1].y, n[2].y);
    sort_downwards(p);
    for (int32_t y = first; y < last; y++) {
        double x0 = edge_at(p[0], p[2], y + 0.5),
               x1 = y + 0.5 < p[1].y ? edge_at(p[0], p[1], y + 0.5) : edge_at(p[1], p[2], y + 0.5);
        Texel *row = depth_map_row(map, y);
        for (int32_t x = sample_from(MIN(x0, x1), 0, map->width),
                     right = sample_from(MAX(x0, x1), 0, map->width);
             x < right; x++) {
            Texel texel = depth_bits(map, value_at(depth, x, y));
            if (map->has_surfaces && texel >> DEPTH_SHIFT >= row[x] >> DEPTH_SHIFT)
                texel |= texel_surface((float)clamp(value_at(across, x, y), -1, 1),
                                       (float)clamp(value_at(up, x, y), -1, 1), triangle->colour);
            row[x] = MAX(row[x], texel);
        }
    }
}

ALWAYS_INLINE void draw_all(Rows rows, const Fragment *fragments, size_t count) {
    for (const Fragment *fragment = fragments; fragment < fragments + count; fragment++) {
        if (fragment->kind == FRAGMENT_TUBE || fragment->kind == FRAGMENT_STROKE)
            draw_tube(rows, fragment);
        else
            draw_triangle(rows, fragment);
    }
}

VECTOR_KERNEL(draw_kernel, (Rows rows, const Fragment *fragments, size_t count),
              draw_all(rows, fragments, count));

void depth_map_draw(const Job *job, const DepthMap *map, const Fragment *fragments, size_t count,
                    int32_t top, int32_t bottom) {
    draw_kernel[job->vectors]((Rows){map, top, bottom}, fragments, count);
}
