// Gives a program's marks or modules to a function of the user's.
#include "library/front.h"

_Static_assert(sizeof(Vector) == 3 * sizeof(double), "a mark's points are passed on as they are");

typedef struct {
    KochMarkFn on_mark;
    KochModuleFn on_module;
    void *context;
    LibraryFront *front;
    Job *job;
} CallbackWalk;

// The user's function may be slow, so the time and the cancelling are checked after every call.
static void after_callback(const CallbackWalk *walk, bool wants_more) {
    use_plain_locale(walk->front);
    if (!wants_more)
        job_stop(walk->job, STATUS_STOPPED);
    job_poll(walk->job);
}

static void give_mark(void *context, const DrawnElement *element) {
    static const KochMarkType types[] = {
        [ELEMENT_LINE] = KOCH_LINE, [ELEMENT_POLYGON] = KOCH_POLYGON, [ELEMENT_DOT] = KOCH_DOT};
    const CallbackWalk *walk = context;
    KochMark mark = {.type = types[element->kind],
                     .points = (const double *)element->points,
                     .point_count = element->count,
                     .width = element->width,
                     .colour = element->colour,
                     .depth = element->depth};
    use_callers_locale(walk->front);
    after_callback(walk, walk->on_mark(walk->context, &mark));
}

static void give_module(void *context, const char *name, const double *arguments, size_t count) {
    const CallbackWalk *walk = context;
    use_callers_locale(walk->front);
    after_callback(walk, walk->on_module(walk->context, &(KochModule){name, arguments, count}));
}

static void walk_in_call(Call *call, void *context) {
    CallbackWalk *walk = context;
    walk->job = &call->job;
    if (walk->on_mark)
        draw_each_element(call, give_mark, walk);
    else
        expand_each_module(call, give_module, walk);
}

static Status run_walk(LibraryFront *front) {
    CallbackWalk *walk = front->arguments;
    walk->front = front;
    library_require(front, walk->on_mark || walk->on_module, "the function to call");
    Request request = library_request(front, walk->on_mark ? COMMAND_DRAW : COMMAND_EXPAND);
    // koch.h promises to call the user's function on the user's own thread.
    request.threads = 1;
    return call_run(&request, &front->front, walk_in_call, walk);
}

KochStatus koch_walk_marks(const KochProgram *program, KochMarkFn on_mark, void *context) {
    CallbackWalk walk = {.on_mark = on_mark, .context = context};
    return library_run(&(LibraryFront){.program = program, .arguments = &walk}, run_walk);
}

KochStatus koch_walk_modules(const KochProgram *program, KochModuleFn on_module, void *context) {
    CallbackWalk walk = {.on_module = on_module, .context = context};
    return library_run(&(LibraryFront){.program = program, .arguments = &walk}, run_walk);
}
