// Tells rows of data from other lines, and commas that separate columns from decimal commas.
#include "import/data/csv_sample.h"

#include "syntax/keywords.h"

#include <ctype.h>
#include <string.h>

static bool looks_like_script(const CsvRow *row) {
    const char *start = row->start + strspn(row->start, " \t");
    Slice word = {start, 0};
    while (isalpha((uint8_t)start[word.length]))
        word.length++;
    Keyword keyword;
    bool has_arrow = strcspn(start, "=>\1\n") < strcspn(start, "\n");
    return keyword_find(word, &keyword) || has_arrow || strncmp(start, "...", 3) == 0;
}

static bool has_shape(const CsvRow *row, RowShape shape) {
    if (count_cells(row, cell_is_numeric) == 0 || looks_like_script(row))
        return false;
    if (shape == ROW_OF_SEVERAL)
        return count_cells(row, is_value) >= 2;
    return shape == ROW_WITH_LABEL || row->count == 1;
}

RowSample sample_rows(const Source *source, const char *separators, RowShape shape) {
    RowSample best = {0};
    CsvRow row;
    for (; *separators; separators++) {
        RowSample sample = {.separator = *separators, .shape = shape};
        for (const char *at = source->text;
             *at && sample.data_rows + sample.other_rows < SAMPLE_ROWS;) {
            at = row_split(at, sample.separator, &row);
            if (is_blank_or_comment(&row) || row_summary_label(&row).length > 0)
                continue;
            if (shape == ROW_OF_ONE && cell_says_missing(row.cells[0]))
                continue;
            if (!has_shape(&row, shape))
                sample.other_rows++;
            else if (++sample.data_rows <= 2 || row.count == sample.typical.count)
                sample.typical = row;
        }
        if (sample.data_rows > best.data_rows)
            best = sample;
    }
    return best;
}

// The row "12,5" is usually a point, but a spreadsheet with decimal commas saves a lone column in
// that way too. This returns whether the rows show that they are such a column.
static bool commas_are_decimal(const Source *source, DataKind wanted) {
    size_t pairs = 0, header_cells = 0, wholes = 0;
    bool has_padded_decimals = false, rises = true;
    double previous = -INFINITY;
    CsvRow row;
    for (const char *at = source->text; *at && pairs < SAMPLE_ROWS;) {
        at = row_split(at, ',', &row);
        double first;
        if (is_blank_or_comment(&row))
            continue;
        if (!cell_number(row.cells[0], '.', &first)) {
            header_cells = pairs ? header_cells : row.count;
        } else if (row.width == 1) {
            wholes += pairs > 0;
        } else {
            if (row.cells[0].length > 1 && *row.cells[0].bytes == '0')
                return false;
            has_padded_decimals |= row.cells[1].length > 1 && *row.cells[1].bytes == '0';
            rises &= first > previous;
            previous = first;
            pairs++;
        }
    }
    bool suits_series = wanted == DATA_SERIES && (header_cells == 1 || !rises);
    return header_cells < 2 && (has_padded_decimals || wholes >= 2 || suits_series);
}

RowSample choose_sample(const Source *source, DataKind wanted) {
    // The comma is tried last so that it loses a tie, because it may be a decimal mark.
    RowSample several = sample_rows(source, "\t;| ,", ROW_OF_SEVERAL);
    RowSample one = sample_rows(source, ";", ROW_OF_ONE);
    if (one.data_rows > 2 * several.data_rows)
        return one;
    bool fits_both = several.separator == ',' && one.data_rows >= several.data_rows;
    bool may_be_series = wanted == DATA_SUGGESTED || wanted == DATA_SERIES;
    return fits_both && may_be_series && commas_are_decimal(source, wanted) ? one : several;
}
