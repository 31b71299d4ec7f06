// Expands a script once more, noting where each module was written. The rewriters do not keep that,
// since it would slow every figure down.
#include "teach/origin.h"

#include "rewrite/choose.h"

// The search gives up beyond this many modules, or this many rules within rules.
enum { MOST_MODULES = 200000, MOST_DEPTH = 100 };

// A module of the finished word.
typedef struct {
    Action action;
    Span place;
    uint32_t stage; // The stage that made it.
    size_t word;    // Modules from one use of one rule share this number.
} TracedModule;

typedef struct {
    Job *job;
    const Program *program;
    Chooser chooser;
    ARRAY(TracedModule) modules;
    size_t visited;
    bool gave_up;
} OriginSearch;

// The module that a word replaces.
typedef struct {
    Span place;
    uint32_t stage, depth;
    uint32_t show_depth; // How many show rules it has come through.
    SymbolId shown;      // The symbol of the last of those rules.
} Ancestor;

static void expand_word(OriginSearch *search, const Word *word, Ancestor ancestor);

static const Rule *pick_rule(OriginSearch *search, const RuleSet *set, const Symbol *symbol,
                             const double *arguments, uint32_t stage) {
    chooser_bind(&search->chooser, arguments, symbol->arity, stage);
    return chooser_pick(&search->chooser, set, symbol->arity, 0);
}

// The search gives up on a generator with a condition, since that may depend on the segment's
// length, which is not known here.
static const Rule *pick_generator(OriginSearch *search, const Symbol *symbol) {
    if (symbol->segment_class == NO_SYMBOL)
        return NULL;
    const RuleSet *set = &search->program->symbols[symbol->segment_class].rules;
    if (set->count == 0)
        return NULL;
    search->gave_up |= !rule_always_applies(set->rules) || set->rules->condition.code.result_count;
    return set->rules;
}

// Expands what a module becomes. Returns false if it stays as it is.
static bool replace(OriginSearch *search, SymbolId id, const double *arguments, Ancestor self) {
    const Program *program = search->program;
    const Symbol *symbol = &program->symbols[id];
    const Rule *rule = NULL;
    while (!rule && self.stage < program->order) {
        self.stage++;
        rule = program->kind == KIND_CONSTRUCTION
                   ? pick_generator(search, symbol)
                   : pick_rule(search, &symbol->rules, symbol, arguments, self.stage);
    }
    if (!rule && may_show(program, id, self.shown, self.show_depth)) {
        rule = pick_rule(search, &symbol->shows, symbol, arguments, program->order);
        self.shown = id;
        self.show_depth++;
    }
    if (rule)
        expand_word(search, &rule->successor, self);
    return rule != NULL;
}

static void reverse_modules_from(OriginSearch *search, size_t first) {
    for (size_t end = search->modules.count; first + 1 < end; first++, end--)
        SWAP(search->modules.items[first], search->modules.items[end - 1]);
}

static void expand_word(OriginSearch *search, const Word *word, Ancestor ancestor) {
    const Program *program = search->program;
    size_t number = search->visited;
    search->visited += word->count + 1;
    search->gave_up |= search->visited > MOST_MODULES || ancestor.depth > MOST_DEPTH;
    if (search->gave_up)
        return;
    double *values = NEW(search->job, double, word->argument_count + 1);
    if (program->kind == KIND_LSYSTEM)
        chooser_fill(&search->chooser, word, 0, values);
    const double *arguments = values;
    bool is_reversed = false;
    for (size_t i = 0; i < word->count && !search->gave_up; i++) {
        const Symbol *symbol = &program->symbols[word->symbols[i]];
        Ancestor self = ancestor;
        self.depth++;
        // A symbol in another file is put down to the one in the script that led to it.
        if (word->places && word->places[i].source == program->script->source)
            self.place = word->places[i];
        size_t first = search->modules.count;
        if (!replace(search, word->symbols[i], arguments, self))
            PUSH(search->job, search->modules,
                 (TracedModule){symbol->action, self.place, self.stage, number});
        arguments += symbol->arity;
        is_reversed ^= symbol->action == ACTION_REVERSE;
        if (is_reversed && action_has(symbol->action, TRAIT_DRAWS_LINE | TRAIT_STEPS)) {
            reverse_modules_from(search, first);
            is_reversed = false;
        }
    }
    memory_free(search->job, values);
}

