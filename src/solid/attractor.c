// Finds the hull of an attractor in space, and emits a copy of it for each small piece.
#include "solid/attractor.h"

#include "base/diagnostics.h"
#include "base/number.h"
#include "plane/field.h"
#include "solid/extent.h"
#include "solid/hull.h"

#include <string.h>

// A picture's pieces are made larger until there are no more than this many.
static const double MOST_PIECES = 4e6;
// A ball that replaces a piece has a radius of this share of the piece's longest side, which is a
// little over half so that neighbours overlap.
static const double BALL_RADIUS = 0.6;
// A ball's radius is at least this share of the size at which subdivision stops, so that it shows.
static const double LEAST_BALL_RADIUS = 0.3;

enum {
    DIRECTIONS = 26,   // From a cube's centre towards its faces, edges and corners.
    HULL_ROUNDS = 400, // The search for the hull stops here, even if it has not converged.
    PIECES_PER_POLL = 1 << 14
};

// An affine map of space, laid out as in MapRule: a 3 by 3 matrix by rows, and then the offsets.
typedef struct {
    double at[12];
} SpaceMap;

static const SpaceMap IDENTITY = {{1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0}};

static Vector apply_linear(const double *m, Vector p) {
    return (Vector){m[0] * p.x + m[1] * p.y + m[2] * p.z, m[3] * p.x + m[4] * p.y + m[5] * p.z,
                    m[6] * p.x + m[7] * p.y + m[8] * p.z};
}

static Vector apply_affine(const double *m, Vector p) {
    return vector_mix(apply_linear(m, p), 1, (Vector){m[9], m[10], m[11]}, 1);
}

static SpaceMap compose(const double *outer, const double *inner) {
    Vector x = apply_linear(outer, (Vector){inner[0], inner[3], inner[6]});
    Vector y = apply_linear(outer, (Vector){inner[1], inner[4], inner[7]});
    Vector z = apply_linear(outer, (Vector){inner[2], inner[5], inner[8]});
    Vector shift = apply_affine(outer, (Vector){inner[9], inner[10], inner[11]});
    return (SpaceMap){{x.x, y.x, z.x, x.y, y.y, z.y, x.z, y.z, z.z, shift.x, shift.y, shift.z}};
}

static double determinant(const double *m) {
    Vector cross = vector_cross((Vector){m[0], m[1], m[2]}, (Vector){m[3], m[4], m[5]});
    return vector_dot(cross, (Vector){m[6], m[7], m[8]});
}

// Returns the largest factor by which the map lengthens a distance. That is its largest singular
// value, which the power method finds from an arbitrary first vector.
static double stretch_of(const double *m) {
    const double transposed[] = {m[0], m[3], m[6], m[1], m[4], m[7], m[2], m[5], m[8]};
    Vector v = {0.53, 0.61, 0.59};
    for (int i = 0; i < 200; i++)
        v = vector_unit(apply_linear(transposed, apply_linear(m, v)));
    return vector_length(apply_linear(m, v));
}

static void check_maps_contract(Job *job, const Program *program) {
    for (size_t i = 0; i < program->map_count; i++) {
        double stretch = stretch_of(program->maps[i].matrix);
        if (!(stretch < 1 - 1e-9))
            job_fail(job, STATUS_ERROR, program->maps[i].span,
                     "map %zu does not contract: it multiplies some distances by %s\n"
                     "a solid needs every map to bring points closer together; try 'method chaos'",
                     i + 1, number_text(stretch, 6).text);
    }
}

// The directions point from the middle of a 3 by 3 by 3 block to its other cells. Each is tilted a
// little, so that a corner of the hull is always farther than the edge or the face that it is on.
static Vector direction(size_t index) {
    size_t cell = index < DIRECTIONS / 2 ? index : index + 1;
    size_t column = cell % 3;
    size_t row = cell / 3 % 3;
    size_t layer = cell / 9;
    return (Vector){(double)column - 0.987, (double)row - 0.971, (double)layer - 0.993};
}

// Applies every map to every point, and keeps the image that lies farthest in each direction.
// Returns true if the points have stopped moving.
static bool improve_extremes(const Program *program, Vector farthest[DIRECTIONS]) {
    Vector next[DIRECTIONS] = {{0, 0, 0}};
    for (size_t i = 0; i < DIRECTIONS * program->map_count; i++) {
        Vector image = apply_affine(program->maps[i / DIRECTIONS].matrix, farthest[i % DIRECTIONS]);
        for (size_t d = 0; d < DIRECTIONS; d++)
            if (i == 0 || vector_dot(vector_minus(image, next[d]), direction(d)) > 0)
                next[d] = image;
    }
    bool converged = true;
    for (size_t d = 0; d < DIRECTIONS; d++)
        converged &= vector_distance(farthest[d], next[d]) <= 1e-15 * vector_length(next[d]);
    memcpy(farthest, next, sizeof next);
    return converged;
}

// The maps contract, so points that are mapped again and again approach the attractor from any
// start. Keeping only the extreme ones leads to the corners of its hull.
TriangleMesh attractor_hull(Job *job, const Program *program) {
    check_maps_contract(job, program);
    Vector farthest[DIRECTIONS] = {{0, 0, 0}};
    for (int round = 0; round < HULL_ROUNDS; round++) {
        if (improve_extremes(program, farthest))
            break;
        job_poll(job);
    }
    TriangleMesh hull = {0};
    triangle_mesh_of_hull(job, &hull, farthest, DIRECTIONS);
    if (!(vector_length(farthest[0]) + vector_length(farthest[DIRECTIONS - 1]) < 1e100))
        job_fail(job, STATUS_LIMIT, NOWHERE,
                 "the attractor is too large to compute: the limit is 1e100 across");
    return hull;
}

