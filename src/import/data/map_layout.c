// Recognises a table of maps by trying each separator in turn, with three layouts: a header that
// names the coefficients, a map in each column, and rows of numbers alone.
#include "import/data/map_layout.h"

#include "import/data/map_cells.h"
#include "syntax/keywords.h"

#include <ctype.h>
#include <string.h>

enum {
    MOST_MAPS = 256,
    LONGEST_TABLE = 1 << 16 // In bytes. Longer texts are not examined.
};

// In a table with no header, a matrix entry larger than this is more likely to be a coordinate.
static const double LARGEST_ENTRY = 1.5;

static const char *const NAMES[WITH_ODDS] = {
    "a a11",
    "b a12",
    "c a21",
    "d a22",
    "e b1 tx",
    "f b2 ty",
    "p prob probability probabilities weight weights odds"};

// Tabs and blanks may be repeated to line columns up, but a spreadsheet's separators are not.
static bool has_empty_cells(const CsvTable *table) {
    return table->separator == ',' || table->separator == ';';
}

// Returns the row's coefficients from column `first` on, with the empty cells that stand for zeros.
static CsvRow coefficients_of(const CsvTable *table, const CsvRow *row, size_t first, size_t end) {
    CsvRow kept = {.start = row->start};
    for (size_t i = first; i < end && !row_is_comment(row); i++)
        if (is_coefficient(row->cells[i]) || (row->cells[i].length == 0 && has_empty_cells(table)))
            kept.cells[kept.count++] = row->cells[i];
    kept.width = kept.count;
    return kept;
}

static size_t first_coefficient(const CsvRow *row) {
    size_t column = 0;
    while (column < row->count && !is_coefficient(row->cells[column]))
        column++;
    return column;
}

static size_t count_coefficients(const CsvRow *row) {
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++)
        count += is_coefficient(row->cells[i]);
    return count;
}

static bool is_statement(const CsvRow *row) {
    if (row->count == 0)
        return false;
    Slice word = {row->cells[0].bytes, strcspn(row->cells[0].bytes, " \t\n")};
    Keyword keyword;
    if (!keyword_find(word, &keyword))
        return false;
    return keyword == KEYWORD_MAP || keyword == KEYWORD_AXIOM || keyword == KEYWORD_PALETTE;
}

// The note does not list comments or Markdown's line of dashes, since they hold no data.
static void leave_out_row(CsvTable *table, const CsvRow *row) {
    bool is_rule = strspn(row->start, "-=+:|,; \t") >= strcspn(row->start, "\n");
    if (!is_rule && !row_is_comment(row))
        table_leave_out_row(table, row);
}

// Tells a header from the other rows that have many cells and few numbers: a formula, Markdown's
// line of dashes, or a title whose blanks only seem to separate columns.
static bool is_header(const CsvRow *row, char separator) {
    size_t short_names = 0;
    for (size_t i = 0; i < row->count; i++) {
        if (slice_has_any(row->cells[i], "="))
            return false;
        if (row->cells[i].length <= 2)
            short_names++;
    }
    if (!isalpha((uint8_t)*row->cells[row->count - 1].bytes))
        return false;
    bool names_matrix_entry = slice_is(row->cells[1], "a12") || slice_is(row->cells[1], "a11");
    return separator != ' ' || short_names >= COEFFICIENTS || names_matrix_entry;
}

// Takes the row as the header if it names a to f, and finds the column of each coefficient.
static bool find_named_columns(CsvTable *table, const CsvRow *row, size_t *columns) {
    if (row->count < COEFFICIENTS ||
        slice_has_any((Slice){row->start, strcspn(row->start, "\n")}, "="))
        return false;
    table_set_header(table, row);
    for (size_t i = 0; i < WITH_ODDS; i++) {
        columns[i] = table_column(table, NAMES[i]);
        if (i < COEFFICIENTS &&
            name_fit(row_cell(&table->header, columns[i]), NAMES[i]) != FIT_WHOLE)
            return false;
    }
    return true;
}

