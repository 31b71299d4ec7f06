// Compiles expressions by recursive descent. An expression may use a definition, whose body is
// again an expression, so all the functions that take part in that recursion are here. They come in
// four parts: lets and local names, calls of the script's functions, calls of built-in functions,
// and the descent itself.
#include "model/expression.h"

#include "base/number.h"
#include "model/built_ins.h"
#include "model/unknown_names.h"

// Functions that call one another can make a short script unfold to any size, so there are limits
// on the number of expression nodes that are compiled and of instructions in one piece of code.
enum { MOST_EFFORT = 1 << 26, MOST_INSTRUCTIONS = 1 << 21, EFFORT_PER_POLL = 1 << 16 };

// A function call that is nested this deep is postponed, and
// the stack has room for one more expression beyond it.
enum { DEEPEST_EVALUATION = 4 * DEEPEST_EXPRESSION };

// A function that recurs deeper than this is taken never to end.
enum { DEEPEST_CALL = 100000 };

// Each local name has its own range of numbers for its calls of random() and gauss().
enum { DRAWS_PER_LOCAL = 1 << 10 };

Scope constant_scope(const Compiler *compiler, Slice role) {
    return (Scope){.key = random_derive(compiler->seed, random_key_of(role))};
}

static bool may_be_finite(Operand operand) {
    return operand.kind != OPERAND_CONSTANT || isfinite(operand.number);
}

// Returns the value, unless it is a constant that is not finite, which is reported as an error.
static Value require_finite(Compiler *compiler, Value value, const Expr *expr) {
    if (may_be_finite(value.re) && may_be_finite(value.im) && may_be_finite(value.j) &&
        may_be_finite(value.k))
        return value;
    report_error(compiler->emitter.job, expr->span,
                 "'%.*s' is not a finite number\nlook for a division by zero, or the root or "
                 "logarithm of a negative number",
                 QUOTE(span_original(expr->span)));
    return faulty_value();
}

// Part 1: lets and local names.
//
// None of these names is left when the script runs. A constant is folded, and a local name is
// written out where it is used. A let that depends on the stage is evaluated for every stage up to
// the order, and the code looks its value up in that table.

// A value that is not finite is not reported here, because no rule may ever ask for that stage.
static Value value_at_stage(Compiler *compiler, const Let *let, double stage, RandomKey key) {
    Scope scope = {.in_let = !compiler->complex, .stage = stage, .key = key, .nesting = 1};
    return compile_value(compiler, &scope, let->expr);
}

// The stages are taken in rising order, so that a function that recurs on the stage finds its value
// for the stage before already remembered.
static void tabulate_by_stage(Compiler *compiler, Let *let, RandomKey key) {
    Job *job = compiler->emitter.job;
    size_t count = isnan(compiler->order) ? 1 : (size_t)compiler->order + 1;
    size_t errors = job->error_count;
    Point *points = NEW(job, Point, count);
    for (size_t i = 0; i < count && job->error_count == errors; i++) {
        Value value = value_at_stage(compiler, let, (double)i, random_derive(key, i));
        points[i] = (Point){(double)i, value.re.number};
    }
    *let_curve(compiler, let) = (Spline){points, count};
    let->kind = LET_OF_STAGE;
    compiler->order_used = true;
    compiler->has_stage_lets = true;
}

// The let is tried at stage 1, which shows whether it reads the stage at all.
static void evaluate_constant(Compiler *compiler, Let *let) {
    uint64_t reads = compiler->stage_reads;
    size_t errors = compiler->emitter.job->error_count;
    RandomKey key = constant_scope(compiler, let->name).key;
    Value value = value_at_stage(compiler, let, 1, key);
    if (compiler->stage_reads > reads && compiler->emitter.job->error_count == errors)
        tabulate_by_stage(compiler, let, key);
    else
        let->value = require_finite(compiler, value, let->expr);
    compiler->stage_reads = reads;
}

