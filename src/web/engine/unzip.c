// Stands in for minizip in the browser. fflate inflates the entries, but the zip's directory is
// read here: fflate's own listing leaves out the checksums and the flag for encryption, so a
// damaged answer would be marked as if the student had written it.
//
// A zip ends with a record that says where its directory is. That has a record for each entry,
// which says where the entry's header is, and the packed bytes follow the header. The offsets of
// the fields are those of PKWARE's APPNOTE, section 4.3.
#include "base/unzip.h"

#include "base/zip_fields.h"
#include "web/engine/crc.h"
#include "web/engine/host.h"

#include <string.h>

enum {
    HEADER_SIGNATURE = 0x04034B50,
    END_SIGNATURE = 0x06054B50,
    END64_SIGNATURE = 0x06064B50,
    LOCATOR_SIGNATURE = 0x07064B50
};
enum { HEADER_SIZE = 30, END_SIZE = 22, LOCATOR_SIZE = 20 };
enum { LONGEST_COMMENT = 65535 };

// Where the fields are: in the last record, in its form for Zip64 and the locator of that, in an
// entry's record, and in an entry's header.
enum { END_COUNT_AT = 10, END_START_AT = 16 };
enum { END64_COUNT_AT = 32, END64_START_AT = 48, LOCATOR_END64_AT = 8 };
enum {
    RECORD_FLAGS_AT = 8,
    RECORD_METHOD_AT = 10,
    RECORD_CRC_AT = 16,
    RECORD_NAME_LENGTH_AT = 28,
    RECORD_EXTRA_LENGTH_AT = 30,
    RECORD_COMMENT_LENGTH_AT = 32,
    RECORD_ATTRIBUTES_AT = 38
};
enum { HEADER_NAME_LENGTH_AT = 26, HEADER_EXTRA_LENGTH_AT = 28 };

typedef struct {
    uint64_t start, count;
} Directory;

static Directory directory_ending_at(Slice zip, uint64_t end) {
    uint64_t locator = end - LOCATOR_SIZE;
    uint64_t end64 = zip_number(zip, locator + LOCATOR_END64_AT, 8);
    if (zip_number(zip, locator, 4) == LOCATOR_SIGNATURE &&
        zip_number(zip, end64, 4) == END64_SIGNATURE)
        return (Directory){zip_number(zip, end64 + END64_START_AT, 8),
                           zip_number(zip, end64 + END64_COUNT_AT, 8)};
    return (Directory){zip_number(zip, end + END_START_AT, 4),
                       zip_number(zip, end + END_COUNT_AT, 2)};
}

static bool find_directory(Slice zip, Directory *directory) {
    for (size_t back = END_SIZE; back <= MIN(zip.length, END_SIZE + LONGEST_COMMENT); back++) {
        if (zip_number(zip, zip.length - back, 4) == END_SIGNATURE) {
            *directory = directory_ending_at(zip, zip.length - back);
            return true;
        }
    }
    return false;
}

bool unzip_count(Slice zip, uint64_t *count) {
    Directory directory = {0};
    bool is_sound = find_directory(zip, &directory);
    *count = directory.count;
    return is_sound;
}

bool unzip_list(Slice zip, ZipRecord *records, size_t count) {
    Directory directory;
    if (!find_directory(zip, &directory))
        return false;
    uint64_t at = directory.start;
    for (ZipRecord *record = records; record < records + count; record++) {
        size_t length = (size_t)zip_number(zip, at + RECORD_NAME_LENGTH_AT, 2);
        if (zip_number(zip, at, 4) != ZIP_RECORD_SIGNATURE ||
            !zip_has_range(zip, at, ZIP_RECORD_SIZE + length))
            return false;
        record->entry =
            (ZipEntry){.position = at,
                       .size = zip_extent(zip, at).size,
                       .flags = (uint32_t)zip_number(zip, at + RECORD_FLAGS_AT, 2),
                       .method = (uint32_t)zip_number(zip, at + RECORD_METHOD_AT, 2),
                       .attributes = (uint32_t)zip_number(zip, at + RECORD_ATTRIBUTES_AT, 4)};
        record->name_length = length;
        memcpy(record->name, zip.bytes + at + ZIP_RECORD_SIZE, MIN(length, LONGEST_ZIP_NAME));
        at += ZIP_RECORD_SIZE + length + zip_number(zip, at + RECORD_EXTRA_LENGTH_AT, 2) +
              zip_number(zip, at + RECORD_COMMENT_LENGTH_AT, 2);
    }
    return true;
}

bool unzip_extract(Slice zip, const ZipEntry *entry, char *to) {
    ZipExtent extent = zip_extent(zip, entry->position);
    uint64_t start = extent.header + HEADER_SIZE +
                     zip_number(zip, extent.header + HEADER_NAME_LENGTH_AT, 2) +
                     zip_number(zip, extent.header + HEADER_EXTRA_LENGTH_AT, 2);
    if (zip_number(zip, extent.header, 4) != HEADER_SIGNATURE ||
        !zip_has_range(zip, start, extent.packed_size))
        return false;
    Slice packed = {zip.bytes + start, (size_t)extent.packed_size};
    size_t size = (size_t)entry->size;
    if (entry->method == ZIP_STORED && packed.length == size)
        memcpy(to, packed.bytes, size);
    else if (entry->method != ZIP_DEFLATED || !host_inflate(packed.bytes, packed.length, to, size))
        return false;
    return checksum_crc(0, (const uint8_t *)to, size) ==
           zip_number(zip, entry->position + RECORD_CRC_AT, 4);
}
