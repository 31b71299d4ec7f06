// Finds the columns of a series' times and values, reads them, and checks that the times rise.
#include "import/data/csv_series.h"

#include "base/diagnostics.h"
#include "base/number.h"
#include "import/data/csv_dates.h"
#include "syntax/source.h"

#include <stdlib.h>

#define VALUE_NAMES "value close price"

// A column that the table does not have is NO_COLUMN.
typedef struct {
    size_t time;       // Dates, times of day, or plain numbers.
    size_t clock;      // The times of day, if they are apart from their dates.
    size_t month, day; // These are used only if `time` holds years.
    size_t values[MOST_COLUMNS], value_count; // Each column that could hold the values.
} SeriesColumns;

static bool holds_dates(const CsvLayout *layout, size_t column) {
    if (column >= NO_COLUMN)
        return false;
    const ColumnFacts *facts = &layout->columns[column];
    return facts->dates > facts->numbers + facts->words;
}

static size_t numeric_column_named(const CsvLayout *layout, const char *names, NameFit least) {
    size_t column = table_column(&layout->table, names);
    bool fits = column != NO_COLUMN && name_fit(layout->table.header.cells[column], names) >= least;
    return fits && layout->columns[column].numbers > 0 ? column : NO_COLUMN;
}

static bool holds_row_numbers(const CsvLayout *layout, size_t column) {
    Slice name = row_cell(&layout->table.header, column);
    bool is_unnamed = layout->table.header.count > 0 && name.length == 0;
    bool is_first_of_several = column == layout->numeric[0] && layout->numeric_count > 1;
    bool name_suits = is_unnamed || name_fit(name, ROW_NUMBER_NAMES) == FIT_WHOLE;
    return is_first_of_several && name_suits && layout->columns[column].counts_up;
}

static bool holds_times_of_day(const CsvLayout *layout, size_t column) {
    CsvRow row;
    CellDate date;
    layout_row(layout, 0, &row);
    return holds_dates(layout, column) && cell_date(row_cell(&row, column), &date) && !date.has_day;
}

static SeriesColumns find_columns(const CsvLayout *layout) {
    SeriesColumns found = {.time = 0, .clock = NO_COLUMN, .month = NO_COLUMN, .day = NO_COLUMN};
    while (found.time < NO_COLUMN && !holds_dates(layout, found.time))
        found.time++;
    size_t year = numeric_column_named(layout, "year", FIT_WHOLE);
    size_t month = numeric_column_named(layout, "month", FIT_WHOLE);
    if (found.time != NO_COLUMN) {
        if (!holds_times_of_day(layout, found.time) && holds_times_of_day(layout, found.time + 1))
            found.clock = found.time + 1;
    } else if (year != NO_COLUMN && month != NO_COLUMN) {
        found.time = year;
        found.month = month;
        found.day = numeric_column_named(layout, "day", FIT_WHOLE);
    } else if (layout->numeric_count > 1 || layout->table.header.count > 1) {
        found.time = numeric_column_named(layout, TIME_NAMES, FIT_FIRST_WORD);
    }
    for (size_t i = 0; i < layout->numeric_count; i++) {
        size_t column = layout->numeric[i];
        bool is_time = column == found.time || column == found.month || column == found.day;
        if (!is_time && !holds_row_numbers(layout, column))
            found.values[found.value_count++] = column;
    }
    return found;
}

bool series_is_suggested(const CsvLayout *layout) {
    SeriesColumns found = find_columns(layout);
    if (found.time == NO_COLUMN || found.value_count < 2)
        return found.value_count == 1;
    // Numbers that come before the time, or that no header describes, may be positions on a track.
    bool may_be_track = found.time > found.values[1] || layout->table.header.count == 0;
    // So may just two numbers beside a date, unless the header says that one of them is the value.
    bool has_value = numeric_column_named(layout, VALUE_NAMES, FIT_WHOLE) != NO_COLUMN;
    return !may_be_track &&
           (found.value_count > 2 || has_value || !holds_dates(layout, found.time));
}