static void evaluate_curve(Compiler *compiler, const Let *let) {
    Job *job = compiler->emitter.job;
    ARRAY(Point) points = {0};
    for (const Expr *x = let->expr; x; x = x->next->next) {
        if (!x->next || (points.count == 0 && !x->next->next)) {
            report_error(job, x->span,
                         "a curve takes two or more points, each as x, y\nfor example: %s",
                         keyword_facts[KEYWORD_CURVE].example);
            return;
        }
        Point point;
        point.x = compile_constant(compiler, x, "curve x");
        point.y = compile_constant(compiler, x->next, "curve y");
        if (points.count && !(point.x > LAST(points).x)) {
            report_error(job, x->span,
                         "each point of a curve needs a greater x than the one before, and %g "
                         "follows %g",
                         point.x, LAST(points).x);
            return;
        }
        PUSH(job, points, point);
    }
    *let_curve(compiler, let) = (Spline){points.items, points.count};
}

// Compiles the body once with unknown arguments, to find its errors, and throws the code away.
static void check_function(Compiler *compiler, const Let *let) {
    Job *job = compiler->emitter.job;
    Scope scope = {.locals = NEW(job, Let, let->parameters.count),
                   .in_rule = true,
                   .only_checking = true,
                   .nesting = 1};
    for (const Expr *name = let->parameters.first; name; name = name->next) {
        if (name->kind != EXPR_NAME)
            report_error(job, name->span,
                         "a function's parameter must be a name\nto treat some values differently, "
                         "use a choice, as in: let f(n) = (n = 0 ? 1 : 2 * n)");
        scope_add_local(compiler, &scope, name,
                        (Let){.state = LET_KNOWN, .value = unknown_value()});
    }
    size_t emitted = compiler->emitter.instructions.count;
    uint64_t reads = compiler->stage_reads;
    compile_value(compiler, &scope, let->expr);
    compiler->emitter.instructions.count = emitted;
    compiler->stage_reads = reads;
    memory_free(job, scope.locals);
}

static void report_cycle(Compiler *compiler, const Let *let, Span use) {
    report_error(compiler->emitter.job, use, "'%.*s' is defined in terms of itself",
                 QUOTE(let->name));
}

void let_evaluate(Compiler *compiler, Let *let, Span use) {
    if (let->state == LET_EVALUATING)
        report_cycle(compiler, let, use);
    if (let->state != LET_WAITING)
        return;
    bool in_trigonometry = compiler->in_trigonometry;
    size_t errors = compiler->emitter.job->error_count;
    compiler->in_trigonometry = false;
    // A function may be called while it is checked, by way of a constant that it uses.
    let->state = let->kind == LET_FUNCTION ? LET_KNOWN : LET_EVALUATING;
    if (let->kind == LET_FUNCTION)
        check_function(compiler, let);
    else if (let->kind == LET_CURVE)
        evaluate_curve(compiler, let);
    else
        evaluate_constant(compiler, let);
    let->state = compiler->emitter.job->error_count > errors ? LET_FAULTY : LET_KNOWN;
    compiler->in_trigonometry = in_trigonometry;
}

// A local name is compiled afresh for a rule's condition, weight and successor. Its calls of
// random() have the same numbers each time, so that it has the same value in all three.
static Value compile_local(Compiler *compiler, const Scope *scope, Let *local, Span use) {
    if (local->state == LET_EVALUATING)
        report_cycle(compiler, local, use);
    if (local->state == LET_WAITING) {
        Scope own = *scope;
        own.draws = scope->local_draws + DRAWS_PER_LOCAL * (uint32_t)(local - scope->locals);
        own.nesting++;
        bool in_trigonometry = compiler->in_trigonometry;
        size_t errors = compiler->emitter.job->error_count;
        compiler->in_trigonometry = false;
        local->state = LET_EVALUATING;
        local->value = compile_value(compiler, &own, local->expr);
        local->state = compiler->emitter.job->error_count > errors ? LET_FAULTY : LET_KNOWN;
        compiler->in_trigonometry = in_trigonometry;
    }
    return local->state == LET_KNOWN ? local->value : faulty_value();
}

