// Writes the measures as one JSON object. A value that does not apply is left out with its key.
// Other programs read this, so keys may be added, but none may change its meaning.
#include "base/json.h"
#include "base/text.h"
#include "measure/measures.h"

enum { DIGITS = 15 };

// Writes nothing for a value that is not finite, where json_number() would write null.
static void put_number(Json *json, const char *key, double value) {
    if (isfinite(value))
        json_number(json, key, value, DIGITS);
}

static void put_numbers(Json *json, const char *key, const double *values, size_t count) {
    json_open_array(json, key);
    for (size_t i = 0; i < count; i++)
        put_number(json, NULL, values[i]);
    json_close_array(json);
}

static void put_coordinates(Json *json, const char *key, const Measures *measures,
                            const double *values, size_t count) {
    json_open_array(json, key);
    for (size_t i = 0; i < count; i++)
        put_number(json, NULL, measures_tidy(measures, values[i]));
    json_close_array(json);
}

static void put_name(Json *json, const char *key, Slice name) {
    json_string(json, key, string_visible(json->output->job, name));
}

static void put_totals(Json *json, const Measures *measures) {
    const Totals *totals = measures->totals;
    if (measures->program->kind == KIND_LSYSTEM)
        json_literal(json, "modules", count_text(totals->modules).text);
    json_literal(json, "segments", count_text(totals->segments).text);
    put_number(json, "length", totals->length);
    if (totals->segments.value > 0)
        put_coordinates(json, "centroid", measures,
                        (double[]){totals->centroid.x, totals->centroid.y}, 2);
    put_coordinates(json, "end", measures, (double[]){totals->end.x, totals->end.y, totals->end.z},
                    3);
    json_bool(json, "closed", measures->closed);
    if (measures->crossing != CROSSING_UNKNOWN)
        json_bool(json, "self_avoiding", measures->crossing == CROSSING_NONE);
}

// A set of points has no lines, but keeps the keys that every table has, for programs that read
// them.
static void put_point_set(Json *json, const Measures *measures) {
    Vector centroid = measures->centroid;
    Vector end = LAST(measures->program->dataset->points);
    put_number(json, "order", 0);
    put_number(json, "segments", 0);
    put_number(json, "length", 0);
    put_coordinates(json, "end", measures, (double[]){end.x, end.y, end.z}, 3);
    json_bool(json, "closed", false);
    json_bool(json, "self_avoiding", true);
    put_number(json, "points", (double)measures->points);
    put_coordinates(json, "centroid", measures, (double[]){centroid.x, centroid.y}, 2);
    if (isfinite(measures->z0))
        put_number(json, "centroid_z", measures_tidy(measures, centroid.z));
}

static void put_dimensions(Json *json, const Measures *measures) {
    const Estimate *estimate = measures->estimate;
    bool has_dividers = estimate && estimate->divider.readings.count;
    const struct {
        const char *key;
        double value;
    } dimensions[] = {
        {"similarity", measures->equation.similarity},
        {"coast", measures->equation.coast},
        {"length_sum", measures->equation.length_sum},
        {"growth", measures->growth},
        {"box", estimate ? estimate->box.dimension : NAN},
        {"divider", has_dividers ? estimate->divider.dimension : NAN},
        {"series", measures->series ? measures->series->fit.dimension : NAN},
    };
    bool has_any = false;
    for (size_t i = 0; i < COUNT_OF(dimensions); i++)
        if (isfinite(dimensions[i].value))
            has_any = true;
    if (!has_any)
        return;
    json_open_object(json, "dimension");
    for (size_t i = 0; i < COUNT_OF(dimensions); i++)
        put_number(json, dimensions[i].key, dimensions[i].value);
    json_close_object(json);
}

static void put_map(Json *json, const MapSystem *system, const State *state, const Map *map) {
    const Affine *m = &map->affine;
    SimilarityParts parts;
    json_open_object(json, NULL);
    if (!map->rule) {
        put_name(json, "class", state->name);
        put_name(json, "part", system->states.items[map->child].name);
    }
    if (map_as_similarity(map, &parts)) {
        put_number(json, "scale", parts.scale);
        put_number(json, "turn", parts.turn);
        json_bool(json, "mirror", parts.mirrored);
    }
    if (map_scale_in_space(map) > 0)
        put_number(json, "scale", map_scale_in_space(map));
    if (map->is_affine) {
        put_numbers(json, "shift", (double[]){m->e, m->f}, 2);
        put_numbers(json, "matrix", (double[]){m->a, m->b, m->c, m->d}, 4);
    }
    json_close_object(json);
}

