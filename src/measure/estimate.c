#include "measure/estimate.h"

#include "base/parallel.h"

// Several scales to each doubling average out the wobble that an exact fractal shows.
enum { SCALES_PER_OCTAVE = 4, FEWEST_OCTAVES = 2, MOST_OCTAVES = 24, GRIDS = 4 };

// Near the curve's size there are too few steps to count, and near its detail it is straight.
// These were chosen by trial on the Koch, quadric and square Koch curves.
static const double LARGEST_DIVIDER = 1.0 / 6, SMALLEST_DIVIDER = 1.5, LARGEST_BOX = 1.0 / 12,
                    SMALLEST_BOX = 2.5;

typedef struct {
    Job *job;
    const Segments *segments;
    Box bounds;
    Fit *fit;
    double *counts[GRIDS];
} Experiment;

// Each step goes to the first point farther along that is a whole divider away. Over a gap, that
// is where the curve resumes.
static double walk_dividers(const Segments *segments, double span) {
    Point pivot = segments->items->from;
    double steps = 0, square = span * span;
    EACH (segment, *segments) {
        Point along = point_minus(segment->to, segment->from),
              start = point_minus(segment->from, pivot), end = point_minus(segment->to, pivot);
        if (point_dot(start, start) > square * (1 + 1e-9)) {
            pivot = segment->from;
            start = (Point){0, 0};
            end = along;
            steps++;
        }
        double a = point_dot(along, along), b = point_dot(start, along);
        if (point_dot(end, end) < square || a == 0)
            continue;
        double t = (sqrt(MAX(0, b * b - a * (point_dot(start, start) - square))) - b) / a,
               stride = span / sqrt(a);
        double more = floor(MAX(0, 1 - t) / stride);
        pivot = point_between(segment->from, segment->to, t + more * stride);
        steps += 1 + more;
    }
    return MAX(1, steps + point_distance(pivot, LAST(*segments).to) / span);
}

static void divider_task(void *context, size_t index, unsigned worker) {
    (void)worker;
    const Experiment *experiment = context;
    Reading *reading = &experiment->fit->readings.items[index];
    reading->count = walk_dividers(experiment->segments, reading->scale);
    job_progress(experiment->job, "walking dividers",
                 (double)index / (double)experiment->fit->readings.count);
}

typedef ARRAY(uint64_t) Cells;

