// Reads numbers from a zip, at the offsets of PKWARE's APPNOTE, sections 4.3.12 and 4.5.3.
#include "base/zip_fields.h"

#include "base/job.h"

// A record gives the lengths of its name and of its extra fields, which follow it in that order.
enum { NAME_LENGTH_AT = 28, EXTRA_LENGTH_AT = 30 };

// An extra field starts with two bytes for its id and two for its length.
enum { FIELD_HEADER_SIZE = 4, ZIP64_FIELD = 1 };

bool zip_has_range(Slice zip, uint64_t at, uint64_t count) {
    return at <= zip.length && count <= zip.length - at;
}

uint64_t zip_number(Slice zip, uint64_t at, size_t size) {
    uint64_t number = 0;
    if (zip_has_range(zip, at, size))
        for (size_t i = size; i-- > 0;)
            number = number << 8 | (uint8_t)zip.bytes[at + i];
    return number;
}

// A number that is all ones has its true value in the record's extra field for Zip64.
ZipExtent zip_extent(Slice zip, uint64_t record) {
    uint64_t values[] = {zip_number(zip, record + ZIP_SIZE_AT, 4),
                         zip_number(zip, record + ZIP_PACKED_SIZE_AT, 4),
                         zip_number(zip, record + ZIP_HEADER_AT, 4)};
    uint64_t field = record + ZIP_RECORD_SIZE + zip_number(zip, record + NAME_LENGTH_AT, 2);
    uint64_t end = field + zip_number(zip, record + EXTRA_LENGTH_AT, 2);
    while (field < end && zip_number(zip, field, 2) != ZIP64_FIELD)
        field += FIELD_HEADER_SIZE + zip_number(zip, field + 2, 2);
    for (size_t i = 0, taken = 0; i < COUNT_OF(values); i++)
        if (field < end && values[i] == UINT32_MAX)
            values[i] = zip_number(zip, field + FIELD_HEADER_SIZE + 8 * taken++, 8);
    return (ZipExtent){values[0], values[1], values[2]};
}
