// A set is looked for around the origin, where the usual ones are, and then around each point
// that the first step sends to z = 0, as far from escape as can be. Newton's method finds those.
#include "plane/survey.h"

#include "base/diagnostics.h"
#include "base/parallel.h"
#include "plane/orbits.h"

enum {
    SEARCH_GRID = 256,
    AREA_GRID = 1024,
    SLOW_ESCAPE = 8,   // iterations; what lasts this long hugs the set, filaments and all
    FEWEST_CELLS = 21, // of the search grid; fewer are only specks of dust
    MOST_REFITS = 24,  // of a box, before the set is taken to be endless
    MOST_PARTS = 8,    // likewise
    CLEARANCE = 8,     // a widened box has about one part in this many to spare at each edge
    THINNEST = 12,     // cells; the tips of anything thinner slip between the grid's points
    NEWTON_STEPS = 200,
    NEWTON_RINGS = 8, // of starting points, each ten times as wide as the last
    NEWTON_SPOKES = 7
};

static const double USUAL_REACH = 4;

typedef struct {
    Job *job;
    const Program *program;
    Box region;
    size_t side;
    uint32_t limit;
    Survivors *rows;
} Census;

static Point cell_of(Box region, size_t side) {
    return (Point){(region.x1 - region.x0) / (double)side, (region.y1 - region.y0) / (double)side};
}

static Box widened(Box box, Point cell, double cells) {
    Point by = point_scale(cell, cells);
    return (Box){box.x0 - by.x, box.y0 - by.y, box.x1 + by.x, box.y1 + by.y};
}

static void count_row(void *context, size_t index, unsigned worker) {
    (void)worker;
    const Census *count = context;
    Point step = cell_of(count->region, count->side);
    Point first = {count->region.x0 + step.x / 2, count->region.y1 - step.y / 2};
    Orbits orbits = orbits_new(count->job, count->program);
    Survivors found = {EMPTY_BOX, 0};
    float times[LANES];
    for (size_t column = 0; column < count->side; column += BLOCK_SIDE) {
        orbits_run(&orbits, first, step, column, index * BLOCK_SIDE, count->limit, times);
        for (size_t i = 0; i < LANES; i++) {
            size_t x = column + i % BLOCK_SIDE, y = index * BLOCK_SIDE + i / BLOCK_SIDE;
            Point p = {first.x + step.x * (double)x, first.y - step.y * (double)y};
            if (times[i] < 0)
                found = (Survivors){box_union(found.bounds, widened(box_around(p, 0), step, 0.5)),
                                    found.area + step.x * step.y};
        }
    }
    count->rows[index] = found;
    orbits_free(&orbits);
    job_progress(count->job, "measuring", (double)(index * BLOCK_SIDE) / (double)count->side);
}

static Survivors joined(Survivors a, Survivors b) {
    return (Survivors){box_union(a.bounds, b.bounds), a.area + b.area};
}

// The points of `region` that last `limit` iterations, on a grid of side by side.
static Survivors survivors(Job *job, const Program *program, Box region, size_t side,
                           uint32_t limit) {
    size_t rows = side / BLOCK_SIDE;
    Census count = {job, program, region, side, limit, NEW(job, Survivors, rows)};
    parallel_for(job, job->threads, rows, count_row, &count);
    Survivors all = {EMPTY_BOX, 0};
    for (size_t i = 0; i < rows; i++)
        all = joined(all, count.rows[i]);
    memory_free(job, count.rows);
    return all;
}

static bool reaches_edge(Box inner, Box region, size_t side) {
    Box safe = widened(region, cell_of(region, side), -0.75);
    return inner.x0 < safe.x0 || inner.y0 < safe.y0 || inner.x1 > safe.x1 || inner.y1 > safe.y1;
}

typedef struct {
    Job *job;
    const Program *program;
    double *registers;
    ARRAY(Box) parts;
    ARRAY(Box) searched;
    bool endless;
} Search;

