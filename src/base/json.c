// Writes the punctuation, strings and numbers of JSON.
#include "base/json.h"

#include "base/number.h"

#include <math.h>

Json json_to(Output *output, JsonStyle style) {
    return (Json){.output = output, .style = style};
}

static void end_line_if_asked(Json *json) {
    if (json->needs_new_line)
        output_string(json->output, "\n");
    json->needs_new_line = false;
}

static void write_quoted(Output *output, const char *text) {
    output_string(output, "\"");
    for (Slice rest = slice_of(text); rest.length;) {
        uint32_t code = utf8_take(&rest);
        char bytes[4];
        if (code == '"' || code == '\\')
            output_printf(output, "\\%c", (char)code);
        else if (visible_form(code) != code)
            output_printf(output, "\\u%04x", code == UTF8_INVALID ? 0xFFFDU : code);
        else
            output_bytes(output, bytes, utf8_encode(code, bytes));
    }
    output_string(output, "\"");
}

// Writes all that comes before a value: a comma, a line break and the key.
static void begin_value(Json *json, const char *key) {
    bool is_spaced = json->style == JSON_SPACED;
    if (json->needs_comma)
        output_string(json->output, is_spaced && !json->needs_new_line ? ", " : ",");
    end_line_if_asked(json);
    if (key) {
        write_quoted(json->output, key);
        output_string(json->output, is_spaced ? ": " : ":");
    }
    json->needs_comma = true;
}

static void open_with(Json *json, const char *key, const char *bracket) {
    json_literal(json, key, bracket);
    json->needs_comma = false;
}

static void close_with(Json *json, const char *bracket) {
    end_line_if_asked(json);
    output_string(json->output, bracket);
    json->needs_comma = true;
}

void json_open_object(Json *json, const char *key) {
    open_with(json, key, "{");
}

void json_close_object(Json *json) {
    close_with(json, "}");
}

void json_open_array(Json *json, const char *key) {
    open_with(json, key, "[");
}

void json_close_array(Json *json) {
    close_with(json, "]");
}

void json_literal(Json *json, const char *key, const char *text) {
    begin_value(json, key);
    output_string(json->output, text);
}

void json_string(Json *json, const char *key, const char *text) {
    begin_value(json, key);
    write_quoted(json->output, text);
}

void json_number(Json *json, const char *key, double value, int digits) {
    if (isfinite(value))
        json_literal(json, key, number_text(value, digits).text);
    else
        json_literal(json, key, "null");
}

void json_numbers(Json *json, const char *key, const double *values, size_t count, int digits) {
    json_open_array(json, key);
    for (size_t i = 0; i < count; i++)
        json_number(json, NULL, values[i], digits);
    json_close_array(json);
}

void json_integer(Json *json, const char *key, int64_t value) {
    char digits[NUMBER_SIZE];
    *number_put_integer(digits, value) = '\0';
    json_literal(json, key, digits);
}

void json_bool(Json *json, const char *key, bool value) {
    json_literal(json, key, value ? "true" : "false");
}

void json_new_line(Json *json) {
    json->needs_new_line = true;
}

void json_end_list(Json *json) {
    json->needs_new_line = json->needs_comma;
    json_close_array(json);
    output_string(json->output, "\n");
}

void json_message(Json *json, const Message *message, Wording wording, const char *file) {
    char advice[MESSAGE_PART];
    message_advice(message, wording, advice);
    json_string(json, "severity", severity_name(message->severity));
    json_string(json, "file", message->line ? message->file : file);
    json_integer(json, "line", (int64_t)message->line);
    json_integer(json, "column", (int64_t)message->column);
    json_integer(json, "length", (int64_t)message->length);
    json_string(json, "text", message->text);
    json_string(json, "hint", advice);
    if (*message->script)
        json_string(json, "script", message->script);
}
