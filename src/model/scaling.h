// Finds how each argument of a successor depends on those of the module that it replaces, without
// running the rule. It is interval arithmetic, in which a number may also be a multiple of one of
// the module's arguments. In A(s) -> F(s) +(random(20, 40)) A(s * random(0.6, 0.7)) B(s + 1):
//
//     F's argument is      1 times s
//     the angle is         from 20 to 40, whatever s is
//     A's argument is      from 0.6 to 0.7 times s
//     B's argument         depends on s in some other way
#ifndef KOCH_MODEL_SCALING_H
#define KOCH_MODEL_SCALING_H

#include "model/symbol.h"

// What a number is a multiple of: the index of an argument, or one of these.
enum { BASIS_NONE = -1, BASIS_MIXED = -2 };

// A number that lies from `low` to `high` times its basis. Either may be infinite.
typedef struct {
    double low, high;
    int basis;
} Multiple;

// Gives one Multiple for each of the word's arguments, for a rule that is applied at this stage.
// `registers` is scratch, with room for those of the word's code.
void word_multiples(const Word *word, uint32_t stage, Multiple *registers, Multiple *arguments);

static inline double multiple_magnitude(Multiple multiple) {
    return fmax(fabs(multiple.low), fabs(multiple.high));
}

#endif
