// Lets and numeric settings: which statement wins, and whether its value makes sense.
#include "base/number.h"
#include "model/checker.h"

// More iterations crumble a set in space into a dust that no light can show.
enum { ITERATIONS = 256, SPATIAL_ITERATIONS = 12 };

static bool is_named_palette(const Statement *statement) {
    return statement->keyword == KEYWORD_PALETTE && statement->name.length;
}

static void report_twice(Checker *checker, const Statement *again, const Statement *first,
                         Slice what) {
    report_error(
        checker->job, again->span, "'%.*s' is given twice\nremove one of the two%s", QUOTE(what),
        again->keyword == KEYWORD_ANGLE ? "; a turn can have its own, as in +(35) or -(20)" : "");
    report_note(checker->job, first->span, "the first one is here");
}

// What koch adds by itself, to suit a terminal, gives way to the command line.
static bool yields(const Statement *given, const Statement *winner) {
    return given->span.source->origin == SOURCE_BUILT_IN && given->keyword != KEYWORD_METHOD &&
           author_of(winner) == AUTHOR_COMMAND_LINE;
}

// Statements come in order of rank, so the first of each keyword wins.
void choose_winners(Checker *checker) {
    const Statement *latest[KEYWORD_COUNT] = {NULL};
    EACH_STATEMENT(statement, checker) {
        Keyword keyword = statement->keyword;
        if (statement->name.length && keyword != KEYWORD_LET && keyword != KEYWORD_PALETTE &&
            keyword_facts[keyword].form != FORM_TABLE)
            report_error(checker->job, statement->span, "'%s' takes no '=' here\nfor example: %s",
                         keyword_facts[keyword].spelling, keyword_facts[keyword].example);
        if (keyword_facts[keyword].repeats || is_named_palette(statement))
            continue;
        if (latest[keyword] && latest[keyword]->rank == statement->rank)
            report_twice(checker, statement, latest[keyword],
                         slice_of(keyword_facts[keyword].spelling));
        latest[keyword] = statement;
        if (!checker->winners[keyword])
            checker->winners[keyword] = statement;
    }
    for (const Statement *given = checker->overrides->statements; given; given = given->next)
        if (given->keyword != KEYWORD_LET && !yields(given, checker->winners[given->keyword]))
            checker->winners[given->keyword] = given;
}

// -D also reaches a setting, such as the angle, when no let has that name.
static void override_let(Checker *checker, const Statement *given, bool script_has_it) {
    Keyword keyword;
    if (!script_has_it && keyword_find(given->name, &keyword) &&
        (keyword_facts[keyword].form == FORM_NUMBER || keyword_facts[keyword].form == FORM_INTEGER))
        checker->winners[keyword] = given;
    else
        let_define(&checker->compiler, given);
}

void define_lets(Checker *checker) {
    Table numbers = {0};
    ARRAY(const Statement *) definitions = {0};
    size_t number;
    EACH_STATEMENT(statement, checker) {
        if (!statement_defines(statement))
            continue;
        if (!table_find(&numbers, statement->name, &number))
            let_define(&checker->compiler, statement);
        else if (definitions.items && definitions.items[number]->rank == statement->rank)
            report_twice(checker, statement, definitions.items[number], statement->name);
        table_put(checker->job, &numbers, statement->name, definitions.count);
        PUSH(checker->job, definitions, statement);
    }
    checker->own_lets = checker->compiler.lets.count;
    for (const Statement *given = checker->overrides->statements; given; given = given->next)
        if (given->keyword == KEYWORD_LET)
            override_let(checker, given, table_find(&numbers, given->name, &number));
    lets_close(&checker->compiler);
}

typedef struct {
    Keyword keyword;
    size_t fewest, most;
    double low, high;
    bool whole;
    const char *range; // for when a value is outside it
} NumberRule;

static bool check_range(Checker *checker, const NumberRule *rule, const Expr *expr, double value) {
    const char *name = keyword_facts[rule->keyword].spelling;
    bool limited = rule->keyword == KEYWORD_ORDER || rule->keyword == KEYWORD_SIZE ||
                   rule->keyword == KEYWORD_POINTS;
    if (limited && value > rule->high)
        job_fail(checker->job, STATUS_LIMIT, expr->span, "%s %s is past the limit of %s", name,
                 number_grouped(value).text, number_grouped(rule->high).text);
    if (value >= rule->low && value <= rule->high &&
        (!rule->whole || fabs(value - round(value)) < 1e-9))
        return true;
    report_error(checker->job, expr->span, "'%s' must be %s, and this is %s", name, rule->range,
                 number_text(value, 12).text);
    return false;
}

static void check_units(Checker *checker, const Statement *statement, Keyword keyword) {
    const Expr *first = statement->values.first, *last = statement->values.last;
    if (first->unit > 0 && keyword != KEYWORD_SIZE && keyword != KEYWORD_WIDTH)
        report_error(checker->job, statement->span, "only 'size' and 'width' take a unit");
    else if ((first->unit > 0) != (last->unit > 0))
        report_error(checker->job, statement->span,
                     "one side has a unit, and the other has none\nfor example: size 120mm, 80mm");
}