// Where a row does not have the header's cells, its numbers are matched with the coefficients'
// names from the left, after any number that only counts the rows. Returns false if the row has too
// few numbers for that, or more than the header has names.
static bool align_with_header(const MapTable *maps, const size_t *columns, CsvRow *row) {
    const CsvTable *table = &maps->table;
    size_t leftmost = NO_COLUMN, named = 0;
    for (size_t i = 0; i < WITH_ODDS; i++) {
        leftmost = MIN(leftmost, columns[i]);
        named += columns[i] != NO_COLUMN;
    }
    CsvRow numbers = coefficients_of(table, row, first_coefficient(row), row->count);
    bool is_numbered =
        numbers.count > named && rough_size(numbers.cells[0]) == (double)(maps->maps.count + 1);
    size_t skipped = is_numbered ? 1 : 0;
    size_t count = numbers.count - skipped;
    if (count < COEFFICIENTS || leftmost + count > table->header.count)
        return false;
    for (size_t i = 0; i < leftmost; i++)
        row->cells[i] = (Slice){row->start, 0};
    memcpy(row->cells + leftmost, numbers.cells + skipped, count * sizeof *row->cells);
    row->width = leftmost + count;
    row->count = row->width;
    return true;
}

static bool fits_header(const CsvTable *table, const size_t *columns, const CsvRow *row) {
    if (table->separator == ' ')
        return row->count == table->header.count && is_coefficient(row_cell(row, columns[0]));
    for (size_t i = 0; i < COEFFICIENTS; i++)
        if (columns[i] >= row->width)
            return false;
    return row->count <= table->header.count;
}

static void leave_out_unnamed_columns(CsvTable *table, const size_t *columns, bool *has_content) {
    for (size_t i = 0; i < WITH_ODDS; i++)
        has_content[columns[i]] = false;
    for (size_t i = 0; i < MOST_COLUMNS; i++)
        if (has_content[i])
            table_leave_out_column(table, i);
}

static bool holds_map(const CsvTable *table, const size_t *columns, const CsvRow *row) {
    // A line of prose may have a number or two between blanks, but hardly between separators.
    size_t fewest = table->separator == ' ' ? MATRIX_ENTRIES : 1;
    if (row->width < 2 || count_coefficients(row) < fewest)
        return false;
    if (row_is_comment(row) || row_summary_label(row).length > 0)
        return false;
    // A row whose coefficients are all blank is a total of the odds, and not a map of zeros.
    for (size_t i = 0; i < COEFFICIENTS; i++)
        if (row_cell(row, columns[i]).length > 0)
            return true;
    return false;
}

static bool split_by_header(MapTable *maps) {
    CsvTable *table = &maps->table;
    size_t columns[WITH_ODDS];
    bool has_header = false;
    bool has_content[NO_COLUMN + 1] = {0};
    CsvRow row;
    for (const char *at = table->text; *at;) {
        at = row_split(at, table->separator, &row);
        if (is_statement(&row))
            return false;
        if (!has_header && find_named_columns(table, &row, columns)) {
            has_header = true;
            continue;
        }
        if (!has_header || !holds_map(table, columns, &row)) {
            leave_out_row(table, &row);
            continue;
        }
        if (!fits_header(table, columns, &row) && !align_with_header(maps, columns, &row) &&
            !maps->misfit)
            maps->misfit = row.start;
        MapCells map = {.start = row.start};
        for (size_t i = 0; i < WITH_ODDS; i++)
            map.cells[i] = row_cell(&row, columns[i]);
        for (size_t i = 0; i < row.count; i++)
            has_content[i] |= row.cells[i].length > 0;
        PUSH(table->job, maps->maps, map);
    }
    if (has_header)
        leave_out_unnamed_columns(table, columns, has_content);
    return has_header;
}

// Returns whether the row is labelled as the one for coefficient number `which`. The label for the
// odds may be any word that starts with p.
static bool is_row_for(const CsvRow *row, size_t which) {
    static const char names[] = "abcdefp";
    const char *name = row->start + strspn(row->start, " \t|\"");
    if (tolower((uint8_t)*name) != names[which])
        return false;
    if (which < COEFFICIENTS && isalnum((uint8_t)name[1]))
        return false;
    return !slice_has_any(row->cells[0], "=(");
}

static void drop_empty_maps(MapTable *maps) {
    size_t kept = 0;
    EACH (map, maps->maps) {
        size_t length = 0;
        for (size_t i = 0; i < WITH_ODDS; i++)
            length += map->cells[i].length;
        if (length > 0)
            maps->maps.items[kept++] = *map;
    }
    maps->maps.count = kept;
}

