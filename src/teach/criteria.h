// The criteria say how strictly answers are judged against a model. The model gives them in
// comments, so that it stays a script like any other:
//
//     # judge: final, mirror, let guess within 2%
#ifndef KOCH_TEACH_CRITERIA_H
#define KOCH_TEACH_CRITERIA_H

#include "base/files.h"
#include "teach/evidence.h"

// A let whose value the answer must get right.
typedef struct {
    const char *name;
    double tolerance;
    bool relative;  // The tolerance is a share of the model's value.
    Numbers values; // The model's value at each order, or one value if it never changes.
} JudgedNumber;

typedef struct {
    bool final;         // Only the picture at each script's own order is compared.
    bool mirror;        // A mirror image is accepted.
    bool position;      // The figure's place, size and rotation must be right too.
    bool upright;       // The figure's rotation must be right, but not its place or size.
    bool order;         // The answer's own order must be the model's.
    bool figure;        // The figure is judged even though there are numbers to judge.
    bool secret;        // A student is never told the model's values, even by the last hint.
    bool lists_modules; // There is a `use` clause, so the answer may use nothing but `modules`.
    Strings modules;
    ARRAY(JudgedNumber) numbers;
} Criteria;

// Adds clauses that are separated by commas. Fails the job at a clause that makes no sense.
void criteria_add(Job *job, Criteria *criteria, const Source *source, Slice clauses);
// Collects the criteria from all the "# judge:" lines of a model.
Criteria criteria_of(Job *job, const Source *model);
bool has_judge_line(const char *text);

#endif
