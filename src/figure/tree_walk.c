// Rewrites a tree and steers the turtle in step, so that each subtree's place is known before it is
// made, and it can be passed by.
#include "figure/tree.h"

#include "rewrite/expander.h"

// Batches are small, so that a canvas soon has the marks that may hide later subtrees.
enum { MARKS_PER_BATCH = 64, STEPS_PER_POLL = 1 << 14 };

typedef struct {
    const Tree *tree;
    const TreeWalk *walk;
    Expander expander;
    Turtle turtle;
    ARRAY(bool) ends_branch; // For each of the expander's frames, whether its last module does.
} TreeWalker;

static void send_marks(TreeWalker *self) {
    Marks *marks = &self->turtle.marks;
    if (marks->count)
        self->walk->sink->take(self->walk->sink, marks->items, marks->count);
    marks->count = 0;
}

static bool passes_by(TreeWalker *self, const PendingModule *module, bool ends_branch) {
    const Tree *tree = self->tree;
    if (module->stage == tree->program->order)
        return false;
    const SubtreeFacts *facts = tree_facts(tree, module->id, module->stage);
    const SubtreeBound *bound = &facts->bound;
    if (bound->changes_pose && !ends_branch)
        return false;
    double step = fabs(self->turtle.pose.step);
    double scale = size_scale(bound->radius, module->arguments);
    Subtree subtree = {.facts = facts,
                       .scale = scale,
                       .radius = bound->radius.factor * fabs(scale) * step,
                       .widest = bound->widest.factor *
                                 fabs(size_scale(bound->widest, module->arguments)) * step};
    if (bound->draws && self->walk->opens(self->walk->context, &self->turtle, &subtree))
        return false;
    self->turtle.drawn += facts->ink.segments;
    return true;
}

static void take_step(TreeWalker *self, const PendingModule *module) {
    Expander *expander = &self->expander;
    size_t depth = expander->depth;
    bool ends_branch = module->next == NO_SYMBOL
                           ? self->ends_branch.items[depth - 1]
                           : self->tree->program->symbols[module->next].action == ACTION_POP;
    if (passes_by(self, module, ends_branch))
        return;
    if (expander_replace(expander, module)) {
        RESERVE(self->turtle.job, self->ends_branch, depth + 1);
        self->ends_branch.items[depth] = ends_branch;
    } else {
        turtle_walk(&self->turtle, (Modules){&module->id, module->arguments, NULL, 1});
    }
}

double tree_walk(Job *job, const Tree *tree, const TreeWalk *walk) {
    const Program *program = tree->program;
    TreeWalker self = {.tree = tree,
                       .walk = walk,
                       .expander = expander_new(job, program, program->order, true),
                       .turtle = turtle_new(job, program)};
    turtle_take_settings(&self.turtle);
    self.turtle.along_per_mark = walk->along_per_mark;
    expander_start(&self.expander, modules_of_word(&program->axiom), 0, program->key);
    PUSH(job, self.ends_branch, true);
    uint64_t steps = 0;
    while (self.expander.depth && (double)steps <= walk->most_steps) {
        Modules fixed;
        PendingModule module;
        bool is_pending = expander_take(&self.expander, &fixed, &module);
        if (fixed.count)
            turtle_walk(&self.turtle, fixed);
        if (!is_pending)
            continue;
        take_step(&self, &module);
        if (self.turtle.marks.count >= MARKS_PER_BATCH)
            send_marks(&self);
        if (++steps % STEPS_PER_POLL == 0)
            job_poll(job);
    }
    send_marks(&self);
    expander_free(&self.expander);
    memory_free(job, self.ends_branch.items);
    memory_free(job, self.turtle.marks.items);
    turtle_free(&self.turtle);
    return (double)steps;
}
