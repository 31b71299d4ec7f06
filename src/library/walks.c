// Gives a program's marks or modules to a function of the user's.
#include "library/front.h"

_Static_assert(sizeof(Vector) == 3 * sizeof(double), "a mark's points are passed on as they are");

typedef struct {
    KochMarkFn on_mark;
    KochModuleFn on_module;
    void *context;
    LibraryFront *front;
    Job *job;
} Walk;

// The user's function may be slow, so the time and the cancelling are checked after every call.
static void carry_on(const Walk *walk, bool wants_more) {
    library_return(walk->front);
    if (!wants_more)
        job_stop(walk->job, STATUS_STOPPED);
    job_poll(walk->job);
}

static void give_mark(void *context, const DrawnElement *element) {
    static const KochMarkType types[] = {
        [ELEMENT_LINE] = KOCH_LINE, [ELEMENT_POLYGON] = KOCH_POLYGON, [ELEMENT_DOT] = KOCH_DOT};
    const Walk *walk = context;
    KochMark mark = {.type = types[element->kind],
                     .points = (const double *)element->points,
                     .point_count = element->count,
                     .width = element->width,
                     .colour = element->colour,
                     .depth = element->depth};
    library_leave(walk->front);
    carry_on(walk, walk->on_mark(walk->context, &mark));
}

static void give_module(void *context, const char *name, const double *arguments, size_t count) {
    const Walk *walk = context;
    library_leave(walk->front);
    carry_on(walk, walk->on_module(walk->context, &(KochModule){name, arguments, count}));
}

static void walk_in_call(Call *call, void *context) {
    Walk *walk = context;
    walk->job = &call->job;
    if (walk->on_mark)
        draw_each_element(call, give_mark, walk);
    else
        expand_each_module(call, give_module, walk);
}

static Status run_walk(LibraryFront *front) {
    Walk *walk = front->arguments;
    walk->front = front;
    library_require(front, walk->on_mark || walk->on_module, "the function to call");
    Request request = library_request(front, walk->on_mark ? COMMAND_DRAW : COMMAND_EXPAND);
    // With one thread, the user's function is called on the user's own.
    request.threads = 1;
    return call_run(&request, &front->front, walk_in_call, walk);
}

KochStatus koch_walk_marks(const KochProgram *program, KochMarkFn on_mark, void *context) {
    Walk walk = {.on_mark = on_mark, .context = context};
    return library_run(&(LibraryFront){.program = program, .arguments = &walk}, run_walk);
}

KochStatus koch_walk_modules(const KochProgram *program, KochModuleFn on_module, void *context) {
    Walk walk = {.on_module = on_module, .context = context};
    return library_run(&(LibraryFront){.program = program, .arguments = &walk}, run_walk);
}