void scope_take_locals(Compiler *compiler, Scope *scope, ExprList locals) {
    scope->locals = ARENA_NEW(&compiler->arena, Let, locals.count);
    for (const Expr *name = locals.first; name; name = name->next)
        scope_add_local(compiler, scope, name, (Let){.expr = name->arguments.first});
    // Each is compiled once now, to find its errors even if it is never used.
    for (size_t i = 0; i < scope->local_count; i++)
        compile_local(compiler, scope, &scope->locals[i], NOWHERE);
    compiler->emitter.instructions.count = 0;
    scope_forget_locals(scope);
}

static Value compile_let(Compiler *compiler, const Scope *scope, Let *let, const Expr *name) {
    Job *job = compiler->emitter.job;
    let->used = true;
    if (let_is_callable(let)) {
        report_error(job, name->span, "'%.*s' is a function\ngive it a number, as in %.*s(1)",
                     QUOTE(let->name), QUOTE(let->name));
        return faulty_value();
    }
    let_evaluate(compiler, let, name->span);
    if (let->state != LET_KNOWN)
        return faulty_value();
    if (let->kind == LET_CONSTANT)
        return let->value;
    if (scope->in_rule || scope->in_let)
        return let_look_up(compiler, let, compile_stage(compiler, scope));
    report_error(job, name->span,
                 "'%.*s' depends on the stage, so it only has a value inside a rule",
                 QUOTE(let->name));
    return faulty_value();
}

// An input hides a definition of the same name, and a definition hides a built-in name.
static Value compile_name(Compiler *compiler, Scope *scope, const Expr *expr) {
    for (size_t i = 0; i < scope->input_count; i++)
        if (slice_equals(expr->name, scope->inputs[i]))
            return input_value(compiler, scope, i);
    Let *local = scope_find_local(scope, expr->name);
    if (local)
        return compile_local(compiler, scope, local, expr->span);
    Let *let = let_find(compiler, expr->name);
    if (let)
        return compile_let(compiler, scope, let, expr);
    Value built_in;
    if (compile_built_in_name(compiler, scope, expr, &built_in))
        return built_in;
    return unknown_name(compiler, scope, expr);
}

// Part 2: calls of the script's functions, whose bodies are written out at each call.
//
// The code has no jumps, so a function may only call itself on constants. Such a call is evaluated
// here and now, and its value is remembered, which makes even a naive Fibonacci function fast.
//
// The C stack holds only some hundreds of nested calls, but a function may recur much deeper. Say
// that h(1000) calls h(999), and so on, and the stack is full at h(400). That call is postponed,
// and the stack is unwound. Then h(400) is evaluated on an empty stack, and its value is
// remembered. When h(1000) is tried again, it finds that value and goes no deeper.

// Returns the function and its arguments as bytes, under which the call's value is remembered. The
// key is empty unless all the arguments are real constants. The caller frees its bytes.
static Slice call_key(Compiler *compiler, const Let *function, const Scope *body) {
    double *numbers = NEW(compiler->emitter.job, double, body->local_count + 1);
    Slice key = {(const char *)numbers, (body->local_count + 1) * sizeof *numbers};
    numbers[0] = (double)(function - compiler->lets.items);
    for (size_t i = 0; i < body->local_count; i++) {
        Value value = body->locals[i].value;
        numbers[i + 1] = value.re.number;
        if (value.re.kind != OPERAND_CONSTANT || !is_real(value))
            key.length = 0;
    }
    return key;
}

