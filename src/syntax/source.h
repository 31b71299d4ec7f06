// Turns a file's bytes, however an editor saved them, into text that the lexers can read.
#ifndef KOCH_SYNTAX_SOURCE_H
#define KOCH_SYNTAX_SOURCE_H

#include "base/memory.h"

// Every Unicode arrow becomes this one byte of the plain text, so that "-→" is not "-->".
enum { PLAIN_ARROW = 1 };

// Takes UTF-8, UTF-16 or Windows-1252 with any line ends. Fails the job, saying what the file
// is, if it is not plain text.
Source *source_decode(Job *job, const char *name, Slice bytes);

Span source_span(const Source *source, const char *start, const char *end);

#endif