// Leaves one column in `values`, or fails the job.
static void choose_values(const CsvLayout *layout, SeriesColumns *found) {
    const CsvTable *table = &layout->table;
    size_t named = numeric_column_named(layout, VALUE_NAMES, FIT_WHOLE);
    if (found->value_count == 2 && found->time == NO_COLUMN && named != found->values[0]) {
        found->time = found->values[0];
        found->values[0] = found->values[1];
    } else if (found->value_count > 1 && named != NO_COLUMN) {
        table_require_unique(table, named, VALUE_NAMES);
        found->values[0] = named;
    } else if (found->value_count > 1) {
        job_fail(table->job, STATUS_ERROR, table_row_place(table, layout->rows.items[0]),
                 "a series has one column of values, and here it could be %s or %s\nname the right "
                 "column 'value' in the header" REMEDY(AS_CURVE_OR_POINTS),
                 table_column_title(table, found->values[0]),
                 table_column_title(table, found->values[1]));
    } else if (found->value_count == 0) {
        job_fail(table->job, STATUS_ERROR, table_row_place(table, layout->rows.items[0]),
                 "this table has times, but no column of values");
    }
}

static _Noreturn void refuse_time(const CsvTable *table, Slice cell, const char *fault,
                                  const char *hint) {
    Span place = table_place(table, cell);
    job_fail(table->job, STATUS_ERROR, place, "in row %zu, '%.*s' %s\n%s", span_line(place),
             QUOTE(span_original(place)), fault, hint);
}

static const char DATE_HINT[] = "write dates with the year first, as in 2024-01-31";

static CellDate date_in(const CsvTable *table, Slice cell) {
    CellDate date;
    if (!cell_date(cell, &date))
        refuse_time(table, cell, "is not a date or a time", DATE_HINT);
    return date;
}

// Only a day after the twelfth can prove which way round the dates are.
static bool days_come_first(const CsvLayout *layout, size_t column) {
    CsvRow row;
    for (size_t i = 0; i < layout->rows.count; i++) {
        layout_row(layout, i, &row);
        CellDate date = date_in(&layout->table, row_cell(&row, column));
        if (date.may_swap && (date.month > 12 || date.day > 12))
            return date.month > 12;
        if (!date.may_swap && i == 0)
            return false;
    }
    layout_row(layout, 0, &row);
    refuse_time(&layout->table, row_cell(&row, column),
                "could have the day or the month first, and no other row shows which", DATE_HINT);
}

static int date_part(const CsvTable *table, const CsvRow *row, size_t column) {
    if (column == NO_COLUMN)
        return 1;
    return (int)clamp(table_number(table, row_cell(row, column), "date"), 0, 9999);
}

// Reads a number such as 20240131 as a date, and returns NaN if it is none.
static double compact_date(double number) {
    if (number < 1e7 || number >= 1e8 || number != floor(number))
        return NAN;
    int digits = (int)number;
    return date_days(
        (CellDate){.year = digits / 10000, .month = digits / 100 % 100, .day = digits % 100},
        false);
}

static double time_in(const CsvLayout *layout, const SeriesColumns *columns, const CsvRow *row,
                      bool day_first) {
    const CsvTable *table = &layout->table;
    Slice cell = row_cell(row, columns->time);
    CellDate date = {0};
    if (holds_dates(layout, columns->time)) {
        date = date_in(table, cell);
    } else if (columns->month != NO_COLUMN) {
        date.year = date_part(table, row, columns->time);
        date.month = date_part(table, row, columns->month);
        date.day = date_part(table, row, columns->day);
    } else {
        return table_number(table, cell, "time");
    }
    if (columns->clock != NO_COLUMN)
        date.seconds += date_in(table, row_cell(row, columns->clock)).seconds;
    double days = date_days(date, day_first);
    if (isnan(days))
        refuse_time(table, cell, "is not a day of the calendar", DATE_HINT);
    return days;
}

// Turns times such as 20240131 into days, provided that every one of them is such a date.
static void convert_compact_dates(Dataset *series) {
    EACH (point, series->points)
        if (isnan(compact_date(point->x)))
            return;
    EACH (point, series->points)
        point->x = compact_date(point->x);
}

