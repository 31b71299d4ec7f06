// Primitives are collected in a batch. When it is full, all threads draw it, each on rows of its
// own.
#include "solid/rasterise.h"

#include "base/parallel.h"
#include "solid/tessellate.h"

enum {
    BATCH_SIZE = 1 << 18, // Large enough for the near primitives of a batch to hide many far ones.
    DEPTH_BUCKETS = 256,
    FEWEST_SLICE_ROWS = 32, // With fewer, most primitives would be set up for several slices.
    SLICE_SAMPLES = 1 << 17 // A slice of this many samples stays in the processor's cache.
};

// A tube with a radius of at most this many samples is drawn with round ends, which is faster,
// since flat ones could not be told from them.
static const double FLAT_END_SHOWS = 2;

typedef ARRAY(uint32_t) PrimitiveList;

typedef struct {
    PrimitiveSink sink;
    const Solid *solid;
    DepthMap *maps;
    size_t map_count;
    ARRAY(MapPrimitive) batch, sorted;
    // The camera's map is cut into slices of rows. Each lists the sorted primitives that reach it.
    ARRAY(PrimitiveList) slices;
    int32_t slice_rows;
    TriangleMesh scratch;
} SolidRasteriser;

static size_t bucket_of(const SolidRasteriser *self, const MapPrimitive *primitive) {
    const float *at = primitive->points[0];
    double depth = vector_dot(self->maps->view.towards, (Vector){at[0], at[1], at[2]});
    return (size_t)clamp((1 - depth) * DEPTH_BUCKETS / 2, 0, DEPTH_BUCKETS - 1);
}

// Sorts the batch roughly, with the nearest to the camera first, by a counting sort. Primitives
// that are drawn later are then often hidden, and are rejected cheaply.
static void sort_batch(SolidRasteriser *self) {
    size_t starts[DEPTH_BUCKETS + 1] = {0};
    RESERVE(self->solid->job, self->sorted, self->batch.count);
    EACH (primitive, self->batch)
        starts[bucket_of(self, primitive) + 1]++;
    for (size_t i = 1; i < DEPTH_BUCKETS; i++)
        starts[i] += starts[i - 1];
    EACH (primitive, self->batch)
        self->sorted.items[starts[bucket_of(self, primitive)]++] = *primitive;
}

static void list_by_slice(SolidRasteriser *self) {
    const DepthMap *map = &self->maps[0];
    EACH (slice, self->slices)
        slice->count = 0;
    for (uint32_t i = 0; i < self->batch.count; i++) {
        RowRange rows = depth_map_rows_of(map, &self->sorted.items[i]);
        for (int32_t slice = (rows.top - map->top) / self->slice_rows;
             map->top + slice * self->slice_rows < rows.bottom; slice++)
            PUSH(self->solid->job, self->slices.items[slice], i);
    }
}

// The first tasks each draw one of the lighting's maps whole. The camera's map is much the largest,
// so the other tasks each draw a slice of it.
static bool draw_task(void *context, Task *task) {
    const SolidRasteriser *self = context;
    Job *job = self->solid->job;
    size_t lighting_maps = self->map_count - 1;
    if (task->index >= lighting_maps + self->slices.count)
        return false;
    if (task->index < lighting_maps) {
        const DepthMap *map = &self->maps[task->index + 1];
        depth_map_draw(job, map, (PrimitiveChoice){self->batch.items, NULL, self->batch.count},
                       (RowRange){map->top, map->bottom});
    } else {
        const DepthMap *map = &self->maps[0];
        size_t slice = task->index - lighting_maps;
        const PrimitiveList *list = &self->slices.items[slice];
        int32_t top = map->top + (int32_t)slice * self->slice_rows;
        depth_map_draw(job, map, (PrimitiveChoice){self->sorted.items, list->items, list->count},
                       (RowRange){top, MIN(top + self->slice_rows, map->bottom)});
    }
    job_poll(job);
    return true;
}

static void flush(SolidRasteriser *self) {
    sort_batch(self);
    list_by_slice(self);
    parallel_tasks(self->solid->job, self->solid->job->threads, draw_task, self);
    self->batch.count = 0;
}

static MapPrimitive *add_primitive(SolidRasteriser *self, Colour colour, bool translucent) {
    if (self->batch.count == BATCH_SIZE)
        flush(self);
    bool is_lit = self->solid->program->settings.solid;
    PUSH(self->solid->job, self->batch,
         (MapPrimitive){.colour = is_lit ? texel_lit_colour(colour, translucent) : colour >> 8});
    return &LAST(self->batch);
}

