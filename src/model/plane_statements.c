// Compiles `map`, `iterate` and `initial`, whose expressions are complex.
#include "model/checker.h"
#include "model/inverse.h"

// With no expression, the value is 0. Only `iterate` and `initial` see the pixel.
static Code compile_image(Checker *checker, const Expr *expr, const char *z, size_t input_count) {
    const Slice inputs[] = {slice_of(z), slice_of("pixel")};
    Scope scope = constant_scope(&checker->compiler, expr ? span_text(expr->span) : slice_of(""));
    scope.inputs = inputs;
    scope.input_count = input_count;
    Value value = expr ? compile_value(&checker->compiler, &scope, expr) : real_value(constant(0));
    Emitter *emitter = &checker->compiler.emitter;
    const Operand parts[] = {value.re, value.im, value.j, value.k};
    size_t count = checker->compiler.quaternions ? 4 : 2;
    // A result gets a register of its own, so that storing the new z cannot overwrite it.
    for (size_t i = 0; i < count; i++)
        emit_outcome(emitter,
                     parts[i].kind == OPERAND_INPUT ? emit2(emitter, OP_ADD, parts[i], constant(0))
                                                    : parts[i],
                     i, NOWHERE);
    return finish_code(checker, count * input_count);
}

static Code compile_domain(Checker *checker, const Expr *expr) {
    Slice z = slice_of("z");
    Scope scope = {.inputs = &z, .input_count = 1, .key = checker->program->key};
    emit_outcome(&checker->compiler.emitter, compile_real(&checker->compiler, &scope, expr), 0,
                 expr->span);
    return finish_code(checker, 2);
}

static void compile_inverse(Checker *checker, const Expr *image, MapRule *map) {
    bool needed = method_repels(checker->program->settings.method) && !checker->job->error_count;
    const Expr *inverse = needed ? expr_inverse(checker->job, image) : NULL;
    map->has_inverse = inverse;
    if (inverse)
        map->inverse = compile_image(checker, inverse, "z", 1);
}

bool is_spatial_map(const Expr *image) {
    return image->kind == EXPR_CALL && slice_is(image->name, "affine") &&
           image->arguments.count == 12;
}

static MapRule compile_map(Checker *checker, const Statement *statement) {
    const Expr *expr = statement->values.first;
    MapRule map = {.span = statement->span,
                   .weighted = statement->weight,
                   .has_domain = statement->head.condition};
    map.spatial = is_spatial_map(expr);
    double *entry = map.matrix;
    for (const Expr *argument = expr->arguments.first; map.spatial && argument;
         argument = argument->next)
        *entry++ = compile_constant(&checker->compiler, argument, "map");
    if (!map.spatial) {
        map.image = compile_image(checker, expr, "z", 1);
        compile_inverse(checker, expr, &map);
    }
    if (statement->head.condition)
        map.domain = compile_domain(checker, statement->head.condition);
    if (statement->weight &&
        (map.weight = compile_constant(&checker->compiler, statement->weight, "weight")) < 0)
        report_error(checker->job, statement->weight->span,
                     "a weight cannot be negative, and this is %g", map.weight);
    return map;
}

static void compile_maps(Checker *checker) {
    ARRAY(MapRule) maps = {0};
    uint32_t rank = 0;
    EACH_STATEMENT(statement, checker) {
        // A script's own maps replace those of a file that it uses.
        if (statement->keyword != KEYWORD_MAP || (maps.count && statement->rank != rank))
            continue;
        rank = statement->rank;
        PUSH(checker->job, maps, compile_map(checker, statement));
        if (LAST(maps).spatial != maps.items[0].spatial)
            report_error(checker->job, statement->span,
                         "3D maps and maps of the plane cannot be mixed");
        else if (LAST(maps).weighted != maps.items[0].weighted)
            report_error(checker->job, statement->span,
                         "only some of the maps have a weight\ngive every map one, or none");
    }
    checker->program->maps = maps.items;
    checker->program->map_count = maps.count;
}

static const Expr *sole_formula(Checker *checker, Keyword keyword) {
    const Statement *statement = checker->winners[keyword];
    if (statement && statement->values.count > 1)
        report_error(checker->job, statement->span, "'%s' takes one formula\nfor example: %s",
                     keyword_facts[keyword].spelling, keyword_facts[keyword].example);
    return statement ? statement->values.first : NULL;
}

void compile_plane(Checker *checker) {
    Program *program = checker->program;
    if (program->kind == KIND_MAPS) {
        compile_maps(checker);
        if (program->map_count && program->maps[0].spatial && !program->settings.solid &&
            !program->settings.given[KEYWORD_METHOD])
            program->settings.method = METHOD_CHAOS;
        return;
    }
    program->iterate = compile_image(checker, sole_formula(checker, KEYWORD_ITERATE), "z", 2);
    program->initial = compile_image(checker, sole_formula(checker, KEYWORD_INITIAL), "", 2);
}

void refuse_spatial_set(Job *job, const Program *program) {
    if (program_is_spatial_set(program))
        job_fail(job, STATUS_ERROR, program->settings.places[KEYWORD_STYLE],
                 "a set of quaternions can only be drawn as a picture\nwith 'style flat', and no j "
                 "or k, it is the set in the plane");
}