// Compiles the function's body, and remembers its value if that depends only on constant arguments.
static Value compile_body(Compiler *compiler, Let *function, Scope *body, Slice key) {
    Job *job = compiler->emitter.job;
    uint64_t reads = compiler->stage_reads;
    uint32_t draws = body->draws;
    size_t errors = job->error_count;
    bool in_trigonometry = compiler->in_trigonometry;
    compiler->in_trigonometry = false;
    function->open_calls++;
    Value value = compile_value(compiler, body, function->expr);
    function->open_calls--;
    compiler->in_trigonometry = in_trigonometry;
    if (job->error_count > errors)
        function->state = LET_FAULTY;
    bool is_constant_call = key.length && compiler->stage_reads == reads && body->draws == draws;
    if (is_constant_call && !compiler->is_unwinding) {
        key.bytes = arena_copy(&compiler->arena, key.bytes, key.length, 1);
        table_put(job, &compiler->call_numbers, key, compiler->call_values.count);
        PUSH(job, compiler->call_values, value);
    }
    return value;
}

static void postpone(Compiler *compiler, Let *function, Scope body, Slice key) {
    body.locals = arena_copy(&compiler->arena, body.locals, body.local_count, sizeof(Let));
    key.bytes = arena_copy(&compiler->arena, key.bytes, key.length, 1);
    PUSH(compiler->emitter.job, compiler->postponed, (PostponedCall){function, body, key});
    compiler->is_unwinding = true;
}

// Evaluates postponed calls, the deepest first, until only `outer_calls` of them are left.
static void evaluate_postponed(Compiler *compiler, size_t outer_calls, const Expr *call) {
    Job *job = compiler->emitter.job;
    while (compiler->postponed.count > outer_calls) {
        PostponedCall next = LAST(compiler->postponed);
        if (next.body.call_depth > DEEPEST_CALL)
            job_fail(job, STATUS_LIMIT, next.function->expr->span,
                     "this function calls itself deeper than the limit of %s nested calls\n"
                     "if it never ends, give it a case that stops, as in (n <= 0 ? 1 : ...)",
                     number_grouped(DEEPEST_CALL).text);
        compiler->is_unwinding = false;
        compile_body(compiler, next.function, &next.body, next.key);
        if (compiler->is_unwinding)
            continue;
        compiler->postponed.count--;
        // If the value was not remembered, then trying the outer call again would get no further.
        size_t index;
        if (!table_find(&compiler->call_numbers, next.key, &index))
            job_fail(job, STATUS_LIMIT, call->span,
                     "a function that uses chance or the stage can only call itself as deep as the "
                     "limit of %d nested operations",
                     DEEPEST_EVALUATION);
    }
}

// Tries the call again and again, until it gets through without postponing any call within it.
static Value compile_outermost_call(Compiler *compiler, Let *function, Scope *body, Slice key,
                                    const Expr *call) {
    size_t outer_calls = compiler->postponed.count;
    for (;;) {
        Scope attempt = *body;
        Value value = compile_body(compiler, function, &attempt, key);
        if (!compiler->is_unwinding) {
            body->draws = attempt.draws;
            return value;
        }
        evaluate_postponed(compiler, outer_calls, call);
    }
}

// Returns the scope of the function's body, whose locals are the arguments. The caller frees them.
static Scope bind_arguments(Compiler *compiler, Scope *scope, const Let *function,
                            const Expr *call) {
    Let *arguments = NEW(compiler->emitter.job, Let, call->arguments.count);
    const Expr *name = function->parameters.first;
    const Expr *given = call->arguments.first;
    for (size_t i = 0; name && given; i++) {
        Value value = compile_value(compiler, scope, given);
        arguments[i] = (Let){.name = name->name, .state = LET_KNOWN, .value = value};
        name = name->next;
        given = given->next;
    }
    Scope body = *scope;
    body.input_count = 0;
    body.locals = arguments;
    body.local_count = call->arguments.count;
    body.in_function = true;
    body.call_depth++;
    return body;
}

