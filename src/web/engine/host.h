// What the engine, compiled to WebAssembly, asks of the JavaScript that runs it (ui/host.ts). Above
// all it sends events: JSON objects, perhaps with some bytes, which ui/protocol.ts describes.
#ifndef KOCH_WEB_ENGINE_HOST_H
#define KOCH_WEB_ENGINE_HOST_H

#include "base/json.h"

#ifdef __wasm__
#define IMPORTED(name) __attribute__((import_module("host"), import_name(#name)))
#define EXPORTED(name) __attribute__((export_name(#name)))
#else // The linters compile this natively.
#define IMPORTED(name)
#define EXPORTED(name)
#endif

// Sends an event to the page, with the bytes that go with it.
IMPORTED(emit) void host_emit(const char *json, const void *bytes, size_t count);
// Does what compressor_run does, but returns the number of bytes written.
IMPORTED(deflate)
size_t host_deflate(const uint8_t *bytes, size_t count, bool is_last, uint8_t *to);
// Inflates raw Deflate data. Returns false if it is damaged, or does not make exactly `size` bytes.
IMPORTED(inflate) bool host_inflate(const char *bytes, size_t count, char *to, size_t size);
// Gives the size of a PNG, or zeros if it is damaged. Unless `to` is NULL, the pixels
// are copied there as RGBA.
IMPORTED(picture) void host_picture(const char *png, size_t count, uint32_t size[2], uint8_t *to);
// Parses JSON into a tree, by calls of json_add. If the text is not JSON, it returns NULL and sets
// `stopped` to the offset of the fault.
IMPORTED(json) void *host_json(const char *text, size_t *stopped);
// Does what polygons_unite does for `count` polygons, by calls of ring_add.
IMPORTED(unite)
void host_unite(const void *points, const uint32_t *ends, size_t count, double growth, Job *job,
                void *outline);

// With this many digits, a double arrives in JavaScript unchanged.
enum { EXACT_DIGITS = 17 };

// An event that is being written. It points into itself, so it must not be copied.
typedef struct {
    Text text;
    Output output;
    Json json;
} Event;

// Opens the event's object and writes its "type". The caller adds the other members.
Json *event_begin(Event *event, Job *job, const char *type);
void event_send(Event *event, const void *bytes, size_t count);
// Writes a number exactly. One that is not finite becomes 0, so the page always gets a number.
void event_number(Json *json, const char *key, double value);

#endif
