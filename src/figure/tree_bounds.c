// Decides whether an L-system is a tree whose subtrees can be bounded, and finds the bounds.
#include "figure/tree.h"

#include "base/text.h"

enum {
    MOST_FACTS = 4096, // The limit on symbols times stages, which keeps the trials quick.
    LONG_TRUNK = 16 // Strips of a picture would repeat too much work on a longer trunk than this.
};

// Factors that differ by less than this share are one factor, apart from rounding.
static const double FACTOR_ROUNDING = 1e-9;

static const char ARGUMENT_DOES_MORE[] = "an argument does more than scale what its module draws";

#define NO_SIZE ((SizeBound){0, BASIS_NONE})
#define EMPTY_BOUND ((SubtreeBound){NO_SIZE, NO_SIZE, NO_SIZE, .step = 1})

// Where the turtle may be, part of the way through a successor.
typedef struct {
    SizeBound travel;
    double step;
} BranchPoint;

typedef struct {
    Job *job;
    Tree *tree;
    Multiple *registers;
    ARRAY(Multiple) arguments;
    ARRAY(BranchPoint) saved;
    // The last factors below 1 by which a subtree was seen to shrink, or else 0.
    double length_factor, width_factor;
    const char *obstacle;
} TreeBounder;

static int common_basis(TreeBounder *self, SizeBound a, SizeBound b) {
    if (a.factor != 0 && b.factor != 0 && a.basis != b.basis)
        self->obstacle = "its lengths, or its widths, are not all in proportion to one argument";
    return a.factor != 0 ? a.basis : b.basis;
}

static SizeBound size_sum(TreeBounder *self, SizeBound a, SizeBound b) {
    return (SizeBound){a.factor + b.factor, common_basis(self, a, b)};
}

static SizeBound size_max(TreeBounder *self, SizeBound a, SizeBound b) {
    return (SizeBound){MAX(a.factor, b.factor), common_basis(self, a, b)};
}

// Turns a size in a module's own arguments and steps into one in those of its parent.
static SizeBound in_parent(TreeBounder *self, SizeBound own, const Multiple *arguments,
                           double step) {
    if (own.factor == 0 || own.basis == BASIS_NONE)
        return (SizeBound){own.factor * step, BASIS_NONE};
    Multiple argument = arguments[own.basis];
    SizeBound size = {own.factor * step * multiple_magnitude(argument), argument.basis};
    if (argument.basis == BASIS_MIXED)
        self->obstacle = ARGUMENT_DOES_MORE;
    else if (!isfinite(size.factor))
        self->obstacle = "koch can find no bound for one of its factors";
    return self->obstacle ? NO_SIZE : size;
}

// Returns the bound of a module that stays as it is.
static SubtreeBound bound_of_action(TreeBounder *self, const Symbol *symbol,
                                    const Multiple *arguments) {
    SubtreeBound bound = EMPTY_BOUND;
    Action action = symbol->action;
    bound.changes_pose = action != ACTION_NONE;
    if (action_has(action, TRAIT_STEPS)) {
        bound.radius = bound.travel = (SizeBound){1, symbol->arity ? 0 : BASIS_NONE};
        bound.draws = action_draws_line(action);
        bound.trunk = 1;
    } else if (action == ACTION_WIDTH) {
        bound.widest = (SizeBound){symbol->arity ? self->tree->program->settings.width_unit : 0, 0};
    } else if (action_has(action, TRAIT_CHANGES_INK)) {
        self->obstacle = "a rule changes the colour";
    } else if (action != ACTION_NONE && symbol->arity && arguments[0].basis != BASIS_NONE) {
        self->obstacle = ARGUMENT_DOES_MORE;
    } else if (action == ACTION_SCALE) {
        bound.step = multiple_magnitude(arguments[0]);
    }
    return bound;
}

static void note_factor(TreeBounder *self, SizeBound own, SizeBound scaled, double *last) {
    double factor = scaled.factor / own.factor;
    if (!(factor > 0 && factor < 1))
        return;
    if (*last > 0 && fabs(factor - *last) > FACTOR_ROUNDING)
        self->tree->factors_differ = true;
    *last = factor;
}

