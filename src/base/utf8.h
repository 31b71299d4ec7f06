// Reads and writes UTF-8 one character at a time. These functions need no job and no memory, so
// they can be used while a failure is being reported.
#ifndef KOCH_BASE_UTF8_H
#define KOCH_BASE_UTF8_H

#include "base/span.h"

enum { UTF8_INVALID = 0x110000 };

// Takes one character off a slice that is not empty; a bad byte gives UTF8_INVALID.
uint32_t utf8_take(Slice *text);
size_t utf8_encode(uint32_t code, char bytes[4]);

// Returns the character itself, or a printable substitute for a control character or a bad byte.
uint32_t visible_form(uint32_t code);
bool is_zero_width(uint32_t code);
// Counts the characters that take room on a line, which an accent written separately does not.
size_t utf8_width(Slice text);

#endif
