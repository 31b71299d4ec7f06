// Builds code one operation at a time, folding whatever is constant.
#ifndef KOCH_MODEL_EMIT_H
#define KOCH_MODEL_EMIT_H

#include "base/memory.h"
#include "model/code.h"

typedef struct {
    enum { OPERAND_CONSTANT, OPERAND_INPUT, OPERAND_COMPUTED } kind;
    uint32_t index;
    double number;
} Operand;

// The parts that a real or a complex value lacks are a constant 0.
typedef struct {
    Operand re, im, j, k;
} Value;

typedef struct {
    Operation operation;
    Operand operands[3];
} Step;

typedef struct {
    Operand operand;
    uint32_t slot;
    Span span;
} Outcome;

typedef struct {
    Job *job;
    ARRAY(Step) steps;
    ARRAY(Outcome) outcomes;
    Spline *curves; // one for each let, which OP_CURVE takes by its number
} Emitter;

static inline Operand constant(double number) {
    return (Operand){OPERAND_CONSTANT, 0, number};
}

static inline bool is_constant(Operand operand, double number) {
    return operand.kind == OPERAND_CONSTANT && operand.number == number;
}

static inline Value complex_value(Operand re, Operand im) {
    return (Value){re, im, constant(0), constant(0)};
}

static inline bool is_complex(Value value) {
    return is_constant(value.j, 0) && is_constant(value.k, 0);
}

static inline Value real_value(Operand re) {
    return complex_value(re, constant(0));
}

Operand emit1(Emitter *emitter, Operation operation, Operand a);
Operand emit2(Emitter *emitter, Operation operation, Operand a, Operand b);
Operand emit3(Emitter *emitter, Operation operation, Operand a, Operand b, Operand c);
void emit_outcome(Emitter *emitter, Operand operand, size_t slot, Span span);
// Moves what has been emitted into the arena and empties the emitter.
Code emit_finish(Emitter *emitter, Arena *arena, size_t input_count);

// In complex.c. Returns false if the operation has no meaning for these complex operands.
bool emit_complex(Emitter *emitter, Operation operation, const Value operands[3], Value *result);
// In quaternion.c, likewise.
bool emit_quaternion(Emitter *emitter, Operation operation, const Value operands[3], Value *result);

#endif
