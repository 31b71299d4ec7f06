// Parses a file with cJSON, within the limit on memory, and says where invalid JSON goes wrong.
#include "import/data/geojson_reader.h"

// cJSON allocates about this much for each value. It does not allocate from the job, so the total
// is estimated and checked against the memory limit before parsing.
enum { BYTES_PER_VALUE = 80 };

static _Noreturn void refuse_syntax(const GeoJsonReader *reader, const char *at) {
    size_t line = 1, column = 1;
    for (const char *byte = reader->source->original; at && byte < at && *byte; byte++) {
        if (*byte == '\n') {
            line++;
            column = 1;
        } else if (!utf8_is_continuation(*byte)) {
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

static void require_memory(Job *job, const Source *source) {
    double bytes = 0;
    for (const char *at = source->original; *at; at++)
        if (*at == ',' || *at == '[' || *at == '{')
            bytes += BYTES_PER_VALUE;
    if (bytes > job->limits.memory - (double)job->bytes_held)
        job_fail(job, STATUS_LIMIT, NOWHERE,
                 "reading '%s' needs about %.0f MB, which is past the limit" REMEDY(MAX_MEMORY),
                 source->name, bytes / (1 << 20));
}

cJSON *geojson_parse(const GeoJsonReader *reader) {
    require_memory(reader->job, reader->source);
    const char *end = NULL;
    cJSON *root = parse_json(reader->source->original, &end);
    if (!root)
        refuse_syntax(reader, end);
    return root;
}
