// Printing numbers, and counts too large for a machine word.
#ifndef KOCH_BASE_NUMBER_H
#define KOCH_BASE_NUMBER_H

#include <stddef.h>
#include <stdint.h>

enum { NUMBER_SIZE = 64 };

// Returned by value, so that `number_text(x, 6).text` can be an argument of printf.
typedef struct {
    char text[NUMBER_SIZE];
} NumberText;

// These write no NUL and return the end of what they wrote.
char *number_put_integer(char *at, int64_t value);
// Like "%.*g", but never "-0".
char *number_put(char *at, double value, int digits);

NumberText number_text(double value, int digits);
// For people: "16,777,216", or "1.1e+30" when the digits would say nothing.
NumberText number_grouped(double value);

// Exact below 2^128, approximate above. All zeros is zero.
typedef struct {
    uint64_t low, high;
    double value;
} Count;

Count count_of(uint64_t value);
Count count_add(Count a, Count b);
NumberText count_text(Count count);

#endif
