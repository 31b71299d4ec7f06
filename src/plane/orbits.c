#include "plane/orbits.h"

enum { Z_RE, Z_IM, PIXEL_RE, PIXEL_IM, ALIGNMENT = 64, ITERATIONS_PER_POLL = 1 << 14 };

typedef double Lanes[LANES];

Orbits orbits_new(Job *job, const Program *program) {
    char *memory = memory_new(job, program->registers * sizeof(Lanes) + ALIGNMENT, 1);
    return (Orbits){job, program, (Lanes *)(void *)(memory + (-(uintptr_t)memory % ALIGNMENT)),
                    memory};
}

void orbits_free(Orbits *orbits) {
    memory_free(orbits->job, orbits->memory);
}

ALWAYS_INLINE void operate_on_lanes(Operation operation, double *restrict to,
                                    const double *restrict a, const double *restrict b,
                                    const double *restrict c) {
    for (size_t i = 0; i < LANES; i++)
        to[i] = operate(operation, a[i], b[i], c[i], 0);
}

ALWAYS_INLINE void run_instructions(const Code *code, Lanes *registers) {
    Lanes *to = registers + code->input_count + code->constant_count;
    for (const Instruction *step = code->instructions;
         step < code->instructions + code->instruction_count; step++, to++) {
#define LANES_CASE(id, name, operands, value)                                                      \
    case OP_##id:                                                                                  \
        operate_on_lanes(OP_##id, *to, registers[step->a], registers[step->b],                     \
                         registers[step->c]);                                                      \
        break;
        switch (step->operation) {
            OPERATIONS(LANES_CASE)
        default:
            break;
        }
    }
}

ALWAYS_INLINE void load_constants(const Code *code, Lanes *registers) {
    for (uint32_t k = 0; k < code->constant_count; k++)
        for (size_t i = 0; i < LANES; i++)
            registers[code->input_count + k][i] = code->constants[k];
}

// The squared sizes on either side of each point's escape, and how many steps it has taken.
typedef struct {
    _Alignas(ALIGNMENT) Lanes before, after, steps;
} History;

// Makes the result the new z. Returns whether any point is still inside.
ALWAYS_INLINE bool advance(History *restrict history, double *restrict z_re, double *restrict z_im,
                           const double *restrict re, const double *restrict im, double bound) {
    int64_t inside = 0;
    for (size_t i = 0; i < LANES; i++) {
        double last = history->after[i], earlier = history->before[i],
               size = re[i] * re[i] + im[i] * im[i];
        bool was_inside = last <= bound;
        history->before[i] = was_inside ? last : earlier;
        history->after[i] = last = was_inside ? size : last;
        history->steps[i] += was_inside ? 1 : 0;
        inside |= last <= bound ? -1 : 0;
        z_re[i] = re[i];
        z_im[i] = im[i];
    }
    return inside != 0;
}

ALWAYS_INLINE bool step(const Code *code, Lanes *registers, History *history, double bound) {
    run_instructions(code, registers);
    return advance(history, registers[Z_RE], registers[Z_IM], registers[code->results[0].from],
                   registers[code->results[1].from], bound);
}

// Within 0.002, increasing, and the same on every machine.
ALWAYS_INLINE float rough_log2(double value) {
    float x = (float)(value < 1e30 ? value : 1e30), mantissa;
    int32_t bits;
    memcpy(&bits, &x, sizeof bits);
    int32_t mantissa_bits = (bits & 0x7FFFFF) | 0x3F800000;
    memcpy(&mantissa, &mantissa_bits, sizeof mantissa);
    float t = mantissa - 1;
    return (float)((bits >> 23) - 127) + t * (1.4209F + t * (-0.5773F + t * 0.1564F));
}

// The fraction is how far through the last step, in logarithms, the bailout was crossed. That is
// continuous for any formula, with no need to know its degree.
ALWAYS_INLINE void find_times(const History *restrict history, double bound,
                              float *restrict times) {
    float crossing = rough_log2(bound);
    for (size_t i = 0; i < LANES; i++) {
        float before = rough_log2(history->before[i]), after = rough_log2(history->after[i]);
        float fraction = (crossing - before) / (after - before + 1e-6F);
        fraction = fraction > 0 ? fraction : 0;
        float time = (float)history->steps[i] - 1 + (fraction < 1 ? fraction : 1);
        times[i] = history->after[i] <= bound ? NEVER_ESCAPES : time;
    }
}

ALWAYS_INLINE void iterate(const Orbits *orbits, uint32_t limit, float *times) {
    const Program *program = orbits->program;
    double bound = program->settings.bailout * program->settings.bailout;
    History history = {0};
    load_constants(&program->initial, orbits->registers);
    bool inside = step(&program->initial, orbits->registers, &history, bound);
    load_constants(&program->iterate, orbits->registers);
    for (uint32_t n = 1; n <= limit && inside; n++) {
        inside = step(&program->iterate, orbits->registers, &history, bound);
        if (n % ITERATIONS_PER_POLL == 0)
            job_poll(orbits->job);
    }
    find_times(&history, bound, times);
}

VECTOR_KERNEL(iterate_block, (const Orbits *orbits, uint32_t limit, float *times),
              iterate(orbits, limit, times));

void orbits_run(Orbits *orbits, Point corner, double step, size_t column, size_t row,
                uint32_t limit, float times[LANES]) {
    for (int y = 0; y < BLOCK_SIDE; y++) {
        for (int x = 0; x < BLOCK_SIDE; x++) {
            orbits->registers[PIXEL_RE][y * BLOCK_SIDE + x] =
                corner.x + step * ((double)column + x);
            orbits->registers[PIXEL_IM][y * BLOCK_SIDE + x] = corner.y - step * ((double)row + y);
        }
    }
    iterate_block[orbits->job->vectors](orbits, limit, times);
}
