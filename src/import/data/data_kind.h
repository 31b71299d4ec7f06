// Guesses from the order of a table's points whether they are a curve, a set of points or a series.
#ifndef KOCH_IMPORT_DATA_DATA_KIND_H
#define KOCH_IMPORT_DATA_DATA_KIND_H

#include "base/dataset.h"

DataKind suggested_kind(const Dataset *data);
// Returns whether the points are many and flat and their x always rises, so they may be a series.
bool always_rises(const Dataset *data);

#endif
