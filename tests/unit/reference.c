#include "reference.h"

typedef struct {
    Job *job;
    const Program *program;
    PlainWord word;
    double *registers, *bound;
} Rewriter;

static const Symbol *symbol_at(const Rewriter *self, long at) {
    return &self->program->symbols[self->word.items[at].symbol];
}

static long partner(const Rewriter *self, long at, long direction) {
    for (long depth = 0;; at += direction) {
        depth += (symbol_at(self, at)->action == ACTION_PUSH) -
                 (symbol_at(self, at)->action == ACTION_POP);
        if (depth == 0)
            return at;
    }
}

static bool bind_module(Rewriter *self, long at, SymbolId wanted) {
    if (at < 0 || at >= (long)self->word.count || self->word.items[at].symbol != wanted)
        return false;
    for (size_t i = 0; i < symbol_at(self, at)->arity; i++)
        *self->bound++ = self->word.items[at].arguments[i];
    return true;
}

static long step_left(const Rewriter *self, long at) {
    for (at--; at >= 0; at--) {
        if (symbol_at(self, at)->action == ACTION_POP)
            at = partner(self, at, -1);
        else if (symbol_at(self, at)->action != ACTION_PUSH && !symbol_at(self, at)->ignored)
            break;
    }
    return at;
}

static bool left_matches(Rewriter *self, long at, const Word *context, size_t count) {
    if (count == 0)
        return true;
    at = step_left(self, at);
    return left_matches(self, at, context, count - 1) &&
           bind_module(self, at, context->symbols[count - 1]);
}

static bool right_matches(Rewriter *self, long at, const Word *context) {
    for (size_t i = 0; i < context->count; i++) {
        Action wanted = self->program->symbols[context->symbols[i]].action;
        for (at++; at < (long)self->word.count; at++) {
            Action found = symbol_at(self, at)->action;
            if (found == ACTION_PUSH && wanted != ACTION_PUSH)
                at = partner(self, at, 1);
            else if (found == ACTION_POP || (wanted != ACTION_POP && !symbol_at(self, at)->ignored))
                break;
        }
        if (!bind_module(self, at, context->symbols[i]))
            return false;
    }
    return true;
}

static double value_of(const Rewriter *self, const Formula *formula, RandomKey key) {
    double value = formula->constant;
    code_evaluate(self->job, &formula->code, self->registers, key, &value);
    return value;
}

static bool matches(Rewriter *self, long at, const Rule *rule, RandomKey key) {
    self->bound = self->registers + FIRST_ARGUMENT_REGISTER;
    return bind_module(self, at, self->word.items[at].symbol) &&
           left_matches(self, at, &rule->left, rule->left.count) &&
           right_matches(self, at, &rule->right) && value_of(self, &rule->condition, key) != 0;
}

static const Rule *choose(Rewriter *self, long at, RandomKey key) {
    const RuleSet *set = &symbol_at(self, at)->rules;
    size_t first = 0;
    while (first < set->count && !matches(self, at, &set->rules[first], key))
        first++;
    if (first == set->count || !set->rules[first].weighted)
        return first < set->count ? &set->rules[first] : NULL;
    double target = INFINITY;
    for (int pass = 0; pass < 2; pass++) {
        double total = 0;
        for (const Rule *rule = &set->rules[first]; rule < set->rules + set->count; rule++) {
            if (rule->weighted && rule->has_context == set->rules[first].has_context &&
                matches(self, at, rule, key))
                total += value_of(self, &rule->weight, key);
            if (total > target)
                return rule;
        }
        target = total * random_unit(random_derive(key, 1ULL << 40));
    }
    return NULL;
}

static void append(const Rewriter *self, PlainWord *to, const Word *word, RandomKey key) {
    double arguments[256], *next = arguments;
    memcpy(arguments, word->arguments, word->argument_count * sizeof *arguments);
    code_evaluate(self->job, &word->code, self->registers, key, arguments);
    for (size_t i = 0; i < word->count; i++) {
        PlainModule module = {.symbol = word->symbols[i], .key = key_of_child(key, i)};
        for (size_t j = 0; j < self->program->symbols[module.symbol].arity; j++)
            module.arguments[j] = *next++;
        PUSH(self->job, *to, module);
    }
}

