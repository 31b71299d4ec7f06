// The chaos game: one map at random each time, and a pixel is as dark as it is often hit.
//
// The points come in runs of fixed length, each with its own random key, and hits are counted
// in whole numbers. So it makes no difference which thread plays which run.
#include "plane/field.h"

#include "base/diagnostics.h"
#include "base/parallel.h"
#include "plane/landings.h"

enum {
    RUN = 1 << 18,
    CHAINS = 4, // played side by side, so that the processor need not wait for each point
    SETTLING = 40,
    VOLLEY = SETTLING * CHAINS,
    PICKS = 1 << 14,
    MOST_FAST_MAPS = 64,
    DEEPEST = 200,
    POINTS_PER_PIXEL = 16,
    BAND_BYTES = 120 << 20,
    LIST_BYTES = 180 << 20,
    SAMPLED_BANDS = 6
};

typedef struct {
    Field field;
    const MapSystem *system;
    uint64_t points;
    uint8_t *picks; // a map for each of PICKS equal chances, if the system is simple
    Hits *inks;     // one hit of each colour
    size_t ink_count;
    uint32_t top, bottom;
    uint32_t margin;            // pixels around the band from which a wide point can reach it
    Hits *layers[MOST_THREADS]; // the first ends up with the sum
    unsigned workers;
    Landings landings; // of a picture of several bands; else it has no lists
    bool is_listing;
    uint32_t skipped; // bands, between one that is asked for and the next
    double typical_hits;
    double opacity; // a point narrower than a pixel is fainter instead
} Chaos;

// Points are counted in a band's pixels, or else listed for the whole picture.
typedef struct {
    Hits *hits;
    unsigned worker;
    Affine to_pixels;
    double width, height;
    size_t stride, spare; // the pixel for a point that is outside
} Target;

ALWAYS_INLINE size_t pixel_under(const Target *target, Point p) {
    Point place = affine_apply(&target->to_pixels, p);
    if (!(place.x >= 0 && place.y >= 0 && place.x < target->width && place.y < target->height))
        return target->spare;
    return (size_t)(int)place.y * target->stride + (size_t)(int)place.x;
}

ALWAYS_INLINE void land(const Chaos *self, const Target *target, size_t pixel, size_t ink) {
    if (target->hits)
        hits_add(&target->hits[pixel], &self->inks[ink]);
    else
        landings_add(&self->landings, target->worker, pixel, ink);
}

ALWAYS_INLINE void play_simple(const Chaos *self, Target target, RandomKey key, size_t points) {
    const State *state = self->system->states.items;
    Affine maps[MOST_FAST_MAPS];
    Point chains[CHAINS];
    for (size_t i = 0; i < state->maps.count; i++)
        maps[i] = state->maps.items[i].affine;
    for (size_t i = 0; i < CHAINS; i++)
        chains[i] = (Point){state->anchor.x, state->anchor.y};
    target.to_pixels = affine_compose(&target.to_pixels, &self->system->root.maps.items->affine);
    // A volley's pixels are fetched while the rest of it is worked out. The first lets the chains
    // part.
    for (size_t played = 0; played < points + VOLLEY; played += VOLLEY) {
        size_t pixels[VOLLEY];
        uint8_t picked[VOLLEY];
        for (size_t n = 0; n < VOLLEY; n += CHAINS) {
            RandomKey bits = random_derive(key, played + n);
            for (size_t i = 0; i < CHAINS; i++, bits >>= 16) {
                picked[n + i] = self->picks[bits % PICKS];
                chains[i] = affine_apply(&maps[picked[n + i]], chains[i]);
                pixels[n + i] = pixel_under(&target, chains[i]);
                if (target.hits)
                    __builtin_prefetch(&target.hits[pixels[n + i]], 1);
            }
        }
        for (size_t n = 0; played && n < MIN(VOLLEY, points + VOLLEY - played); n++)
            land(self, &target, pixels[n], picked[n]);
    }
}

static void play_any(const Chaos *self, Target target, RandomKey key, size_t points) {
    const State *state = self->system->states.items;
    double *registers = NEW(self->field.job, double, self->system->program->registers);
    Vector at = state->anchor;
    for (size_t i = 0; i < SETTLING + points; i++) {
        const Map *map = map_pick(state, random_unit(random_derive(key, i)));
        at = map_apply(map, at, registers);
        Vector seen = self->system->spatial ? view_project(&self->system->view, at) : at;
        if (i >= SETTLING)
            land(self, &target, pixel_under(&target, (Point){seen.x, seen.y}),
                 (size_t)(map - state->maps.items));
    }
    memory_free(self->field.job, registers);
}

