#include "base/parallel.h"

#include <sched.h>
#include <stdatomic.h>

enum { SPINS_BEFORE_SLEEP = 2000, LAPS_PER_WORKER = 16, THREAD_STACK = 1 << 20 };

static const double SCRATCH_BUDGET = 256.0 * (1 << 20);

typedef struct Relay {
    Job *job;
    bool (*lap)(void *context, Runner *runner);
    void *context;
    bool gated;
    atomic_size_t next_lap, failed_lap, turn[RELAY_GATES];
    atomic_uint next_worker;
    atomic_bool finished;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    Failure failure;
} Relay;

static bool may_proceed(const Runner *runner, unsigned gate) {
    return runner->relay->turn[gate] == runner->lap || runner->relay->failed_lap < runner->lap;
}

void relay_enter(Runner *runner, unsigned gate) {
    Relay *relay = runner->relay;
    // Laps are short, so the wait is usually shorter than falling asleep would be.
    for (int i = 0; i < SPINS_BEFORE_SLEEP && !may_proceed(runner, gate); i++)
        sched_yield();
    if (!may_proceed(runner, gate)) {
        pthread_mutex_lock(&relay->lock);
        while (!may_proceed(runner, gate))
            pthread_cond_wait(&relay->changed, &relay->lock);
        pthread_mutex_unlock(&relay->lock);
    }
    if (relay->failed_lap < runner->lap)
        job_stop(relay->job, STATUS_STOPPED);
}

void relay_leave(Runner *runner, unsigned gate) {
    Relay *relay = runner->relay;
    if (runner->holding)
        return;
    runner->passed |= 1U << gate;
    pthread_mutex_lock(&relay->lock);
    relay->turn[gate] = runner->lap + 1;
    pthread_mutex_unlock(&relay->lock);
    pthread_cond_broadcast(&relay->changed);
}

static void pass_remaining_gates(Runner *runner) {
    runner->holding = false;
    for (unsigned gate = 0; gate < RELAY_GATES; gate++) {
        if (!(runner->passed >> gate & 1)) {
            relay_enter(runner, gate);
            relay_leave(runner, gate);
        }
    }
}

static void run_laps(void *context) {
    Runner *runner = context;
    Relay *relay = runner->relay;
    while (!relay->finished) {
        runner->lap = relay->next_lap++;
        runner->passed = 0;
        if (!relay->lap(relay->context, runner))
            relay->finished = true;
        if (relay->gated)
            pass_remaining_gates(runner);
    }
}

static void *work(void *context) {
    Relay *relay = context;
    Runner runner = {.relay = relay, .worker = relay->next_worker++};
    Failure failure;
    if (!job_try(relay->job, run_laps, &runner, &failure)) {
        pthread_mutex_lock(&relay->lock);
        if (runner.lap < relay->failed_lap) {
            relay->failed_lap = runner.lap;
            relay->failure = failure;
        }
        relay->finished = true;
        pthread_mutex_unlock(&relay->lock);
        pthread_cond_broadcast(&relay->changed);
    }
    return NULL;
}

static void run(Relay *relay, unsigned workers) {
    relay->failed_lap = SIZE_MAX;
    pthread_mutex_init(&relay->lock, NULL);
    pthread_cond_init(&relay->changed, NULL);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, THREAD_STACK);
    pthread_t threads[MOST_THREADS];
    unsigned started = 0;
    // A thread that cannot start only leaves more to the others.
    while (started + 1 < MIN(workers, MOST_THREADS) &&
           pthread_create(&threads[started], &attributes, work, relay) == 0)
        started++;
    work(relay);
    while (started)
        pthread_join(threads[--started], NULL);
    pthread_attr_destroy(&attributes);
    pthread_cond_destroy(&relay->changed);
    pthread_mutex_destroy(&relay->lock);
    if (relay->failed_lap != SIZE_MAX)
        job_rethrow(relay->job, &relay->failure);
}

void relay_run(Job *job, unsigned workers, bool (*lap)(void *context, Runner *runner),
               void *context) {
    run(&(Relay){.job = job, .lap = lap, .context = context, .gated = true}, workers);
}

typedef struct {
    size_t count, per_lap;
    void (*task)(void *context, size_t index, unsigned worker);
    void *context;
} Loop;

static bool loop_lap(void *context, Runner *runner) {
    const Loop *loop = context;
    size_t first = runner->lap * loop->per_lap;
    for (size_t i = first; i < MIN(first + loop->per_lap, loop->count); i++)
        loop->task(loop->context, i, runner->worker);
    return first < loop->count;
}

void parallel_for(Job *job, unsigned workers, size_t count,
                  void (*task)(void *context, size_t index, unsigned worker), void *context) {
    if (workers == 1 || count <= 1) {
        for (size_t i = 0; i < count; i++)
            task(context, i, 0);
        return;
    }
    // Threads that worked side by side would both wait for each fresh large page to be cleared.
    Loop loop = {count, MAX(1, count / workers / LAPS_PER_WORKER), task, context};
    run(&(Relay){.job = job, .lap = loop_lap, .context = &loop}, (unsigned)MIN(workers, count));
}

unsigned workers_for(const Job *job, double bytes) {
    double affordable = MIN(SCRATCH_BUDGET, job->limits.memory / 2) / (bytes + 1);
    return affordable < job->threads ? MAX(1, (unsigned)affordable) : job->threads;
}