// Fails the job unless the times rise throughout or fall throughout. Returns whether they fell, in
// which case the series is now reversed.
static bool put_in_order(const CsvLayout *layout, size_t column, Dataset *series) {
    Vector *points = series->points.items;
    size_t count = series->points.count;
    bool falls = points[count - 1].x < points[0].x;
    for (size_t i = 1; i < count; i++) {
        double step = points[i].x - points[i - 1].x;
        if (falls ? step < 0 : step > 0)
            continue;
        CsvRow row;
        layout_row(layout, i, &row);
        refuse_time(&layout->table, row_cell(&row, column),
                    step == 0 ? "repeats the time before it" : "is out of order",
                    "a series has one value for each time, in order" REMEDY(AS_CURVE_OR_POINTS));
    }
    for (size_t i = 0; falls && i < count / 2; i++) {
        Vector early = points[count - 1 - i];
        points[count - 1 - i] = points[i];
        points[i] = early;
    }
    return falls;
}

static void use_columns(CsvLayout *layout, const SeriesColumns *columns) {
    size_t numbers[] = {columns->values[0], columns->time};
    bool time_is_number = columns->time != NO_COLUMN && !holds_dates(layout, columns->time);
    layout_use_numbers(layout, numbers, time_is_number ? 2 : 1);
    size_t others[] = {columns->time, columns->clock, columns->month, columns->day};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (others[i] != NO_COLUMN)
            layout->columns[others[i]].is_used = true;
}

// Statistical offices print a dot or a dash where they have no value.
static bool is_gap(Slice cell) {
    return cell.length == 0 || cell_says_missing(cell) || slice_is(cell, ".") ||
           slice_is(cell, "-");
}

static int by_size(const void *a, const void *b) {
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

// A code for a missing value, such as -9999, swamps the mean increments, and so the dimension.
static void warn_of_outlier(const CsvLayout *layout, size_t column, const Dataset *series) {
    const double far = 200; // Ordinary data hardly ever jump by this many median steps.
    Job *job = layout->table.job;
    const Vector *points = series->points.items;
    ARRAY(double) steps = {0};
    for (size_t i = 1; i < series->points.count; i++)
        if (fabs(points[i].y - points[i - 1].y) > 0)
            PUSH(job, steps, fabs(points[i].y - points[i - 1].y));
    if (steps.count == 0)
        return;
    qsort(steps.items, steps.count, sizeof *steps.items, by_size);
    double limit = far * steps.items[steps.count / 2];
    memory_free(job, steps.items);
    for (size_t i = 1; i < series->points.count; i++) {
        if (!(fabs(points[i].y - points[i - 1].y) > limit))
            continue;
        CsvRow row;
        layout_row(layout, i, &row);
        Span place = table_place(&layout->table, row_cell(&row, column));
        report_warning(job, place,
                       "the series jumps here by over %g times its usual step, which may decide "
                       "its dimension\n"
                       "if a code such as -9999 stands for a missing value, leave that cell empty",
                       far);
        return;
    }
}

Dataset series_from_table(CsvLayout *layout, const char **reading) {
    const CsvTable *table = &layout->table;
    Job *job = table->job;
    SeriesColumns columns = find_columns(layout);
    choose_values(layout, &columns);
    use_columns(layout, &columns);
    bool has_times = columns.time != NO_COLUMN;
    bool day_first = holds_dates(layout, columns.time) && days_come_first(layout, columns.time);
    Dataset series = {.kind = DATA_SERIES};
    RESERVE(job, series.points, layout->rows.count);
    size_t gaps = 0;
    CsvRow row;
    for (size_t i = 0; i < layout->rows.count; i++) {
        layout_row(layout, i, &row);
        Slice cell = row_cell(&row, columns.values[0]);
        double time = has_times ? time_in(layout, &columns, &row, day_first) : (double)i;
        double value = is_gap(cell) ? NAN : table_number(table, cell, "value");
        gaps += isnan(value) ? 1 : 0;
        PUSH(job, series.points, (Vector){time, value, 0});
    }
    warn_of_outlier(layout, columns.values[0], &series);
    Text words = {0};
    text_printf(job, &words, "a series of %s values in %s",
                number_grouped((double)(series.points.count - gaps)).text,
                table_column_title(table, columns.values[0]));
    if (has_times) {
        if (name_fit(row_cell(&table->header, columns.time), "date datum day") != FIT_NONE)
            convert_compact_dates(&series);
        text_printf(job, &words, ", against %s%s", table_column_title(table, columns.time),
                    day_first ? " with the day first" : "");
        if (put_in_order(layout, columns.time, &series))
            text_printf(job, &words, ", from the last row up");
    }
    if (gaps > 0)
        text_printf(job, &words, ", with %zu missing", gaps);
    *reading = words.items;
    return series;
}
