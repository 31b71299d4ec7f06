// Writes JSON as a stream, and takes care of commas, quotes and escapes.
//
//     Json json = json_to(output, JSON_SPACED);
//     json_open_object(&json, NULL);
//     json_string(&json, "name", "dragon");
//     json_open_array(&json, "end");
//     json_number(&json, NULL, 0.5, 9);
//     json_close_array(&json);
//     json_close_object(&json);
//
// That gives {"name": "dragon", "end": [0.5]}. Each value is written with its key. The key is NULL
// for an element of an array and for the outermost value.
#ifndef KOCH_BASE_JSON_H
#define KOCH_BASE_JSON_H

#include "base/output.h"

// The spaced style, for people, has a space after each comma and colon.
typedef enum { JSON_COMPACT, JSON_SPACED } JsonStyle;

typedef struct {
    Output *output;
    JsonStyle style;
    bool needs_comma;
    bool needs_new_line;
} Json;

Json json_to(Output *output, JsonStyle style);

void json_open_object(Json *json, const char *key);
void json_close_object(Json *json);
void json_open_array(Json *json, const char *key);
void json_close_array(Json *json);

// Any text is safe. Control characters are escaped, and bytes that are not UTF-8 become U+FFFD.
void json_string(Json *json, const char *key, const char *text);
// Writes so many significant digits. JSON has no infinity or NaN, so those become null.
void json_number(Json *json, const char *key, double value, int digits);
void json_numbers(Json *json, const char *key, const double *values, size_t count, int digits);
void json_integer(Json *json, const char *key, int64_t value);
void json_bool(Json *json, const char *key, bool value);
// Writes a value that is already JSON, such as a count too large for an integer.
void json_literal(Json *json, const char *key, const char *text);

// Puts the next value, or the next closing bracket, on a new line.
void json_new_line(Json *json);
// Closes an outermost array that has a line for each element, and ends the last line.
void json_end_list(Json *json);

// Writes the members of a message into an open object. `file` stands in if it has no place.
void json_message(Json *json, const Message *message, Wording wording, const char *file);

#endif