static void read_numbers(Checker *checker, NumberRule rule, double *values) {
    const Statement *statement = checker->winners[rule.keyword];
    const KeywordFacts *facts = &keyword_facts[rule.keyword];
    if (!statement)
        return;
    if (statement->values.count < rule.fewest || statement->values.count > rule.most) {
        report_error(checker->job, statement->span,
                     "'%s' takes %s%zu number%s, but is given %zu\nfor example: %s",
                     facts->spelling, rule.fewest < rule.most ? "up to " : "", rule.most,
                     rule.most > 1 ? "s" : "", statement->values.count, facts->example);
        return;
    }
    check_units(checker, statement, rule.keyword);
    Scope scope = constant_scope(&checker->compiler, slice_of(facts->spelling));
    for (const Expr *expr = statement->values.first; expr; expr = expr->next, values++) {
        double value = compile_real(&checker->compiler, &scope, expr).number;
        value *= expr->unit > 0 ? expr->unit : 1;
        if (check_range(checker, &rule, expr, value))
            *values = rule.whole ? round(value) : value;
    }
}

static void read_any(Checker *checker, Keyword keyword, size_t count, double *values) {
    read_numbers(
        checker,
        (NumberRule){keyword, count, count, -1e150, 1e150, false, "between -1e150 and 1e150"},
        values);
}

static void read_positive(Checker *checker, Keyword keyword, double *value) {
    read_numbers(checker, (NumberRule){keyword, 1, 1, 1e-150, 1e150, false, "a positive number"},
                 value);
}

// Chance needs the seed and expressions may use the order, so these two come first.
static void read_seed_and_order(Checker *checker) {
    Program *program = checker->program;
    Compiler *compiler = &checker->compiler;
    double order = 1;
    if (program->kind == KIND_ESCAPE)
        order = compiler->quaternions ? SPATIAL_ITERATIONS : ITERATIONS;
    compiler->order = NAN;
    read_numbers(checker,
                 (NumberRule){KEYWORD_SEED, 1, 1, -0x1p53, 0x1p53, true,
                              "a whole number of up to 15 digits"},
                 &program->seed);
    program->key = compiler->seed = random_derive(0, (uint64_t)(int64_t)program->seed);
    compiler->seed_known = true;
    if (checker->overrides->has_order)
        order = checker->overrides->order;
    else
        read_numbers(
            checker,
            (NumberRule){KEYWORD_ORDER, 1, 1, 0, HIGHEST_ORDER, true, "a whole number, 0 or more"},
            &order);
    program->order = (uint32_t)(compiler->order = order);
}

static Box read_window(Checker *checker) {
    double window[4] = {0};
    size_t errors_before = checker->job->error_count;
    read_any(checker, KEYWORD_WINDOW, 4, window);
    Box box = EMPTY_BOX;
    box_add(&box, (Point){window[0], window[1]});
    box_add(&box, (Point){window[2], window[3]});
    bool has_area = box.x1 - box.x0 > 1e-150 && box.y1 - box.y0 > 1e-150;
    if (checker->winners[KEYWORD_WINDOW] && !has_area && checker->job->error_count == errors_before)
        report_error(checker->job, checker->winners[KEYWORD_WINDOW]->span,
                     "this window has no area\ngive two opposite corners: X0, Y0, X1, Y1");
    return box;
}

static uint32_t read_depth(Checker *checker, Keyword keyword) {
    double depth = 0;
    read_numbers(
        checker,
        (NumberRule){keyword, 1, 1, 1, HIGHEST_ORDER, true, "a whole number from 1 to a million"},
        &depth);
    return (uint32_t)depth;
}

void compile_settings(Checker *checker) {
    Settings *settings = &checker->program->settings;
    *settings = (Settings){
        .angle = 90, .step = 1, .ratio = 1, .size = {800, 0}, .light = {-40, 50}, .bailout = 2};
    for (size_t i = 0; i < KEYWORD_COUNT; i++) {
        settings->given[i] = checker->winners[i] != NULL;
        settings->places[i] = checker->winners[i] ? checker->winners[i]->span : NOWHERE;
        settings->authors[i] = author_of(checker->winners[i]);
    }
    settings->given[KEYWORD_ORDER] |= checker->overrides->has_order;
    read_seed_and_order(checker);
    EACH (let, checker->compiler.lets) {
        let_evaluate(&checker->compiler, let, NOWHERE);
        if (let->expr->unit > 0)
            report_error(
                checker->job, let->expr->span,
                "a let is a plain number\nput the unit where it is used, as in: size side mm");
    }
    read_any(checker, KEYWORD_ANGLE, 1, &settings->angle);
    read_any(checker, KEYWORD_HEADING, 1, &settings->heading);
    read_any(checker, KEYWORD_STEP, 1, &settings->step);
    read_any(checker, KEYWORD_VIEW, 2, settings->view);
    read_any(checker, KEYWORD_LIGHT, 2, settings->light);
    read_numbers(checker,
                 (NumberRule){KEYWORD_PERSPECTIVE, 1, 1, 0, 120, false, "from 0 to 120 degrees"},
                 &settings->perspective);
    settings->tropism[1] = -1;
    read_any(checker, KEYWORD_TROPISM, 4, settings->tropism);
    settings->window = read_window(checker);
    settings->show_depth = read_depth(checker, KEYWORD_SHOW_DEPTH);
    settings->decompose_depth = read_depth(checker, KEYWORD_DECOMPOSE_DEPTH);
    read_positive(checker, KEYWORD_RATIO, &settings->ratio);
    read_positive(checker, KEYWORD_WIDTH, &settings->width);
    read_positive(checker, KEYWORD_BAILOUT, &settings->bailout);
    read_numbers(checker, (NumberRule){KEYWORD_SIZE, 1, 2, 1, LONGEST_SIDE, false, "at least 1"},
                 settings->size);
    read_numbers(checker, (NumberRule){KEYWORD_ROUND, 1, 1, 0, 0.5, false, "from 0 to 0.5"},
                 &settings->round);
    read_numbers(checker, (NumberRule){KEYWORD_POINTS, 1, 1, 1, 4e9, false, "at least 1"},
                 &settings->points);
}
