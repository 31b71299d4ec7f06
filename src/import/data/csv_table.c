// Matches the names in a header, settles a table's decimal mark, and reports on cells.
#include "import/data/csv_table.h"

#include "syntax/source.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum { MOST_NAMED = 12 }; // A note names this many things that are left out, and counts the rest.

// The square of a number must not overflow.
static const double LARGEST_NUMBER = 1e150;

Span table_place(const CsvTable *table, Slice text) {
    const char *start = table->source->text + (text.bytes - table->text);
    return source_span(table->source, start, start + text.length);
}

Span table_row_place(const CsvTable *table, const char *row_start) {
    return table_place(table, (Slice){row_start, strcspn(row_start, "\n")});
}

void table_set_header(CsvTable *table, const CsvRow *row) {
    CsvRow *header = &table->header;
    *header = (CsvRow){.start = row->start};
    for (size_t i = 0; i < row->count; i++) {
        Slice cell = row->cells[i];
        if (i == 0 && cell.length > 0 && *cell.bytes == '#')
            cell = slice_trim(slice_between(cell.bytes + 1, slice_end(cell)));
        // Where blanks separate the cells, neither a '#' nor the unit in "x (km)" heads a column.
        bool is_unit = cell.length > 0 && strchr("([", *cell.bytes);
        bool was_hash = cell.length == 0 && *row->start == '#';
        if (table->separator != ' ' || !(is_unit || was_hash))
            header->cells[header->count++] = cell;
    }
    header->width = header->count;
}

static Slice without_unit(Slice cell) {
    size_t length = 0;
    while (length < cell.length && !strchr("([", cell.bytes[length]))
        length++;
    return slice_trim((Slice){cell.bytes, length});
}

static bool is_in_word(char c) {
    return isalnum((uint8_t)c) || (uint8_t)c >= 0x80;
}

static NameFit spelling_fit(Slice cell, Slice name) {
    if (cell.length < name.length)
        return FIT_NONE;
    if (strncasecmp(cell.bytes, name.bytes, name.length) == 0) {
        if (cell.length == name.length)
            return FIT_WHOLE;
        // A capital starts a new word, as in "latitudeDegrees".
        bool is_capital = name.length > 2 && islower((uint8_t)cell.bytes[name.length - 1]) &&
                          isupper((uint8_t)cell.bytes[name.length]);
        if (is_capital || !is_in_word(cell.bytes[name.length]))
            return FIT_FIRST_WORD;
    }
    const char *last = slice_end(cell) - name.length;
    bool ends_with_name = strncasecmp(last, name.bytes, name.length) == 0;
    return ends_with_name && !is_in_word(last[-1]) ? FIT_LAST_WORD : FIT_NONE;
}

NameFit name_fit(Slice cell, const char *names) {
    NameFit best = FIT_NONE;
    cell = without_unit(cell);
    while (*names) {
        Slice name = {names, strcspn(names, " ")};
        NameFit fit = spelling_fit(cell, name);
        best = MAX(best, fit);
        names += name.length + strspn(slice_end(name), " ");
    }
    return best;
}

size_t table_column(const CsvTable *table, const char *names) {
    size_t column = NO_COLUMN;
    NameFit best = FIT_NONE;
    for (size_t i = 0; i < table->header.count; i++) {
        NameFit fit = name_fit(table->header.cells[i], names);
        if (fit > best) {
            best = fit;
            column = i;
        }
    }
    return column;
}

void table_require_unique(const CsvTable *table, size_t column, const char *names) {
    const Slice *cells = table->header.cells;
    for (size_t i = column + 1; i < table->header.count; i++)
        if (name_fit(cells[i], names) == name_fit(cells[column], names))
            job_fail(table->job, STATUS_ERROR, table_place(table, cells[i]),
                     "the columns '%.*s' and '%.*s' could both be %.*s\nrename one of them",
                     QUOTE(cells[column]), QUOTE(cells[i]), (int)strcspn(names, " "), names);
}

static const char *as_written(const CsvTable *table, Slice cell) {
    Slice original = span_original(table_place(table, cell));
    original.length = (size_t)slice_quoted_length(original);
    return string_visible(table->job, original);
}

