// Complex arithmetic, spelt out in real operations. Zeros and ones drop out as it goes, so
// that z/2 costs two instructions.
#include "model/emit.h"

enum { HIGHEST_UNROLLED_POWER = 64 };

static Operand plus(Emitter *e, Operand a, Operand b) {
    if (is_constant(a, 0))
        return b;
    return is_constant(b, 0) ? a : emit2(e, OP_ADD, a, b);
}

static Operand minus(Emitter *e, Operand a, Operand b) {
    return is_constant(b, 0) ? a : emit2(e, OP_SUBTRACT, a, b);
}

static Operand times(Emitter *e, Operand a, Operand b) {
    if (is_constant(a, 0) || is_constant(b, 0))
        return constant(0);
    if (is_constant(a, 1))
        return b;
    return is_constant(b, 1) ? a : emit2(e, OP_MULTIPLY, a, b);
}

static bool is_real(Value a) {
    return is_constant(a.im, 0);
}

static Operand norm(Emitter *e, Value a) {
    Operand re = times(e, a.re, a.re);
    return plus(e, re, times(e, a.im, a.im));
}

static Value multiply(Emitter *e, Value a, Value b) {
    Operand rr = times(e, a.re, b.re), ii = times(e, a.im, b.im);
    Operand ri = times(e, a.re, b.im), ir = times(e, a.im, b.re);
    Operand re = minus(e, rr, ii);
    return complex_value(re, plus(e, ri, ir));
}

static Value divide(Emitter *e, Value a, Value b) {
    Operand divisor = is_real(b) ? b.re : norm(e, b);
    if (!is_real(b))
        a = multiply(e, a, complex_value(b.re, minus(e, constant(0), b.im)));
    Operand re = emit2(e, OP_DIVIDE, a.re, divisor);
    return complex_value(re, is_real(a) ? a.im : emit2(e, OP_DIVIDE, a.im, divisor));
}

static Value choose(Emitter *e, Operand condition, Value a, Value b) {
    Operand re = emit3(e, OP_CHOOSE, condition, a.re, b.re);
    return complex_value(re, is_real(a) && is_real(b) ? a.im
                                                      : emit3(e, OP_CHOOSE, condition, a.im, b.im));
}

// Finds the larger part first and divides for the other, which loses no digits.
static Value square_root(Emitter *e, Value a) {
    Operand size = emit1(e, OP_SQRT, norm(e, a));
    Operand large =
        emit1(e, OP_SQRT, times(e, plus(e, size, emit1(e, OP_ABS, a.re)), constant(0.5)));
    Operand divisor = emit2(e, OP_MAXIMUM, plus(e, large, large), constant(0x1p-1000));
    Operand small = emit2(e, OP_DIVIDE, a.im, divisor);
    Operand below = emit2(e, OP_LESS, a.im, constant(0));
    Operand sign = emit3(e, OP_CHOOSE, below, constant(-1), constant(1));
    Operand left_re = emit1(e, OP_ABS, small), left_im = times(e, sign, large);
    return choose(e, emit2(e, OP_LESS, a.re, constant(0)), complex_value(left_re, left_im),
                  complex_value(large, small));
}

static Value exponential(Emitter *e, Value a) {
    Operand size = emit1(e, OP_EXP, a.re);
    Operand re = times(e, size, emit1(e, OP_COS, a.im));
    return complex_value(re, times(e, size, emit1(e, OP_SIN, a.im)));
}

static Value logarithm(Emitter *e, Value a) {
    Operand re = emit1(e, OP_LOG, emit2(e, OP_HYPOT, a.re, a.im));
    return complex_value(re, emit2(e, OP_ATAN2, a.im, a.re));
}

