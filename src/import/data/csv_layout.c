// Sorts a table's rows into titles, a header, data and totals, and surveys its columns.
#include "import/data/csv_layout.h"

#include "import/data/csv_sample.h"

#include <math.h>
#include <string.h>

// A header is likely to have one of these names.
#define FIRST_COLUMN_NAMES X_NAMES " x0 x1 " TIME_NAMES

// How likely a row above the data is to be the header, from least to most.
typedef enum { RANK_NONE, RANK_COMMENT, RANK_PLAIN, RANK_KNOWN_NAME } HeaderRank;

// The data start at the first row that has a value in either of the typical row's first two
// columns of values. A value that is missing or broken counts, so that its row is not a title.
static bool starts_data(const RowSample *sample, const CsvRow *row) {
    if (row_is_comment(row) || (sample->shape == ROW_OF_SEVERAL && row->count < 2))
        return false;
    // When blanks separate the cells, a title such as "Figure 2" has a number in the second column.
    size_t columns_left = sample->separator == ' ' ? 1 : 2;
    for (size_t i = 0; i < sample->typical.count && columns_left > 0; i++) {
        if (!is_value(sample->typical.cells[i]))
            continue;
        Slice cell = row_cell(row, i);
        if (is_value(cell) || cell_is_error(cell) || cell_says_missing(cell))
            return true;
        columns_left--;
    }
    return false;
}

// The header is the last of the rows above the data that rank highest. A row with known names
// outranks a row of units below it, and a comment ranks lowest.
static HeaderRank header_rank(const CsvTable *table, const RowSample *sample, const CsvRow *row) {
    CsvTable trial = {.separator = table->separator};
    table_set_header(&trial, row);
    size_t cells = trial.header.count;
    bool is_full = cells == sample->typical.count;
    bool is_remark = row_is_comment(row) && table->separator == ' ' && !is_full;
    if (cells < MIN(sample->typical.count, 2) || is_remark)
        return RANK_NONE;
    Slice name = row_cell(&trial.header, table_column(&trial, FIRST_COLUMN_NAMES));
    if (is_full && cells > 1 && name_fit(name, FIRST_COLUMN_NAMES) == FIT_WHOLE)
        return RANK_KNOWN_NAME;
    return row_is_comment(row) ? RANK_COMMENT : RANK_PLAIN;
}

// Returns the start of the first row of data.
static const char *find_header(CsvTable *table, const RowSample *sample) {
    CsvRow row;
    HeaderRank best = RANK_COMMENT;
    const char *data = table->text;
    while (*data) {
        const char *next = row_split(data, table->separator, &row);
        if (starts_data(sample, &row))
            break;
        HeaderRank rank = header_rank(table, sample, &row);
        if (rank >= best) {
            best = rank;
            table_set_header(table, &row);
        }
        data = next;
    }
    for (const char *at = table->text; at < data;) {
        at = row_split(at, table->separator, &row);
        if (!is_blank_or_comment(&row) && row.start != table->header.start)
            table_leave_out_row(table, &row);
    }
    return data;
}

// R's write.table starts each row with a quoted name, and gives that column no heading.
static void align_header(CsvRow *header, const CsvRow *typical) {
    bool has_row_names =
        typical->start[0] == '"' && *slice_end(typical->cells[typical->count - 1]) != '"';
    if (header->count == 0 || header->count + 1 != typical->count || !has_row_names)
        return;
    memmove(header->cells + 1, header->cells, header->count * sizeof *header->cells);
    header->cells[0].length = 0;
    header->width = ++header->count;
}

// Returns whether the empty rows of a lone column are gaps, and not just its spacing.
static bool empty_rows_are_gaps(const char *data) {
    size_t empty = 0, filled = 0;
    CsvRow row;
    for (const char *at = data; *at && filled < SAMPLE_ROWS;) {
        at = row_split(at, ';', &row);
        if (row.count > 0)
            filled++;
        else
            empty++;
    }
    return empty + 1 < filled;
}

static void collect_rows(CsvLayout *layout, const char *data, bool keeps_empty) {
    CsvTable *table = &layout->table;
    CsvRow row;
    size_t up_to_last_filled = 0;
    for (const char *at = data; *at;) {
        job_poll(table->job);
        at = row_split(at, table->separator, &row);
        if (row_is_comment(&row) || (row.count == 0 && !keeps_empty))
            continue;
        if (row_summary_label(&row).length > 0) {
            table_leave_out_row(table, &row);
            continue;
        }
        PUSH(table->job, layout->rows, row.start);
        if (row.count > 0)
            up_to_last_filled = layout->rows.count;
        for (size_t i = 0; i < row.count; i++)
            layout->columns[i].has_content |= row.cells[i].length > 0;
    }
    layout->rows.count = up_to_last_filled;
}

void layout_row(const CsvLayout *layout, size_t index, CsvRow *row) {
    job_poll(layout->table.job);
    row_split(layout->rows.items[index], layout->table.separator, row);
}

static bool counts_on_from(Slice cell, Slice previous) {
    double now = 0, before = 0;
    return cell_number(cell, '.', &now) && cell_number(previous, '.', &before) && now == before + 1;
}

static bool starts_at_end_of(const CsvRow *row, const CsvRow *previous) {
    return row->count == 4 && previous->count == 4 &&
           slice_equals(row->cells[0], previous->cells[2]) &&
           slice_equals(row->cells[1], previous->cells[3]);
}

static void survey_cell(ColumnFacts *facts, Slice cell) {
    if (cell_is_numeric(cell))
        facts->numbers++;
    else if (is_date(cell))
        facts->dates++;
    else if (cell.length > 0 && !cell_says_missing(cell) && !cell_is_error(cell))
        facts->words++;
}

