// Finds where the ink of a subtree lies on average, by trying its rules. A trial draws one
// successor, and takes the means of the next stage for the subtrees in it.
#include "figure/tree.h"

#include "rewrite/choose.h"

// This many trials give a mean to a few parts in a hundred.
enum { RANDOM_TRIALS = 256 };

// Ink that is spread evenly over a length has a deviation of that length over this.
#define LENGTHS_PER_DEVIATION sqrt(12.0)
// A subtree has gaps, so its proxy is only this share as broad as its rectangle. That was found to
// leave the ink of an exact picture, on trees of dimensions from 1.2 to 2.4.
static const double INKED_SHARE = 0.75;
// A subtree's size is taken to be at least this share of its radius. So if it passes for a pixel
// across, none of it can be more than four pixels away.
static const double LEAST_SIZE_SHARE = 0.25;

typedef struct {
    Job *job;
    Tree *tree;
    Chooser chooser;
    Turtle turtle;
    ARRAY(double) arguments;
    double ones[MOST_ARGUMENTS];
    // The trials so far of one symbol at one stage. Its means are still sums over the length.
    SubtreeInk sum;
    bool counts_vary;
} InkFinder;

static Point conjugate_if(bool is_flipped, Point z) {
    return (Point){z.x, is_flipped ? -z.y : z.y};
}

// Returns the smallest disc that holds both.
static Disc disc_around(Disc a, Disc b) {
    double apart = point_distance(a.centre, b.centre);
    if (apart <= fabs(a.radius - b.radius))
        return a.radius > b.radius ? a : b;
    double radius = (apart + a.radius + b.radius) / 2;
    return (Disc){point_between(a.centre, b.centre, (radius - a.radius) / apart), radius};
}

// Adds ink that `place` moves from z to origin + axis * z. The means follow by multiplying out.
static void add_ink(SubtreeInk *sum, const SubtreeInk *ink, const Similarity *place,
                    uint32_t depth) {
    Point origin = place->origin, axis = place->axis;
    Point offset = similarity_turn(place, ink->centroid);
    Point own_square =
        point_times(point_times(axis, axis), conjugate_if(place->flipped, ink->square));
    Point square =
        point_add(own_square, point_times(origin, point_add(origin, point_scale(offset, 2))));
    double square_norm = point_dot(axis, axis) * ink->square_norm + point_dot(origin, origin) +
                         2 * point_dot(origin, offset);
    double length = ink->length * point_length(axis);
    Disc disc = {similarity_apply(place, ink->disc.centre), ink->disc.radius * point_length(axis)};
    if (ink->segments > 0)
        sum->disc = sum->segments > 0 ? disc_around(sum->disc, disc) : disc;
    sum->segments += ink->segments;
    sum->length += length;
    sum->centroid = point_add(sum->centroid, point_scale(point_add(origin, offset), length));
    sum->square = point_add(sum->square, point_scale(square, length));
    sum->square_norm += square_norm * length;
    sum->depth += (ink->depth + depth) * length;
}

// Adds ink that is drawn from where the turtle is, `scale` times as large as its steps.
static void add_at_turtle(InkFinder *self, const SubtreeInk *ink, double scale) {
    const Pen *pen = &self->turtle.pose.pen;
    Similarity place = turtle_place(&self->turtle);
    place.axis = point_scale(place.axis, scale);
    add_ink(&self->sum, ink, &place, pen->depth);
    self->sum.takes_width |= ink->takes_width && !pen->fixed_width;
}

static void add_action(InkFinder *self, SymbolId id, const double *arguments) {
    static const SubtreeInk unit_line = {.segments = 1,
                                         .length = 1,
                                         .centroid = {0.5, 0},
                                         .square = {1.0 / 3, 0},
                                         .square_norm = 1.0 / 3,
                                         .disc = {{0.5, 0}, 0.5},
                                         .takes_width = true};
    const Symbol *symbol = &self->tree->program->symbols[id];
    if (action_draws_line(symbol->action))
        add_at_turtle(self, &unit_line, symbol->arity ? arguments[0] : 1);
    turtle_obey(&self->turtle, id, arguments);
}

static void add_subtree(InkFinder *self, const SubtreeFacts *facts, const double *arguments) {
    double scale = size_scale(facts->bound.radius, arguments);
    add_at_turtle(self, &facts->ink, scale);
    Pose end = facts->ink.end;
    end.at = vector_scale(end.at, scale);
    turtle_follow(&self->turtle, &end);
}

// The modules are made at `stage`. Those of a show rule are changed no further.
static void add_modules(InkFinder *self, Modules modules, uint32_t stage, bool is_shown) {
    for (size_t i = 0; i < modules.count; i++) {
        SymbolId id = modules.symbols[i];
        const Symbol *symbol = &self->tree->program->symbols[id];
        if (is_shown || !symbol_may_change(symbol))
            add_action(self, id, modules.arguments);
        else
            add_subtree(self, tree_facts(self->tree, id, stage), modules.arguments);
        if (symbol->arity)
            modules.arguments += symbol->arity;
    }
}