// Some books give each map a column, and label the rows a to f and p.
static bool split_transposed(MapTable *maps) {
    CsvTable *table = &maps->table;
    CsvRow row;
    size_t found = 0;
    maps->transposed = true;
    for (const char *at = table->text; *at;) {
        at = row_split(at, table->separator, &row);
        CsvRow across = coefficients_of(table, &row, 1, row.width);
        if (found == WITH_ODDS || across.count < 2 || !is_row_for(&row, found)) {
            if (found > 0)
                leave_out_row(table, &row);
            continue;
        }
        for (size_t i = 0; found == 0 && i < across.count; i++)
            PUSH(table->job, maps->maps,
                 (MapCells){.start = row.start, .cells[COEFFICIENTS] = {row.start, 0}});
        if (across.count != maps->maps.count)
            return false;
        for (size_t i = 0; i < across.count; i++)
            maps->maps.items[i].cells[found] = across.cells[i];
        found++;
    }
    drop_empty_maps(maps);
    return found >= COEFFICIENTS;
}

// Takes each row's numbers in alphabetical order, perhaps after a row number.
static bool take_by_position(MapTable *maps, const CsvRow *rows, size_t count) {
    bool numbered = rows[0].count > COEFFICIENTS;
    for (size_t i = 0; i < count; i++)
        numbered &= rough_size(rows[i].cells[0]) == (double)(i + 1);
    size_t first = numbered ? 1 : 0;
    for (const CsvRow *row = rows; row < rows + count; row++) {
        if (row->count != rows[0].count || row->count - first > WITH_ODDS)
            return false;
        MapCells map = {.start = row->start};
        for (size_t i = 0; i < WITH_ODDS; i++) {
            map.cells[i] = row_cell(row, first + i);
            if (i < MATRIX_ENTRIES && rough_size(map.cells[i]) > LARGEST_ENTRY)
                return false;
        }
        PUSH(maps->table.job, maps->maps, map);
    }
    return true;
}

// One short row may stand above the maps, such as one that gives their count.
static bool split_by_position(MapTable *maps) {
    CsvTable *table = &maps->table;
    ARRAY(CsvRow) rows = {0};
    size_t short_rows = 0;
    CsvRow row;
    for (const char *at = table->text; *at && rows.count <= MOST_MAPS;) {
        at = row_split(at, table->separator, &row);
        CsvRow numbers = coefficients_of(table, &row, first_coefficient(&row), row.count);
        if (is_statement(&row))
            return false;
        if (row_summary_label(&row).length > 0)
            numbers.count = 0;
        if (numbers.count >= COEFFICIENTS) {
            PUSH(table->job, rows, numbers);
            continue;
        }
        if (numbers.count >= 2 && (rows.count > 0 || ++short_rows > 1))
            return false;
        if (numbers.count < 2 && rows.count == 0 && row.count >= COEFFICIENTS &&
            is_header(&row, table->separator))
            return false;
        leave_out_row(table, &row);
    }
    return rows.count > 0 && take_by_position(maps, rows.items, rows.count);
}

// Returns a copy of the text with blanks in place of Markdown's emphasis and LaTeX's commands.
static const char *without_markup(Job *job, const Source *source) {
    char *text = string_printf(job, "%s", source->text);
    bool in_command = false;
    for (char *at = text; *at; at++) {
        in_command = *at == '\\' || (in_command && isalpha((uint8_t)*at));
        if (in_command || strchr("[]{}*`$", *at))
            *at = ' ';
    }
    return text;
}

bool map_layout_find(Job *job, const Source *source, MapTable *maps) {
    static bool (*const layouts[])(MapTable *) = {split_by_header, split_transposed,
                                                  split_by_position};
    if (source->length > LONGEST_TABLE)
        return false;
    // The paste reader takes a program's lists.
    if (strpbrk(source->text, "[{") && !strstr(source->text, "\\\\") && !strstr(source->text, "|"))
        return false;
    const char *text = without_markup(job, source);
    for (size_t i = 0; i < COUNT_OF(layouts); i++) {
        for (const char *separator = "\t;|& ,"; *separator; separator++) {
            MemoryMark mark = memory_mark(job);
            *maps = (MapTable){
                .table = {.job = job, .source = source, .text = text, .separator = *separator}};
            if (layouts[i](maps) && maps->maps.count >= 2 && maps->maps.count <= MOST_MAPS)
                return true;
            memory_release(job, mark);
        }
    }
    return false;
}

void map_layout_check(const MapTable *maps) {
    const CsvTable *table = &maps->table;
    for (size_t i = 0; i < WITH_ODDS; i++)
        table_require_unique(table, table_column(table, NAMES[i]), NAMES[i]);
    if (!maps->misfit)
        return;
    Span place = table_row_place(table, maps->misfit);
    job_fail(table->job, STATUS_ERROR, place,
             "the numbers in row %zu do not match the names in the header\n"
             "give every column a name, and every map a cell in each column",
             span_line(place));
}