static void survey_columns(CsvLayout *layout) {
    CsvRow row, previous = {0};
    layout->joins_up = true;
    for (size_t index = 0; index < MIN(layout->rows.count, SAMPLE_ROWS); index++) {
        layout_row(layout, index, &row);
        for (size_t i = 0; i < MOST_COLUMNS; i++) {
            ColumnFacts *facts = &layout->columns[i];
            survey_cell(facts, row_cell(&row, i));
            facts->counts_up =
                index == 0 ||
                (facts->counts_up && counts_on_from(row_cell(&row, i), row_cell(&previous, i)));
        }
        layout->joins_up &= index == 0 || starts_at_end_of(&row, &previous);
        previous = row;
    }
    for (size_t i = 0; i < MOST_COLUMNS; i++) {
        const ColumnFacts *facts = &layout->columns[i];
        if (facts->numbers > 0 && facts->numbers >= facts->words + facts->dates)
            layout->numeric[layout->numeric_count++] = i;
    }
}

static bool rough_number(Slice cell, double *number) {
    return cell_number(cell, cell_decimal_mark(cell) == ',' ? ',' : '.', number);
}

// Whatever its label says, the last row is a total if it is the sum or the mean of the rows above
// it. In a short table that can happen by chance, as it does at the corner (1, 1) of a square, so
// there the row must have some label.
static bool ends_with_total(const CsvLayout *layout) {
    enum { FEWEST_UNLABELLED = 12, SHORTEST_LABEL = 4 };
    const double rounding = 1e-5;
    size_t last = layout->rows.count - 1;
    double sums[MOST_COLUMNS] = {0};
    double number;
    CsvRow row;
    for (size_t i = 0; i < last; i++) {
        layout_row(layout, i, &row);
        for (size_t k = 0; k < layout->numeric_count; k++)
            if (rough_number(row_cell(&row, layout->numeric[k]), &number))
                sums[k] += number;
    }
    layout_row(layout, last, &row);
    bool is_sum = true, is_mean = true, has_number = false;
    for (size_t k = 0; k < layout->numeric_count; k++) {
        if (!rough_number(row_cell(&row, layout->numeric[k]), &number))
            continue;
        is_sum &= fabs(number - sums[k]) <= rounding * fabs(sums[k]);
        is_mean &= fabs(number * (double)last - sums[k]) <= rounding * fabs(sums[k]);
        has_number |= number != 0;
    }
    bool has_label = row.cells[0].length >= SHORTEST_LABEL && !is_value(row.cells[0]);
    if (has_label)
        return has_number && last >= 2 && (is_sum || is_mean);
    return has_number && last >= FEWEST_UNLABELLED && is_sum;
}

// The row "1,5,2,25" could be four columns, or the point (1.5, 2.25).
static void refuse_ambiguous_commas(const CsvLayout *layout, const CsvRow *typical) {
    const CsvTable *table = &layout->table;
    size_t numbers = count_cells(typical, cell_is_numeric);
    bool has_header = table->header.count > 0;
    bool has_too_many =
        has_header ? count_cells(typical, is_value) > 2 : numbers >= 4 && !layout->joins_up;
    if (table->separator != ',' || table->header.count >= typical->count || !has_too_many)
        return;
    for (size_t i = 0; i < MIN(layout->rows.count, SAMPLE_ROWS); i++) {
        const char *start = layout->rows.items[i];
        if (*start == '"' || start[strcspn(start, ".\"\n")] == '.')
            return;
    }
    Span place = table_row_place(table, layout->rows.items[0]);
    job_fail(
        table->job, STATUS_ERROR, place,
        "row %zu has %zu whole numbers, so its commas could separate columns or mark decimals\n"
        "separate the columns with ';', or name every column in a header such as x,y,z,t",
        span_line(place), numbers);
}

CsvLayout *layout_find(Job *job, const Source *source, DataKind wanted) {
    CsvLayout *layout = NEW(job, CsvLayout, 1);
    CsvTable *table = &layout->table;
    RowSample sample = choose_sample(source, wanted);
    if (sample.data_rows == 0)
        sample = sample_rows(source, "\t;|, ", ROW_WITH_LABEL);
    *table = (CsvTable){
        .job = job, .source = source, .text = source->text, .separator = sample.separator};
    if (sample.data_rows > 0) {
        const char *data = find_header(table, &sample);
        align_header(&table->header, &sample.typical);
        collect_rows(layout, data, sample.shape == ROW_OF_ONE && empty_rows_are_gaps(data));
    }
    if (layout->rows.count > 0) {
        survey_columns(layout);
        refuse_ambiguous_commas(layout, &sample.typical);
    }
    if (layout->rows.count > 0 && ends_with_total(layout)) {
        CsvRow total;
        layout_row(layout, --layout->rows.count, &total);
        table_leave_out_row(table, &total);
    }
    table->is_lone_column = sample.shape == ROW_OF_ONE;
    // A lone column has no separator, so it must not suggest a decimal comma as ';' does.
    if (sample.shape == ROW_OF_ONE && layout->rows.count > 0 && !strchr(source->text, ';'))
        table->separator = '\t';
    return layout;
}

void layout_use_numbers(CsvLayout *layout, const size_t *columns, size_t count) {
    CsvRow row;
    for (size_t i = 0; i < count; i++)
        layout->columns[columns[i]].is_used = true;
    for (size_t index = 0; index < layout->rows.count; index++) {
        layout_row(layout, index, &row);
        for (size_t i = 0; i < count; i++)
            table_observe(&layout->table, row_cell(&row, columns[i]));
    }
}
