#include "plane/landings.h"

#include "base/parallel.h"

#include <string.h>

static size_t stretches_to(size_t end) {
    return (end + (1 << STRETCH_BITS) - 1) >> STRETCH_BITS;
}

Landings landings_new(Job *job, size_t pixels, unsigned workers) {
    size_t count = stretches_to(pixels) + 1;
    return (Landings){job,
                      count,
                      workers,
                      NEW(job, bool, count),
                      NEW(job, Landed, count * workers),
                      NEW(job, double, count)};
}

void landings_expect(Landings *landings, double times) {
    for (size_t i = 0; i < landings->stretches * landings->workers; i++)
        landings->expected[i % landings->stretches] += (double)landings->lists[i].count * times;
}

void landings_clear(Landings *landings) {
    memset(landings->is_kept, 0, landings->stretches * sizeof(bool));
    for (size_t i = 0; i < landings->stretches * landings->workers; i++) {
        memory_free(landings->job, landings->lists[i].items);
        landings->lists[i] = (Landed){0};
    }
}

double landings_expected(const Landings *landings, size_t first, size_t end) {
    double sum = 0;
    for (size_t i = first >> STRETCH_BITS; i < stretches_to(end); i++)
        sum += landings->expected[i];
    return sum;
}

void landings_keep(Landings *landings, size_t first, size_t end) {
    for (size_t i = first >> STRETCH_BITS; i < stretches_to(end); i++)
        landings->is_kept[i] = true;
}

bool landings_are_kept(const Landings *landings, size_t first, size_t end) {
    for (size_t i = first >> STRETCH_BITS; i < stretches_to(end); i++)
        if (!landings->is_kept[i])
            return false;
    return true;
}

typedef struct {
    const Landings *landings;
    size_t first, end;
    const Hits *inks;
    Hits *hits;
} Counting;

static void count_stretch(void *context, size_t index, unsigned worker) {
    const Counting *self = context;
    const Landings *landings = self->landings;
    size_t stretch = (self->first >> STRETCH_BITS) + index, start = stretch << STRETCH_BITS;
    size_t first = MAX(self->first, start), end = MIN(self->end, start + (1 << STRETCH_BITS));
    memset(self->hits + (first - self->first), 0, (end - first) * sizeof(Hits));
    for (worker = 0; worker < landings->workers; worker++) {
        EACH (point, landings->lists[worker * landings->stretches + stretch]) {
            size_t pixel = start + (*point >> INK_BITS);
            if (pixel >= first && pixel < end)
                hits_add(&self->hits[pixel - self->first], &self->inks[*point % (1 << INK_BITS)]);
        }
    }
}

void landings_count(const Landings *landings, size_t first, size_t end, const Hits *inks,
                    Hits *hits) {
    parallel_for(landings->job, landings->job->threads, stretches_to(end) - (first >> STRETCH_BITS),
                 count_stretch, &(Counting){landings, first, end, inks, hits});
}
