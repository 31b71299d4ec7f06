// Gives the names in an expression their meaning and turns it into code. Errors are reported
// to the job; the value of a faulty expression is then some harmless constant.
#ifndef KOCH_MODEL_EXPRESSION_H
#define KOCH_MODEL_EXPRESSION_H

#include "base/table.h"
#include "model/emit.h"
#include "syntax/ast.h"

typedef struct {
    Slice name;
    const Expr *expr;
    enum { LET_WAITING, LET_EVALUATING, LET_KNOWN } state;
    Value value;
    bool used;
} Let;

// What an expression can see besides the lets.
typedef struct {
    const Slice *inputs;
    size_t input_count;
    bool in_rule; // it has a stage and a module to draw chance from; if not, `key` decides
    RandomKey key;
    uint32_t draws; // numbers each use of chance, in source order
    unsigned nesting;
} Scope;

typedef struct {
    Emitter emitter;
    Table let_numbers;
    ARRAY(Let) lets;
    bool complex, quaternions;
    bool forgiving; // an unknown name may belong to a statement that did not parse
    double order;   // NaN while it is being worked out
    bool order_used;
    RandomKey seed;
    bool seed_known, seed_used;
    unsigned depth;
    bool in_trigonometry;
} Compiler;

Let *let_find(const Compiler *compiler, Slice name);
// A later definition of the same name replaces an earlier one.
void let_define(Compiler *compiler, Slice name, const Expr *expr);
Value let_evaluate(Compiler *compiler, Let *let, Span use);

Value compile_value(Compiler *compiler, Scope *scope, const Expr *expr);
Operand compile_real(Compiler *compiler, Scope *scope, const Expr *expr);
// `role` tells its chance apart from that of other constants.
double compile_constant(Compiler *compiler, const Expr *expr, const char *role);
Scope constant_scope(const Compiler *compiler, Slice role);

#endif
