// Runs the stages of the GeoJSON reader, and puts the lines that they collect on a flat map.
#include "import/data/geojson.h"

#include "base/diagnostics.h"
#include "base/number.h"
#include "import/data/date_line.h"
#include "import/data/geojson_reader.h"
#include "import/data/projection.h"

#include <string.h>

// A projection that changes the total length by more than the first share earns a note, and by more
// than the second a warning.
static const double NOTABLE_DISTORTION = 0.001, MOST_DISTORTION = 0.01;

// Some maps give longitudes from 0 to 360. Both limits leave room for rounding.
static const double LARGEST_LONGITUDE = 361;
static const double LARGEST_LATITUDE = 90.001;

bool geojson_recognise(const Source *source) {
    const char *text = source->original + strspn(source->original, " \t\n");
    if (*text != '{' || !strstr(text, "\"type\""))
        return false;
    return strstr(text, "\"coordinates\"") || strstr(text, "\"FeatureCollection\"") ||
           strstr(text, "\"Topology\"");
}

static void read_chosen_features(void *context) {
    GeoJsonReader *reader = context;
    Match best = geojson_choose_features(reader);
    EACH (feature, reader->features) {
        if (feature->match != best || !feature->geometry)
            continue;
        reader->current = feature->number;
        reader->chosen++;
        geojson_collect_lines(reader, feature->geometry, feature->crs);
    }
}

static void read_file(GeoJsonReader *reader) {
    reader->root = geojson_parse(reader);
    // A failure is caught here so that cJSON's tree, which the job does not own, is always freed.
    Failure failure;
    bool done = job_try(reader->job, read_chosen_features, reader, &failure);
    cJSON_Delete(reader->root);
    reader->current = 0; // Later errors are about the whole file.
    if (!done)
        job_rethrow(reader->job, &failure);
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

// Returns the largest absolute value of each coordinate.
static Point largest_coordinates(const Points *positions) {
    Point largest = {0, 0};
    EACH (position, *positions)
        largest = (Point){MAX(largest.x, fabs(position->x)), MAX(largest.y, fabs(position->y))};
    return largest;
}

// Converts the positions to degrees, and returns false if they must be taken as flat instead.
static bool convert_to_degrees(GeoJsonReader *reader) {
    Crs crs = reader->crs;
    Point largest = largest_coordinates(&reader->positions);
    bool fits_degrees = largest.x <= LARGEST_LONGITUDE && largest.y <= LARGEST_LATITUDE;
    if (crs.kind == CRS_WEB_MERCATOR) {
        if (degrees_of_web_mercator(largest).x > LARGEST_LONGITUDE)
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
    if (crs.kind == CRS_PROJECTED || largest.x > LARGEST_LONGITUDE)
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
