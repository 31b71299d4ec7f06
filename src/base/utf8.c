// Decodes and encodes UTF-8, and tells which characters a terminal cannot show as they are.
#include "base/utf8.h"

uint32_t utf8_take(Slice *text) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *bytes = (const uint8_t *)text->bytes;
    uint32_t code = bytes[0];
    size_t length = 1U + (code >= 0x80) + (code >= 0xE0) + (code >= 0xF0);
    if (length > 1) {
        bool valid = code >= 0xC2 && code <= 0xF4 && length <= text->length;
        code &= 0xFFU >> (length + 1);
        for (size_t i = 1; valid && i < length; i++) {
            valid = utf8_is_continuation(text->bytes[i]);
            code = code << 6 | (bytes[i] & 0x3FU);
        }
        bool is_overlong = code < smallest[length];
        bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
        if (!valid || is_overlong || is_surrogate || code >= UTF8_INVALID) {
            code = UTF8_INVALID;
            length = 1;
        }
    }
    text->bytes += length;
    text->length -= length;
    return code;
}

size_t utf8_encode(uint32_t code, char bytes[4]) {
    static const uint8_t lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t length = 1U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        bytes[i] = (char)(0x80 | (code & 0x3F));
    bytes[0] = (char)(lead[length] | code);
    return length;
}

uint32_t visible_form(uint32_t code) {
    if (code < 0x20)
        return 0x2400 + code; // Unicode has a picture of each control character here.
    bool reorders = (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    bool no_character = code == UTF8_INVALID || code == 0xFFFE || code == 0xFFFF;
    bool is_control = code >= 0x7F && code < 0xA0;
    return is_control || reorders || no_character ? 0xFFFD : code;
}

bool is_zero_width(uint32_t code) {
    bool is_combining_accent = code >= 0x300 && code <= 0x36F;
    bool is_format_mark = (code >= 0x200B && code <= 0x200F) || (code >= 0x2060 && code <= 0x2064);
    bool is_byte_order_mark = code == 0xFEFF;
    return is_combining_accent || is_format_mark || is_byte_order_mark;
}

size_t utf8_width(Slice text) {
    size_t width = 0;
    while (text.length > 0)
        if (!is_zero_width(utf8_take(&text)))
            width++;
    return width;
}
