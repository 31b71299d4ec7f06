// Finds the cells of each map in a table, for map_table.c to read.
#ifndef KOCH_IMPORT_DATA_MAP_LAYOUT_H
#define KOCH_IMPORT_DATA_MAP_LAYOUT_H

#include "import/data/csv_table.h"

enum {
    MATRIX_ENTRIES = 4, // a, b, c and d.
    COEFFICIENTS = 6,   // The matrix, e and f.
    WITH_ODDS = 7       // The coefficients and p.
};

typedef struct {
    const char *start;
    Slice cells[WITH_ODDS]; // The cells of a to f and p. Any of them may be empty.
} MapCells;

typedef struct {
    CsvTable table;
    ARRAY(MapCells) maps;
    bool transposed;
    const char *misfit; // The start of a row whose cells cannot be matched with the header's.
} MapTable;

// Returns false if the text is not a table of maps.
bool map_layout_find(Job *job, const Source *source, MapTable *maps);
// Fails the job if two columns have one name, or if a row does not fit the header.
void map_layout_check(const MapTable *maps);

#endif