// With several states a chain could get stuck in one, so each point is found from the outside in.
static void play_states(const Chaos *self, Target target, RandomKey key, size_t points) {
    const MapSystem *system = self->system;
    uint64_t draws = 0;
    for (size_t i = 0; i < points; i++) {
        const State *state = &system->root;
        Affine path = {1, 0, 0, 1, 0, 0};
        double stretch = 1;
        size_t last_map = 0;
        for (int depth = 0; depth < 2 || (depth < DEEPEST &&
                                          state->radius * stretch > 0.2 * self->field.grid.pixel);
             depth++) {
            const Map *map = map_pick(state, random_unit(random_derive(key, draws++)));
            last_map = depth == 1 ? (size_t)(map - state->maps.items) : last_map;
            path = affine_compose(&path, &map->affine);
            stretch *= map->stretch;
            state = &system->states.items[map->child];
        }
        land(self, &target,
             pixel_under(&target, affine_apply(&path, (Point){state->anchor.x, state->anchor.y})),
             last_map);
    }
}

ALWAYS_INLINE Target without_hits(Target target) {
    target.hits = NULL;
    return target;
}

static void play_run(void *context, size_t run, unsigned worker) {
    const Chaos *self = context;
    const Grid *grid = &self->field.grid;
    double scale = 1 / grid->pixel;
    uint32_t top = self->is_listing ? 0 : self->top,
             rows = (self->is_listing ? grid->height : self->bottom) - top + 2 * self->margin;
    size_t stride = grid->width + 2 * (size_t)self->margin;
    Target target = {self->is_listing ? NULL : self->layers[worker],
                     worker,
                     {scale, 0, 0, -scale, self->margin - grid->corner.x * scale,
                      grid->corner.y * scale - top + self->margin},
                     (double)stride,
                     rows,
                     stride,
                     self->is_listing ? (self->landings.stretches - 1) << STRETCH_BITS
                                      : rows * stride};
    RandomKey key = random_derive(self->system->program->key, run);
    size_t points = (size_t)MIN(RUN, self->points - (uint64_t)run * RUN);
    if (self->picks && target.hits) // twice, so that each is compiled without the other's branches
        play_simple(self, target, key, points);
    else if (self->picks)
        play_simple(self, without_hits(target), key, points);
    else if (self->system->program->kind == KIND_MAPS)
        play_any(self, target, key, points);
    else
        play_states(self, target, key, points);
    job_progress(self->field.job, "playing the chaos game",
                 (double)run * RUN / (double)self->points);
}

static size_t run_count(const Chaos *self) {
    return (size_t)((self->points + RUN - 1) / RUN);
}

static void play_into_lists(Chaos *self, size_t runs) {
    self->is_listing = true;
    parallel_for(self->field.job, self->landings.workers, runs, play_run, self);
    self->is_listing = false;
}

// Lists the points of this band and of as many of the next as there is room for. False if even this
// one has too many.
static bool list_from(Chaos *self, uint32_t top) {
    const Field *field = &self->field;
    Landings *landings = &self->landings;
    double room = MIN(LIST_BYTES, field->job->limits.memory / 4) / sizeof(uint32_t);
    bool lists_any = false;
    landings_clear(landings);
    for (; top < field->grid.height; top += (self->skipped + 1) * field->band_rows) {
        size_t first = (size_t)top * field->grid.width,
               end = (size_t)MIN(top + field->band_rows, field->grid.height) * field->grid.width;
        if ((room -= landings_expected(landings, first, end)) < 0)
            break;
        landings_keep(landings, first, end);
        lists_any = true;
    }
    if (lists_any)
        play_into_lists(self, run_count(self));
    return lists_any;
}

static bool count_from_lists(Chaos *self) {
    size_t width = self->field.grid.width, first = self->top * width, end = self->bottom * width;
    if (!self->landings.lists ||
        !(landings_are_kept(&self->landings, first, end) || list_from(self, self->top)))
        return false;
    self->layers[0] = memory_resize(self->field.job, self->layers[0], self->field.band_rows * width,
                                    sizeof(Hits));
    landings_count(&self->landings, first, end, self->inks, self->layers[0]);
    return true;
}

static size_t play(Chaos *self, uint32_t top, uint32_t bottom) {
    size_t width = self->field.grid.width, rows = bottom - top, margins = 2 * (size_t)self->margin,
           pixels = (rows + margins) * (width + margins);
    self->top = top;
    self->bottom = bottom;
    if (count_from_lists(self))
        return rows * width;
    for (unsigned i = 0; i < self->workers; i++) {
        memory_free(self->field.job, self->layers[i]);
        self->layers[i] = NEW(self->field.job, Hits, pixels + 1);
    }
    parallel_for(self->field.job, self->workers, run_count(self), play_run, self);
    for (unsigned i = 1; i < self->workers; i++) {
        for (Hits *sum = self->layers[0], *more = self->layers[i]; more < self->layers[i] + pixels;
             sum++, more++)
            if (more->count)
                hits_add(sum, more);
    }
    if (self->margin)
        self->layers[0] = hits_spread(self->field.job, self->layers[0], width, rows,
                                      self->system->program->settings.width);
    return rows * width;
}

static void prepare(Field *field, uint32_t top, uint32_t bottom) {
    Chaos *self = (Chaos *)field;
    if (top != self->top || bottom != self->bottom)
        play(self, top, bottom);
}

