// Parses GeoJSON with cJSON, chooses among its features, collects their lines, and projects those.
#include "import/data/geojson.h"

#include "base/diagnostics.h"
#include "base/number.h"
#include "base/text.h"
#include "import/data/crs.h"
#include "import/data/date_line.h"
#include "import/data/projection.h"
#include "syntax/source.h"

#include <cJSON.h>
#include <string.h>
#include <strings.h>

// cJSON allocates about this much for each value. It does not allocate from the job, so the total
// is estimated and checked against the memory limit before parsing.
enum { BYTES_PER_VALUE = 80 };

// A projection that changes the total length by more than the first share earns a note, and by more
// than the second a warning.
static const double NOTABLE_DISTORTION = 0.001, MOST_DISTORTION = 0.01;

// The square of a coordinate must not overflow.
static const double LARGEST_COORDINATE = 1e150;

// Some maps give longitudes from 0 to 360. Both limits leave room for rounding.
static const double LARGEST_LONGITUDE = 361;
static const double LARGEST_LATITUDE = 90.001;

// A message names at most this many features.
enum { MOST_NAMED = 3 };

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

bool geojson_recognise(const Source *source) {
    const char *text = source->original + strspn(source->original, " \t\n");
    if (*text != '{' || !strstr(text, "\"type\""))
        return false;
    return strstr(text, "\"coordinates\"") || strstr(text, "\"FeatureCollection\"") ||
           strstr(text, "\"Topology\"");
}

static _Noreturn void refuse(const GeoJsonReader *reader, const char *why) {
    const char *where = "";
    if (reader->current)
        where = string_printf(reader->job, ", in feature %zu,", reader->current);
    job_fail(reader->job, STATUS_ERROR, NOWHERE, "'%s'%s %s", reader->source->name, where, why);
}

