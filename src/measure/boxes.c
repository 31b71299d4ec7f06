#include "measure/boxes.h"

#include "base/parallel.h"

// The first grids start at the corners of the bounds. The rest are shifted, to fit nothing.
enum { CORNER_GRIDS = 4, GRIDS = 8, TOP_LEFT = 2 };

typedef struct {
    Job *job;
    const Sample *sample;
    const Readings *readings;
    double *counts[GRIDS];
} Counting;

typedef ARRAY(uint64_t) Cells;

// Morton's order: the box that holds four boxes has their number without its last two bits.
static uint64_t spread_bits(uint64_t bits) {
    static const uint64_t masks[] = {0x0000FFFF0000FFFF, 0x00FF00FF00FF00FF, 0x0F0F0F0F0F0F0F0F,
                                     0x3333333333333333, 0x5555555555555555};
    for (size_t i = 0; i < COUNT_OF(masks); i++)
        bits = (bits | bits << (16 >> i)) & masks[i];
    return bits;
}

static uint64_t spread_in_space(double place) {
    static const uint64_t masks[] = {0x001F00000000FFFF, 0x001F0000FF0000FF, 0x100F00F00F00F00F,
                                     0x10C30C30C30C30C3, 0x1249249249249249};
    uint64_t bits = (uint64_t)place;
    for (size_t i = 0; i < COUNT_OF(masks); i++)
        bits = (bits | bits << (32 >> i)) & masks[i];
    return bits;
}

static uint64_t gather_bits(uint64_t bits) {
    uint64_t number = 0;
    for (unsigned i = 0; i < 32; i++)
        number |= (bits >> 2 * i & 1) << i;
    return number;
}

static void add_cell(Job *job, Cells *cells, int64_t x, int64_t y) {
    uint64_t cell = spread_bits((uint64_t)x) | spread_bits((uint64_t)y) << 1;
    if (cells->count == 0 || LAST(*cells) != cell)
        PUSH(job, *cells, cell);
}

// The boxes that a segment passes through, in a grid of unit boxes.
static void add_cells(Job *job, Cells *cells, Point from, Point to) {
    int64_t x = (int64_t)from.x, y = (int64_t)from.y, last_x = (int64_t)to.x,
            last_y = (int64_t)to.y;
    add_cell(job, cells, x, y);
    while (x != last_x || y != last_y) {
        double until_x = ((double)(x + (last_x > x)) - from.x) / (to.x - from.x),
               until_y = ((double)(y + (last_y > y)) - from.y) / (to.y - from.y);
        if (y == last_y || (x != last_x && until_x < until_y))
            x += last_x > x ? 1 : -1;
        else
            y += last_y > y ? 1 : -1;
        add_cell(job, cells, x, y);
    }
}

// By radix, so that ten times the boxes cost ten times as much.
static void sort_cells(Job *job, Cells *cells) {
    enum { BITS = 11, BUCKETS = 1 << BITS };
    uint64_t *spare = memory_resize(job, NULL, cells->count, sizeof(uint64_t)), used = 0;
    EACH (cell, *cells)
        used |= *cell;
    for (unsigned shift = 0; shift < 64 && used >> shift; shift += BITS) {
        size_t starts[BUCKETS + 1] = {0};
        EACH (cell, *cells)
            starts[(*cell >> shift) % BUCKETS + 1]++;
        for (size_t i = 0; i < BUCKETS; i++)
            starts[i + 1] += starts[i];
        EACH (cell, *cells)
            spare[starts[(*cell >> shift) % BUCKETS]++] = *cell;
        SWAP(cells->items, spare);
    }
    memory_free(job, spare);
}

// Takes the figure's coordinates to a grid's, in boxes.
typedef struct {
    Vector origin, sign;
    double scale;
} Lattice;

