// Asks the system which vector instructions and how many cores koch may use.
#define _GNU_SOURCE // NOLINT: for sched_getaffinity
#include "base/cpu.h"

#include <sched.h>
#include <unistd.h>

VectorLevel cpu_vector_level(void) {
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512dq"))
        return VECTORS_AVX512;
    if (__builtin_cpu_supports("avx2"))
        return VECTORS_AVX2;
#endif
    return VECTORS_PORTABLE;
}

unsigned cpu_count(void) {
#if defined(__wasm__)
    return 1;
#elif defined(__linux__)
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (unsigned)CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (unsigned)online : 1;
}
