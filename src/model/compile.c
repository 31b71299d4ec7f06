// Compiles a script into a program, by running the checker's passes in order.
//
// A script that has an initiator and maps, but no generator, is a construction in which the maps
// make each stage from the last. It is compiled as two programs: one for the initiator and the
// settings, and one for the maps, which becomes the first one's `applied`.
#include "model/checker.h"

static Checker *checker_new(Job *job, const Script *script, const Overrides *overrides,
                            bool is_module) {
    Program *program = NEW(job, Program, 1);
    Checker *checker = NEW(job, Checker, 1);
    *program = (Program){
        .script = script, .overrides = *overrides, .registers = FIRST_ARGUMENT_REGISTER + 1};
    *checker = (Checker){
        .job = job,
        .arena = {.job = job},
        .script = script,
        .overrides = &program->overrides,
        .program = program,
        .is_module = is_module,
        .compiler = {.emitter = {.job = job}, .arena = {.job = job}, .forgiving = script->broken}};
    return checker;
}

static const CheckedScript *record_of(const Checker *checker) {
    CheckedScript *checked = NEW(checker->job, CheckedScript, 1);
    *checked = (CheckedScript){.script = checker->script,
                               .winners = checker->winners,
                               .names = &checker->names,
                               .entries = {checker->entries.items, checker->entries.count},
                               .seed_used = checker->compiler.seed_used,
                               .compiler = &checker->compiler};
    return checked;
}

static Program *run_passes(Job *job, const Script *script, const Overrides *overrides,
                           bool is_module) {
    Checker *checker = checker_new(job, script, overrides, is_module);
    Program *program = checker->program;
    decide_kind(checker);
    checker->compiler.complex = !program_has_words(program);
    choose_winners(checker);
    choose_style(checker);
    define_lets(checker);
    compile_numeric_settings(checker);
    compile_named_settings(checker);
    if (job->error_count == 0)
        settle_sheet(checker);
    if (program_has_words(program)) {
        declare_names(checker);
        compile_rules(checker);
        build_rule_sets(checker);
        compile_axiom(checker);
        finish_symbols(checker);
        choose_drawing_letters(checker);
        mark_produced(checker);
    } else {
        compile_plane(checker);
    }
    refuse_slash_comments(checker);
    stop_if_errors(job);
    program->order_matters = checker->compiler.order_used;
    program->has_stage_lets = checker->compiler.has_stage_lets;
    program->checked = record_of(checker);
    return program;
}

static const Statement *find_statement(const Script *script, Keyword keyword) {
    const Statement *statement = script->first;
    while (statement && statement->keyword != keyword)
        statement = statement->next;
    return statement;
}

static bool applies_maps(const Script *script) {
    return find_statement(script, KEYWORD_MAP) && find_statement(script, KEYWORD_INITIATOR) &&
           !find_statement(script, KEYWORD_GENERATOR);
}

static bool is_for_maps(const Statement *statement) {
    return statement_defines(statement) || statement->keyword == KEYWORD_MAP;
}

static bool is_for_initiator(const Statement *statement) {
    return statement->keyword != KEYWORD_MAP;
}

// Copies the statements that `keep` accepts into a new script.
static Script *filter_script(Job *job, const Script *script,
                             bool (*keep)(const Statement *statement)) {
    Script *part = NEW(job, Script, 1);
    *part = (Script){.source = script->source, .broken = script->broken};
    for (const Statement *statement = script->first; statement; statement = statement->next) {
        if (!keep(statement))
            continue;
        Statement *copy = NEW(job, Statement, 1);
        *copy = *statement;
        script_append(part, copy);
    }
    return part;
}