static const cJSON *member(const cJSON *object, const char *key) {
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static Point read_position(const GeoJsonReader *reader, const cJSON *position) {
    const cJSON *x = cJSON_IsArray(position) ? position->child : NULL;
    const cJSON *y = x ? x->next : NULL;
    bool are_numbers = y && cJSON_IsNumber(x) && cJSON_IsNumber(y);
    if (!are_numbers || !(fabs(x->valuedouble) + fabs(y->valuedouble) < LARGEST_COORDINATE))
        refuse(reader, "has a position that is not [longitude, latitude]");
    return (Point){x->valuedouble, y->valuedouble};
}

// A ring that is not closed is closed here.
static void read_line(GeoJsonReader *reader, const cJSON *line, bool is_ring) {
    Points *positions = &reader->positions;
    size_t first = positions->count;
    for (const cJSON *position = line->child; position; position = position->next) {
        Point at = read_position(reader, position);
        PUSH(reader->job, *positions, at);
    }
    if (is_ring && line->child) {
        Point start = positions->items[first];
        if (LAST(*positions).x != start.x || LAST(*positions).y != start.y)
            PUSH(reader->job, *positions, start);
    }
    PUSH(reader->job, reader->lines, (GeoJsonLine){first, positions->count - first, is_ring});
    job_poll(reader->job);
}

// `depth` is the number of arrays that are wrapped around each line.
static void read_lines(GeoJsonReader *reader, const cJSON *coordinates, int depth, bool is_ring) {
    if (!coordinates || !cJSON_IsArray(coordinates))
        refuse(reader, "has coordinates that are missing, or not nested as their type requires");
    if (depth == 0) {
        read_line(reader, coordinates, is_ring);
        return;
    }
    for (const cJSON *part = coordinates->child; part; part = part->next)
        read_lines(reader, part, depth - 1, is_ring);
}

static bool is_string(const cJSON *value, const char *name) {
    return cJSON_IsString(value) && strcasecmp(value->valuestring, name) == 0;
}

static bool is_number(const cJSON *value, const char *text) {
    if (!cJSON_IsNumber(value))
        return false;
    const char *end;
    double number = number_read(text, &end);
    return end != text && *end == '\0' && number == value->valuedouble;
}

static bool has_key(const cJSON *property, const char *key) {
    return property->string && strcasecmp(property->string, key) == 0;
}

// Some programs write the id among the properties.
static const cJSON *id_of(const cJSON *feature) {
    const cJSON *id = member(feature, "id");
    const cJSON *properties = member(feature, "properties");
    const cJSON *property;
    cJSON_ArrayForEach(property, properties) {
        if (!id && has_key(property, "id") && cJSON_IsNumber(property))
            id = property;
    }
    return id;
}

// Publishers each have their own key for the name. It is taken to be the property "name", or else
// an id that is a string, or else the first property that is a string, or else a numeric id.
static const char *listed_name(Job *job, const cJSON *feature) {
    const cJSON *name = id_of(feature);
    const cJSON *properties = member(feature, "properties");
    const cJSON *property;
    cJSON_ArrayForEach(property, properties) {
        if (cJSON_IsString(property) && (has_key(property, "name") || !cJSON_IsString(name)))
            name = property;
    }
    if (name && cJSON_IsNumber(name))
        return string_printf(job, "%s", number_text(name->valuedouble, 17).text);
    return name && cJSON_IsString(name) ? string_printf(job, "%s", name->valuestring) : NULL;
}

static Match match_of(const cJSON *feature, const char *name, const char *entry) {
    if (name && strcasecmp(name, entry) == 0)
        return MATCH_NAME;
    const cJSON *id = id_of(feature);
    if (is_string(id, entry))
        return MATCH_ID;
    const cJSON *properties = member(feature, "properties");
    const cJSON *property;
    bool has_id = is_number(id, entry);
    cJSON_ArrayForEach(property, properties) {
        if (is_string(property, entry))
            return has_id ? MATCH_ID : MATCH_PROPERTY;
    }
    return has_id ? MATCH_NUMERIC_ID : MATCH_NONE;
}

static void find_features(GeoJsonReader *reader, const cJSON *object, Crs inherited) {
    Feature feature = {.geometry = object, .crs = crs_of(reader->job, object, inherited)};
    const cJSON *type = member(object, "type");
    if (is_string(type, "FeatureCollection")) {
        const cJSON *parts = member(object, "features");
        const cJSON *part;
        cJSON_ArrayForEach(part, parts) {
            find_features(reader, part, feature.crs);
        }
        return;
    }
    if (is_string(type, "Topology"))
        refuse(reader, "is TopoJSON, not GeoJSON\nconvert it, as with: ogr2ogr out.geojson FILE");
    if (is_string(type, "Feature")) {
        const cJSON *geometry = member(object, "geometry");
        feature.geometry = cJSON_IsObject(geometry) ? geometry : NULL;
        feature.name = listed_name(reader->job, object);
        feature.number = ++reader->current;
        if (reader->entry)
            feature.match = match_of(object, feature.name, reader->entry);
    }
    PUSH(reader->job, reader->features, feature);
}

// Lines can only be put on one map if their coordinates mean the same.
static void adopt_crs(GeoJsonReader *reader, Crs crs) {
    bool is_understood = crs.kind == CRS_DEGREES || crs.kind == CRS_WEB_MERCATOR;
    if (reader->lines.count == 0 || reader->only_lists)
        reader->crs = crs;
    else if (crs.kind != reader->crs.kind ||
             (!is_understood && strcmp(crs.name, reader->crs.name) != 0))
        refuse(reader, "changes to another coordinate system (crs)" REMEDY(FEATURE));
}

static void read_geometry(GeoJsonReader *reader, const cJSON *object, Crs inherited) {
    static const struct {
        const char *type;
        int depth;
        bool is_ring;
    } shapes[] = {{"LineString", 0, false},
                  {"MultiLineString", 1, false},
                  {"Polygon", 1, true},
                  {"MultiPolygon", 2, true}};
    Crs crs = crs_of(reader->job, object, inherited);
    const cJSON *type = member(object, "type");
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        if (is_string(type, shapes[i].type)) {
            adopt_crs(reader, crs);
            read_lines(reader, member(object, "coordinates"), shapes[i].depth, shapes[i].is_ring);
            return;
        }
    }
    // Careless programs put a whole feature where a geometry belongs.
    if (is_string(type, "Feature")) {
        if (cJSON_IsObject(member(object, "geometry")))
            read_geometry(reader, member(object, "geometry"), crs);
    } else if (is_string(type, "FeatureCollection") || is_string(type, "GeometryCollection")) {
        const cJSON *parts =
            member(object, is_string(type, "FeatureCollection") ? "features" : "geometries");
        const cJSON *part;
        cJSON_ArrayForEach(part, parts) {
            read_geometry(reader, part, crs);
        }
    } else if (!is_string(type, "Point") && !is_string(type, "MultiPoint")) {
        refuse(reader, "has an object whose \"type\" is missing or is none of GeoJSON's");
    }
}

