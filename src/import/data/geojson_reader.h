// What the stages of the GeoJSON reader share. geojson.c runs them.
#ifndef KOCH_IMPORT_DATA_GEOJSON_READER_H
#define KOCH_IMPORT_DATA_GEOJSON_READER_H

#include "base/geometry.h"
#include "base/text.h"
#include "import/data/crs.h"

#include <cJSON.h>
#include <strings.h>

// These are the ways in which --entry can match a feature. Only the features that match in the best
// way are read, so Denmark does not bring Greenland, whose sovereign it is. A property that only
// one feature has is a code for it, and counts before a numeric id, which is often a row's number.
typedef enum {
    MATCH_NONE,
    MATCH_SHARED_PROPERTY,
    MATCH_NUMERIC_ID,
    MATCH_PROPERTY,
    MATCH_ID,
    MATCH_NAME,
} Match;

// A geometry that is outside any feature is kept as a feature with no name and the number 0.
typedef struct {
    const cJSON *geometry;
    Crs crs;
    const char *name;
    size_t number;
    Match match;
} Feature;

// A line is a run of the reader's positions. A ring ends where it starts.
typedef struct {
    size_t first, count;
    bool is_ring;
} GeoJsonLine;

typedef struct {
    Job *job;
    const Source *source;
    const char *entry;
    bool only_lists; // The lines are checked, but will not be drawn.
    cJSON *root;
    ARRAY(Feature) features;
    size_t current; // The number of the feature that errors name, or 0.
    size_t chosen;  // The number of features read.
    Crs crs;        // The system that the positions are in.
    Points positions;
    ARRAY(GeoJsonLine) lines;
} GeoJsonReader;

static inline _Noreturn void refuse(const GeoJsonReader *reader, const char *why) {
    const char *where = "";
    if (reader->current)
        where = string_printf(reader->job, ", in feature %zu,", reader->current);
    job_fail(reader->job, STATUS_ERROR, NOWHERE, "'%s'%s %s", reader->source->name, where, why);
}

static inline const cJSON *member(const cJSON *object, const char *key) {
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static inline bool is_string(const cJSON *value, const char *name) {
    return cJSON_IsString(value) && strcasecmp(value->valuestring, name) == 0;
}

// geojson_parse.c: parses the source, or fails the job. The caller frees the tree with
// cJSON_Delete.
cJSON *geojson_parse(const GeoJsonReader *reader);
// geojson_features.c: lists the features, and returns the match that the chosen ones have.
Match geojson_choose_features(GeoJsonReader *reader);
// geojson_lines.c: adds the lines of a geometry, and of any geometries inside it.
void geojson_collect_lines(GeoJsonReader *reader, const cJSON *object, Crs inherited);

#endif
