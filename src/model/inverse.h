// Turns a formula in z inside out.
#ifndef KOCH_MODEL_INVERSE_H
#define KOCH_MODEL_INVERSE_H

#include "syntax/ast.h"

// The formula in z that undoes `image`, or NULL. It is found if z occurs once, under arithmetic,
// powers, sqrt, log and conj. A power may have no true inverse, so the caller must try it out.
const Expr *expr_inverse(Job *job, const Expr *image);

#endif
