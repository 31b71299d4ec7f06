// The two things that koch asks of a zip library: to list a zip that is in memory, and to unpack
// one of its entries. base/unzip.c has minizip do them, and web/engine/unzip.c does them in a
// browser. Neither interprets names or sets limits; zip_files.h does that for both.
#ifndef KOCH_BASE_UNZIP_H
#define KOCH_BASE_UNZIP_H

#include "base/span.h"

enum { LONGEST_ZIP_NAME = 1000 };
enum { ZIP_STORED = 0, ZIP_DEFLATED = 8 };

// These are fields of an entry's record in the zip's directory, and cannot be trusted.
typedef struct {
    uint64_t position; // It tells unzip_extract where the entry is.
    uint64_t size;     // When it is unpacked.
    uint32_t flags, method, attributes;
} ZipEntry;

typedef struct {
    ZipEntry entry;
    size_t name_length; // It may be more than `name` has room for.
    char name[LONGEST_ZIP_NAME];
} ZipRecord;

// Each of these returns false if the zip is damaged.

bool unzip_count(Slice zip, uint64_t *count);
// Fills as many records as unzip_count found.
bool unzip_list(Slice zip, ZipRecord *records, size_t count);
// Writes exactly `entry->size` bytes, and checks them against the entry's checksum.
bool unzip_extract(Slice zip, const ZipEntry *entry, char *to);

#endif
