// Makes a message from a format and a place, and lays it out as text with an underlined excerpt.
#include "base/message.h"

#include "base/job.h"
#include "base/utf8.h"

#include <stdio.h>
#include <string.h>

// An excerpt shows this many characters on each side of the place.
enum { EXCERPT_RADIUS = 70 };

// Fills one part of a message, and drops what does not fit.
typedef struct {
    char *text;
    size_t length;
} PartWriter;

static void put(PartWriter *writer, Slice text) {
    if (writer->length + text.length < MESSAGE_PART - 1) {
        memcpy(writer->text + writer->length, text.bytes, text.length);
        writer->length += text.length;
    }
    writer->text[writer->length] = '\0';
}

static void put_visible(PartWriter *writer, Slice text) {
    while (text.length) {
        char bytes[4];
        uint32_t code = utf8_take(&text);
        put(writer, (Slice){bytes, utf8_encode(code == '\t' ? code : visible_form(code), bytes)});
    }
}

// Goes EXCERPT_RADIUS characters forwards or backwards, but not past `bound`.
static const char *step_characters(const char *at, int direction, const char *bound) {
    for (int i = 0; i < EXCERPT_RADIUS && at != bound; i++) {
        do
            at += direction;
        while (at != bound && utf8_is_continuation(*at));
    }
    return at;
}

// Writes one mark for each character. Blank marks keep tabs, so that the caret lines up.
static void put_underline(PartWriter *writer, Slice text, const char *mark) {
    while (text.length) {
        uint32_t code = utf8_take(&text);
        if (!is_zero_width(code))
            put(writer, slice_of(code == '\t' && *mark == ' ' ? "\t" : mark));
    }
}

static void put_excerpt(PartWriter *writer, const char *line, Slice place) {
    const char *line_end = place.bytes + strcspn(place.bytes, "\n");
    const char *from = step_characters(place.bytes, -1, line);
    const char *to = step_characters(place.bytes, 1, line_end);
    put(writer, slice_of(from == line ? "    " : " ..."));
    put_visible(writer, (Slice){from, (size_t)(to - from)});
    put(writer, slice_of(to == line_end ? "\n    " : "...\n    "));
    put_underline(writer, (Slice){from, (size_t)(place.bytes - from)}, " ");
    put(writer, slice_of("^"));
    place.length = MIN(place.length, (size_t)(to - place.bytes));
    if (place.length)
        utf8_take(&place);
    put_underline(writer, place, "~");
    put(writer, slice_of("\n"));
}

static size_t count_characters(Slice text) {
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++)
        count += !utf8_is_continuation(text.bytes[i]);
    return count;
}

static void take_place(Message *message, Span place) {
    Slice marked = span_original(place);
    const char *line = marked.bytes;
    while (line > place.source->original && line[-1] != '\n')
        line--;
    message->line = span_line(place);
    message->column = 1 + count_characters(slice_between(line, marked.bytes));
    message->length = count_characters(marked);
    put_visible(&(PartWriter){message->file, 0}, slice_of(place.source->name));
    put_excerpt(&(PartWriter){message->excerpt, 0}, line, marked);
}

// Moves the remedies from the end of a formatted text into the message.
static void take_remedies(Message *message, char *whole) {
    const char *start, *value;
    const Remedy *remedy = remedy_find(whole, &start, &value);
    size_t length = (size_t)(start - whole);
    for (size_t i = 0; remedy && i < MOST_REMEDIES; i++) {
        const char *own_value = value;
        message->remedies[i].remedy = remedy;
        remedy = remedy_find(own_value, &start, &value);
        put_visible(&(PartWriter){message->remedies[i].value, 0}, slice_between(own_value, start));
    }
    whole[length] = '\0';
}

void message_make(Message *message, Severity severity, Span place, const char *format,
                  va_list arguments) {
    char whole[MESSAGE_PART];
    vsnprintf(whole, sizeof whole, format, arguments);
    *message = (Message){.severity = severity};
    take_remedies(message, whole);
    size_t length = strcspn(whole, "\n");
    put_visible(&(PartWriter){message->text, 0}, (Slice){whole, length});
    if (whole[length])
        put_visible(&(PartWriter){message->hint, 0}, slice_of(whole + length + 1));
    place = span_untranslated(place);
    if (place.source)
        take_place(message, place);
}

void message_advice(const Message *message, Wording wording, char advice[MESSAGE_PART]) {
    size_t length = (size_t)snprintf(advice, MESSAGE_PART, "%s", message->hint);
    PartWriter writer = {advice, length};
    for (size_t i = 0; i < MOST_REMEDIES && message->remedies[i].remedy; i++) {
        const MessageRemedy *given = &message->remedies[i];
        char words[MESSAGE_PART];
        remedy_word(given->remedy, given->value, wording, words, sizeof words);
        if (writer.length && *words)
            put(&writer, slice_of("; "));
        put(&writer, slice_of(words));
    }
}

const char *severity_name(Severity severity) {
    if (severity == SEVERITY_ERROR)
        return "error";
    return severity == SEVERITY_WARNING ? "warning" : "note";
}

void message_format(const Message *message, Wording wording, char text[MESSAGE_SIZE]) {
    if (message->severity == SEVERITY_NONE || message->severity == SEVERITY_NEWS) {
        snprintf(text, MESSAGE_SIZE, "%s%s", message->text, message->severity ? "\n" : "");
        return;
    }
    int length = message->line ? snprintf(text, MESSAGE_SIZE, "%s:%zu:%zu", message->file,
                                          message->line, message->column)
                               : snprintf(text, MESSAGE_SIZE, "koch");
    length += snprintf(text + length, MESSAGE_SIZE - (size_t)length, ": %s: %s\n%s",
                       severity_name(message->severity), message->text, message->excerpt);
    char advice[MESSAGE_PART];
    message_advice(message, wording, advice);
    if (*advice)
        length += snprintf(text + length, MESSAGE_SIZE - (size_t)length, "  hint: %s\n", advice);
    for (const char *line = message->script; *line && length < MESSAGE_SIZE;) {
        size_t size = strcspn(line, "\n");
        PartWriter visible = {(char[MESSAGE_PART]){""}, 0};
        put_visible(&visible, (Slice){line, size});
        length += snprintf(text + length, MESSAGE_SIZE - (size_t)length, "    %s\n", visible.text);
        line += size + (line[size] == '\n');
    }
}
