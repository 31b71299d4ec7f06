// Collects the lines and rings of GeoJSON geometries, and checks their positions.
#include "import/data/geojson_reader.h"

#include <string.h>

// The square of a coordinate must not overflow.
static const double LARGEST_COORDINATE = 1e150;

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

// Lines can only be put on one map if their coordinates mean the same.
static void adopt_crs(GeoJsonReader *reader, Crs crs) {
    bool is_understood = crs.kind == CRS_DEGREES || crs.kind == CRS_WEB_MERCATOR;
    if (reader->lines.count == 0 || reader->only_lists)
        reader->crs = crs;
    else if (crs.kind != reader->crs.kind ||
             (!is_understood && strcmp(crs.name, reader->crs.name) != 0))
        refuse(reader, "changes to another coordinate system (crs)" REMEDY(FEATURE));
}

void geojson_collect_lines(GeoJsonReader *reader, const cJSON *object, Crs inherited) {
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
            geojson_collect_lines(reader, member(object, "geometry"), crs);
    } else if (is_string(type, "FeatureCollection") || is_string(type, "GeometryCollection")) {
        const cJSON *parts =
            member(object, is_string(type, "FeatureCollection") ? "features" : "geometries");
        const cJSON *part;
        cJSON_ArrayForEach(part, parts) {
            geojson_collect_lines(reader, part, crs);
        }
    } else if (!is_string(type, "Point") && !is_string(type, "MultiPoint")) {
        refuse(reader, "has an object whose \"type\" is missing or is none of GeoJSON's");
    }
}