// Returns the module before this one on the turtle's path, or NULL. Closed branches are passed
// over.
static const TracedModule *module_before(const OriginSearch *search, const TracedModule *module) {
    size_t closed_branches = 0;
    while (module > search->modules.items) {
        module--;
        if (module->action == ACTION_POP)
            closed_branches++;
        else if (closed_branches == 0)
            return module;
        else if (module->action == ACTION_PUSH)
            closed_branches--;
    }
    return NULL;
}

// Returns the turn that leads into a line, or NOWHERE. Of several, it takes those that the latest
// stage made, since the figure was right before that stage.
static Span turn_before(const OriginSearch *search, const TracedModule *line) {
    const TracedModule *turn = NULL;
    Span place = NOWHERE;
    const TracedModule *module = module_before(search, line);
    for (; module && !action_has(module->action, TRAIT_MOVES);
         module = module_before(search, module)) {
        if (!action_has(module->action, TRAIT_TURNS))
            continue;
        if (!turn || module->stage > turn->stage) {
            turn = module;
            place = module->place;
        } else if (module->word == turn->word && module->place.end == place.start) {
            // Turns that are written together, as in "--", are shown together.
            turn = module;
            place.start = module->place.start;
        }
    }
    // Generators are fitted to their segments, so turns between two do not set the angle.
    bool is_between_words = module && module->word != line->word;
    return is_between_words && search->program->kind == KIND_CONSTRUCTION ? NOWHERE : place;
}

// Returns the move without drawing that leads into a line, or NOWHERE.
static Span move_before(const OriginSearch *search, const TracedModule *line) {
    const TracedModule *module = module_before(search, line);
    while (module && !action_has(module->action, TRAIT_MOVES))
        module = module_before(search, module);
    return module && !action_draws_line(module->action) ? module->place : NOWHERE;
}

static bool can_be_traced(const Program *program) {
    bool is_generated_in_other_words = program->kind == KIND_CONSTRUCTION && program->has_shows;
    bool has_own_words = program_has_words(program) && !is_generated_in_other_words;
    bool needs_neighbours =
        program_holds_word(program) || program->shows_have_context || program->has_long_rules;
    bool has_fixed_successors = !needs_neighbours && !program->has_chance && !program->has_cut;
    bool draws_plain_lines = !program->has_polygons && !program->outline && !program->applied;
    return has_own_words && has_fixed_successors && draws_plain_lines &&
           program->order <= MOST_DEPTH;
}

Span segment_origin(Job *job, const Program *program, size_t index, size_t count, OriginKind kind) {
    if (!can_be_traced(program))
        return NOWHERE;
    OriginSearch search = {.job = job, .program = program, .chooser = chooser_new(job, program)};
    chooser_bind(&search.chooser, NULL, 0, 0);
    expand_word(&search, &program->axiom, (Ancestor){.shown = NO_SYMBOL});
    const TracedModule *line = NULL;
    size_t drawn = 0;
    EACH (module, search.modules)
        if (action_draws_line(module->action) && drawn++ == index)
            line = module;
    // The counts differ if some steps have no length, and then the index means another segment.
    if (search.gave_up || !line || drawn != count)
        return NOWHERE;
    Span place = NOWHERE;
    if (kind == ORIGIN_TURN)
        place = turn_before(&search, line);
    else if (kind == ORIGIN_MOVE)
        place = move_before(&search, line);
    return place.source ? place : line->place;
}
