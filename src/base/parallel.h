// Sharing work between threads so that the result does not depend on how many there are.
//
// A pipeline is a numbered series of tasks, run by several threads at once. A task may have ordered
// sections, as in OpenMP: each runs for one task at a time, in the tasks' order, and the rest runs
// freely. If tasks fail, the caller fails as the earliest of them did.
#ifndef KOCH_BASE_PARALLEL_H
#define KOCH_BASE_PARALLEL_H

#include "base/job.h"

enum { ORDERED_SECTIONS = 3 };

typedef struct {
    struct Pipeline *pipeline;
    size_t index;
    unsigned worker; // below the number of workers asked for: an index for scratch memory
    bool holding;    // while set, leaving a section waits for the end of the task
    unsigned passed; // a bit for each section left
} Task;

// Runs tasks until one returns false. Tasks after that one may have started, and must do nothing.
void pipeline_run(Job *job, unsigned workers, bool (*run)(void *context, Task *task),
                  void *context);
// The same for tasks with no sections, which never wait for one another.
void parallel_tasks(Job *job, unsigned workers, bool (*run)(void *context, Task *task),
                    void *context);
void section_enter(Task *task, unsigned section);
void section_leave(Task *task, unsigned section);

// Runs body(context, index, worker) for each index below `count`, in any order.
void parallel_for(Job *job, unsigned workers, size_t count,
                  void (*body)(void *context, size_t index, unsigned worker), void *context);

// How many of the job's threads can each have `bytes` of scratch memory.
unsigned workers_for(const Job *job, double bytes);

#endif
