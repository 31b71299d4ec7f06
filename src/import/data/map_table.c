// Reads the cells that map_layout.c has found, and writes each map as a statement.
#include "import/data/map_table.h"

#include "base/number.h"
#include "import/data/map_cells.h"
#include "import/data/map_layout.h"
#include "import/translation.h"

#include <string.h>

static const char *const LETTERS[WITH_ODDS] = {"a", "b", "c", "d", "e", "f", "p"};
bool map_table_recognise(Job *job, const Source *source) {
    MapTable maps;
    return map_layout_find(job, source, &maps);
}

// Shows every cell to the table, and counts the empty ones among the coefficients and the odds.
static void observe_cells(MapTable *maps, size_t *empty_coefficients, size_t *empty_odds) {
    EACH (map, maps->maps) {
        for (size_t i = 0; i < WITH_ODDS; i++) {
            Slice numerator, denominator;
            split_fraction(map->cells[i], &numerator, &denominator);
            table_observe(&maps->table, numerator);
            table_observe(&maps->table, denominator);
            if (map->cells[i].length == 0)
                ++*(i < COEFFICIENTS ? empty_coefficients : empty_odds);
        }
    }
}

// An empty coefficient is 0, but empty odds are refused.
static double read_cell(const CsvTable *table, const MapCells *map, size_t which) {
    Slice cell = map->cells[which], numerator, denominator;
    const char *letter = LETTERS[which];
    if (cell.length == 0 && which < COEFFICIENTS)
        return 0;
    split_fraction(cell, &numerator, &denominator);
    if (numerator.length == cell.length || !is_coefficient(cell) || rough_size(denominator) == 0)
        return table_number(table, cell, letter);
    return table_number(table, numerator, letter) / table_number(table, denominator, letter);
}

// Some texts define a map as (ax + by + c, dx + ey + f), so that their third number is an offset.
static const Source *write_maps(const MapTable *maps, bool has_odds, bool offset_is_third) {
    static const size_t orders[2][COEFFICIENTS] = {{0, 1, 2, 3, 4, 5}, {0, 1, 3, 4, 2, 5}};
    const CsvTable *table = &maps->table;
    const Source *source = table->source;
    Job *job = table->job;
    Translation out = {.job = job, .source = source};
    translation_add(&out, has_odds ? "method chaos\n" : "", source->text);
    EACH (map, maps->maps) {
        for (size_t i = 0; i < COEFFICIENTS; i++)
            text_printf(job, &out.text, i ? ", %s" : "map affine(%s",
                        number_text(read_cell(table, map, orders[offset_is_third][i]), 15).text);
        text_printf(job, &out.text, ")");
        if (has_odds)
            text_printf(job, &out.text, " : %s",
                        number_text(read_cell(table, map, COEFFICIENTS), 15).text);
        translation_add(&out, "\n", source->text + (map->start - table->text));
    }
    return translation_finish(&out, source->text + source->length);
}

const Source *map_table_translate(Job *job, const Source *source, const char **assumed) {
    MapTable maps;
    if (!map_layout_find(job, source, &maps))
        return NULL;
    map_layout_check(&maps);
    size_t empty_coefficients = 0, empty_odds = 0;
    observe_cells(&maps, &empty_coefficients, &empty_odds);
    bool has_odds = empty_odds < maps.maps.count;
    bool offset_is_third = strstr(maps.table.text, "by + c") || strstr(maps.table.text, "by+c");
    const char *formula = offset_is_third ? "ax + by + c, dx + ey + f" : "ax + by + e, cx + dy + f";
    const char *lines = maps.transposed ? "rows" : "columns";
    const char *odds = has_odds ? " and the odds p" : "";
    const char *zeros = empty_coefficients ? ", with 0 for each empty cell" : "";
    *assumed = string_printf(job, "%zu maps (%s), from the %s a b c d e f%s%s%s", maps.maps.count,
                             formula, lines, odds, zeros, table_left_out(&maps.table));
    return write_maps(&maps, has_odds, offset_is_third);
}