static void cut(Rewriter *self) {
    size_t kept = 0;
    for (long at = 0; at < (long)self->word.count; at++) {
        if (symbol_at(self, at)->action == ACTION_CUT)
            for (; at < (long)self->word.count && symbol_at(self, at)->action != ACTION_POP; at++)
                at = partner(self, at, 1);
        if (at < (long)self->word.count)
            self->word.items[kept++] = self->word.items[at];
    }
    self->word.count = kept;
}

PlainWord reference_rewrite(Job *job, const Program *program, uint32_t order) {
    Rewriter self = {
        .job = job, .program = program, .registers = NEW(job, double, program->registers)};
    append(&self, &self.word, &program->axiom, program->key);
    for (uint32_t stage = 1; stage <= order; stage++) {
        PlainWord next = {0};
        self.registers[STAGE_REGISTER] = stage;
        for (size_t at = 0; at < self.word.count; at++) {
            RandomKey key = key_at_stage(self.word.items[at].key, stage);
            const Rule *rule = choose(&self, (long)at, key);
            if (rule)
                append(&self, &next, &rule->successor, key);
            else
                PUSH(job, next, self.word.items[at]);
        }
        memory_free(job, self.word.items);
        self.word = next;
        cut(&self);
    }
    return self.word;
}

typedef struct {
    Vector at, axes[3]; // heading, left and up
    double step, width, sense;
    uint32_t depth;
} PlainTurtle;

static void turn(PlainTurtle *turtle, int from, int towards, double degrees) {
    double c = cos(degrees * M_PI / 180), s = sin(degrees * M_PI / 180);
    Vector a = turtle->axes[from], b = turtle->axes[towards];
    turtle->axes[from] = vector_mix(a, c, b, s);
    turtle->axes[towards] = vector_mix(b, c, a, -s);
}

static void steer(PlainTurtle *turtle, const Symbol *symbol, double argument, double angle) {
    static const struct {
        const char *name;
        int from, towards;
    } turns[] = {{"+", 0, 1}, {"-", 1, 0}, {"^", 0, 2}, {"&", 2, 0}, {"\\", 1, 2}, {"/", 2, 1}};
    for (size_t i = 0; i < COUNT_OF(turns); i++)
        if (slice_is(symbol->name, turns[i].name))
            turn(turtle, turns[i].from, turns[i].towards,
                 (symbol->arity ? argument : angle) * (i < 2 ? turtle->sense : 1));
    if (slice_is(symbol->name, "|"))
        turn(turtle, 0, 1, 180);
    else if (slice_is(symbol->name, "!"))
        turtle->width = symbol->arity ? argument * turtle->step : 0.7 * turtle->width;
    else if (slice_is(symbol->name, "@scale"))
        turtle->step *= argument;
    else if (slice_is(symbol->name, "@mirror"))
        turtle->sense *= -1;
}

PlainDrawing reference_turtle(Job *job, const Program *program, const PlainWord *word) {
    const Settings *settings = &program->settings;
    PlainTurtle turtle = {{0, 0, 0}, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, settings->step, -1, 1, 0};
    ARRAY(PlainTurtle) saved = {0};
    PlainDrawing drawing = {0};
    turn(&turtle, 0, 1, settings->heading);
    EACH (module, *word) {
        const Symbol *symbol = &program->symbols[module->symbol];
        Vector ahead = vector_mix(turtle.at, 1, turtle.axes[0],
                                  turtle.step * (symbol->arity ? module->arguments[0] : 1));
        if (slice_is(symbol->name, "F"))
            PUSH(job, drawing.lines, (PlainLine){turtle.at, ahead, turtle.width, turtle.depth});
        if (slice_is_caseless(symbol->name, "F")) {
            turtle.at = ahead;
        } else if (slice_is(symbol->name, "[")) {
            PUSH(job, saved, turtle);
            turtle.depth++;
        } else if (slice_is(symbol->name, "]") && saved.count) {
            turtle = saved.items[--saved.count];
        } else {
            steer(&turtle, symbol, module->arguments[0], settings->angle);
        }
    }
    drawing.end = turtle.at;
    return drawing;
}