static Lattice lattice_of(const Sample *sample, size_t grid, double scale) {
    const double low[] = {sample->bounds.x0, sample->bounds.y0, sample->z0},
                 high[] = {sample->bounds.x1, sample->bounds.y1, sample->z1};
    // Multiples of these spread evenly through a cube.
    static const double steps[] = {0.8191725133961645, 0.6710436067037893, 0.5497004779019703};
    double origin[3], sign[3];
    for (unsigned axis = 0; axis < 3; axis++) {
        bool from_high =
            grid < CORNER_GRIDS && (axis < 2 ? grid >> axis & 1 : grid == 1 || grid == 2);
        double shift = grid < CORNER_GRIDS ? 0 : sample->size * fmod((double)grid * steps[axis], 1);
        origin[axis] = from_high ? high[axis] : low[axis] - shift;
        sign[axis] = from_high ? -1 : 1;
    }
    // The excess keeps the far edge, and lines that lie on the grid, out of one more row.
    return (Lattice){
        {origin[0], origin[1], origin[2]}, {sign[0], sign[1], sign[2]}, scale * (1 + 1e-9)};
}

static inline Point place_in(const Lattice *lattice, Point p) {
    return (Point){(p.x - lattice->origin.x) * lattice->sign.x / lattice->scale,
                   (p.y - lattice->origin.y) * lattice->sign.y / lattice->scale};
}

static Cells cells_of(Job *job, const Sample *sample, Lattice lattice, bool spatial) {
    Cells cells = {0};
    EACH (point, sample->points) {
        Point at = place_in(&lattice, (Point){point->x, point->y});
        if (!spatial) {
            add_cell(job, &cells, (int64_t)at.x, (int64_t)at.y);
            continue;
        }
        double z = (point->z - lattice.origin.z) * lattice.sign.z / lattice.scale;
        uint64_t cube =
            spread_in_space(at.x) | spread_in_space(at.y) << 1 | spread_in_space(z) << 2;
        if (cells.count == 0 || LAST(cells) != cube)
            PUSH(job, cells, cube);
    }
    for (size_t i = 0; i < sample->segments.count && sample->points.count == 0; i++)
        add_cells(job, &cells, place_in(&lattice, sample->segments.items[i].from),
                  place_in(&lattice, sample->segments.items[i].to));
    return cells;
}

// One pass over the sample serves a scale and all its doublings.
static void count_cells(void *context, size_t index, unsigned worker) {
    (void)worker;
    const Counting *counting = context;
    const Sample *sample = counting->sample;
    size_t finest = counting->readings->count - 1 - index % SCALES_PER_OCTAVE;
    size_t grid = index / SCALES_PER_OCTAVE;
    unsigned bits = sample->spatial ? 3 : 2;
    Cells cells = cells_of(counting->job, sample,
                           lattice_of(sample, grid, counting->readings->items[finest].scale),
                           sample->spatial);
    sort_cells(counting->job, &cells);
    for (size_t octave = 0; octave * SCALES_PER_OCTAVE <= finest; octave++) {
        size_t kept = 0;
        unsigned shift = octave ? bits : 0;
        EACH (cell, cells)
            if (kept == 0 || cells.items[kept - 1] != *cell >> shift)
                cells.items[kept++] = *cell >> shift;
        cells.count = kept;
        counting->counts[grid][finest - octave * SCALES_PER_OCTAVE] = (double)kept;
    }
    memory_free(counting->job, cells.items);
    job_progress(counting->job, "counting boxes", (double)index / (GRIDS * SCALES_PER_OCTAVE));
}

static void mark_band(const Sample *sample, const Lattice *lattice, uint64_t *band, size_t row,
                      Bitmap *filled) {
    for (size_t i = 0; i < sample->pixels.stride; i++) {
        for (; band[i]; band[i] &= band[i] - 1) {
            double x = sample->corner.x +
                       ((double)i * 64 + __builtin_ctzll(band[i]) + 0.5) * sample->pixel;
            bitmap_set(filled, (size_t)place_in(lattice, (Point){x, 0}).x, row);
        }
    }
}

