// Splits a cell at its slash, and reads both parts as numbers.
#include "import/data/map_cells.h"

#include "import/data/csv_cells.h"

#include <math.h>

void split_fraction(Slice cell, Slice *numerator, Slice *denominator) {
    const char *slash = cell_is_error(cell) ? NULL : slice_find(cell, "/");
    *numerator = slash ? slice_between(cell.bytes, slash) : cell;
    *denominator = slash ? slice_between(slash + 1, slice_end(cell)) : slice_of("1");
}

bool is_coefficient(Slice cell) {
    Slice numerator, denominator;
    split_fraction(cell, &numerator, &denominator);
    return cell_is_error(cell) || (cell_is_numeric(numerator) && cell_is_numeric(denominator));
}

double rough_size(Slice cell) {
    Slice parts[2];
    double sizes[2];
    split_fraction(cell, &parts[0], &parts[1]);
    for (size_t i = 0; i < 2; i++) {
        double by_point, by_comma;
        if (!cell_number(parts[i], '.', &by_point))
            by_point = NAN;
        if (!cell_number(parts[i], ',', &by_comma))
            by_comma = NAN;
        sizes[i] = fmin(fabs(by_point), fabs(by_comma));
    }
    return sizes[0] / sizes[1];
}
