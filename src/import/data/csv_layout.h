// A table of points or values does not say how it is laid out. This module works that out: the
// separator, the header, the rows of data, and the sort of cell that each column holds.
#ifndef KOCH_IMPORT_DATA_CSV_LAYOUT_H
#define KOCH_IMPORT_DATA_CSV_LAYOUT_H

#include "base/dataset.h"
#include "import/data/csv_table.h"

// The spellings of the names of columns, for `table_column`.
#define LONGITUDE_NAMES "lon long lng longitude longitud longitudes"
#define X_NAMES "x east easting eastings " LONGITUDE_NAMES
#define Y_NAMES "y north northing northings lat latitude latitud latitudes"
#define TIME_NAMES                                                                                 \
    "time t date datetime timestamp year month week day hour minute second seconds sec ms "        \
    "years months weeks days hours minutes datum zeit jahr fecha"

// What a column holds in the first rows of data.
typedef struct {
    size_t numbers, dates, words; // Cells that are empty, or say that they are, are not counted.
    bool counts_up;               // The numbers go up by 1, as row numbers do.
    bool has_content;             // Some row of the whole table has something in this column.
    bool is_used;                 // The reader sets this, and the other columns go in its note.
} ColumnFacts;

typedef struct {
    CsvTable table;
    // The start of each row of data. In a lone column, an empty row is a missing value and is kept.
    ARRAY(const char *) rows;
    ColumnFacts columns[MOST_COLUMNS];
    size_t numeric[MOST_COLUMNS], numeric_count; // The columns that hold mostly numbers.
    bool joins_up; // Each row is a flat segment that starts where the one before it ended.
} CsvLayout;

// The layout has no rows if the text has no numbers.
CsvLayout *layout_find(Job *job, const Source *source, DataKind wanted);
void layout_row(const CsvLayout *layout, size_t index, CsvRow *row);
// Marks the columns as used, and lets their cells decide the decimal mark.
void layout_use_numbers(CsvLayout *layout, const size_t *columns, size_t count);

#endif