// The state of a depth-first walk through the sequences of maps.
typedef struct {
    Job *job;
    const Program *program;
    const TriangleMesh *hull;
    PrimitiveSink *sink; // NULL while the pieces are only being counted.
    double piece_size;   // A piece this small is not subdivided.
    double ball_size;    // A piece this small is emitted as a ball.
    uint32_t most_depth;
    double pieces;      // The number found so far.
    double most_pieces; // The walk gives up after finding more than this.
    TriangleMesh piece; // The image of the hull under the current sequence.
} Subdivision;

// Moves the piece's points to the hull's image under the map, and returns their bounds.
static Extent place_piece(Subdivision *self, const SpaceMap *map) {
    const Vectors *hull = &self->hull->points;
    Extent extent = EMPTY_EXTENT;
    for (size_t i = 0; i < hull->count; i++) {
        self->piece.points.items[i] = apply_affine(map->at, hull->items[i]);
        extent_add(&extent, self->piece.points.items[i], 0);
    }
    return extent;
}

static void emit_piece(Subdivision *self, const SpaceMap *map, Extent extent) {
    TriangleMesh *piece = &self->piece;
    const Indices *corners = &self->hull->corners;
    if (extent_size(extent) <= self->ball_size || corners->count == 0) {
        double radius =
            MAX(BALL_RADIUS * extent_size(extent), LEAST_BALL_RADIUS * self->piece_size);
        emit_ball(self->sink, extent_centre(extent), radius, piece->colour);
        return;
    }
    // A reflection would turn the triangles inside out, so their corners are then reversed.
    bool mirrored = determinant(map->at) < 0;
    for (size_t i = 0; i < corners->count; i++)
        piece->corners.items[i] = corners->items[mirrored ? corners->count - 1 - i : i];
    self->sink->take_mesh(self->sink, piece);
}

// At an order such as 2.5, the last map of a sequence takes each piece only part of the way.
static SpaceMap map_at_depth(const Program *program, size_t index, uint32_t depth) {
    double share = depth == program->order && program->fraction > 0 ? program->fraction : 1;
    SpaceMap map;
    for (size_t i = 0; i < COUNT_OF(map.at); i++)
        map.at[i] = program->maps[index].matrix[i] * share + IDENTITY.at[i] * (1 - share);
    return map;
}

// A piece takes its colour from the outermost map of its sequence.
static void subdivide(Subdivision *self, const SpaceMap *map, uint32_t depth) {
    const Program *program = self->program;
    Extent extent = place_piece(self, map);
    if (depth >= self->most_depth || extent_size(extent) <= self->piece_size) {
        self->pieces++;
        if (fmod(self->pieces, PIECES_PER_POLL) == 0)
            job_poll(self->job);
        if (self->sink)
            emit_piece(self, map, extent);
        return;
    }
    for (size_t i = 0; i < program->map_count && self->pieces <= self->most_pieces; i++) {
        SpaceMap inner = compose(map->at, map_at_depth(program, i, depth).at);
        if (depth == 0)
            self->piece.colour = colour_of_map(&program->settings, i);
        subdivide(self, &inner, depth + 1);
    }
}

// Counts the pieces, and makes them larger until there are at most MOST_PIECES.
static void limit_pieces(Subdivision *self) {
    bool may_be_too_many = pow((double)self->program->map_count, self->most_depth) > MOST_PIECES;
    if (!may_be_too_many)
        return;
    for (;;) {
        self->pieces = 0;
        subdivide(self, &IDENTITY, 0);
        if (self->pieces <= MOST_PIECES)
            return;
        self->piece_size *= 1.5;
    }
}

void attractor_emit(Job *job, const Program *program, const TriangleMesh *hull, double piece_size,
                    bool for_export, PrimitiveSink *sink) {
    uint32_t order = program->fraction > 0 ? program->order + 1 : depth_limit(program);
    Subdivision subdivision = {
        .job = job,
        .program = program,
        .hull = hull,
        .piece_size = piece_size,
        .ball_size = for_export ? 0 : piece_size,
        .most_depth = MIN(order, DEEPEST_PIECE),
        .most_pieces = MOST_PIECES,
        .piece = {.closed = true, .colour = colour_of_map(&program->settings, 0)}};
    EACH (point, hull->points)
        PUSH(job, subdivision.piece.points, *point);
    EACH (corner, hull->corners)
        PUSH(job, subdivision.piece.corners, *corner);
    // An exported mesh is held to the job's limit on triangles instead.
    if (!for_export)
        limit_pieces(&subdivision);
    if (subdivision.piece_size > 2 * piece_size)
        report_remark(job,
                      "this attractor is drawn in pieces %.0f times as large as the picture could "
                      "show, to keep them below %s",
                      subdivision.piece_size / piece_size, number_grouped(MOST_PIECES).text);
    subdivision.sink = sink;
    subdivision.most_pieces = INFINITY;
    subdivide(&subdivision, &IDENTITY, 0);
    triangle_mesh_free(job, &subdivision.piece);
}
