// Vector code is chosen at run time. A kernel is written once, as plain loops in an inlined
// function, and compiled for each level; no level may change a result.
#ifndef KOCH_BASE_CPU_H
#define KOCH_BASE_CPU_H

typedef enum { VECTORS_PORTABLE, VECTORS_AVX2, VECTORS_AVX512, VECTOR_LEVELS } VectorLevel;

// Processors fetch lines in pairs, so this much keeps one thread's writes off another's data.
enum { CACHE_LINE = 128 };

#define ALWAYS_INLINE static inline __attribute__((always_inline))

#if defined(__x86_64__)
#define FOR_AVX2 __attribute__((target("avx2,popcnt")))
#define FOR_AVX512 __attribute__((target("avx512f,avx512vl,avx512bw,avx512dq,popcnt")))
#else
#define FOR_AVX2
#define FOR_AVX512
#endif

// Defines `name`, a table by VectorLevel of functions that each run `call`.
#define VECTOR_KERNEL(name, parameters, call)                                                      \
    static void name##_portable parameters {                                                       \
        call;                                                                                      \
    }                                                                                              \
    FOR_AVX2 static void name##_avx2 parameters {                                                  \
        call;                                                                                      \
    }                                                                                              \
    FOR_AVX512 static void name##_avx512 parameters {                                              \
        call;                                                                                      \
    }                                                                                              \
    static __typeof__(name##_portable) *const name[VECTOR_LEVELS] = {name##_portable, name##_avx2, \
                                                                     name##_avx512}

VectorLevel cpu_vector_level(void);
// The cores this process may run on.
unsigned cpu_count(void);

#endif
