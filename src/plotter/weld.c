// Finds the vertex of a grid square through a hash table.
#include "plotter/weld.h"

enum { VERTICES_PER_POLL = 1 << 16 };

// Figures often have round coordinates. If those lay on the grid's lines, errors of rounding would
// put copies of one point in different squares. So the grid is shifted by irrational parts of a
// square, 1/pi and 1/ln(10).
static const Point GRID_SHIFT = {0.3183098861837907, 0.4342944819032518};

typedef struct {
    const Welder *welder;
    int64_t x, y;
} GridSquare;

static GridSquare square_of(const Welder *welder, Point point) {
    return (GridSquare){welder, (int64_t)floor(point.x / welder->side + GRID_SHIFT.x),
                        (int64_t)floor(point.y / welder->side + GRID_SHIFT.y)};
}

static uint64_t square_hash(GridSquare square) {
    return (uint64_t)square.x * 0xD1342543DE82EF95U + (uint64_t)square.y;
}

static bool is_in_square(const void *context, size_t vertex) {
    const GridSquare *wanted = context;
    GridSquare square = square_of(wanted->welder, wanted->welder->points.items[vertex]);
    return square.x == wanted->x && square.y == wanted->y;
}

uint32_t weld(Welder *welder, Point point) {
    // Each edge of a path starts where the one before it ended.
    if (welder->points.count && point.x == welder->last.x && point.y == welder->last.y)
        return welder->last_vertex;
    GridSquare square = square_of(welder, point);
    uint64_t hash = square_hash(square);
    size_t vertex = hash_table_find(&welder->index, hash, is_in_square, &square);
    if (vertex == NOT_FOUND) {
        vertex = welder->points.count;
        hash_table_add(welder->job, &welder->index, hash, vertex);
        PUSH(welder->job, welder->points, point);
        if (vertex % VERTICES_PER_POLL == 0)
            job_poll(welder->job);
    }
    welder->last = point;
    welder->last_vertex = (uint32_t)vertex;
    return welder->last_vertex;
}

void welder_free(Welder *welder) {
    hash_table_free(welder->job, &welder->index);
    memory_free(welder->job, welder->points.items);
}
