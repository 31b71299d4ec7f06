// Lists and names the features of a GeoJSON file, and chooses those that --entry asks for.
#include "import/data/geojson_reader.h"

#include "base/diagnostics.h"
#include "base/number.h"

// A message names at most this many features.
enum { MOST_NAMED = 3 };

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
    const char *hint = near.hint;
    if (!near.best.length)
        hint = string_printf(reader->job, REMEDY(LIST_ENTRIES) "%s", reader->source->name);
    refuse(reader, string_printf(reader->job, "has no feature '%s'%s", reader->entry, hint));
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

Match geojson_choose_features(GeoJsonReader *reader) {
    find_features(reader, reader->root, (Crs){CRS_DEGREES, NULL});
    reader->current = 0;
    Match best = rank_matches(reader);
    if (reader->entry)
        report_choice(reader, best);
    return best;
}