// Shading is relative to the whole picture, so a poster first plays a few of its bands.
static void find_typical_hits(Chaos *self) {
    double hits = 0, pixels_hit = 0;
    uint32_t rows = self->field.band_rows, skipped = self->field.grid.height / rows / SAMPLED_BANDS;
    self->skipped = skipped;
    for (uint32_t top = skipped / 2 * rows; top < self->field.grid.height;
         top += (skipped + 1) * rows) {
        size_t pixels = play(self, top, MIN(top + self->field.band_rows, self->field.grid.height));
        for (size_t i = 0; i < pixels; i++) {
            hits += self->layers[0][i].count;
            pixels_hit += self->layers[0][i].count > 0;
        }
    }
    self->skipped = 0;
    self->typical_hits = pixels_hit > 0 ? hits / pixels_hit : 1;
}

// Ink builds up to the full colour at the typical density, and darkens a little beyond it.
static Colour shade(const Chaos *self, Hits hits) {
    if (hits.count >= MOST_HITS)
        return self->system->program->settings.colour;
    double density = hits.count / self->typical_hits;
    double unit = (density > 1 ? MAX(0.6, 1 - 0.1 * log(density)) : 1) / (255.0 * hits.count);
    return colour_of(hits.red * unit, hits.green * unit, hits.blue * unit,
                     MIN(1, 0.12 + 1.05 * sqrt(density)) * self->opacity);
}

static void paint(const Field *field, uint32_t top, uint32_t bottom, Colour *pixels) {
    const Chaos *self = (const Chaos *)field;
    const Hits *hits = self->layers[0] + (size_t)(top - self->top) * field->grid.width;
    for (size_t i = 0; i < (size_t)(bottom - top) * field->grid.width; i++)
        pixels[i] = hits[i].count ? shade(self, hits[i]) : TRANSPARENT;
}

static void make_tables(Chaos *self) {
    const MapSystem *system = self->system;
    const State *first = system->states.items;
    EACH (state, system->states)
        self->ink_count = MAX(self->ink_count, state->maps.count);
    self->inks = NEW(self->field.job, Hits, self->ink_count);
    const Settings *settings = &system->program->settings;
    uint8_t alpha = colour_alpha(colour_of_map(settings, 0));
    self->opacity *= alpha / 255.0;
    for (size_t i = 0; i < self->ink_count; i++) {
        Colour colour = colour_of_map(settings, i);
        if (colour_alpha(colour) != alpha)
            report_warning(self->field.job, settings->places[KEYWORD_PALETTE],
                           "the chaos game gives all its colours the opacity of the first");
        self->inks[i] = (Hits){1, colour_channel(colour, 0), colour_channel(colour, 1),
                               colour_channel(colour, 2)};
    }
    if (!system->affine || system->states.count > 1 || system->root.maps.count > 1 ||
        first->maps.count > MOST_FAST_MAPS)
        return;
    self->picks = NEW(self->field.job, uint8_t, PICKS);
    for (size_t i = 0; i < PICKS; i++)
        self->picks[i] = (uint8_t)(map_pick(first, ((double)i + 0.5) / PICKS) - first->maps.items);
}

// One run shows about how many points each part of the picture will get.
static void open_lists(Chaos *self) {
    const Grid *grid = &self->field.grid;
    size_t pixels = (size_t)grid->width * grid->height;
    if (self->field.band_rows == grid->height || self->margin || self->ink_count >> INK_BITS)
        return;
    self->landings = landings_new(self->field.job, pixels, self->field.job->threads);
    landings_keep(&self->landings, 0, pixels);
    play_into_lists(self, 1);
    landings_expect(&self->landings, MAX(1, (double)self->points / RUN));
    landings_clear(&self->landings);
}

Field *chaos_field(Job *job, const MapSystem *system, Grid grid) {
    const Settings *settings = &system->program->settings;
    Chaos *self = NEW(job, Chaos, 1);
    uint32_t band_rows =
        (uint32_t)clamp((double)BAND_BYTES / sizeof(Hits) / grid.width, 1, grid.height);
    double points = settings->given[KEYWORD_POINTS]
                        ? settings->points
                        : clamp((double)grid.width * grid.height * POINTS_PER_PIXEL, 1e5, 2e8);
    *self = (Chaos){.field = {.job = job,
                              .grid = grid,
                              .prepare = prepare,
                              .band_rows = band_rows,
                              .paint = paint},
                    .system = system,
                    .margin = hits_margin(settings->width),
                    .opacity = settings->width > 0 ? clamp(settings->width, 0.125, 1) : 1,
                    .points = (uint64_t)points,
                    .workers = workers_for(job, (double)sizeof(Hits) * band_rows * grid.width)};
    self->workers = (unsigned)MIN(self->workers, self->points / RUN + 1);
    make_tables(self);
    open_lists(self);
    find_typical_hits(self);
    return &self->field;
}