static Value sine_or_cosine(Emitter *e, Value a, Operation which) {
    Operand up = times(e, emit1(e, OP_EXP, a.im), constant(0.5));
    Operand down = emit2(e, OP_DIVIDE, constant(0.25), up);
    Operand re = emit1(e, which, a.re), im = emit1(e, which == OP_SIN ? OP_COS : OP_SIN, a.re);
    re = times(e, re, plus(e, up, down));
    return complex_value(re,
                         times(e, im, which == OP_SIN ? minus(e, up, down) : minus(e, down, up)));
}

static Value power(Emitter *e, Value base, Value exponent) {
    double n = exponent.re.number;
    if (is_real(exponent) && is_real(base) && base.re.kind == OPERAND_CONSTANT &&
        base.re.number >= 0)
        return real_value(emit2(e, OP_POWER, base.re, exponent.re));
    if (!is_real(exponent) || !is_constant(exponent.re, floor(n)) ||
        fabs(n) > HIGHEST_UNROLLED_POWER) {
        Value general = exponential(e, multiply(e, exponent, logarithm(e, base)));
        return choose(e, norm(e, base), general, real_value(constant(0)));
    }
    Value product = real_value(constant(1));
    for (unsigned left = (unsigned)fabs(n); left; left >>= 1) {
        product = left & 1 ? multiply(e, product, base) : product;
        base = left > 1 ? multiply(e, base, base) : base;
    }
    return n < 0 ? divide(e, real_value(constant(1)), product) : product;
}

static Value compute(Emitter *e, Operation operation, Value a, Value b) {
    Operand re;
    switch (operation) {
    case OP_ADD:
        re = plus(e, a.re, b.re);
        return complex_value(re, plus(e, a.im, b.im));
    case OP_SUBTRACT:
        re = minus(e, a.re, b.re);
        return complex_value(re, minus(e, a.im, b.im));
    case OP_NEGATE:
        return multiply(e, a, real_value(constant(-1)));
    case OP_MULTIPLY:
        return multiply(e, a, b);
    case OP_DIVIDE:
        return divide(e, a, b);
    case OP_POWER:
        return power(e, a, b);
    case OP_SQRT:
        return square_root(e, a);
    case OP_EXP:
        return exponential(e, a);
    case OP_LOG:
        return logarithm(e, a);
    case OP_TAN:
        b = sine_or_cosine(e, a, OP_COS);
        return divide(e, sine_or_cosine(e, a, OP_SIN), b);
    case OP_ABS:
        return real_value(emit1(e, OP_SQRT, norm(e, a)));
    case OP_EQUAL:
    case OP_UNEQUAL:
        re = emit2(e, operation, a.re, b.re);
        return real_value(
            emit2(e, operation == OP_EQUAL ? OP_AND : OP_OR, re, emit2(e, operation, a.im, b.im)));
    default:
        return sine_or_cosine(e, a, operation);
    }
}

static bool takes_complex(Operation operation) {
    static const Operation known[] = {OP_ADD,   OP_SUBTRACT, OP_NEGATE, OP_MULTIPLY, OP_DIVIDE,
                                      OP_POWER, OP_SQRT,     OP_EXP,    OP_LOG,      OP_SIN,
                                      OP_COS,   OP_TAN,      OP_ABS,    OP_EQUAL,    OP_UNEQUAL};
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (known[i] == operation)
            return true;
    return false;
}

bool emit_complex(Emitter *emitter, Operation operation, const Value operands[3], Value *result) {
    Value a = operands[0], b = operands[1], c = operands[2];
    bool may_leave_the_line =
        (operation == OP_SQRT || operation == OP_LOG || operation == OP_POWER) &&
        !(a.re.kind == OPERAND_CONSTANT && a.re.number >= 0);
    if (is_real(a) && is_real(b) && is_real(c) && !may_leave_the_line)
        *result = real_value(emit3(emitter, operation, a.re, b.re, c.re));
    else if (operation == OP_CHOOSE && is_real(a))
        *result = choose(emitter, a.re, b, c);
    else if (takes_complex(operation))
        *result = compute(emitter, operation, a, b);
    else
        return false;
    return true;
}