// Compiles the maps that are applied to an initiator into program->applied.
static void apply_maps(Job *job, Program *program) {
    const Script *script = program->script;
    if (!program_has_lines(program))
        job_fail(job, STATUS_ERROR, program->settings.places[KEYWORD_METHOD],
                 "maps that start from an initiator are drawn as lines\nleave out the initiator, "
                 "to draw their attractor");
    // Of what the command line says, only the lets and the order concern the maps.
    Script given = {.first = (Statement *)program->overrides.statements};
    Overrides overrides = {.statements = filter_script(job, &given, is_for_maps)->first,
                           .has_order = program->overrides.has_order,
                           .order = program->overrides.order};
    program->applied = run_passes(job, filter_script(job, script, is_for_maps), &overrides, true);
    if (program->applied->maps->spatial)
        job_fail(job, STATUS_ERROR, find_statement(script, KEYWORD_MAP)->span,
                 "an initiator is flat, and these maps are in 3D\nleave out the initiator");
    program->order_matters |= program->applied->order_matters;
}

// Both programs have all the lets, and a let is used if either of them uses it.
static void mark_lets_used_by_maps(const Program *program) {
    EACH (let, program->checked->compiler->lets) {
        const Let *twin = let_find(program->applied->checked->compiler, let->name);
        let->used |= twin && twin->used;
    }
}

static void refuse_unsupported_fraction(Job *job, const Program *program) {
    if (program->kind == KIND_ESCAPE)
        refuse_fraction(job, program, "escape time counts whole steps");
    bool is_solid_attractor =
        program->kind == KIND_MAPS && program->maps->spatial && program->settings.solid;
    if (!program_has_lines(program) && !is_solid_attractor)
        refuse_fraction(job, program,
                        "only a figure of lines or a solid can be drawn between two orders");
}

Program *program_check(Job *job, const Script *script, const Overrides *overrides) {
    if (!applies_maps(script)) {
        Program *program = run_passes(job, script, overrides, false);
        refuse_unsupported_fraction(job, program);
        return program;
    }
    Script *without_maps = filter_script(job, script, is_for_initiator);
    without_maps->has_maps_apart = true;
    Program *program = run_passes(job, without_maps, overrides, false);
    program->script = script;
    apply_maps(job, program);
    mark_lets_used_by_maps(program);
    return program;
}

bool checked_let_is_unused(const CheckedScript *checked, Slice name) {
    const Let *let = let_find(checked->compiler, name);
    return let && !let->used;
}

const Expr *checked_let_value(const CheckedScript *checked, Slice name) {
    const Let *let = let_find(checked->compiler, name);
    return let && !let_is_callable(let) ? let->expr : NULL;
}

void program_refuse_unused_overrides(Job *job, const Program *program) {
    const Compiler *compiler = program->checked->compiler;
    const Let *lets = compiler->lets.items;
    for (size_t i = compiler->script_lets; i < compiler->lets.count; i++) {
        if (lets[i].used)
            continue;
        Suggestion near = suggestion_for(lets[i].name);
        for (size_t j = 0; j < compiler->script_lets; j++)
            suggestion_offer(&near, lets[j].name);
        job_fail(job, STATUS_USAGE, NOWHERE, "the script has no 'let %.*s' to override%s",
                 QUOTE(lets[i].name), near.hint);
    }
}

Program *program_compile(Job *job, const Script *script, const Overrides *overrides) {
    Program *program = program_check(job, script, overrides);
    program_refuse_unused_overrides(job, program);
    return program;
}

void module_check(Job *job, const Script *script) {
    run_passes(job, script, &(Overrides){0}, true);
}

const Program *program_at_order(Job *job, const Program *program, double order) {
    Overrides overrides = program->overrides;
    overrides.has_order = true;
    overrides.order = order;
    if (program->order_matters)
        return program_compile(job, program->script, &overrides);
    Program *copy = NEW(job, Program, 1);
    *copy = *program;
    copy->overrides = overrides;
    program_set_order(copy, order);
    refuse_unsupported_fraction(job, copy);
    copy->settings.given[KEYWORD_ORDER] = true;
    return copy;
}