static size_t count_matches(const GeoJsonReader *reader, Match worst, Match best) {
    size_t count = 0;
    EACH (feature, reader->features)
        count += feature->match >= worst && feature->match <= best;
    return count;
}

// Without --entry no feature matches, so all of them match equally well.
static Match rank_matches(GeoJsonReader *reader) {
    bool is_shared = count_matches(reader, MATCH_PROPERTY, MATCH_PROPERTY) > 1;
    Match best = MATCH_NONE;
    EACH (feature, reader->features) {
        if (is_shared && feature->match == MATCH_PROPERTY)
            feature->match = MATCH_SHARED_PROPERTY;
        best = MAX(best, feature->match);
    }
    return best;
}

// Names the first few features that match within a range of ways.
static const char *name_matches(const GeoJsonReader *reader, Match worst, Match best) {
    Job *job = reader->job;
    Text text = {0};
    size_t count = 0;
    EACH (feature, reader->features) {
        if (feature->match < worst || feature->match > best || ++count > MOST_NAMED)
            continue;
        text_printf(job, &text, "%sfeature %zu", count > 1 ? ", " : "", feature->number);
        if (feature->name)
            text_printf(job, &text, " (%s)", string_visible(job, slice_of(feature->name)));
    }
    if (count > MOST_NAMED)
        text_printf(job, &text, " and %zu more", count - MOST_NAMED);
    return text.items;
}

static _Noreturn void refuse_entry(const GeoJsonReader *reader) {
    Suggestion near = suggestion_for(slice_of(reader->entry));
    EACH (feature, reader->features)
        if (feature->name)
            suggestion_offer(&near, slice_of(feature->name));
    refuse(reader,
           string_printf(reader->job, "has no feature '%s'%s", reader->entry,
                         near.best.length ? near.hint
                                          : string_printf(reader->job, REMEDY(LIST_ENTRIES) "%s",
                                                          reader->source->name)));
}

static void report_choice(const GeoJsonReader *reader, Match best) {
    if (best == MATCH_NONE)
        refuse_entry(reader);
    const char *chosen = name_matches(reader, best, best);
    size_t count = count_matches(reader, best, best);
    if (count > 1)
        report_warning(
            reader->job, NOWHERE,
            "%zu features of '%s' match '%s', and are taken together: %s" REMEDY(FEATURE), count,
            reader->source->name, reader->entry, chosen);
    const char *others = name_matches(reader, MATCH_SHARED_PROPERTY, (Match)(best - 1));
    if (others)
        report_remark(reader->job, "'%s' chooses %s; it also occurs in %s, left out here",
                      reader->entry, chosen, others);
}

static void read_root(void *context) {
    GeoJsonReader *reader = context;
    find_features(reader, reader->root, (Crs){CRS_DEGREES, NULL});
    reader->current = 0;
    Match best = rank_matches(reader);
    if (reader->entry)
        report_choice(reader, best);
    EACH (feature, reader->features) {
        if (feature->match != best || !feature->geometry)
            continue;
        reader->current = feature->number;
        reader->chosen++;
        read_geometry(reader, feature->geometry, feature->crs);
    }
}

