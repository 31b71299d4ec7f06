// Sets up the depth maps of a picture, draws them, and offers the shaded pixels as a Field.
#include "solid/render.h"

#include "solid/march.h"
#include "solid/rasterise.h"
#include "solid/shading.h"

#include <string.h>

// A band has at most this many samples, which is four for each pixel of a picture 2048 square.
static const double MOST_SAMPLES = 4.0 * 2048 * 2048;
// The shadow map is about as fine as the picture, but its side stays within these limits. A coarser
// map gives softer shadows.
enum { SMALLEST_SHADOW_MAP = 256, LARGEST_SHADOW_MAP = 1024 };
// An attractor is subdivided until its pieces are this many pixels across.
static const double PIECE_PIXELS = 1.5;

typedef struct {
    Field field;
    DepthMap maps[1 + LIGHTING_MAPS]; // The camera's map is first.
    Shader shader;
    double piece_size;
} SolidField;

// Draws the solid on the first `count` maps.
static void draw_maps(SolidField *self, size_t count) {
    const Solid *solid = self->shader.solid;
    if (!program_is_spatial_set(solid->program)) {
        rasterise_solid(solid, self->maps, count, self->piece_size);
        return;
    }
    for (size_t i = 0; i < count; i++)
        march_solid(solid, &self->maps[i]);
}

// Draws the camera's map for a band of rows. The lighting's maps are drawn with the first band.
static void prepare(Field *field, uint32_t top, uint32_t bottom) {
    SolidField *self = (SolidField *)field;
    const Solid *solid = self->shader.solid;
    DepthMap *map = &self->maps[0];
    size_t band = (size_t)(map->width + BLOCK) * field->band_rows * (size_t)self->shader.samples;
    map->top = (int32_t)top * self->shader.samples;
    map->bottom = (int32_t)bottom * self->shader.samples;
    if (map->texels)
        memset(map->texels, 0, band * sizeof(Texel));
    else
        map->texels = NEW(field->job, Texel, band);

    bool needs_lighting = solid->program->settings.solid && !self->shader.terms_by_normal;
    if (!needs_lighting) {
        draw_maps(self, 1);
        return;
    }
    DepthMap *lighting_maps = &self->maps[1];
    double side =
        clamp(1.6 * solid->radius / field->grid.pixel, SMALLEST_SHADOW_MAP, LARGEST_SHADOW_MAP);
    lighting_new_maps(solid, (int32_t)side, lighting_maps);
    draw_maps(self, 1 + LIGHTING_MAPS);
    self->shader.lighting = lighting_of(solid, lighting_maps);
    shader_prepare(&self->shader);
}

static void paint(const Field *field, uint32_t top, uint32_t bottom, Colour *pixels) {
    const SolidField *self = (const SolidField *)field;
    for (int32_t y = (int32_t)top; y < (int32_t)bottom; y++)
        shade_row(&self->shader, y, pixels + (size_t)(y - (int32_t)top) * field->grid.width);
}

// The depth scale leaves room for the nearest point of the solid's ball, after perspective.
static DepthMap camera_map(const Solid *solid, Grid grid) {
    Vector pivot = view_project(&solid->view, solid->pivot);
    double scale = grid.samples * solid->radius / grid.pixel;
    double eye = solid->eye / solid->radius;
    return (DepthMap){.view = solid->view,
                      .eye = eye,
                      .corner = {(grid.corner.x - pivot.x) / solid->radius,
                                 (grid.corner.y - pivot.y) / solid->radius},
                      .scale = scale,
                      .depth_scale = 0.99 * MIDDLE_DEPTH * (1 - 1 / eye) / scale,
                      .width = (int32_t)(grid.width * grid.samples),
                      .has_surfaces = true};
}

static Field *field_of(const Solid *solid, Grid grid) {
    Job *job = solid->job;
    SolidField *self = NEW(job, SolidField, 1);
    double samples_per_row = (double)grid.width * grid.samples * grid.samples;
    double samples_per_band = MIN(MOST_SAMPLES, job->limits.memory / 2 / sizeof(Texel));
    self->field =
        (Field){.job = job,
                .grid = grid,
                .prepare = prepare,
                .band_rows = (uint32_t)clamp(samples_per_band / samples_per_row, 1, grid.height),
                .paint = paint};
    self->maps[0] = camera_map(solid, grid);
    self->shader = (Shader){.solid = solid, .map = self->maps, .samples = (int32_t)grid.samples};
    self->piece_size = PIECE_PIXELS * grid.pixel;
    if (self->field.band_rows == grid.height)
        prepare(&self->field, 0, grid.height);
    return &self->field;
}

// A picture that would not fit in one band gets at most 2 by 2 samples in a pixel.
static uint32_t samples_for(Grid grid) {
    bool fits = (double)grid.width * grid.height * grid.samples * grid.samples <= MOST_SAMPLES;
    return fits ? grid.samples : MIN(grid.samples, 2);
}

Field *render_solid(const Solid *solid, Grid grid, bool keeps_samples) {
    // Sphere tracing costs far more for each sample than rasterising does.
    if (!keeps_samples)
        grid.samples =
            program_is_spatial_set(solid->program) ? MIN(grid.samples, 2) : samples_for(grid);
    return field_of(solid, grid);
}

Field *render_with_depth_buffer(Figure *figure, const Style *style, Grid grid) {
    const Totals *totals = &figure->totals;
    Point middle = box_centre(totals->seen);
    double middle_depth = (totals->nearest + totals->farthest) / 2;
    Solid *solid = NEW(figure->job, Solid, 1);
    *solid =
        (Solid){.job = figure->job,
                .program = figure->program,
                .figure = figure,
                .style = *style,
                .line_width = style->width * grid.pixel,
                .pivot = view_unproject(&figure->view, (Vector){middle.x, middle.y, middle_depth}),
                .radius = totals_relief(totals) / 2,
                .view = figure->view,
                .eye = INFINITY};
    grid.samples = 3;
    grid.samples = samples_for(grid);
    return field_of(solid, grid);
}
