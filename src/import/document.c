// Works out which notation an input is in, and hands the input to the reader for that notation.
#include "import/load.h"

#include "base/text.h"
#include "import/cpfg/cpfg.h"
#include "import/data/csv.h"
#include "import/data/geojson.h"
#include "import/data/map_table.h"
#include "import/data/picture_file.h"
#include "import/fractint/fractint.h"
#include "import/paste/paste.h"
#include "syntax/source.h"

#include <ctype.h>
#include <string.h>

static bool is_geojson(const Source *source, Slice extension) {
    return slice_is_caseless(extension, "geojson") || geojson_recognise(source);
}

// A program's list of rows has commas and numbers, as CSV has, but its lines start with brackets.
static bool has_bracketed_line(const Source *source) {
    for (const char *at = source->text; *at; at += strcspn(at, "\n")) {
        at += strspn(at, " \t\n");
        if (!*at || !strchr("[{(]})", *at))
            continue;
        // A title may be in brackets, as "[Survey 2]" is. A program's line would hold a call.
        bool is_title = isalpha((uint8_t)at[1]) && at[1 + strcspn(at + 1, "(\n")] != '(';
        if (!is_title)
            return true;
    }
    return false;
}

// The order of the tests matters, because one text can pass several. For example, the rows of a
// Fractint entry also form a table of maps, and a table of maps is also CSV.
static SourceFormat recognise(Job *job, const Source *source, const char *path) {
    Slice extension = path_extension(path ? path : "");
    if (is_geojson(source, extension))
        return FORMAT_GEOJSON;
    if (slice_is(extension, "v") && strstr(source->text, "initial color:"))
        job_fail(job, STATUS_ERROR, NOWHERE,
                 "'%s' is the view file of a cpfg model\ndraw its rule file, which ends in .l",
                 source->name);
    paste_refuse_known_notations(job, source);
    if (cpfg_recognise(source))
        return FORMAT_CPFG;
    bool looks_like_fractint = fractint_recognise(source);
    if (!looks_like_fractint && map_table_recognise(job, source))
        return FORMAT_MAP_TABLE;
    if (slice_is_caseless(extension, "csv") || slice_is_caseless(extension, "tsv"))
        return FORMAT_CSV;
    bool has_fractint_extension =
        slice_is_caseless(extension, "l") || slice_is_caseless(extension, "ifs");
    if (looks_like_fractint || (has_fractint_extension && fractint_entries(job, source).count))
        return FORMAT_FRACTINT;
    return !has_bracketed_line(source) && csv_recognise(source) ? FORMAT_CSV : FORMAT_KOCH;
}

Document document_from_bytes(const Loader *loader, const char *name, const char *path,
                             Slice bytes) {
    const char *picture = picture_format_of(bytes);
    if (picture && strcmp(picture, "PNG") != 0)
        job_fail(loader->job, STATUS_ERROR, NOWHERE,
                 "'%s' is a picture in the format %s, and koch reads only PNG\n"
                 "convert it in a picture editor, or with ImageMagick: convert FILE picture.png",
                 name, picture);
    if (bytes.length == 0 && slice_is_caseless(path_extension(name), "png"))
        job_fail(loader->job, STATUS_ERROR, NOWHERE, "'%s' is an empty file", name);
    const Source *source = source_decode(loader->job, name, picture ? slice_of("") : bytes);
    SourceFormat format = picture ? FORMAT_PNG : recognise(loader->job, source, path);
    return (Document){.source = source,
                      .path = path,
                      .format = format,
                      .bytes = bytes,
                      .table = NEW(loader->job, Dataset, 1)};
}

Document document_from_file(const Loader *loader, const char *path, Span place) {
    Slice bytes = loader->files->read(loader->files, loader->job, path, place);
    return document_from_bytes(loader, path, path, bytes);
}

Document document_from_command_line(const Loader *loader, Slice text) {
    Source *source = source_decode(loader->job, "<command line>", text);
    source->origin = SOURCE_TYPED;
    return (Document){.source = source,
                      .format = recognise(loader->job, source, NULL),
                      .table = NEW(loader->job, Dataset, 1)};
}

Document document_from_embedded(const Loader *loader, const EmbeddedFile *file) {
    Source *source = source_decode(loader->job, file->path, embedded_text(file));
    source->origin = SOURCE_BUILT_IN;
    return (Document){.source = source, .format = FORMAT_KOCH};
}

const Source *document_translation(const Loader *loader, Document document) {
    Job *job = loader->job;
    PasteReading reading = {0};
    if (document.format == FORMAT_PNG)
        job_fail(job, STATUS_ERROR, NOWHERE,
                 "'%s' is a PNG picture, not a script" REMEDY(MEASURE_PICTURE),
                 document.source->name);
    if (document.format == FORMAT_FRACTINT)
        reading.script = fractint_translate(job, document.source, loader->entry);
    else if (document.format == FORMAT_CPFG)
        reading.script = cpfg_translate(loader, document);
    else if (document.format == FORMAT_MAP_TABLE)
        reading.script = map_table_translate(job, document.source, &reading.assumed);
    else if (document.format == FORMAT_KOCH && document.source->origin != SOURCE_BUILT_IN)
        reading = paste_read(job, document.source);
    if (reading.assumed)
        report_remark(job, "'%s' is read as %s" REMEDY(CONVERT), document.source->name,
                      reading.assumed);
    return reading.script;
}

static const Dataset *read_table(const Loader *loader, Document document) {
    Dataset *table = document.table ? document.table : NEW(loader->job, Dataset, 1);
    if (table->points.count == 0)
        *table = csv_read(loader->job, document.source, loader->data_kind);
    return table;
}

const Dataset *document_dataset(const Loader *loader, Document document) {
    if (document.format != FORMAT_CSV)
        return NULL;
    const Dataset *table = read_table(loader, document);
    return table->kind == DATA_CURVE && !table->spatial ? NULL : table;
}

static const Segments *segments_of(Job *job, const Dataset *table) {
    Segments *segments = NEW(job, Segments, 1);
    for (size_t i = 1; i < table->points.count; i += table->in_pairs ? 2 : 1) {
        Vector from = table->points.items[i - 1], to = table->points.items[i];
        if (!isnan(from.y) && !isnan(to.y)) // A series is broken at a missing value.
            PUSH(job, *segments, (Segment){{from.x, from.y}, {to.x, to.y}});
    }
    return segments;
}

const Segments *document_outline(const Loader *loader, Document document) {
    if (document.format == FORMAT_GEOJSON)
        return geojson_read(loader->job, document.source, loader->entry);
    if (document.format != FORMAT_CSV)
        return NULL;
    return segments_of(loader->job, read_table(loader, document));
}

Document document_from_data_file(const Loader *loader, const char *path, Span place) {
    Slice bytes = loader->files->read(loader->files, loader->job, path, place);
    const Source *source = source_decode(loader->job, path, bytes);
    SourceFormat format = is_geojson(source, path_extension(path)) ? FORMAT_GEOJSON : FORMAT_CSV;
    return (Document){.source = source, .format = format, .table = NEW(loader->job, Dataset, 1)};
}
