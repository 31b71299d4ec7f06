// Walks the sequences of maps depth first, and emits the image of the hull under each.
#include "solid/plane_pieces.h"

#include "plane/field.h"
#include "solid/attractor.h"
#include "solid/triangulate.h"

typedef struct {
    Job *job;
    const MapSystem *maps;
    double line_width;
    PrimitiveSink *sink;
    uint32_t most_depth;
    double piece_size; // A piece this small is not subdivided.
    TriangleMesh piece;
} PlaneSubdivision;

bool maps_have_plane_pieces(const MapSystem *maps) {
    return maps->program->kind == KIND_MAPS && !maps->spatial && maps->contracts &&
           maps->states.items[0].hull.count >= 3;
}

static void emit_piece(PlaneSubdivision *self) {
    TriangleMesh *piece = &self->piece;
    job_poll(self->job);
    triangle_mesh_triangulate(self->job, piece);
    self->sink->take_mesh(self->sink, piece);
    if (self->line_width == 0)
        return;
    double radius = self->line_width / 2;
    Vector before = LAST(piece->points);
    EACH (corner, piece->points) {
        Tube edge = {.ends = {before, *corner}, .radii = {radius, radius}, .colour = piece->colour};
        self->sink->take_tube(self->sink, &edge);
        before = *corner;
    }
}

// A piece takes its colour from the outermost map of its sequence.
static void subdivide(PlaneSubdivision *self, const Affine *map, uint32_t depth) {
    const State *state = self->maps->states.items;
    Box bounds = EMPTY_BOX;
    triangle_mesh_clear(&self->piece);
    EACH (corner, state->hull) {
        Point image = affine_apply(map, *corner);
        box_add(&bounds, image);
        PUSH(self->job, self->piece.points, (Vector){image.x, image.y, 0});
    }
    if (depth >= self->most_depth || box_size(bounds) < self->piece_size) {
        emit_piece(self);
        return;
    }
    for (size_t i = 0; i < state->maps.count; i++) {
        Affine inner = affine_compose(map, &state->maps.items[i].affine);
        if (depth == 0)
            self->piece.colour = colour_of_map(&self->maps->program->settings, i);
        subdivide(self, &inner, depth + 1);
    }
}

void plane_pieces_emit(Job *job, const MapSystem *maps, double line_width, PrimitiveSink *sink) {
    uint32_t order = depth_limit(maps->program);
    PlaneSubdivision subdivision = {
        .job = job,
        .maps = maps,
        .line_width = line_width,
        .sink = sink,
        .most_depth = MIN(order, DEEPEST_PIECE),
        .piece_size = order == UINT32_MAX ? MESH_PIECE_SIZE * box_size(maps->bounds) : 0,
        .piece = {.colour = colour_of_map(&maps->program->settings, 0)}};
    subdivide(&subdivision, &(Affine){.a = 1, .d = 1}, 0);
    triangle_mesh_free(job, &subdivision.piece);
}