static _Noreturn void refuse_syntax(const GeoJsonReader *reader, const char *at) {
    size_t line = 1, column = 1;
    for (const char *byte = reader->source->original; at && byte < at && *byte; byte++) {
        bool starts_character = (*byte & 0xC0) != 0x80;
        if (*byte == '\n') {
            line++;
            column = 1;
        } else if (starts_character) {
            column++;
        }
    }
    refuse(reader, string_printf(reader->job,
                                 "is not valid JSON: it goes wrong at line %zu, column %zu\nit may "
                                 "have been cut short, or have a comma too many or too few",
                                 line, column));
}

// cJSON notes its last error in a global, so two threads must not parse at once.
static cJSON *parse_json(const char *text, const char **end) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    cJSON *root = cJSON_ParseWithOpts(text, end, true);
    pthread_mutex_unlock(&lock);
    return root;
}

static void read_file(GeoJsonReader *reader) {
    Job *job = reader->job;
    const char *text = reader->source->original;
    double bytes = 0;
    for (const char *at = text; *at; at++)
        if (*at == ',' || *at == '[' || *at == '{')
            bytes += BYTES_PER_VALUE;
    if (bytes > job->limits.memory - (double)job->bytes_held)
        job_fail(job, STATUS_LIMIT, NOWHERE,
                 "reading '%s' needs about %.0f MB, which is past the limit" REMEDY(MAX_MEMORY),
                 reader->source->name, bytes / (1 << 20));
    const char *end = NULL;
    reader->root = parse_json(text, &end);
    if (!reader->root)
        refuse_syntax(reader, end);
    // A failure is caught here so that cJSON's tree, which the job does not own, is always freed.
    Failure failure;
    bool done = job_try(job, read_root, reader, &failure);
    cJSON_Delete(reader->root);
    reader->current = 0; // Later errors are about the whole file.
    if (!done)
        job_rethrow(job, &failure);
}

Strings geojson_names(Job *job, const Source *source) {
    GeoJsonReader reader = {.job = job, .source = source, .only_lists = true};
    read_file(&reader);
    Strings names = {0};
    EACH (feature, reader.features)
        if (feature->name)
            PUSH(job, names, feature->name);
    return names;
}

// Returns the largest sizes that the two coordinates have.
static Point reach_of(const Points *positions) {
    Point reach = {0, 0};
    EACH (position, *positions)
        reach = (Point){MAX(reach.x, fabs(position->x)), MAX(reach.y, fabs(position->y))};
    return reach;
}

// Converts the positions to degrees, and returns false if they must be taken as flat instead.
static bool convert_to_degrees(GeoJsonReader *reader) {
    Crs crs = reader->crs;
    Point reach = reach_of(&reader->positions);
    bool fits_degrees = reach.x <= LARGEST_LONGITUDE && reach.y <= LARGEST_LATITUDE;
    if (crs.kind == CRS_WEB_MERCATOR) {
        if (degrees_of_web_mercator(reach).x > LARGEST_LONGITUDE)
            refuse(reader, "has a position that lies outside its coordinate system (crs), which is "
                           "Web Mercator");
        if (fits_degrees)
            report_warning(reader->job, NOWHERE,
                           "'%s' has the coordinate system %s, which is in metres, but its "
                           "coordinates look like degrees\nif they are, remove its \"crs\"",
                           reader->source->name, crs.name);
        EACH (position, reader->positions)
            *position = degrees_of_web_mercator(*position);
        return true;
    }
    if (crs.kind == CRS_PROJECTED || reach.x > LARGEST_LONGITUDE)
        return false;
    if (crs.kind == CRS_DEGREES && !fits_degrees)
        refuse(reader, "has a latitude beyond 90 degrees\nGeoJSON gives the longitude first");
    if (crs.kind == CRS_UNKNOWN && fits_degrees)
        report_warning(reader->job, NOWHERE,
                       "'%s' has a coordinate system that koch does not know (%s); its coordinates "
                       "are taken as longitudes and latitudes on the Earth",
                       reader->source->name, crs.name);
    return fits_degrees;
}

