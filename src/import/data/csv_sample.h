// Chooses a table's separator by trying each one on the first rows, and counting the rows of data.
#ifndef KOCH_IMPORT_DATA_CSV_SAMPLE_H
#define KOCH_IMPORT_DATA_CSV_SAMPLE_H

#include "base/dataset.h"
#include "import/data/csv_cells.h"
#include "import/data/csv_dates.h"

enum { SAMPLE_ROWS = 200 }; // The separator and the columns are chosen from this many rows.

// The sorts of row that a sample can look for.
typedef enum {
    ROW_OF_SEVERAL, // A number, and another number or a date.
    ROW_OF_ONE,     // A number and nothing else.
    ROW_WITH_LABEL  // A number among words.
} RowShape;

// What the first rows of a text look like when they are split at one separator.
typedef struct {
    char separator;
    RowShape shape;
    size_t data_rows, other_rows;
    CsvRow typical; // The last row of data that has as many cells as the second one.
} RowSample;

static inline bool is_date(Slice cell) {
    CellDate date;
    return cell_date(cell, &date);
}

static inline bool is_value(Slice cell) {
    return cell_is_numeric(cell) || is_date(cell);
}

static inline size_t count_cells(const CsvRow *row, bool (*test)(Slice)) {
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++)
        count += test(row->cells[i]);
    return count;
}

static inline bool is_blank_or_comment(const CsvRow *row) {
    return row->count == 0 || row_is_comment(row);
}

// Returns the sample for the separator that gives the most rows of data, or the first such.
RowSample sample_rows(const Source *source, const char *separators, RowShape shape);
// Returns the likelier of two samples: rows of several numbers, or a lone column.
RowSample choose_sample(const Source *source, DataKind wanted);

#endif