// Notes what a subtree within a successor shows about the tree as a whole.
static void note_subtree(TreeBounder *self, const SubtreeBound *own, const Multiple *arguments,
                         double step, bool ends_branch) {
    if (own->changes_pose && own->trunk > LONG_TRUNK && !ends_branch)
        self->tree->has_long_trunks = true;
    note_factor(self, own->radius, in_parent(self, own->radius, arguments, step),
                &self->length_factor);
    note_factor(self, own->widest, in_parent(self, own->widest, arguments, step),
                &self->width_factor);
}

// Adds the bound of the next module, and moves the turtle on.
static void add_module(TreeBounder *self, SubtreeBound *whole, BranchPoint *at,
                       const SubtreeBound *own, const Multiple *arguments) {
    SizeBound radius = in_parent(self, own->radius, arguments, at->step);
    whole->radius = size_max(self, whole->radius, size_sum(self, at->travel, radius));
    whole->widest =
        size_max(self, whole->widest, in_parent(self, own->widest, arguments, at->step));
    at->travel = size_sum(self, at->travel, in_parent(self, own->travel, arguments, at->step));
    at->step *= own->step;
    whole->draws |= own->draws;
    if (own->draws)
        whole->depth = MAX(whole->depth, (uint32_t)self->saved.count + own->depth);
    if (self->saved.count == 0) {
        whole->changes_pose |= own->changes_pose;
        whole->trunk += own->trunk;
    }
}

// The successor's modules are made at `stage`. Those of a show rule are changed no further.
static SubtreeBound bound_of_successor(TreeBounder *self, const Word *word, uint32_t stage,
                                       bool is_shown) {
    const Symbol *symbols = self->tree->program->symbols;
    RESERVE(self->job, self->arguments, word->argument_count);
    word_multiples(word, stage, self->registers, self->arguments.items);
    const Multiple *arguments = self->arguments.items;
    SubtreeBound whole = EMPTY_BOUND;
    BranchPoint at = {NO_SIZE, 1};
    for (size_t i = 0; i < word->count; arguments += symbols[word->symbols[i++]].arity) {
        const Symbol *symbol = &symbols[word->symbols[i]];
        if (symbol->action == ACTION_PUSH) {
            PUSH(self->job, self->saved, at);
        } else if (symbol->action == ACTION_POP) {
            at = self->saved.items[--self->saved.count];
        } else if (is_shown || !symbol_may_change(symbol)) {
            SubtreeBound own = bound_of_action(self, symbol, arguments);
            add_module(self, &whole, &at, &own, arguments);
        } else {
            const SubtreeBound *own = &tree_facts(self->tree, word->symbols[i], stage)->bound;
            bool ends_branch =
                i + 1 == word->count || symbols[word->symbols[i + 1]].action == ACTION_POP;
            note_subtree(self, own, arguments, at.step, ends_branch);
            add_module(self, &whole, &at, own, arguments);
        }
    }
    whole.travel = at.travel;
    whole.step = at.step;
    return whole;
}

static SubtreeBound bound_of_either(TreeBounder *self, SubtreeBound a, SubtreeBound b) {
    return (SubtreeBound){.radius = size_max(self, a.radius, b.radius),
                          .travel = size_max(self, a.travel, b.travel),
                          .widest = size_max(self, a.widest, b.widest),
                          .step = MAX(a.step, b.step),
                          .trunk = MAX(a.trunk, b.trunk),
                          .depth = MAX(a.depth, b.depth),
                          .draws = a.draws || b.draws,
                          .changes_pose = a.changes_pose || b.changes_pose};
}

// Allows for every rule of the set, and for `unchanged` unless one of the rules is sure to apply.
static SubtreeBound bound_of_rules(TreeBounder *self, const RuleSet *set, uint32_t stage,
                                   bool is_shown, SubtreeBound unchanged) {
    SubtreeBound bound = EMPTY_BOUND;
    bound.step = 0;
    for (size_t i = 0; i < set->count; i++) {
        const Rule *rule = &set->rules[i];
        if (rule->condition.code.uses_arguments || rule->weight.code.uses_arguments)
            self->obstacle = "a condition or a weight depends on an argument";
        bound = bound_of_either(self, bound,
                                bound_of_successor(self, &rule->successor, stage, is_shown));
        if (!rule->weighted && formula_is_constant(&rule->condition) &&
            rule->condition.constant != 0)
            return bound;
    }
    return set->is_lottery ? bound : bound_of_either(self, bound, unchanged);
}

