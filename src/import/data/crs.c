// Finds the code in the name of a coordinate reference system, and looks it up.
#include "import/data/crs.h"

#include "base/number.h"
#include "base/text.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

// These are codes of the EPSG and of Esri, and the first row that fits counts. The EPSG numbers its
// older systems in blocks. The few projected systems in the block of degrees are recognised later,
// by the size of their coordinates.
static const struct {
    int64_t first, last;
    CrsKind kind;
} CODES[] = {
    {3857, 3857, CRS_WEB_MERCATOR},     {3785, 3785, CRS_WEB_MERCATOR},
    {102100, 102100, CRS_WEB_MERCATOR}, {102113, 102113, CRS_WEB_MERCATOR},
    {900913, 900913, CRS_WEB_MERCATOR}, {2000, 3799, CRS_PROJECTED},
    {4001, 4799, CRS_DEGREES},          {4979, 4979, CRS_DEGREES},
    {6318, 6318, CRS_DEGREES},          {6668, 6668, CRS_DEGREES},
    {7844, 7844, CRS_DEGREES},          {20100, 32766, CRS_PROJECTED},
};

static bool mentions(const char *name, const char *word) {
    for (const char *at = name; *at; at++)
        if (strncasecmp(at, word, strlen(word)) == 0)
            return true;
    return false;
}

// The code ends the name in "EPSG:3857", "urn:ogc:def:crs:EPSG::3857" and ".../EPSG/0/3857".
static CrsKind kind_named(const char *name) {
    if (mentions(name, "CRS84") || mentions(name, "CRS:84") || mentions(name, "CRS83"))
        return CRS_DEGREES;
    if (!mentions(name, "EPSG") && !mentions(name, "ESRI") && !mentions(name, "OSGEO"))
        return CRS_UNKNOWN;
    const char *digits = name + strlen(name);
    while (digits > name && isdigit((uint8_t)digits[-1]))
        digits--;
    int64_t code = integer_read(digits, NULL);
    for (size_t i = 0; i < COUNT_OF(CODES); i++)
        if (code >= CODES[i].first && code <= CODES[i].last)
            return CODES[i].kind;
    return CRS_UNKNOWN;
}

// Besides a name, the drafts of GeoJSON allowed a link, a URN or a bare code of the EPSG.
static const char *name_of(Job *job, const cJSON *crs) {
    static const char *const keys[] = {"name", "href", "urn", "code"};
    if (cJSON_IsString(crs))
        return crs->valuestring;
    const cJSON *properties = cJSON_GetObjectItemCaseSensitive(crs, "properties");
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const cJSON *value = cJSON_GetObjectItemCaseSensitive(properties, keys[i]);
        if (cJSON_IsNumber(value))
            return string_printf(job, "EPSG:%s", number_text(value->valuedouble, 15).text);
        if (cJSON_IsString(value) && isdigit((uint8_t)value->valuestring[0]))
            return string_printf(job, "EPSG:%s", value->valuestring);
        if (cJSON_IsString(value))
            return value->valuestring;
    }
    return "unnamed";
}

Crs crs_of(Job *job, const cJSON *object, Crs inherited) {
    const cJSON *crs = cJSON_GetObjectItemCaseSensitive(object, "crs");
    if (!cJSON_IsObject(crs) && !cJSON_IsString(crs))
        return inherited;
    const char *name = name_of(job, crs);
    return (Crs){kind_named(name), string_visible(job, slice_of(name))};
}