// A set that is all dust has no point that lasts, so it settles for ever fewer iterations.
static Box slow_points(const Search *search, Box region) {
    Point cell = cell_of(region, SEARCH_GRID);
    for (uint32_t limit = SLOW_ESCAPE; limit > 0; limit /= 2) {
        Survivors slow = survivors(search->job, search->program, region, SEARCH_GRID,
                                   MIN(limit, search->program->order));
        if (slow.area > (FEWEST_CELLS - 0.5) * cell.x * cell.y)
            return slow.bounds;
    }
    return EMPTY_BOX;
}

static void add_part(Search *search, Box part) {
    EACH (earlier, search->parts) {
        if (boxes_overlap(*earlier, part)) {
            part = box_union(part, *earlier);
            *earlier = search->parts.items[--search->parts.count];
            add_part(search, part);
            return;
        }
    }
    PUSH(search->job, search->parts, part);
}

// Refits one axis of a region to what was found in it. Returns false if it fitted already.
static bool refit(double *low, double *high, double found_low, double found_high, double margin) {
    double size = *high - *low, cell = size / SEARCH_GRID, middle = (found_low + found_high) / 2;
    bool cut = found_low < *low + margin * size || found_high > *high - margin * size;
    if (!cut && found_high - found_low > THINNEST * cell)
        return false;
    double reach = cut ? size : 2 * THINNEST * cell;
    *low = middle - reach;
    *high = middle + reach;
    return true;
}

// Changes the region until it holds all of what it holds some of, and shows it clearly. A row of
// beads can miss the very edge by luck, so once the region has changed there must be room to spare.
static void search_from(Search *search, Box start) {
    Box region = start, slow = slow_points(search, region), first = slow;
    if (box_is_empty(first))
        return;
    bool settled = false;
    for (int i = 0; i < MOST_REFITS && !box_is_empty(slow); i++) {
        double margin = 0.75 / (i ? CLEARANCE : SEARCH_GRID);
        bool in_x = refit(&region.x0, &region.x1, slow.x0, slow.x1, margin),
             in_y = refit(&region.y0, &region.y1, slow.y0, slow.y1, margin);
        if ((settled = !in_x && !in_y))
            break;
        slow = slow_points(search, region);
    }
    if (!settled) {
        search->endless |= reaches_edge(first, start, SEARCH_GRID);
        region = start;
        slow = first;
    }
    PUSH(search->job, search->searched, box_union(start, region));
    add_part(search, widened(slow, cell_of(region, SEARCH_GRID), 1));
}

static Point run_once(const Code *code, double *registers, Point z, Point pixel) {
    memcpy(registers, (double[]){z.x, z.y, pixel.x, pixel.y}, 4 * sizeof *registers);
    code_run(code, registers, 0);
    return (Point){registers[code->results[0].from], registers[code->results[1].from]};
}

// The first z that depends on the pixel.
static Point first_z(const Search *search, Point pixel) {
    const Program *program = search->program;
    Point z = run_once(&program->initial, search->registers, (Point){0, 0}, pixel);
    return program->initial.uses_arguments
               ? z
               : run_once(&program->iterate, search->registers, z, pixel);
}

static bool find_root(const Search *search, Point *at) {
    for (int i = 0; i < NEWTON_STEPS; i++) {
        double nudge = 1e-7 * point_length(*at) + 1e-12;
        Point z = first_z(search, *at);
        if (point_length(z) < 1e-4 * search->program->settings.bailout)
            return true;
        Point by_x = point_minus(first_z(search, (Point){at->x + nudge, at->y}), z),
              by_y = point_minus(first_z(search, (Point){at->x, at->y + nudge}), z);
        Point step = {point_cross(z, by_y), point_cross(by_x, z)};
        *at = point_minus(*at, point_scale(step, nudge / point_cross(by_x, by_y)));
        if (!(point_length(*at) < 1e15))
            return false;
    }
    return false;
}

// About how far from a root the first z is still within the bailout.
static double reach_from(const Search *search, Point root) {
    double reach = 1e-12 * (1 + point_length(root)), bailout = search->program->settings.bailout;
    while (reach < 1e15 &&
           point_length(first_z(search, (Point){root.x + reach, root.y + reach})) < bailout)
        reach *= 2;
    return reach;
}