static Value expand_call(Compiler *compiler, const Scope *caller, Let *function, Scope *body,
                         Slice key, const Expr *call) {
    if (caller->only_checking || compiler->is_unwinding)
        return unknown_value();
    if (key.length) {
        size_t index;
        if (table_find(&compiler->call_numbers, key, &index))
            return compiler->call_values.items[index];
        if (caller->in_function && compiler->depth > DEEPEST_EVALUATION) {
            postpone(compiler, function, *body, key);
            return faulty_value();
        }
    } else if (function->open_calls) {
        report_error(compiler->emitter.job, call->span,
                     "'%.*s' can only call itself with numbers that are known before rewriting "
                     "starts\nfor the stage, write 'let now = %.*s(stage)' and use that; for a "
                     "module's argument, write a recursive 'decompose' rule",
                     QUOTE(call->name), QUOTE(call->name));
        return faulty_value();
    }
    if (caller->in_function)
        return compile_body(compiler, function, body, key);
    return compile_outermost_call(compiler, function, body, key, call);
}

static Value compile_function_call(Compiler *compiler, Scope *scope, Let *function,
                                   const Expr *call) {
    Job *job = compiler->emitter.job;
    Scope body = bind_arguments(compiler, scope, function, call);
    Slice key = call_key(compiler, function, &body);
    Value value = expand_call(compiler, scope, function, &body, key, call);
    scope->draws = body.draws;
    memory_free(job, (void *)key.bytes);
    memory_free(job, body.locals);
    return value;
}

// Compiles a call of a function or a curve that the script defines.
static Value compile_defined_call(Compiler *compiler, Scope *scope, Let *let, const Expr *call) {
    size_t wanted = MAX(1, let->parameters.count);
    let->used = true;
    let_evaluate(compiler, let, call->span);
    if (call->arguments.count != wanted) {
        report_error(compiler->emitter.job, call->span,
                     "'%.*s' takes %zu argument%s, but is given %zu", QUOTE(call->name), wanted,
                     wanted == 1 ? "" : "s", call->arguments.count);
        return faulty_value();
    }
    if (let->state != LET_KNOWN)
        return faulty_value();
    if (let->kind == LET_CURVE)
        return let_look_up(compiler, let, compile_real(compiler, scope, call->arguments.first));
    return compile_function_call(compiler, scope, let, call);
}

// Part 3: calls of built-in functions.

static Value wrong_count(Compiler *compiler, const Expr *call, const char *wanted) {
    report_error(compiler->emitter.job, call->span, "'%.*s' takes %s, but is given %zu",
                 QUOTE(call->name), wanted, call->arguments.count);
    return faulty_value();
}

// Compiles random(), random(low, high) or gauss(mean, deviation).
static Value compile_draw(Compiler *compiler, Scope *scope, const Expr *call) {
    Operation operation = slice_is(call->name, "random") ? OP_UNIFORM : OP_NORMAL;
    size_t count = call->arguments.count;
    if (operation == OP_NORMAL && count != 2)
        return wrong_count(compiler, call, "2 arguments");
    if (count != 0 && count != 2)
        return wrong_count(compiler, call, "0 or 2 arguments");
    if (!use_seed(compiler, call))
        return faulty_value();
    Value drawn = real_value(draw_number(compiler, scope, operation));
    if (call->arguments.count == 0)
        return drawn;
    Value base = compile_value(compiler, scope, call->arguments.first);
    Value spread = compile_value(compiler, scope, call->arguments.last);
    if (operation == OP_UNIFORM)
        spread = apply_binary(compiler, call, OP_SUBTRACT, spread, base);
    return apply_binary(compiler, call, OP_ADD, base,
                        apply_binary(compiler, call, OP_MULTIPLY, spread, drawn));
}

// Combines `so_far` with each of the arguments from `next` on, so that min(a, b, c) is compiled as
// min(min(a, b), c).
static Value fold_arguments(Compiler *compiler, Scope *scope, const Expr *call, Operation operation,
                            Value so_far, const Expr *next) {
    for (; next; next = next->next)
        so_far =
            apply_binary(compiler, call, operation, so_far, compile_value(compiler, scope, next));
    return so_far;
}

