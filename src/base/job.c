// Starts and ends a job, and watches its time. The unwinding of failures is in failure.c.
#include "base/job.h"

#include "base/diagnostics.h"
#include "base/memory.h"

#include <string.h>
#include <time.h>
#include <unistd.h>

double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

// The limit is at most half the machine's memory, so that koch stops before the system kills it.
static double usual_memory_limit(void) {
#if defined(__wasm__)
    return 1.5 * (1 << 30); // WebAssembly has 2 GB in all.
#else
    double installed = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    double usual = 4.0 * (1 << 30);
    return installed > 0 ? MIN(usual, installed / 2) : usual;
#endif
}

Limits limits_default(void) {
    return (Limits){.modules = 2e9,
                    .segments = 5e7,
                    .triangles = 2e7,
                    .pixels = 1e9,
                    .memory = usual_memory_limit()};
}

void job_init(Job *job) {
    *job = (Job){
        .limits = limits_default(),
        .threads = 1,
        .order_reached = NO_ORDER,
        .vectors = cpu_vector_level(),
        .started = clock_seconds(),
    };
    memcpy(job->thresholds, usual_thresholds, sizeof job->thresholds);
    pthread_mutex_init(&job->lock, NULL);
}

void job_destroy(Job *job) {
    memory_release(job, 0);
    notices_clear(job);
    pthread_mutex_destroy(&job->lock);
}

bool job_attempt(Job *job, void (*work)(void *context), void *context) {
    MemoryMark mark = memory_mark(job);
    Failure failure;
    if (job_try(job, work, context, &failure))
        return true;
    memory_release(job, mark);
    job_poll(job);
    return false;
}

void job_progress(Job *job, const char *activity, double fraction) {
    if (job->is_cancelled && job->is_cancelled(job->listener_context))
        job_stop(job, STATUS_CANCELLED);
    if (job->limits.seconds > 0 && clock_seconds() - job->started > job->limits.seconds)
        job_fail(job, STATUS_LIMIT, NOWHERE,
                 "the work takes longer than the limit of %g s\n"
                 "lower the order or the size" REMEDY(TIMEOUT),
                 job->limits.seconds);
    if (job->listener && pthread_mutex_trylock(&job->lock) == 0) {
        if (job->listener)
            job->listener(job->listener_context, activity, fraction);
        pthread_mutex_unlock(&job->lock);
    }
}

void job_poll(Job *job) {
    job_progress(job, NULL, -1);
}