static bool was_searched(const Search *search, Point p) {
    EACH (region, search->searched)
        if (box_holds(*region, p))
            return true;
    return false;
}

static void search_around_roots(Search *search) {
    for (int i = 0; i < NEWTON_RINGS * NEWTON_SPOKES && !search->endless; i++) {
        int ring = i / NEWTON_SPOKES;
        Point root = point_scale(direction_of(10 + 360.0 * i / NEWTON_SPOKES), pow(10, ring - 1));
        if (!find_root(search, &root) || was_searched(search, root))
            continue;
        Box around = box_around(root, 2 * reach_from(search, root));
        PUSH(search->job, search->searched, around);
        search_from(search, around);
        if (search->parts.count > MOST_PARTS) {
            search->endless = true;
            search->parts.count = 1;
        }
    }
}

static Box whole_of(const Search *search) {
    Box whole = EMPTY_BOX;
    EACH (part, search->parts)
        whole = box_union(whole, *part);
    return whole;
}

static Search search_plane(Job *job, const Program *program) {
    Search search = {
        .job = job, .program = program, .registers = NEW(job, double, program->registers)};
    search_from(&search, box_around((Point){0, 0}, USUAL_REACH));
    search_around_roots(&search);
    return search;
}

// Always finds at least one part.
static Search search_and_warn(Job *job, const Program *program) {
    Search search = search_plane(job, program);
    Span place = program->settings.places[KEYWORD_ITERATE];
    if (search.parts.count == 0) {
        add_part(&search, box_around((Point){0, 0}, USUAL_REACH));
        report_warning(job, place,
                       "every point that was tried escapes at once\n"
                       "raise 'bailout', or say where the set is with 'window X0, Y0, X1, Y1'");
    }
    Box whole = whole_of(&search);
    if (search.endless)
        report_warning(job, place,
                       "this set seems to go on without end, so only its part within %.4g, %.4g, "
                       "%.4g, %.4g is taken\nchoose a part with 'window X0, Y0, X1, Y1'",
                       whole.x0, whole.y0, whole.x1, whole.y1);
    return search;
}

Box survey_region(Job *job, const Program *program) {
    refuse_spatial_set(job, program);
    if (program->settings.given[KEYWORD_WINDOW])
        return program->settings.window;
    Search search = search_and_warn(job, program);
    return whole_of(&search);
}

static Survivors measure_parts(const Search *search, Box within) {
    Survivors all = {EMPTY_BOX, 0};
    EACH (part, search->parts) {
        Box box = {MAX(part->x0, within.x0), MAX(part->y0, within.y0), MIN(part->x1, within.x1),
                   MIN(part->y1, within.y1)};
        if (box.x0 < box.x1 && box.y0 < box.y1)
            all = joined(all, survivors(search->job, search->program, box, AREA_GRID,
                                        search->program->order));
    }
    return all;
}

// A set that is small in its window is measured over a grid of its own.
static Survivors measure_window(Job *job, const Program *program) {
    enum { SMALL_SHARE = 64 };
    Box window = program->settings.window;
    Survivors all = survivors(job, program, window, AREA_GRID, program->order);
    if (all.area * SMALL_SHARE < (window.x1 - window.x0) * (window.y1 - window.y0)) {
        Search search = search_plane(job, program);
        if (!box_is_empty(all.bounds) && search.parts.count == 0)
            add_part(&search, widened(all.bounds, cell_of(window, AREA_GRID), 2));
        all = search.endless ? all : measure_parts(&search, window);
    }
    if (reaches_edge(all.bounds, window, AREA_GRID))
        report_warning(job, program->settings.places[KEYWORD_WINDOW],
                       "the set goes on beyond this window, and only the part inside is measured");
    return all;
}

Survivors survey_measure(Job *job, const Program *program) {
    refuse_spatial_set(job, program);
    if (program->settings.given[KEYWORD_WINDOW])
        return measure_window(job, program);
    Search search = search_and_warn(job, program);
    return measure_parts(&search, whole_of(&search));
}
