#include "turtle/reaches.h"

#include "rewrite/choose.h"
#include "turtle/turtle.h"

enum { MARKS_PER_BATCH = 1 << 10, STEPS_PER_POLL = 1 << 16 };
// A census takes a node this much smaller than the window as wholly in it, or wholly out.
static const double CENSUS_FINENESS = 32;

typedef struct {
    Pose end;
    double radius, modules, drawn;
} Reach;

struct Reaches {
    const Derivation *derivation;
    Reach *nodes;
};

static const Symbol *symbol_of(const Derivation *derivation, const Node *node) {
    return &derivation->program->symbols[node->symbol];
}

static const double *arguments_of(const Derivation *derivation, const Node *node) {
    return derivation->arguments.items + node->first_argument;
}

static void add_final(const Derivation *derivation, const Node *node, Turtle *turtle,
                      Reach *reach) {
    Action action = symbol_of(derivation, node)->action;
    double rim =
        action == ACTION_DOT ? fabs(*arguments_of(derivation, node) * turtle->pose.step) / 2 : 0;
    turtle_obey(turtle, node->symbol, arguments_of(derivation, node));
    reach->radius = MAX(reach->radius, vector_length(turtle->pose.at) + rim);
    reach->modules++;
    reach->drawn += action_draws_line(action) || action == ACTION_DOT || action == ACTION_CLOSE;
}

static void add_node(const Reach *child, Turtle *turtle, Reach *reach) {
    reach->radius = MAX(reach->radius,
                        vector_length(turtle->pose.at) + child->radius * fabs(turtle->pose.step));
    reach->modules += child->modules;
    reach->drawn += child->drawn;
    turtle_follow(turtle, &child->end);
}

const Reaches *reaches_of(Job *job, const Derivation *derivation) {
    const Program *program = derivation->program;
    if (program->needs != NEEDS_FILLS)
        return NULL;
    Reaches *reaches = NEW(job, Reaches, 1);
    *reaches = (Reaches){derivation, NEW(job, Reach, derivation->nodes.count)};
    Turtle turtle = turtle_new(job, program);
    for (size_t i = 0; i < derivation->nodes.count; i++, job_poll(job)) {
        const Node *node = &derivation->nodes.items[derivation->bottom_up[i]];
        Reach *reach = &reaches->nodes[derivation->bottom_up[i]];
        turtle_reset(&turtle);
        for (uint32_t k = 0; k < node->child_count; k++) {
            uint32_t child = derivation->children.items[node->first_child + k];
            if (derivation->nodes.items[child].final)
                add_final(derivation, &derivation->nodes.items[child], &turtle, reach);
            else
                add_node(&reaches->nodes[child], &turtle, reach);
        }
        reach->end = turtle.pose;
    }
    turtle_free(&turtle);
    return reaches;
}

typedef struct {
    uint32_t next, end; // among the derivation's children
} Siblings;

typedef struct {
    const Reaches *reaches;
    Turtle turtle;
    Box window;
    Sink *sink; // NULL in a census
    double modules, drawn;
} Walk;

static bool passes_over(Walk *walk, const Reach *reach) {
    Turtle *turtle = &walk->turtle;
    Point at = {turtle->pose.at.x, turtle->pose.at.y};
    double radius = reach->radius * fabs(turtle->pose.step);
    bool is_counted = !walk->sink && (radius * CENSUS_FINENESS < box_size(walk->window) ||
                                      box_holds(box_grown(walk->window, -radius), at));
    if (!is_counted && boxes_overlap(walk->window, box_around(at, radius)))
        return false;
    if (is_counted && box_holds(walk->window, at)) {
        walk->modules += reach->modules;
        walk->drawn += reach->drawn;
    }
    turtle->drawn += reach->drawn;
    turtle_follow(turtle, &reach->end);
    return true;
}

static void hand_over(Walk *walk) {
    Marks *marks = &walk->turtle.marks;
    if (walk->sink && marks->count)
        walk->sink->take(walk->sink, marks->items, marks->count);
    marks->count = 0;
}

static void walk_window(Job *job, Walk *walk, double most_steps) {
    const Derivation *derivation = walk->reaches->derivation;
    const Node *node = derivation->nodes.items;
    ARRAY(Siblings) stack = {0};
    turtle_take_settings(&walk->turtle);
    PUSH(job, stack, (Siblings){node->first_child, node->first_child + node->child_count});
    for (uint64_t steps = 1; stack.count; steps++) {
        if (steps % STEPS_PER_POLL == 0 && (job_poll(job), (double)steps > most_steps))
            fail_too_many_modules(job, "more than ", job->limits.modules);
        if (LAST(stack).next == LAST(stack).end) {
            stack.count--;
            continue;
        }
        uint32_t number = derivation->children.items[LAST(stack).next++];
        node = &derivation->nodes.items[number];
        if (node->final)
            turtle_walk(&walk->turtle,
                        (Modules){&node->symbol, arguments_of(derivation, node), NULL, 1});
        else if (!passes_over(walk, &walk->reaches->nodes[number]))
            PUSH(job, stack, (Siblings){node->first_child, node->first_child + node->child_count});
        if (walk->turtle.marks.count >= MARKS_PER_BATCH)
            hand_over(walk);
    }
    hand_over(walk);
    memory_free(job, stack.items);
    memory_free(job, walk->turtle.marks.items);
    turtle_free(&walk->turtle);
}

void reaches_census(Job *job, const Reaches *reaches, Box window, double *modules, double *drawn) {
    // It takes more steps only if the figure lies over itself.
    static const double MOST_STEPS = 2e7;
    Walk walk = {reaches, turtle_new(job, reaches->derivation->program), window, NULL, 0, 0};
    walk_window(job, &walk,
                MAX(MOST_STEPS, reaches->nodes->modules <= job->limits.modules ? INFINITY : 0));
    *modules = walk.modules;
    *drawn = walk.drawn;
}

void reaches_walk(Job *job, const Reaches *reaches, Box window, double along_per_mark, Sink *sink) {
    Walk walk = {reaches, turtle_new(job, reaches->derivation->program), window, sink, 0, 0};
    walk.turtle.along_per_mark = along_per_mark;
    walk_window(job, &walk, 4 * job->limits.modules);
}