// noise() hashes the seed and its arguments, so equal arguments always give the same value.
static Value compile_noise(Compiler *compiler, Scope *scope, const Expr *call) {
    if (call->arguments.count == 0)
        return wrong_count(compiler, call, "at least 1 argument");
    if (!use_seed(compiler, call))
        return faulty_value();
    Value seed = real_value(constant((double)(compiler->seed >> 11)));
    Value hash = fold_arguments(compiler, scope, call, OP_HASH, seed, call->arguments.first);
    return real_value(emit1(&compiler->emitter, OP_NOISE, hash.re));
}

// Compiles re(), im(), conj() or arg().
static Value compile_part(Compiler *compiler, Scope *scope, const Expr *call) {
    if (call->arguments.count != 1)
        return wrong_count(compiler, call, "1 argument");
    return apply_part(compiler, call, compile_value(compiler, scope, call->arguments.first));
}

static Value compile_affine(Compiler *compiler, Scope *scope, const Expr *call) {
    if (call->arguments.count != 6)
        return wrong_count(compiler, call, "6 arguments (or 12, as the whole of a 3D map)");
    bool sees_z = scope->input_count > 0 && slice_is(scope->inputs[0], "z");
    if (scope->in_rule || compiler->quaternions || !sees_z) {
        report_error(compiler->emitter.job, call->span,
                     "'affine' acts on z, so it belongs in a map");
        return faulty_value();
    }
    Operand coefficients[6];
    const Expr *argument = call->arguments.first;
    for (size_t i = 0; i < COUNT_OF(coefficients); i++, argument = argument->next)
        coefficients[i] = compile_real(compiler, scope, argument);
    return apply_affine(compiler, coefficients);
}

// The turtle turns in degrees already, so 30° is converted to radians only inside trigonometry.
static Value compile_degrees(Compiler *compiler, Scope *scope, const Expr *call) {
    Value angle = compile_value(compiler, scope, call->arguments.first);
    if (!compiler->in_trigonometry)
        return angle;
    return apply_binary(compiler, call, OP_RADIANS, angle, real_value(constant(0)));
}

static Value compile_special_form(Compiler *compiler, Scope *scope, const Expr *call,
                                  SpecialForm form) {
    switch (form) {
    case SPECIAL_DRAW:
        return compile_draw(compiler, scope, call);
    case SPECIAL_NOISE:
        return compile_noise(compiler, scope, call);
    case SPECIAL_PART:
        return compile_part(compiler, scope, call);
    case SPECIAL_AFFINE:
        return compile_affine(compiler, scope, call);
    case SPECIAL_DEGREES:
        return compile_degrees(compiler, scope, call);
    case SPECIAL_NONE:
        break;
    }
    return faulty_value();
}

// Returns whether a constant first operand, `test`, makes a later operand of ?:, && or || needless.
// In a function such an operand is not compiled, or else no recursive function could end.
static bool is_short_circuited(Operation operation, Value test, size_t operand) {
    if (operand == 0 || test.re.kind != OPERAND_CONSTANT)
        return false;
    bool holds = test.re.number != 0;
    if (operation == OP_CHOOSE)
        return holds ? operand == 2 : operand == 1;
    return holds ? operation == OP_OR : operation == OP_AND;
}

static Value compile_operation(Compiler *compiler, Scope *scope, const Expr *call,
                               Operation operation) {
    bool outer = compiler->in_trigonometry;
    if (operation == OP_SIN || operation == OP_COS || operation == OP_TAN)
        compiler->in_trigonometry = true;
    if (operation == OP_RADIANS)
        compiler->in_trigonometry = false;
    Value operands[3] = {real_value(constant(0)), real_value(constant(0)), real_value(constant(0))};
    const Expr *argument = call->arguments.first;
    for (size_t i = 0; i < operation_facts[operation].operands; i++, argument = argument->next)
        if (!scope->in_function || !is_short_circuited(operation, operands[0], i))
            operands[i] = compile_value(compiler, scope, argument);
    compiler->in_trigonometry = outer;
    Value result = apply_operation(compiler, call, operation, operands);
    return fold_arguments(compiler, scope, call, operation, result, argument);
}

