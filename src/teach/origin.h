// Traces a segment of a figure back to the symbol in the script that made it.
#ifndef KOCH_TEACH_ORIGIN_H
#define KOCH_TEACH_ORIGIN_H

#include "model/program.h"

// Which symbol to look for: the one that draws a segment, or the turn or the move without drawing
// that leads into it.
typedef enum { ORIGIN_LINE, ORIGIN_TURN, ORIGIN_MOVE } OriginKind;

// Returns the place of the symbol that draws segment number `index` of the `count` that the program
// draws at its order. If `kind` asks for a turn or a move, and there is one, its place is returned
// instead. Returns NOWHERE if the figure depends on more than each module alone, as it does with
// contexts or chance, or if it is very large.
Span segment_origin(Job *job, const Program *program, size_t index, size_t count, OriginKind kind);

#endif
