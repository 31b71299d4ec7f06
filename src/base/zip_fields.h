// Reads the fields of a zip that both versions of unzip.c need, and never reads outside the zip.
#ifndef KOCH_BASE_ZIP_FIELDS_H
#define KOCH_BASE_ZIP_FIELDS_H

#include "base/span.h"

// The size of an entry's record in the directory, up to its name, and the offsets of three fields.
enum { ZIP_RECORD_SIZE = 46, ZIP_PACKED_SIZE_AT = 20, ZIP_SIZE_AT = 24, ZIP_HEADER_AT = 42 };

enum { ZIP_RECORD_SIGNATURE = 0x02014B50 };

// An entry's sizes, and where its header is.
typedef struct {
    uint64_t size, packed_size, header;
} ZipExtent;

bool zip_has_range(Slice zip, uint64_t at, uint64_t count);
// Reads a little-endian number. One that lies outside the zip is 0.
uint64_t zip_number(Slice zip, uint64_t at, size_t size);
ZipExtent zip_extent(Slice zip, uint64_t record);

#endif
