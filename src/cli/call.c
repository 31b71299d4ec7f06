#include "cli/call.h"

#include <stdio.h>
#include <stdlib.h>

static void print_error(const char *text) {
    fputs(text, stderr);
}

void call_flush(Call *call) {
    if (!call->silent)
        notices_flush(&call->job, !call->options->quiet, print_error);
}

typedef struct {
    Call *call;
    void (*work)(Call *call, void *context);
    void *context;
    uint32_t order;
} Task;

static void run_work(void *context) {
    const Task *task = context;
    task->work(task->call, task->context);
}

static void run_foresight(void *context) {
    const Task *task = context;
    task->call->foresee(task->call,
                        program_at_order(&task->call->job, task->call->program, task->order));
}

static bool order_fits(Call *call, uint32_t order) {
    MemoryMark mark = memory_mark(&call->job);
    Failure failure;
    bool fits = job_try(&call->job, run_foresight, &(Task){.call = call, .order = order}, &failure);
    memory_release(&call->job, mark);
    return fits || failure.status == STATUS_ERROR;
}

// Doubles from below and then halves, so that the orders tried stay cheap.
static uint32_t highest_fitting_order(Call *call) {
    uint32_t asked = call->program->order, fits = 0, fails = MIN(1, asked);
    if (!order_fits(call, 0))
        return NO_ORDER;
    for (; order_fits(call, fails); fails = MIN(2 * fails, asked)) {
        if (fails == asked)
            return NO_ORDER;
        fits = fails;
    }
    while (fails - fits > 1)
        *(order_fits(call, (fits + fails) / 2) ? &fits : &fails) = (fits + fails) / 2;
    return fits;
}

static void advise_on_order(Call *call) {
    if (!call->program)
        return;
    uint32_t highest = call->job.order_reached;
    memory_release(&call->job, call->program_mark);
    if (highest == NO_ORDER && call->foresee && program_has_lines(call->program))
        highest = highest_fitting_order(call);
    if (highest != NO_ORDER)
        fprintf(stderr, "koch: note: order %u was asked for; the highest order that fits is %u\n",
                call->program->order, highest);
}

// KOCH_VECTORS lowers the level, so that tests can compare the kernels.
static VectorLevel allowed_vectors(VectorLevel best) {
    const char *wanted = getenv("KOCH_VECTORS");
    VectorLevel level = !wanted                       ? best
                        : strcmp(wanted, "none") == 0 ? VECTORS_PORTABLE
                        : strcmp(wanted, "avx2") == 0 ? VECTORS_AVX2
                                                      : best;
    return MIN(level, best);
}

Status call_run(const Options *options, Inputs *inputs, bool silent,
                void (*work)(Call *call, void *context), void *context) {
    Call call = {.options = options, .inputs = inputs, .silent = silent};
    Failure failure;
    job_init(&call.job);
    call.job.limits = options->limits;
    call.job.threads = options->threads;
    call.job.vectors = allowed_vectors(call.job.vectors);
    progress_start(&call);
    bool done = job_try(&call.job, run_work, &(Task){&call, work, context, 0}, &failure);
    progress_stop(&call);
    call_flush(&call);
    if (!done && !silent) {
        print_error(failure.text);
        if (failure.status == STATUS_TOO_BIG)
            advise_on_order(&call);
    }
    job_destroy(&call.job);
    return done                               ? call.status
           : failure.status == STATUS_TOO_BIG ? STATUS_LIMIT
           : failure.status == STATUS_STOPPED ? STATUS_OK
                                              : failure.status;
}