static void run_trial(InkFinder *self, SymbolId id, uint32_t made_at, RandomKey key) {
    const Program *program = self->tree->program;
    const Symbol *symbol = &program->symbols[id];
    bool is_shown = made_at == program->order;
    uint32_t stage = is_shown ? made_at : made_at + 1;
    Modules modules = {&id, self->ones, NULL, 1};
    chooser_bind(&self->chooser, self->ones, symbol->arity, stage);
    const Rule *rule = chooser_pick(&self->chooser, is_shown ? &symbol->shows : &symbol->rules,
                                    symbol->arity, key);
    if (rule) {
        const Word *word = &rule->successor;
        RESERVE(self->job, self->arguments, word->argument_count);
        chooser_fill(&self->chooser, word, key, self->arguments.items);
        modules = (Modules){word->symbols, self->arguments.items, NULL, word->count};
    }
    turtle_reset(&self->turtle);
    add_modules(self, modules, stage, is_shown);
}

// Turns the sums into means, and fits the proxy to them. The ink's variances along its two axes
// have the sum `variance`, and differ by the size of `skew`, whose angle is twice that of the
// longer axis.
static SubtreeInk mean_of(SubtreeInk ink, double trials, double radius) {
    double per_length = ink.length > 0 ? 1 / ink.length : 0;
    ink.segments /= trials;
    ink.length /= trials;
    ink.centroid = point_scale(ink.centroid, per_length);
    ink.square = point_scale(ink.square, per_length);
    ink.square_norm *= per_length;
    ink.depth *= per_length;
    double variance = ink.square_norm - point_dot(ink.centroid, ink.centroid);
    Point skew = point_minus(ink.square, point_times(ink.centroid, ink.centroid));
    double angle = atan2(skew.y, skew.x) / 2;
    double arm_length = LENGTHS_PER_DEVIATION * sqrt(MAX(0, variance + point_length(skew)) / 2) / 2;
    ink.breadth =
        INKED_SHARE * LENGTHS_PER_DEVIATION * sqrt(MAX(0, variance - point_length(skew)) / 2);
    ink.arm = (Point){arm_length * cos(angle), arm_length * sin(angle)};
    ink.per_length = arm_length > 0 ? 1 / (2 * arm_length) : 0;
    ink.size = MAX(arm_length, point_length(ink.centroid)) + arm_length;
    ink.size = MAX(ink.size, LEAST_SIZE_SHARE * radius);
    return ink;
}

static void find_ink_of(InkFinder *self, SymbolId id, uint32_t stage) {
    SubtreeFacts *facts = tree_facts(self->tree, id, stage);
    size_t trials = self->tree->program->has_chance ? RANDOM_TRIALS : 1;
    Vector ends = {0, 0, 0};
    double first_count = 0;
    self->sum = (SubtreeInk){0};
    for (size_t i = 0; i < trials; i++) {
        double before = self->sum.segments;
        run_trial(self, id, stage, random_derive(stage, i));
        ends = vector_mix(ends, 1, self->turtle.pose.at, 1 / (double)trials);
        double count = self->sum.segments - before;
        if (i == 0)
            first_count = count;
        self->counts_vary |= fabs(count - first_count) > 1e-9 * first_count;
    }
    facts->ink = mean_of(self->sum, (double)trials, facts->bound.radius.factor);
    facts->ink.end = self->turtle.pose;
    facts->ink.end.at = ends;
}

static void try_every_stage(void *context) {
    InkFinder *self = context;
    const Program *program = self->tree->program;
    for (uint32_t stage = program->order + 1; stage-- > 0;) {
        for (size_t id = 0; id < program->symbol_count; id++)
            if (program->symbols[id].produced && symbol_may_change(&program->symbols[id]))
                find_ink_of(self, (SymbolId)id, stage);
        job_poll(self->job);
    }
    self->sum = (SubtreeInk){0};
    turtle_reset(&self->turtle);
    turtle_take_settings(&self->turtle);
    add_modules(self, modules_of_word(&program->axiom), 0, false);
    self->tree->whole = mean_of(self->sum, 1, 0);
}

static bool has_gaps(const Program *program) {
    for (size_t id = 0; id < program->symbol_count; id++) {
        const Symbol *symbol = &program->symbols[id];
        if (symbol->produced && action_has(symbol->action, TRAIT_MOVES) &&
            !action_draws_line(symbol->action))
            return true;
    }
    return false;
}

const char *tree_find_ink(Job *job, Tree *tree) {
    const Program *program = tree->program;
    MemoryMark mark = memory_mark(job);
    InkFinder finder = {.job = job,
                        .tree = tree,
                        .chooser = chooser_new(job, program),
                        .turtle = turtle_new(job, program)};
    for (size_t i = 0; i < MOST_ARGUMENTS; i++)
        finder.ones[i] = 1;
    // An error in a trial is not reported, since the figure itself may never meet it.
    bool has_ink = job_attempt(job, try_every_stage, &finder);
    memory_release(job, mark);
    if (!has_ink)
        return "a rule may meet an error at some stage";
    if (!(tree->whole.segments < 1e300 && isfinite(tree->whole.size)))
        return "its numbers grow too large";
    if (finder.counts_vary && program->settings.gradient == GRADIENT_PATH)
        return "chance decides how many segments it has, and they are coloured along its path";
    // Where no line leads to it, the proxy of a subtree that chance has left empty would be a
    // speck.
    if (finder.counts_vary && has_gaps(program))
        return "chance decides how many segments it has, and the turtle moves without drawing";
    return NULL;
}