static Segments flat_outline(const GeoJsonReader *reader) {
    Job *job = reader->job;
    if (reader->crs.kind == CRS_DEGREES)
        report_remark(job,
                      "'%s' has coordinates that cannot be degrees, so they are taken as flat, in "
                      "their own units",
                      reader->source->name);
    else
        report_warning(job, NOWHERE,
                       "'%s' has a coordinate system that koch cannot convert (%s), so it is taken "
                       "as flat, in its own units; lengths on the ground may differ\nfor "
                       "kilometres, convert it: ogr2ogr -t_srs EPSG:4326 out.geojson FILE",
                       reader->source->name, reader->crs.name);
    Segments segments = {0};
    const Point *at = reader->positions.items;
    EACH (line, reader->lines)
        for (size_t i = line->first + 1; i < line->first + line->count; i++)
            PUSH(job, segments, (Segment){at[i - 1], at[i]});
    return segments;
}

static void warn_of_wide_edges(const GeoJsonReader *reader, size_t count, const char *way) {
    if (count)
        report_warning(reader->job, NOWHERE,
                       "'%s' has %zu edge%s of over 180 degrees of longitude, taken %s\n"
                       "to leave no doubt, add positions along the way, or cut at the date line",
                       reader->source->name, count, count == 1 ? "" : "s", way);
}

static Segments projected_outline(const GeoJsonReader *reader) {
    Job *job = reader->job;
    GlobeEdges globe = {0};
    EACH (line, reader->lines)
        if (line->count)
            globe_add_line(job, &globe, &reader->positions.items[line->first], line->count,
                           line->is_ring);
    if (globe.edges.count == 0)
        refuse(reader, "has no lines or polygons, apart from cuts along the date line");
    Projection projection = project_to_kilometres(job, &globe.edges);
    memory_free(job, globe.edges.items);
    const char *about_crs =
        reader->crs.kind == CRS_WEB_MERCATOR ? "; it is converted from Web Mercator" : "";
    const char *about_cuts = globe.cuts ? "; its cuts along the date line are left out" : "";
    report_remark(
        job, "'%s' is read as %zu line%s, in kilometres from longitude %.2f, latitude %.2f%s%s",
        reader->source->name, reader->lines.count, reader->lines.count == 1 ? "" : "s",
        projection.centre.x, projection.centre.y, about_crs, about_cuts);
    warn_of_wide_edges(reader, globe.shortened, "the short way round the Earth");
    warn_of_wide_edges(reader, globe.kept_long, "the long way round the Earth, as written");
    if (fabs(projection.distortion) > MOST_DISTORTION)
        report_warning(job, NOWHERE,
                       "no flat map can show this much of the Earth truly: the line's length is "
                       "%+.1f%% off the true %s km%s",
                       100 * projection.distortion, number_text(projection.true_length, 6).text,
                       reader->chosen > 1 ? REMEDY(FEATURE) : "");
    else if (fabs(projection.distortion) > NOTABLE_DISTORTION)
        report_remark(job, "its length on this flat map is %+.2f%% off the true %s km",
                      100 * projection.distortion, number_text(projection.true_length, 6).text);
    return projection.segments;
}

const Segments *geojson_read(Job *job, const Source *source, const char *entry) {
    GeoJsonReader reader = {.job = job, .source = source, .entry = entry};
    read_file(&reader);
    bool has_edges = false;
    EACH (line, reader.lines)
        has_edges |= line->count > 1;
    if (!has_edges)
        refuse(&reader, "has no lines or polygons");
    Segments *segments = NEW(job, Segments, 1);
    *segments = convert_to_degrees(&reader) ? projected_outline(&reader) : flat_outline(&reader);
    memory_free(job, reader.positions.items);
    return segments;
}
