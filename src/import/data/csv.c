// Chooses the columns that hold coordinates, reads them, and says how the table was read.
#include "import/data/csv.h"

#include "base/diagnostics.h"
#include "base/files.h"
#include "base/number.h"
#include "import/data/csv_sample.h"
#include "import/data/csv_series.h"
#include "import/data/data_kind.h"
#include "syntax/source.h"

enum {
    MOST_COORDINATES = 6, // The two ends of a segment in space.
    MAP_COLUMNS = 6       // A table with this many columns of numbers may have been meant as maps.
};

// The columns of a point's coordinates, followed by those of a second point if rows are segments.
typedef struct {
    size_t columns[MOST_COORDINATES];
    size_t axes, ends;
    bool are_named;
} Coordinates;

bool csv_recognise(const Source *source) {
    RowSample sample = choose_sample(source, DATA_SUGGESTED);
    // Other notations have lone numbers too, so a lone column must have few other rows.
    if (sample.shape == ROW_OF_ONE && sample.other_rows > 1 + sample.data_rows / 4)
        return false;
    return sample.data_rows >= 2 && sample.data_rows >= sample.other_rows;
}

// The headers that name coordinates, in the order in which they are tried.
static const struct {
    size_t axes, ends;
    const char *names[MOST_COORDINATES];
} HEADERS[] = {
    {3, 2, {"x0", "y0", "z0", "x1", "y1", "z1"}},
    {3, 2, {"x1", "y1", "z1", "x2", "y2", "z2"}},
    {2, 2, {"x0", "y0", "x1", "y1"}},
    {2, 2, {"x1", "y1", "x2", "y2"}},
    {3, 1, {X_NAMES, Y_NAMES, "z"}},
    {2, 1, {X_NAMES, Y_NAMES}},
};

static bool is_longitude(const CsvLayout *layout, size_t column) {
    return name_fit(row_cell(&layout->table.header, column), LONGITUDE_NAMES) != FIT_NONE;
}

// A z must be named in the way that x is, so that "z score" is no coordinate beside "x". It cannot
// go with a longitude either, since that is in degrees.
static bool z_goes_with_x(const CsvLayout *layout, const Coordinates *found,
                          const char *const *names) {
    const Slice *cells = layout->table.header.cells;
    return name_fit(cells[found->columns[2]], names[2]) >=
               name_fit(cells[found->columns[0]], names[0]) &&
           !is_longitude(layout, found->columns[0]);
}

static Coordinates named_coordinates(const CsvLayout *layout) {
    for (size_t i = 0; i < COUNT_OF(HEADERS); i++) {
        const char *const *names = HEADERS[i].names;
        Coordinates found = {.axes = HEADERS[i].axes, .ends = HEADERS[i].ends, .are_named = true};
        size_t count = found.axes * found.ends;
        for (size_t k = 0; k < count && found.are_named; k++) {
            size_t column = table_column(&layout->table, names[k]);
            found.columns[k] = column;
            // An x or a y that holds no numbers is refused later, but such a z is left out.
            found.are_named = column != NO_COLUMN && (k < 2 || layout->columns[column].numbers > 0);
        }
        if (!found.are_named || found.columns[0] == found.columns[1] ||
            (found.axes == 3 && !z_goes_with_x(layout, &found, names)))
            continue;
        bool has_numbers = layout->columns[found.columns[0]].numbers > 0 &&
                           layout->columns[found.columns[1]].numbers > 0;
        if (!has_numbers && layout->numeric_count >= 2 && layout->table.separator == ' ')
            continue;
        for (size_t k = 0; k < count; k++)
            table_require_unique(&layout->table, found.columns[k], names[k]);
        return found;
    }
    return (Coordinates){0};
}

// Takes the first two columns of numbers, unless the table shows that others are meant.
static Coordinates unnamed_coordinates(const CsvLayout *layout) {
    const CsvTable *table = &layout->table;
    const size_t *numeric = layout->numeric;
    size_t count = layout->numeric_count;
    // A first column that is headed as a row's number or as its time is no coordinate.
    if (count > 2 && name_fit(row_cell(&table->header, numeric[0]),
                              ROW_NUMBER_NAMES " " TIME_NAMES) == FIT_WHOLE) {
        numeric++;
        count--;
    }
    Span first_row = table_row_place(table, layout->rows.items[0]);
    Coordinates found = {
        .columns = {numeric[0], numeric[1], numeric[2], numeric[3]}, .axes = 2, .ends = 1};
    if (count < 2)
        job_fail(table->job, STATUS_ERROR, first_row,
                 "a point needs an x and a y, but this table has one column of numbers\n"
                 "such a table can only be read as a series");
    if (table->header.count == 0 && layout->joins_up && count == 4)
        found.ends = 2;
    else if (count > 2 && slice_is_caseless(path_extension(table->source->name), "xyz"))
        found.axes = 3;
    else if (count > 2 && layout->columns[numeric[0]].counts_up)
        job_fail(table->job, STATUS_ERROR, first_row,
                 "from row %zu on, the first column counts up, so it could be x or a row number\n"
                 "name the columns in a header, with x and y among them, as in id,x,y",
                 span_line(first_row));
    else if (count >= MAP_COLUMNS)
        report_warning(table->job, first_row,
                       "of these %zu columns, only the first two are drawn, as x and y\n"
                       "name them in a header: x,y for points, or a,b,c,d,e,f,p for maps",
                       count);
    return found;
}

