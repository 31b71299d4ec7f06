// Sharing work between threads so that the result does not depend on how many there are.
//
// A relay is a numbered series of laps, run by several threads at once. Inside a lap, the part
// between entering and leaving a gate runs in lap order, one lap at a time; the rest runs
// freely. If laps fail, the caller fails as the earliest of them did.
#ifndef KOCH_BASE_PARALLEL_H
#define KOCH_BASE_PARALLEL_H

#include "base/job.h"

enum { RELAY_GATES = 3 };

typedef struct {
    struct Relay *relay;
    size_t lap;
    unsigned worker; // below the number of workers asked for: an index for scratch memory
    bool holding;    // while set, leaving a gate waits for the end of the lap
    unsigned passed; // a bit for each gate left
} Runner;

// Runs laps until one returns false. Laps after that one may have started, and must do nothing.
void relay_run(Job *job, unsigned workers, bool (*lap)(void *context, Runner *runner),
               void *context);
void relay_enter(Runner *runner, unsigned gate);
void relay_leave(Runner *runner, unsigned gate);

// Runs task(context, index, worker) for each index below `count`, in any order.
void parallel_for(Job *job, unsigned workers, size_t count,
                  void (*task)(void *context, size_t index, unsigned worker), void *context);

// How many of the job's threads can each have `bytes` of scratch memory.
unsigned workers_for(const Job *job, double bytes);

#endif
