// Reads and writes numbers, always with a decimal point, whatever locale the host program has set.
// It also has counts that are too large for a machine word.
#ifndef KOCH_BASE_NUMBER_H
#define KOCH_BASE_NUMBER_H

#include <stddef.h>
#include <stdint.h>

// These read a number from the start of the text, as strtod and strtol do in the C locale. Unless
// `end` is NULL, it is set to the first byte after the number, or to `text` if there is no number.
double number_read(const char *text, const char **end);
int64_t integer_read(const char *text, const char **end);

enum { NUMBER_SIZE = 64 };

// The text is returned by value, so that `number_text(x, 6).text` can be an argument of printf.
typedef struct {
    char text[NUMBER_SIZE];
} NumberText;

// These write no NUL and return the end of what they wrote.
char *number_put_integer(char *at, int64_t value);
// Writes what "%.*g" would, except that a negative zero is "0".
char *number_put(char *at, double value, int digits);

NumberText number_text(double value, int digits);
// Formats a count for a message: "16,777,216", or "1.1e+30" if it is very large.
NumberText number_grouped(double value);

// A count is exact below 2^128, in `low` and `high`. Above that only `value` is right, roughly.
typedef struct {
    uint64_t low, high;
    double value;
} Count;

Count count_of(uint64_t value);
Count count_of_estimate(double estimate);
Count count_add(Count a, Count b);
NumberText count_text(Count count);

#endif
