// Runs compiled code on Multiples in place of numbers.
#include "model/scaling.h"

// gauss() is taken to stay within this many deviations. It does in all but two draws in a billion.
static const double MOST_DEVIATIONS = 6;

static Multiple exactly(double value) {
    return (Multiple){value, value, BASIS_NONE};
}

static Multiple unbounded(int basis) {
    return (Multiple){-INFINITY, INFINITY, basis};
}

static bool is_zero(Multiple a) {
    return a.low == 0 && a.high == 0;
}

// Zero is a multiple of anything.
static int common_basis(Multiple a, Multiple b) {
    if (is_zero(a))
        return b.basis;
    return is_zero(b) || a.basis == b.basis ? a.basis : BASIS_MIXED;
}

static Multiple negated(Multiple a) {
    return (Multiple){-a.high, -a.low, a.basis};
}

static Multiple sum(Multiple a, Multiple b) {
    return (Multiple){a.low + b.low, a.high + b.high, common_basis(a, b)};
}

static Multiple either(Multiple a, Multiple b) {
    return (Multiple){fmin(a.low, b.low), fmax(a.high, b.high), common_basis(a, b)};
}

// fmin and fmax pass over the NaN that comes of zero times infinity.
static Multiple product(Multiple a, Multiple b) {
    if (a.basis != BASIS_NONE && b.basis != BASIS_NONE)
        return unbounded(BASIS_MIXED);
    double p = a.low * b.low, q = a.low * b.high, r = a.high * b.low, s = a.high * b.high;
    return (Multiple){fmin(fmin(p, q), fmin(r, s)), fmax(fmax(p, q), fmax(r, s)),
                      a.basis == BASIS_NONE ? b.basis : a.basis};
}

static Multiple reciprocal(Multiple a) {
    if (a.basis != BASIS_NONE)
        return unbounded(BASIS_MIXED);
    bool holds_zero = a.low <= 0 && a.high >= 0;
    return holds_zero ? unbounded(BASIS_NONE) : (Multiple){1 / a.high, 1 / a.low, BASIS_NONE};
}

// Any other operation is only understood if its operands are known exactly.
static Multiple any_function(Operation operation, const Multiple operands[3], const Code *code) {
    bool is_exact = true;
    for (size_t i = 0; i < operation_facts[operation].operands; i++) {
        if (operands[i].basis != BASIS_NONE)
            return unbounded(BASIS_MIXED);
        is_exact &= operands[i].low == operands[i].high;
    }
    if (!is_exact)
        return unbounded(BASIS_NONE);
    return exactly(
        operate(operation, operands[0].low, operands[1].low, operands[2].low, 0, code->curves));
}

static Multiple result_of(Operation operation, const Multiple operands[3], const Code *code) {
    Multiple a = operands[0], b = operands[1];
    switch (operation) {
    case OP_ADD:
        return sum(a, b);
    case OP_SUBTRACT:
        return sum(a, negated(b));
    case OP_MULTIPLY:
        return product(a, b);
    case OP_DIVIDE:
        return product(a, reciprocal(b));
    case OP_NEGATE:
        return negated(a);
    case OP_MINIMUM:
    case OP_MAXIMUM:
        return either(a, b);
    case OP_CHOOSE:
        return a.basis == BASIS_NONE ? either(b, operands[2]) : unbounded(BASIS_MIXED);
    case OP_UNIFORM:
        return (Multiple){0, 1, BASIS_NONE};
    case OP_NORMAL:
        return (Multiple){-MOST_DEVIATIONS, MOST_DEVIATIONS, BASIS_NONE};
    default:
        return any_function(operation, operands, code);
    }
}

void word_multiples(const Word *word, uint32_t stage, Multiple *registers, Multiple *arguments) {
    const Code *code = &word->code;
    for (size_t i = 0; i < word->argument_count; i++)
        arguments[i] = exactly(word->arguments[i]);
    if (code->result_count == 0)
        return;
    Multiple *next = registers;
    for (int i = 0; i < (int)code->input_count; i++)
        *next++ =
            i == STAGE_REGISTER ? exactly(stage) : (Multiple){1, 1, i - FIRST_ARGUMENT_REGISTER};
    for (uint32_t i = 0; i < code->constant_count; i++)
        *next++ = exactly(code->constants[i]);
    for (uint32_t i = 0; i < code->instruction_count; i++) {
        const Instruction *step = &code->instructions[i];
        const Multiple operands[] = {registers[step->a], registers[step->b], registers[step->c]};
        Multiple result = result_of(step->operation, operands, code);
        *next++ = result.low <= result.high ? result : unbounded(result.basis);
    }
    for (uint32_t i = 0; i < code->result_count; i++)
        arguments[code->results[i].slot] = registers[code->results[i].from];
}