// Stores a point of the figure in solid space.
static void put_point(const Solid *solid, Vector at, float to[3]) {
    Vector own = vector_scale(vector_minus(at, solid->pivot), 1 / solid->radius);
    to[0] = (float)own.x;
    to[1] = (float)own.y;
    to[2] = (float)own.z;
}

// In a figure that is not `style solid`, a polygon has a single shade and a single depth.
static void add_flat_polygon(SolidRasteriser *self, const TriangleMesh *mesh) {
    const Solid *solid = self->solid;
    Vectors *seen = &self->scratch.points;
    double depth = 0;
    seen->count = 0;
    EACH (point, mesh->points) {
        PUSH(solid->job, *seen, view_project(&solid->view, vector_minus(*point, solid->pivot)));
        depth += LAST(*seen).z / solid->radius / (double)mesh->points.count;
    }
    Colour colour =
        solid->style.shaded ? polygon_lit(seen->items, seen->count, mesh->colour) : mesh->colour;
    for (size_t i = 0; i < mesh->corners.count; i += 3) {
        MapPrimitive *primitive = add_primitive(self, colour, false);
        primitive->kind = PRIMITIVE_FLAT_TRIANGLE;
        primitive->flat_depth = (float)depth;
        for (size_t k = 0; k < 3; k++)
            put_point(solid, mesh->points.items[mesh->corners.items[i + k]], primitive->points[k]);
    }
}

static void take_mesh(PrimitiveSink *sink, const TriangleMesh *mesh) {
    SolidRasteriser *self = (SolidRasteriser *)sink;
    if (!self->solid->program->settings.solid) {
        add_flat_polygon(self, mesh);
        return;
    }
    for (size_t i = 0; i < mesh->corners.count; i += 3) {
        MapPrimitive *primitive = add_primitive(self, mesh->colour, !mesh->closed);
        primitive->kind = mesh->closed ? PRIMITIVE_ONE_SIDED : PRIMITIVE_TWO_SIDED;
        for (size_t k = 0; k < 3; k++) {
            uint32_t corner = mesh->corners.items[i + k];
            Vector normal = {0, 0, 0};
            if (mesh->normals.count)
                normal = vector_scale(mesh->normals.items[corner], INT8_MAX);
            put_point(self->solid, mesh->points.items[corner], primitive->points[k]);
            primitive->normals[k][0] = (int8_t)normal.x;
            primitive->normals[k][1] = (int8_t)normal.y;
            primitive->normals[k][2] = (int8_t)normal.z;
        }
    }
}

static void take_tube(PrimitiveSink *sink, const Tube *tube) {
    SolidRasteriser *self = (SolidRasteriser *)sink;
    const Solid *solid = self->solid;
    double samples = MAX(tube->radii[0], tube->radii[1]) / solid->radius * self->maps->scale;
    if (tube->flat_ends && samples > FLAT_END_SHOWS) {
        // A depth map can only draw round ends, so this tube becomes triangles.
        uint32_t sides = 4 * (uint32_t)clamp(sqrt(samples), 2, 32);
        triangle_mesh_of_tube(solid->job, &self->scratch, tube, sides);
        take_mesh(sink, &self->scratch);
        return;
    }
    MapPrimitive *primitive = add_primitive(self, tube->colour, false);
    primitive->kind = solid->program->settings.solid ? PRIMITIVE_TUBE : PRIMITIVE_FLAT_LINE;
    for (size_t i = 0; i < 2; i++) {
        put_point(solid, tube->ends[i], primitive->points[i]);
        primitive->radii[i] = (float)(tube->radii[i] / solid->radius);
    }
}

void rasterise_solid(const Solid *solid, DepthMap *maps, size_t count, double piece_size) {
    Job *job = solid->job;
    SolidRasteriser rasteriser = {.sink = {take_tube, take_mesh},
                                  .solid = solid,
                                  .maps = maps,
                                  .map_count = count,
                                  .slice_rows =
                                      MAX(FEWEST_SLICE_ROWS, SLICE_SAMPLES / maps->width)};
    for (int32_t top = maps->top; top < maps->bottom; top += rasteriser.slice_rows)
        PUSH(job, rasteriser.slices, (PrimitiveList){0});
    solid_emit(solid, piece_size, &rasteriser.sink);
    flush(&rasteriser);
    memory_free(job, rasteriser.batch.items);
    memory_free(job, rasteriser.sorted.items);
    EACH (slice, rasteriser.slices)
        memory_free(job, slice->items);
    memory_free(job, rasteriser.slices.items);
    triangle_mesh_free(job, &rasteriser.scratch);
}
