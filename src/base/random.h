// Counter-based random numbers: a value is a hash of a key, so neither threads nor the order of
// work can change it. A seed must keep its figure, so nothing here may ever change.
#ifndef KOCH_BASE_RANDOM_H
#define KOCH_BASE_RANDOM_H

#include "base/span.h"

#include <math.h>

typedef uint64_t RandomKey;

// The key of a key's nth child, with SplitMix64's constants.
static inline RandomKey random_derive(RandomKey key, uint64_t n) {
    key += (n + 1) * 0x9E3779B97F4A7C15U;
    key = (key ^ key >> 30) * 0xBF58476D1CE4E5B9U;
    key = (key ^ key >> 27) * 0x94D049BB133111EBU;
    return key ^ key >> 31;
}

static inline RandomKey random_key_of(Slice text) {
    RandomKey key = 0xCBF29CE484222325U; // FNV-1a
    for (size_t i = 0; i < text.length; i++)
        key = (key ^ (uint8_t)text.bytes[i]) * 0x100000001B3U;
    return random_derive(key, 0);
}

// In [0, 1).
static inline double random_unit(RandomKey key) {
    return (double)(int64_t)(key >> 11) * 0x1p-53;
}

// Standard normal, by Box and Muller's transform.
static inline double random_normal(RandomKey key) {
    double radius = sqrt(-2 * log(1 - random_unit(key)));
    return radius * cos(2 * M_PI * random_unit(random_derive(key, 0)));
}

#endif