const char *table_column_title(const CsvTable *table, size_t column) {
    Slice name = row_cell(&table->header, column);
    if (name.length == 0)
        return string_printf(table->job, "column %zu", column + 1);
    return string_printf(table->job, "column '%s'", as_written(table, name));
}

void table_observe(CsvTable *table, Slice cell) {
    bool has_point = slice_has_any(cell, "."), has_comma = slice_has_any(cell, ",");
    if (!table->proven_mark)
        table->proven_mark = cell_decimal_mark(cell);
    table->has_hundreds |=
        cell.length == 3 && !has_point && !has_comma && isdigit((uint8_t)*cell.bytes);
    table->has_point |= has_point;
    table->has_comma |= has_comma;
    table->groups_thousands |= has_point && has_comma;
}

static char decimal_mark(const CsvTable *table) {
    if (table->proven_mark)
        return table->proven_mark;
    // Spreadsheets separate columns with ';' in the countries that have a decimal comma.
    return table->separator == ';' && table->has_comma && !table->has_point ? ',' : '.';
}

static _Noreturn void refuse_cell(const CsvTable *table, Slice cell, const char *what) {
    Span place = table_place(table, cell);
    size_t row = span_line(place);
    if (cell.length == 0)
        job_fail(table->job, STATUS_ERROR, place, "row %zu has no %s", row, what);
    const char *hint =
        "only a title and a header may stand above the numbers; start other lines with '#'";
    if (cell_is_error(cell) || cell_says_missing(cell))
        hint = "give the cell a number, or delete the row";
    job_fail(table->job, STATUS_ERROR, place, "row %zu has '%s' where its %s should be\n%s", row,
             as_written(table, cell), what, hint);
}

double table_number(const CsvTable *table, Slice cell, const char *what) {
    char mark = decimal_mark(table);
    const char *other = mark == '.' ? "," : ".";
    double number = 0;
    bool is_read = cell_number(cell, mark, &number);
    // Between semicolons or alone, a column of 900 and 1.200 is as likely to have thousands as
    // decimals.
    bool may_be_continental = table->separator == ';' || table->is_lone_column;
    if (may_be_continental && !table->proven_mark && table->has_hundreds && mark == '.')
        other = ".";
    bool is_clear = table->groups_thousands || !slice_has_any(cell, other);
    if (is_read && is_clear && fabs(number) <= LARGEST_NUMBER)
        return number;
    if (!cell_is_numeric(cell))
        refuse_cell(table, cell, what);
    Span place = table_place(table, cell);
    if (!is_read)
        job_fail(
            table->job, STATUS_ERROR, place,
            "row %zu marks decimals with '%s', and other rows with '%c'\nuse one mark throughout",
            span_line(place), other, mark);
    if (!is_clear)
        job_fail(table->job, STATUS_ERROR, place,
                 "in row %zu, the '%s' of '%.*s' could mark decimals or thousands\nwrite decimals "
                 "with a point, and thousands with no separator",
                 span_line(place), other, QUOTE(cell));
    job_fail(table->job, STATUS_ERROR, place, "row %zu has a number beyond 1e150",
             span_line(place));
}

// Counts one more thing that is left out, and returns whether the note has room for its name.
static bool start_item(CsvTable *table) {
    if (++table->left_out_count > MOST_NAMED)
        return false;
    text_printf(table->job, &table->left_out, table->left_out_count == 1 ? "; left out " : ", ");
    return true;
}

void table_leave_out_column(CsvTable *table, size_t column) {
    if (start_item(table))
        text_printf(table->job, &table->left_out, "%s", table_column_title(table, column));
}

void table_leave_out_row(CsvTable *table, const CsvRow *row) {
    if (!start_item(table))
        return;
    Slice label = row_summary_label(row);
    for (size_t i = 0; i < row->count && label.length == 0; i++)
        label = row->cells[i];
    text_printf(table->job, &table->left_out, "row %zu ('%s')",
                span_line(table_row_place(table, row->start)), as_written(table, label));
}

const char *table_left_out(const CsvTable *table) {
    if (table->left_out_count == 0)
        return "";
    if (table->left_out_count <= MOST_NAMED)
        return table->left_out.items;
    return string_printf(table->job, "%s and %zu more", table->left_out.items,
                         table->left_out_count - MOST_NAMED);
}
