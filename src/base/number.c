// Writes numbers and large counts as text. Reading numbers is in number_read.c.
#include "base/number.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

char *number_put_integer(char *at, int64_t value) {
    *at = '-';
    at += value < 0;
    uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value;
    size_t length = 1;
    for (uint64_t bound = 10; rest >= bound && length < 19; bound *= 10)
        length++;
    for (size_t i = length; i-- > 0; rest /= 10)
        at[i] = (char)('0' + rest % 10);
    return at + length;
}

static const double powers_of_ten[] = {1e0, 1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7, 1e8,
                                       1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16};

// printf would take most of the time of writing a long word or CSV file, so numbers of ordinary
// size are written here. Returns NULL for any other, and for one that is too near a rounding tie.
static char *put_everyday(char *at, double value, int digits) {
    double size = fabs(value);
    if (digits > 12 || !(size >= 1e-4 && size < powers_of_ten[digits] - 1))
        return NULL;
    int decimals = 0;
    while (size * powers_of_ten[decimals] < powers_of_ten[digits - 1])
        decimals++;
    double scaled = size * powers_of_ten[decimals];
    int64_t whole = (int64_t)(scaled + 0.5), unit = (int64_t)powers_of_ten[decimals];
    if (fabs(scaled - (double)whole) > 0.499)
        return NULL;
    *at = '-';
    at = number_put_integer(at + (value < 0), whole / unit);
    if (whole % unit == 0)
        return at;
    // Adding `unit` keeps the fraction's leading zeros, and its own digit 1 becomes the point.
    char *end = number_put_integer(at, unit + whole % unit);
    *at = '.';
    while (end[-1] == '0')
        end--;
    return end;
}

// The locale's decimal mark, which may take several bytes, is replaced by a point.
static char *put_with_printf(char *at, double value, int digits) {
    char printed[NUMBER_SIZE / 2];
    snprintf(printed, sizeof printed, "%.*g", digits, value);
    bool has_point = false;
    for (const char *c = printed; *c; c++) {
        if (strchr("0123456789+-einfa", *c)) {
            *at++ = *c;
        } else if (!has_point) {
            *at++ = '.';
            has_point = true;
        }
    }
    return at;
}

char *number_put(char *at, double value, int digits) {
    if (value == 0)
        return number_put_integer(at, 0);
    char *end = put_everyday(at, value, digits);
    return end ? end : put_with_printf(at, value, digits);
}

NumberText number_text(double value, int digits) {
    NumberText number;
    *number_put(number.text, value, digits) = '\0';
    return number;
}

NumberText number_grouped(double value) {
    if (!(value >= 0 && value < 1e15))
        return number_text(value, 3);
    char digits[NUMBER_SIZE];
    size_t length = (size_t)(number_put_integer(digits, llround(value)) - digits), at = 0;
    NumberText number = {""};
    for (size_t i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0)
            number.text[at++] = ',';
        number.text[at++] = digits[i];
    }
    return number;
}

Count count_of(uint64_t value) {
    return (Count){value, 0, (double)value};
}

Count count_add(Count a, Count b) {
    uint64_t low = a.low + b.low;
    return (Count){low, a.high + b.high + (low < a.low), a.value + b.value};
}

NumberText count_text(Count count) {
    if (count.value > 0x1.fffp127)
        return number_text(count.value, 15);
    // The digits come last first, from long division by ten of four 32-bit parts.
    uint64_t limbs[] = {count.high >> 32, count.high & UINT32_MAX, count.low >> 32,
                        count.low & UINT32_MAX};
    NumberText number = {""};
    char *at = number.text + NUMBER_SIZE - 1;
    do {
        uint64_t remainder = 0;
        for (size_t i = 0; i < 4; i++) {
            limbs[i] += remainder << 32;
            remainder = limbs[i] % 10;
            limbs[i] /= 10;
        }
        *--at = (char)('0' + remainder);
    } while (limbs[0] | limbs[1] | limbs[2] | limbs[3]);
    memmove(number.text, at, strlen(at) + 1);
    return number;
}

// A Count's exact digits cannot be known for a huge estimate, so they are saturated.
Count count_of_estimate(double estimate) {
    double whole = round(estimate);
    if (whole < 1e18)
        return count_of((uint64_t)whole);
    return (Count){UINT64_MAX, UINT64_MAX, whole};
}