// Part 4: the descent.

static Value compile_call(Compiler *compiler, Scope *scope, const Expr *call) {
    // Two operations can share a name, as "-" shows, so a wrong count is not an error at once.
    const char *wanted = NULL;
    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        if (!slice_is(call->name, operation_facts[i].name))
            continue;
        bool takes_more = i == OP_MINIMUM || i == OP_MAXIMUM || i == OP_HYPOT;
        if (call->arguments.count == operation_facts[i].operands ||
            (takes_more && call->arguments.count > 2))
            return compile_operation(compiler, scope, call, (Operation)i);
        static const char *const EXACTLY[] = {NULL, "1 argument", "2 arguments", "3 arguments"};
        wanted = takes_more ? "at least 2 arguments" : EXACTLY[operation_facts[i].operands];
    }
    SpecialForm form = special_form_named(call->name);
    if (form != SPECIAL_NONE)
        return compile_special_form(compiler, scope, call, form);
    Let *let = let_find(compiler, call->name);
    if (let && let_is_callable(let))
        return compile_defined_call(compiler, scope, let, call);
    return wanted ? wrong_count(compiler, call, wanted) : unknown_function(compiler, call);
}

static Value compile_node(Compiler *compiler, Scope *scope, const Expr *expr) {
    switch (expr->kind) {
    case EXPR_NAME:
        return compile_name(compiler, scope, expr);
    case EXPR_CALL:
        return compile_call(compiler, scope, expr);
    case EXPR_IMAGINARY:
        return imaginary_value(compiler, expr, *expr->name.bytes, expr->number);
    default:
        return real_value(constant(expr->number));
    }
}

static void check_effort(Compiler *compiler, const Scope *scope, const Expr *expr) {
    Job *job = compiler->emitter.job;
    unsigned deepest = DEEPEST_EVALUATION;
    if (scope->in_function)
        deepest += DEEPEST_EXPRESSION + 1;
    if (compiler->depth > deepest)
        job_fail(job, STATUS_LIMIT, expr->span,
                 "these 'let' statements depend on one another more deeply than the limit of %d",
                 DEEPEST_EVALUATION);
    compiler->effort++;
    if (compiler->effort > MOST_EFFORT || compiler->emitter.instructions.count > MOST_INSTRUCTIONS)
        job_fail(job, STATUS_LIMIT, expr->span,
                 "written out in full, these definitions have more operations than the limit of %d",
                 compiler->effort > MOST_EFFORT ? MOST_EFFORT : MOST_INSTRUCTIONS);
    if (compiler->effort % EFFORT_PER_POLL == 0)
        job_poll(job);
}

Value compile_value(Compiler *compiler, Scope *scope, const Expr *expr) {
    if (compiler->is_unwinding)
        return faulty_value();
    compiler->depth++;
    check_effort(compiler, scope, expr);
    scope->nesting++;
    Value value = compile_node(compiler, scope, expr);
    scope->nesting--;
    compiler->depth--;
    // An inner value may go unused, as in (x > 0 ? 1/x : 0), so only the whole must be finite.
    return scope->nesting > 0 ? value : require_finite(compiler, value, expr);
}

Operand compile_real(Compiler *compiler, Scope *scope, const Expr *expr) {
    Value value = compile_value(compiler, scope, expr);
    if (is_real(value))
        return value.re;
    report_error(
        compiler->emitter.job, expr->span,
        "expected a real number, but '%.*s' is complex\ntake re(), im(), abs() or arg() of it",
        QUOTE(span_original(expr->span)));
    return faulty_value().re;
}

double compile_constant(Compiler *compiler, const Expr *expr, const char *role) {
    Scope scope = constant_scope(compiler, slice_of(role));
    return compile_real(compiler, &scope, expr).number;
}
