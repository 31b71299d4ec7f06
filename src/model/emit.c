#include "model/emit.h"

// A repeat of a step this recent is shared.
enum { LOOK_BACK = 24 };

static bool same_operand(Operand a, Operand b) {
    return a.kind == b.kind && a.index == b.index && a.number == b.number;
}

static bool same_step(const Step *a, const Step *b) {
    bool commutes = a->operation == OP_ADD || a->operation == OP_MULTIPLY;
    if (a->operation != b->operation || !same_operand(a->operands[2], b->operands[2]))
        return false;
    return (same_operand(a->operands[0], b->operands[0]) &&
            same_operand(a->operands[1], b->operands[1])) ||
           (commutes && same_operand(a->operands[0], b->operands[1]) &&
            same_operand(a->operands[1], b->operands[0]));
}

static bool draws(Operation operation) {
    return operation == OP_UNIFORM || operation == OP_NORMAL;
}

Operand emit3(Emitter *emitter, Operation operation, Operand a, Operand b, Operand c) {
    if (a.kind == OPERAND_CONSTANT && b.kind == OPERAND_CONSTANT && c.kind == OPERAND_CONSTANT &&
        !draws(operation))
        return constant(operate(operation, a.number, b.number, c.number, 0, emitter->curves));
    if (operation == OP_CHOOSE && a.kind == OPERAND_CONSTANT && isfinite(a.number))
        return a.number != 0 ? b : c;
    Step step = {operation, {a, b, c}};
    size_t count = emitter->steps.count;
    for (size_t i = count - MIN(count, LOOK_BACK); i < count; i++)
        if (same_step(&emitter->steps.items[i], &step))
            return (Operand){OPERAND_COMPUTED, (uint32_t)i, 0};
    PUSH(emitter->job, emitter->steps, step);
    return (Operand){OPERAND_COMPUTED, (uint32_t)count, 0};
}

Operand emit2(Emitter *emitter, Operation operation, Operand a, Operand b) {
    return emit3(emitter, operation, a, b, constant(0));
}

Operand emit1(Emitter *emitter, Operation operation, Operand a) {
    return emit3(emitter, operation, a, constant(0), constant(0));
}

void emit_outcome(Emitter *emitter, Operand operand, size_t slot, Span span) {
    PUSH(emitter->job, emitter->outcomes, (Outcome){operand, (uint32_t)slot, span});
}

static size_t operand_count(Operation operation) {
#define OPERAND_COUNT(id, name, operands, value) operands,
    static const uint8_t counts[] = {OPERATIONS(OPERAND_COUNT)};
    return counts[operation];
}

static uint32_t count_constants(const Emitter *emitter) {
    uint32_t count = 0;
    EACH (step, emitter->steps)
        for (size_t i = 0; i < operand_count(step->operation); i++)
            count += step->operands[i].kind == OPERAND_CONSTANT;
    EACH (outcome, emitter->outcomes)
        count += outcome->operand.kind == OPERAND_CONSTANT;
    return count;
}

typedef struct {
    Code code;
    double *constants;
    uint32_t constants_placed;
} Layout;

static uint32_t register_of(Layout *layout, Operand operand) {
    Code *code = &layout->code;
    if (operand.kind == OPERAND_COMPUTED)
        return code->input_count + code->constant_count + operand.index;
    if (operand.kind == OPERAND_INPUT) {
        *(operand.index == STAGE_REGISTER ? &code->uses_stage : &code->uses_arguments) = true;
        return operand.index;
    }
    layout->constants[layout->constants_placed] = operand.number;
    return code->input_count + layout->constants_placed++;
}

Code emit_finish(Emitter *emitter, Arena *arena, size_t input_count) {
    Layout layout = {
        .code = {.input_count = (uint32_t)input_count, .constant_count = count_constants(emitter)}};
    Code *code = &layout.code;
    Instruction *instructions = ARENA_NEW(arena, Instruction, emitter->steps.count);
    Result *results = ARENA_NEW(arena, Result, emitter->outcomes.count);
    code->constants = layout.constants = ARENA_NEW(arena, double, code->constant_count);
    code->instructions = instructions;
    code->results = results;
    code->curves = emitter->curves;
    EACH (step, emitter->steps) {
        uint32_t from[3] = {0, 0, 0};
        for (size_t i = 0; i < MIN(3, operand_count(step->operation)); i++)
            from[i] = register_of(&layout, step->operands[i]);
        instructions[code->instruction_count++] =
            (Instruction){step->operation, from[0], from[1], from[2]};
        code->uses_chance |= draws(step->operation);
    }
    EACH (outcome, emitter->outcomes) {
        uint32_t from = register_of(&layout, outcome->operand);
        results[code->result_count++] = (Result){from, outcome->slot, outcome->span};
    }
    emitter->steps.count = emitter->outcomes.count = 0;
    return *code;
}