// Has room for every box of the lattice, with its rows in the lattice's order.
static Bitmap room_for_boxes(Job *job, const Sample *sample, const Lattice *lattice) {
    Point a = place_in(lattice, (Point){sample->bounds.x0, sample->bounds.y0}),
          b = place_in(lattice, (Point){sample->bounds.x1, sample->bounds.y1});
    return bitmap_new(job, (size_t)MAX(a.x, b.x) + 1, (size_t)MAX(a.y, b.y) + 1);
}

// The rows of pixels that share a row of boxes are merged first, 64 pixels at a time.
static Bitmap boxes_of_pixels(Job *job, const Sample *sample, Lattice lattice) {
    const Bitmap *pixels = &sample->pixels;
    Bitmap filled = room_for_boxes(job, sample, &lattice);
    uint64_t *band = NEW(job, uint64_t, pixels->stride);
    size_t row = 0;
    for (size_t y = 0; y < pixels->height; y++) {
        double height = sample->corner.y - ((double)y + 0.5) * sample->pixel;
        if (height < sample->bounds.y0 || height > sample->bounds.y1)
            continue;
        size_t own = (size_t)place_in(&lattice, (Point){0, height}).y;
        if (own != row)
            mark_band(sample, &lattice, band, row, &filled);
        row = own;
        for (size_t i = 0; i < pixels->stride; i++)
            band[i] |= pixels->words[y * pixels->stride + i];
    }
    mark_band(sample, &lattice, band, row, &filled);
    memory_free(job, band);
    return filled;
}

static void count_pixels(void *context, size_t index, unsigned worker) {
    (void)worker;
    const Counting *counting = context;
    size_t grid = index % GRIDS, reading = index / GRIDS;
    Bitmap filled = boxes_of_pixels(
        counting->job, counting->sample,
        lattice_of(counting->sample, grid, counting->readings->items[reading].scale));
    counting->counts[grid][reading] = (double)bitmap_count(&filled);
    memory_free(counting->job, filled.words);
    job_poll(counting->job);
}

static void round_to_pixels(Readings *readings, double pixel) {
    size_t kept = 0;
    EACH (reading, *readings) {
        double scale = MAX(1, round(reading->scale / pixel)) * pixel;
        if (kept == 0 || scale < readings->items[kept - 1].scale)
            readings->items[kept++].scale = scale;
    }
    readings->count = kept;
}

void boxes_count(Job *job, const Sample *sample, Readings *readings) {
    Counting counting = {.job = job, .sample = sample, .readings = readings};
    for (size_t grid = 0; grid < GRIDS; grid++)
        counting.counts[grid] = NEW(job, double, readings->count);
    if (sample->pixels.words) {
        round_to_pixels(readings, sample->pixel);
        parallel_for(job, job->threads, GRIDS * readings->count, count_pixels, &counting);
    } else {
        double items = (double)MAX(sample->segments.count, sample->points.count);
        parallel_for(job, workers_for(job, 32 * items), (size_t)GRIDS * SCALES_PER_OCTAVE,
                     count_cells, &counting);
    }
    // The dimension is defined by the fewest boxes that cover, so the best grid counts.
    for (size_t i = 0; i < readings->count; i++) {
        Reading *reading = &readings->items[i];
        reading->count = INFINITY;
        for (size_t grid = 0; grid < CORNER_GRIDS; grid++)
            reading->count = MIN(reading->count, counting.counts[grid][i]);
        for (size_t grid = CORNER_GRIDS; grid < GRIDS; grid++)
            reading->mean += counting.counts[grid][i] / (GRIDS - CORNER_GRIDS);
    }
}

Bitmap boxes_filled(Job *job, const Sample *sample, double scale) {
    Lattice lattice = lattice_of(sample, TOP_LEFT, scale);
    if (sample->pixels.words)
        return boxes_of_pixels(job, sample, lattice);
    Bitmap filled = room_for_boxes(job, sample, &lattice);
    Cells cells = cells_of(job, sample, lattice, false);
    EACH (cell, cells)
        bitmap_set(&filled, (size_t)gather_bits(*cell), (size_t)gather_bits(*cell >> 1));
    memory_free(job, cells.items);
    return filled;
}
