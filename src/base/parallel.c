// Runs the tasks of a pipeline on threads, and keeps their ordered sections in turn.
#include "base/parallel.h"

#include <locale.h>
#include <sched.h>
#include <stdatomic.h>
#if defined(__APPLE__)
#include <xlocale.h>
#endif

enum { SPINS_BEFORE_SLEEP = 2000, TASKS_PER_WORKER = 16, THREAD_STACK = 1 << 20 };

// All threads together may use this many bytes of scratch memory.
static const double SCRATCH_BUDGET = 256.0 * (1 << 20);

typedef struct Pipeline {
    Job *job;
    bool (*run)(void *context, Task *task);
    void *context;
    bool ordered;
    locale_t locale; // That of the starting thread. The library sets it for that thread alone.
    atomic_size_t next_task, failed_task, turn[ORDERED_SECTIONS];
    atomic_uint next_worker;
    atomic_bool finished;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    Failure failure;
} Pipeline;

static bool may_proceed(const Task *task, unsigned section) {
    return task->pipeline->turn[section] == task->index ||
           task->pipeline->failed_task < task->index;
}

void section_enter(Task *task, unsigned section) {
    Pipeline *pipeline = task->pipeline;
    // Tasks are short, so the wait is usually shorter than falling asleep would be.
    for (int i = 0; i < SPINS_BEFORE_SLEEP && !may_proceed(task, section); i++)
        sched_yield();
    if (!may_proceed(task, section)) {
        pthread_mutex_lock(&pipeline->lock);
        while (!may_proceed(task, section))
            pthread_cond_wait(&pipeline->changed, &pipeline->lock);
        pthread_mutex_unlock(&pipeline->lock);
    }
    if (pipeline->failed_task < task->index)
        job_stop(pipeline->job, STATUS_STOPPED);
}

void section_leave(Task *task, unsigned section) {
    Pipeline *pipeline = task->pipeline;
    if (task->holding)
        return;
    task->passed |= 1U << section;
    pthread_mutex_lock(&pipeline->lock);
    pipeline->turn[section] = task->index + 1;
    pthread_mutex_unlock(&pipeline->lock);
    pthread_cond_broadcast(&pipeline->changed);
}

static void pass_remaining_sections(Task *task) {
    task->holding = false;
    for (unsigned section = 0; section < ORDERED_SECTIONS; section++) {
        if (!(task->passed >> section & 1)) {
            section_enter(task, section);
            section_leave(task, section);
        }
    }
}

static void run_tasks(void *context) {
    Task *task = context;
    Pipeline *pipeline = task->pipeline;
    while (!pipeline->finished) {
        task->index = pipeline->next_task++;
        task->passed = 0;
        if (!pipeline->run(pipeline->context, task))
            pipeline->finished = true;
        if (pipeline->ordered)
            pass_remaining_sections(task);
    }
}

static void *work(void *context) {
    Pipeline *pipeline = context;
    uselocale(pipeline->locale);
    Task task = {.pipeline = pipeline, .worker = pipeline->next_worker++};
    Failure failure;
    if (!job_try(pipeline->job, run_tasks, &task, &failure)) {
        pthread_mutex_lock(&pipeline->lock);
        if (task.index < pipeline->failed_task) {
            pipeline->failed_task = task.index;
            pipeline->failure = failure;
        }
        pipeline->finished = true;
        pthread_mutex_unlock(&pipeline->lock);
        pthread_cond_broadcast(&pipeline->changed);
    }
    return NULL;
}

static void run_on_threads(Pipeline *pipeline, unsigned workers) {
    pipeline->failed_task = SIZE_MAX;
    pipeline->locale = uselocale((locale_t)0);
    pthread_mutex_init(&pipeline->lock, NULL);
    pthread_cond_init(&pipeline->changed, NULL);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, THREAD_STACK);
    pthread_t threads[MOST_THREADS];
    unsigned started = 0;
    // If a thread cannot be started, the others simply do its share.
    while (started + 1 < MIN(workers, MOST_THREADS) &&
           pthread_create(&threads[started], &attributes, work, pipeline) == 0)
        started++;
    work(pipeline);
    while (started)
        pthread_join(threads[--started], NULL);
    pthread_attr_destroy(&attributes);
    pthread_cond_destroy(&pipeline->changed);
    pthread_mutex_destroy(&pipeline->lock);
    if (pipeline->failed_task != SIZE_MAX)
        job_rethrow(pipeline->job, &pipeline->failure);
}

void pipeline_run(Job *job, unsigned workers, bool (*run)(void *context, Task *task),
                  void *context) {
    run_on_threads(&(Pipeline){.job = job, .run = run, .context = context, .ordered = true},
                   workers);
}

void parallel_tasks(Job *job, unsigned workers, bool (*run)(void *context, Task *task),
                    void *context) {
    run_on_threads(&(Pipeline){.job = job, .run = run, .context = context}, workers);
}

typedef struct {
    size_t count, per_task;
    void (*body)(void *context, size_t index, unsigned worker);
    void *context;
} ParallelLoop;

static bool loop_task(void *context, Task *task) {
    const ParallelLoop *loop = context;
    size_t first = task->index * loop->per_task;
    for (size_t i = first; i < MIN(first + loop->per_task, loop->count); i++)
        loop->body(loop->context, i, task->worker);
    return first < loop->count;
}

void parallel_for(Job *job, unsigned workers, size_t count,
                  void (*body)(void *context, size_t index, unsigned worker), void *context) {
    if (workers == 1 || count <= 1) {
        for (size_t i = 0; i < count; i++)
            body(context, i, 0);
        return;
    }
    // Each task takes a long run of indices. Threads on neighbouring indices would touch the same
    // fresh memory, and would both wait while the system cleared each large page of it.
    ParallelLoop loop = {count, MAX(1, count / workers / TASKS_PER_WORKER), body, context};
    run_on_threads(&(Pipeline){.job = job, .run = loop_task, .context = &loop},
                   (unsigned)MIN(workers, count));
}

unsigned workers_for(const Job *job, double bytes) {
    double affordable = MIN(SCRATCH_BUDGET, job->limits.memory / 2) / (bytes + 1);
    return affordable < job->threads ? MAX(1, (unsigned)affordable) : job->threads;
}
