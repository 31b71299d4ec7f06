// When a figure proves too big, finds the highest order that would have fitted.
//
// Orders are tried with the command's dry run: 1, 2, 4 and so on until one fails, and then by
// bisection. Coming from below keeps the trials cheap. If 40 was asked for and 25 fits, they are 1,
// 2, 4, 8, 16, 32, 24, 28, 26 and 25.
//
// A dry run has to make a held word, which near the limits takes far too long. The rewriter knows
// what order it could reach, but not what the command would then need. So one dry run is made at a
// modest order, and its use of every limit is scaled up by the word's growth.
#include "commands/call.h"

// The search may take this long, unless the user has set a time limit.
static const double ADVICE_SECONDS = 1;

// Where trials are costly, the order rises by an eighth at a time instead of doubling.
enum { COSTLY_STEP_DIVISOR = 8 };
// A growing array may take half as much memory again as it needs. The arrays of the trial may
// happen to be full, so their size is multiplied by this.
static const double MEMORY_MARGIN = 1.5;
// A word whose logarithm grows by less than this in a stage is not growing exponentially.
static const double SLOWEST_RATE = 0.02;

typedef struct {
    Call *call;
    bool walks;
    bool is_costly; // A trial far past the limit takes long to fail, so orders rise by small steps.
    uint32_t order; // The one being tried.
    bool interrupted; // A trial was cut short, and so said nothing about its order.
} OrderSearch;

static void run_trial(void *context) {
    const OrderSearch *search = context;
    Call *call = search->call;
    call->dry_run(call, program_at_order(&call->job, call->program, search->order), search->walks);
}

// An error in the script is not a matter of size, so it counts as fitting.
static bool order_fits(OrderSearch *search, uint32_t order) {
    Job *job = &search->call->job;
    MemoryMark mark = memory_mark(job);
    Failure failure;
    search->order = order;
    bool done = job_try(job, run_trial, search, &failure);
    memory_release(job, mark);
    if (done)
        return true;
    if (failure.status == STATUS_LIMIT || failure.status == STATUS_CANCELLED)
        search->interrupted = true;
    return failure.status == STATUS_ERROR;
}

// Searches below `asked`, and returns NO_ORDER if it finds none. After an interruption the order
// that it returns does fit, but may not be the highest.
static uint32_t highest_fitting_order(OrderSearch *search, uint32_t asked) {
    if (!order_fits(search, 0))
        return NO_ORDER;
    uint32_t fits = 0;
    uint32_t fails = MIN(1, asked);
    while (order_fits(search, fails)) {
        if (fails == asked)
            return NO_ORDER;
        fits = fails;
        uint32_t step = search->is_costly ? 1 + fits / COSTLY_STEP_DIVISOR : fits;
        fails = MIN(fits + step, asked);
    }
    while (fails - fits > 1) {
        uint32_t middle = (fits + fails) / 2;
        if (order_fits(search, middle))
            fits = middle;
        else
            fails = middle;
    }
    return fits;
}

static OrderAdvice search_below(OrderSearch *search, uint32_t asked) {
    uint32_t highest = highest_fitting_order(search, asked);
    return (OrderAdvice){highest, search->interrupted ? "at least " : ""};
}

// `known` is what the rewriter can reach, and the advice is never higher.
static OrderAdvice extrapolate(OrderSearch *search, WordTrend trend, OrderAdvice known) {
    Job *job = &search->call->job;
    job->peak_bytes = 0;
    job->peak_share = 0;
    if (!order_fits(search, trend.sample_stage))
        return search_below(search, trend.sample_stage);
    double share =
        MAX(job->peak_share, MEMORY_MARGIN * (double)job->peak_bytes / job->limits.memory);
    double longest = trend.sample_length / share;
    double order = floor(trend.last_stage + log(longest / trend.last_length) / trend.rate);
    if (order >= known.highest)
        return known;
    return (OrderAdvice){(uint32_t)MAX(order, trend.sample_stage), "about "};
}

static bool makes_mesh(const Call *call) {
    return call->format && call->format->mesh;
}

static OrderAdvice advice_by_trials(Call *call, OrderAdvice known) {
    WordTrend trend = call->job.trend;
    uint32_t asked = call->program->order;
    // Only a walk can count the triangles of a mesh, or the segments of a held word.
    OrderSearch search = {.call = call,
                          .walks = makes_mesh(call) || program_holds_word(call->program),
                          .is_costly = makes_mesh(call)};
    if (trend.sample_stage > 0 && trend.rate > SLOWEST_RATE) {
        if (known.highest == NO_ORDER)
            known = (OrderAdvice){asked - 1, "about "};
        return extrapolate(&search, trend, known);
    }
    if (known.highest != NO_ORDER) {
        if (order_fits(&search, known.highest) || search.interrupted)
            return known;
        return search_below(&search, known.highest);
    }
    // If a dry run without a walk passes at the order that failed, only a walk meets the limit.
    if (!search.walks)
        search.walks = order_fits(&search, asked);
    return search_below(&search, asked);
}

OrderAdvice order_advice(Call *call) {
    Job *job = &call->job;
    if (!call->program)
        return (OrderAdvice){NO_ORDER, ""};
    OrderAdvice advice = {job->order_reached, job->order_estimated ? "about " : ""};
    memory_release(job, call->program_mark);
    if (call->dry_run && (program_has_lines(call->program) || makes_mesh(call))) {
        if (job->limits.seconds == 0)
            job->limits.seconds = clock_seconds() - job->started + ADVICE_SECONDS;
        job->threads = 1;
        advice = advice_by_trials(call, advice);
    }
    // A forecast cannot tell exactly how much of a word the cut symbol removes.
    if (call->program->has_cut)
        advice.qualifier = "about ";
    return advice;
}