// Morton's order: the box that holds four boxes has their number without its last two bits.
static uint64_t spread_bits(uint64_t bits) {
    static const uint64_t masks[] = {0x0000FFFF0000FFFF, 0x00FF00FF00FF00FF, 0x0F0F0F0F0F0F0F0F,
                                     0x3333333333333333, 0x5555555555555555};
    for (size_t i = 0; i < COUNT_OF(masks); i++)
        bits = (bits | bits << (16 >> i)) & masks[i];
    return bits;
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

// Grid 0 to 3 starts at one of the corners of the bounds, and is counted in boxes from there.
static Point place_in_grid(const Box *bounds, size_t grid, double scale, Point p) {
    scale *= 1 + 1e-9; // keeps the far edge, and lines that lie on the grid, out of one more row
    return (Point){(grid & 1 ? bounds->x1 - p.x : p.x - bounds->x0) / scale,
                   (grid & 2 ? bounds->y1 - p.y : p.y - bounds->y0) / scale};
}

// One pass over the segments serves a scale and all its doublings.
static void box_task(void *context, size_t index, unsigned worker) {
    (void)worker;
    const Experiment *experiment = context;
    const Reading *readings = experiment->fit->readings.items;
    size_t finest = experiment->fit->readings.count - 1 - index % SCALES_PER_OCTAVE;
    size_t grid = index / SCALES_PER_OCTAVE;
    double scale = readings[finest].scale;
    Cells cells = {0};
    EACH (segment, *experiment->segments)
        add_cells(experiment->job, &cells,
                  place_in_grid(&experiment->bounds, grid, scale, segment->from),
                  place_in_grid(&experiment->bounds, grid, scale, segment->to));
    sort_cells(experiment->job, &cells);
    for (size_t octave = 0; octave * SCALES_PER_OCTAVE <= finest; octave++) {
        size_t kept = 0;
        EACH (cell, cells)
            if (kept == 0 || cells.items[kept - 1] != *cell >> (octave ? 2 : 0))
                cells.items[kept++] = *cell >> (octave ? 2 : 0);
        cells.count = kept;
        experiment->counts[grid][finest - octave * SCALES_PER_OCTAVE] = (double)kept;
    }
    memory_free(experiment->job, cells.items);
    job_progress(experiment->job, "counting boxes", (double)index / (GRIDS * SCALES_PER_OCTAVE));
}

// Returns whether the range had to be widened.
static bool choose_scales(Job *job, Fit *fit, double largest, double smallest) {
    double octaves = log2(largest / smallest), missing = MAX(0, FEWEST_OCTAVES - octaves);
    largest *= exp2(MIN(1, missing));
    for (int i = 0; i <= clamp(octaves, FEWEST_OCTAVES, MOST_OCTAVES) * SCALES_PER_OCTAVE; i++)
        PUSH(job, fit->readings, (Reading){largest * exp2(-(double)i / SCALES_PER_OCTAVE), 0});
    return missing > 0;
}

static void fit_line(Fit *fit) {
    double n = (double)fit->readings.count, xx = 0, xy = 0, yy = 0;
    Point mean = {0, 0};
    EACH (reading, fit->readings)
        mean = point_add(mean, (Point){log(reading->scale) / n, log(reading->count) / n});
    EACH (reading, fit->readings) {
        Point p = point_minus((Point){log(reading->scale), log(reading->count)}, mean);
        xx += p.x * p.x;
        xy += p.x * p.y;
        yy += p.y * p.y;
    }
    fit->dimension = -xy / xx;
    fit->intercept = mean.y + fit->dimension * mean.x;
    fit->r_squared = yy > 1e-20 ? MIN(1, xy * xy / (xx * yy)) : 1;
    fit->error = sqrt(yy * (1 - fit->r_squared) / (n - 2) / xx);
}

// The detail is the segment length that is typical of the curve's length, not of its count.
static void find_range(const Segments *segments, Estimate *estimate, Box *bounds) {
    double length = 0, weighted_logs = 0;
    EACH (segment, *segments) {
        double own = point_distance(segment->from, segment->to);
        length += own;
        weighted_logs += own > 0 ? own * log(own) : 0;
        box_add(bounds, segment->from);
        box_add(bounds, segment->to);
    }
    estimate->size = box_size(*bounds);
    estimate->detail = exp(weighted_logs / length);
}

Estimate estimate_dimensions(Job *job, const Segments *segments) {
    Estimate estimate = {0};
    Experiment experiment = {
        .job = job, .segments = segments, .bounds = EMPTY_BOX, .fit = &estimate.divider};
    find_range(segments, &estimate, &experiment.bounds);
    estimate.coarse = choose_scales(job, &estimate.divider, estimate.size * LARGEST_DIVIDER,
                                    estimate.detail * SMALLEST_DIVIDER);
    estimate.coarse |= choose_scales(job, &estimate.box, estimate.size * LARGEST_BOX,
                                     estimate.detail * SMALLEST_BOX);
    parallel_for(job, job->threads, estimate.divider.readings.count, divider_task, &experiment);
    experiment.fit = &estimate.box;
    for (size_t grid = 0; grid < GRIDS; grid++)
        experiment.counts[grid] = NEW(job, double, estimate.box.readings.count);
    parallel_for(job, workers_for(job, 32.0 * (double)segments->count),
                 (size_t)GRIDS * SCALES_PER_OCTAVE, box_task, &experiment);
    // The dimension is defined by the fewest boxes that cover, so the best grid counts.
    for (size_t i = 0; i < estimate.box.readings.count * GRIDS; i++) {
        double *fewest = &estimate.box.readings.items[i / GRIDS].count,
               count = experiment.counts[i % GRIDS][i / GRIDS];
        *fewest = i % GRIDS ? MIN(*fewest, count) : count;
    }
    fit_line(&estimate.divider);
    fit_line(&estimate.box);
    return estimate;
}