static void put_maps(Json *json, const MapSystem *system) {
    json_open_array(json, "maps");
    EACH (state, system->states)
        EACH (map, state->maps)
            if (system->states.items[map->child].name.length)
                put_map(json, system, state, map);
    json_close_array(json);
}

static void put_fit(Json *json, const char *key, const Fit *fit, bool with_means) {
    json_open_object(json, key);
    put_number(json, "slope", fit->slope);
    put_number(json, "error", fit->error);
    put_number(json, "r_squared", fit->r_squared);
    put_numbers(json, "interval", (double[]){fit->low, fit->high}, 2);
    if (fit->doubt)
        put_name(json, "doubt", slice_of(fit->doubt));
    json_open_array(json, "readings");
    EACH (reading, fit->readings)
        put_numbers(json, NULL, (double[]){reading->scale, reading->count}, 2);
    json_close_array(json);
    if (with_means) {
        json_open_array(json, "means");
        EACH (reading, fit->readings)
            put_number(json, NULL, reading->mean);
        json_close_array(json);
    }
    json_close_object(json);
}

// Says what was measured: the input, the values that were varied, and how a picture was read.
static void put_origin(Json *json, const Measures *measures) {
    if (measures->source)
        put_name(json, "source", slice_of(measures->source));
    if (measures->varied.count) {
        json_open_object(json, "values");
        EACH (varied, measures->varied) {
            if (isnan(varied->value))
                put_name(json, varied->name, slice_of(varied->text));
            else
                put_number(json, varied->name, varied->value);
        }
        json_close_object(json);
    }
    if (measures->scan) {
        json_open_object(json, "picture");
        put_number(json, "width", (double)measures->scan->ink.width);
        put_number(json, "height", (double)measures->scan->ink.height);
        put_number(json, "threshold", measures->scan->threshold.level);
        json_string(json, "ink", measures->scan->threshold.shade == INK_DARK ? "dark" : "light");
        json_bool(json, "edge", measures->of_edge);
        json_close_object(json);
    }
}

static void put_estimate(Json *json, const Estimate *estimate) {
    json_open_object(json, "estimate");
    put_number(json, "size", estimate->size);
    put_number(json, "detail", estimate->detail);
    if (estimate->divider.readings.count)
        put_fit(json, "divider", &estimate->divider, false);
    put_fit(json, "box", &estimate->box, true);
    json_close_object(json);
}

static void put_series(Json *json, const SeriesEstimate *series) {
    put_number(json, "hurst", series->hurst);
    json_open_object(json, "series");
    put_number(json, "values", (double)series->values);
    put_number(json, "missing", (double)series->missing);
    put_number(json, "step", series->step);
    put_number(json, "trend", series->drift);
    put_number(json, "longer_hurst", series->longer_hurst);
    put_number(json, "total_hurst", series->total_hurst);
    json_close_object(json);
    json_open_object(json, "estimate");
    put_fit(json, "series", &series->fit, false);
    json_close_object(json);
}

void measures_write_json(const Measures *measures, Output *output) {
    Box box = measures->bounds;
    Json json = json_to(output, JSON_SPACED);
    json_open_object(&json, NULL);
    put_origin(&json, measures);
    if (measures->points)
        put_point_set(&json, measures);
    else
        put_number(&json, "order", measures_order(measures));
    if (measures->totals)
        put_totals(&json, measures);
    if (!box_is_empty(box))
        put_coordinates(&json, "bounds", measures, (double[]){box.x0, box.y0, box.x1, box.y1}, 4);
    if (isfinite(measures->z0))
        put_coordinates(&json, "bounds_z", measures, (double[]){measures->z0, measures->z1}, 2);
    put_number(&json, "area", measures->area);
    put_number(&json, "distance", measures->distance);
    put_dimensions(&json, measures);
    if (measures->maps)
        put_maps(&json, measures->maps);
    if (measures->estimate)
        put_estimate(&json, measures->estimate);
    if (measures->series)
        put_series(&json, measures->series);
    json_close_object(&json);
}