static SubtreeBound bound_at_stage(TreeBounder *self, SymbolId id, uint32_t stage) {
    const Program *program = self->tree->program;
    const Symbol *symbol = &program->symbols[id];
    if (stage < program->order)
        return bound_of_rules(self, &symbol->rules, stage + 1, false,
                              tree_facts(self->tree, id, stage + 1)->bound);
    const Multiple first_argument = {1, 1, 0};
    return bound_of_rules(self, &symbol->shows, stage, true,
                          bound_of_action(self, symbol, &first_argument));
}

static bool has_nested_shows(const Program *program, SymbolId id) {
    const RuleSet *set = &program->symbols[id].shows;
    for (size_t r = 0; r < set->count; r++) {
        const Word *word = &set->rules[r].successor;
        for (size_t i = 0; i < word->count; i++) {
            SymbolId inner = word->symbols[i];
            if (program->symbols[inner].shows.count && may_show(program, inner, id, 1))
                return true;
        }
    }
    return false;
}

static const char *obstacle_in_symbol(Job *job, const Program *program, SymbolId id) {
    const Symbol *symbol = &program->symbols[id];
    if (symbol->action == ACTION_CUT)
        return "it cuts branches with '%'";
    if (!action_allows(symbol->action, ALLOWS_SHAPES))
        return string_printf(job, "it uses '%s'", string_visible(job, symbol->name));
    return has_nested_shows(program, id) ? "one show rule leads to another" : NULL;
}

static const char *obstacle_in_features(Job *job, const Program *program) {
    const Settings *settings = &program->settings;
    if (program_holds_word(program) || program->shows_have_context)
        return "it has contexts, queries or 'decompose' rules";
    if (program->needs == NEEDS_SPACE)
        return "it is in three dimensions, or has a tropism";
    if (program->needs == NEEDS_FILLS)
        return "it has polygons or dots";
    if (settings->round > 0 || settings->fill || settings->flat_caps)
        return "it has 'round', 'fill' or 'caps flat'";
    for (size_t id = 0; id < program->symbol_count; id++) {
        const char *obstacle = obstacle_in_symbol(job, program, (SymbolId)id);
        if (obstacle && program->symbols[id].produced)
            return obstacle;
    }
    return NULL;
}

static bool has_facts(const Symbol *symbol) {
    return symbol->produced && symbol_may_change(symbol);
}

static void bound_every_stage(TreeBounder *self) {
    Tree *tree = self->tree;
    const Program *program = tree->program;
    for (uint32_t stage = program->order + 1; stage-- > 0 && !self->obstacle;)
        for (size_t id = 0; id < program->symbol_count; id++)
            if (has_facts(&program->symbols[id]))
                tree_facts(tree, (SymbolId)id, stage)->bound =
                    bound_at_stage(self, (SymbolId)id, stage);
}

Tree *tree_bound(Job *job, const Program *program, const char **obstacle) {
    *obstacle = obstacle_in_features(job, program);
    if (*obstacle)
        return NULL;
    Tree *tree = NEW(job, Tree, 1);
    *tree = (Tree){.program = program, .columns = NEW(job, size_t, program->symbol_count)};
    for (size_t id = 0; id < program->symbol_count; id++)
        if (has_facts(&program->symbols[id]))
            tree->columns[id] = tree->column_count++;
    size_t fact_count = tree->column_count * (program->order + 1);
    if (fact_count > MOST_FACTS) {
        *obstacle = "its order times its number of symbols with rules is more than 4,096";
        return NULL;
    }
    tree->table = NEW(job, SubtreeFacts, fact_count);
    TreeBounder bounder = {
        .job = job, .tree = tree, .registers = NEW(job, Multiple, program->registers)};
    bound_every_stage(&bounder);
    *obstacle = bounder.obstacle;
    return *obstacle ? NULL : tree;
}
