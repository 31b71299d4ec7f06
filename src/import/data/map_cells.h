// Recognises the cells of a table of maps, which may hold fractions such as 1/3.
#ifndef KOCH_IMPORT_DATA_MAP_CELLS_H
#define KOCH_IMPORT_DATA_MAP_CELLS_H

#include "base/span.h"

// If the cell is not a fraction, it is its own numerator and its denominator is "1".
void split_fraction(Slice cell, Slice *numerator, Slice *denominator);
// An error value counts, so that its row is refused and not skipped.
bool is_coefficient(Slice cell);
// Returns the cell's size before the decimal mark is known, taking the mark that makes it smaller.
double rough_size(Slice cell);

#endif