// A table whose every z is 0 is flat.
static Dataset read_points(CsvLayout *layout, const Coordinates *coordinates) {
    static const char *const axis_names[] = {"x", "y", "z"};
    const CsvTable *table = &layout->table;
    Dataset data = {.kind = DATA_CURVE, .in_pairs = coordinates->ends == 2};
    layout_use_numbers(layout, coordinates->columns, coordinates->axes * coordinates->ends);
    RESERVE(table->job, data.points, layout->rows.count * coordinates->ends);
    CsvRow row;
    for (size_t i = 0; i < layout->rows.count; i++) {
        layout_row(layout, i, &row);
        const size_t *column = coordinates->columns;
        for (size_t end = 0; end < coordinates->ends; end++) {
            double at[COUNT_OF(axis_names)] = {0};
            for (size_t axis = 0; axis < MIN(coordinates->axes, COUNT_OF(at)); axis++)
                at[axis] = table_number(table, row_cell(&row, *column++), axis_names[axis]);
            data.spatial |= at[2] != 0;
            PUSH(table->job, data.points, (Vector){at[0], at[1], at[2]});
        }
    }
    return data;
}

static const char *describe_points(Job *job, const Dataset *data) {
    const char *where = data->spatial ? " in space" : "";
    if (data->kind == DATA_CURVE)
        return string_printf(job, "a curve%s", where);
    return string_printf(job, "a set of %s points%s",
                         number_grouped((double)data->points.count).text, where);
}

// The hint is NULL if the reading needs no note for its own sake.
static void report_reading(CsvLayout *layout, const char *reading, const char *hint) {
    CsvTable *table = &layout->table;
    for (size_t i = 0; i < MOST_COLUMNS; i++)
        if (layout->columns[i].has_content && !layout->columns[i].is_used)
            table_leave_out_column(table, i);
    const char *name = table->source->name, *left_out = table_left_out(table);
    if (hint)
        report_remark(table->job, "'%s' is read as %s%s\n%s", name, reading, left_out, hint);
    else if (*left_out)
        report_remark(table->job, "'%s' is read as %s%s", name, reading, left_out);
}

static Dataset read_series(CsvLayout *layout, DataKind wanted) {
    const char *reading;
    Dataset series = series_from_table(layout, &reading);
    const char *hint = REMEDY(AS_CURVE) REMEDY(AS_POINTS);
    if (layout->numeric_count < 2)
        hint = "a curve or a set of points would need two columns, x and y";
    report_reading(layout, reading, wanted == DATA_SUGGESTED ? hint : NULL);
    return series;
}

static const char *hint_for_kind(const Dataset *data, DataKind wanted) {
    if (wanted != DATA_SUGGESTED)
        return NULL;
    if (always_rises(data))
        return "its x always rises" REMEDY(AS_SERIES);
    if (data->kind == DATA_POINTS)
        return REMEDY(AS_CURVE);
    return data->spatial ? REMEDY(AS_POINTS) : NULL;
}

// Puts the advice on choosing columns before another hint, which may be NULL or only a remedy.
static const char *with_columns_hint(Job *job, const char *other) {
    const char *choose = "to choose the columns, name them x, y and perhaps z in a header";
    if (!other)
        return choose;
    return string_printf(job, "%s%s%s", choose, *other == *REMEDY_MARK ? "" : "; ", other);
}

static void report_points(CsvLayout *layout, const Coordinates *coordinates, const Dataset *data,
                          const char *hint) {
    Job *job = layout->table.job;
    if (!hint && !coordinates->are_named && layout->columns[0].dates > 0)
        hint = "to draw one column against the dates, name it 'value' in the header";
    if (!coordinates->are_named && layout->numeric_count > coordinates->axes * coordinates->ends)
        hint = with_columns_hint(job, hint);
    report_reading(layout, describe_points(job, data), hint);
    if (is_longitude(layout, coordinates->columns[0]))
        report_remark(
            job,
            "'%s' has longitudes, but a table is taken as flat, so lengths are in degrees\n"
            "for kilometres, save it as GeoJSON",
            layout->table.source->name);
}

// One row is enough if it is a segment.
static void require_rows(const CsvLayout *layout, const Coordinates *named) {
    const CsvTable *table = &layout->table;
    bool has_segments =
        named->ends == 2 || (layout->numeric_count == 4 && table->header.count == 0);
    if (layout->rows.count < (has_segments ? 1 : 2) || layout->numeric_count == 0)
        job_fail(table->job, STATUS_ERROR, table_row_place(table, table->text),
                 "expected at least two rows of points\ngive each row an x and a y, as in 1.5,2");
}

Dataset csv_read(Job *job, const Source *source, DataKind wanted) {
    CsvLayout *layout = layout_find(job, source, wanted);
    Coordinates coordinates = named_coordinates(layout);
    require_rows(layout, &coordinates);
    bool may_choose = wanted == DATA_SUGGESTED && !coordinates.are_named;
    if (layout->rows.count > 1 &&
        (wanted == DATA_SERIES || (may_choose && series_is_suggested(layout))))
        return read_series(layout, wanted);
    if (!coordinates.are_named)
        coordinates = unnamed_coordinates(layout);
    Dataset data = read_points(layout, &coordinates);
    DataKind suggested = wanted == DATA_SUGGESTED ? suggested_kind(&data) : wanted;
    if (suggested == DATA_SERIES && may_choose && layout->numeric_count == 2) {
        memory_free(job, data.points.items);
        return read_series(layout, wanted);
    }
    if (suggested == DATA_POINTS) {
        data.kind = DATA_POINTS;
        data.in_pairs = false;
    }
    report_points(layout, &coordinates, &data, hint_for_kind(&data, wanted));
    return data;
}
