// What the readers of points (csv.c) and of maps (map_*.c) have in common: columns are found by
// their names, all numbers have one decimal mark, and whatever is left out is listed for a note.
//
// A reader shows every cell that it will use to `table_observe`, and then reads each of them with
// `table_number`.
#ifndef KOCH_IMPORT_DATA_CSV_TABLE_H
#define KOCH_IMPORT_DATA_CSV_TABLE_H

#include "base/text.h"
#include "import/data/csv_cells.h"

enum { NO_COLUMN = MOST_COLUMNS };

typedef struct {
    Job *job;
    const Source *source;
    const char *text; // The source's text, or a copy of it with the same offsets.
    char separator;
    CsvRow header; // This row has no cells if the table has no header.

    char proven_mark; // The decimal mark of the first cell that could have only one, or 0.
    bool is_lone_column;
    bool has_point, has_comma;
    bool has_hundreds;     // Some cell is a whole number of three digits, with no mark.
    bool groups_thousands; // Some cell has both marks, as "1,234.5" does.

    Text left_out;
    size_t left_out_count;
} CsvTable;

// How well a header's cell fits a name, from worst to best. The examples are for the name "x".
typedef enum {
    FIT_NONE,
    FIT_LAST_WORD,  // "POINT_X"
    FIT_FIRST_WORD, // "x coordinate"
    FIT_WHOLE       // "X" or "x (km)"
} NameFit;

Span table_place(const CsvTable *table, Slice text);
Span table_row_place(const CsvTable *table, const char *row_start);

// Takes the row as the header, without the '#' that may start it.
void table_set_header(CsvTable *table, const CsvRow *row);
// In these two functions, `names` has the spellings of one name, with a blank between each two.
NameFit name_fit(Slice cell, const char *names);
// Returns the first of the columns that fit the name best, or NO_COLUMN.
size_t table_column(const CsvTable *table, const char *names);
// Fails the job if a later column fits the name as well as this one does.
void table_require_unique(const CsvTable *table, size_t column, const char *names);
// Returns "column 'depth'", or "column 3" if the column has no name.
const char *table_column_title(const CsvTable *table, size_t column);

void table_observe(CsvTable *table, Slice cell);
// Fails the job if the cell is not clearly a number. The message calls the number `what`.
double table_number(const CsvTable *table, Slice cell, const char *what);

void table_leave_out_column(CsvTable *table, size_t column);
void table_leave_out_row(CsvTable *table, const CsvRow *row);
// Returns the end of a note, such as "; left out column 'id', row 9 ('Total')", or "".
const char *table_left_out(const CsvTable *table);

#endif
