// Finds the first place where an answer's turtle parts from the target, and what each does there.
//
// The answer's first line is laid on a line of the target, and its turtle is followed until it
// draws something that the target lacks. If it never does, the place is the first that it passes
// from which a line of the target is never drawn. The turtle is followed over the target's finished
// figure, so the target may have drawn its branches in another order. Either end of the target is
// tried as the start, or each corner if it is closed, and the one that leads furthest is kept.
#ifndef KOCH_TEACH_PARTING_H
#define KOCH_TEACH_PARTING_H

#include "teach/criteria.h"

// What the answer's turtle does at the place.
typedef enum {
    TURTLE_TURNS, // This includes going straight on, as a turn of 0.
    TURTLE_JUMPS, // Its next line starts somewhere else.
    TURTLE_STOPS
} TurtleMove;

// What the target does at the place.
typedef enum {
    TARGET_TURNS,    // It has a line, at `target_turn`, that the answer never draws.
    TARGET_BRANCHES, // The same, but it has the turtle's line too.
    TARGET_ENDS,
    TARGET_LACKS_LINE, // It has no line like the turtle's next, and no other in place of it.
    TARGET_LEAVES_GAP, // It has a gap in its line, which the turtle draws through.
    TARGET_HAS_SHORTER_GAP,
    TARGET_HAS_LONGER_GAP,
    TARGET_IS_ELSEWHERE,   // It has no line where the turtle lands after a jump.
    TARGET_RUNS_OTHER_WAY, // It has lines where the turtle lands, but none in its direction.
    TARGET_HAS_MORE        // The turtle stops, and the place is on a part that it has not drawn.
} TargetMove;

typedef struct {
    bool found;
    Point place;       // In the answer's outline units.
    size_t line;       // The number, from 1, of the line of the walk (walk.h) that was just drawn.
    bool is_partway;   // The place is inside that line.
    size_t returns_to; // If not 0, the turtle first goes back to the end of this earlier line.
    TurtleMove turtle;
    TargetMove target;
    double turn, target_turn; // In degrees, and positive to the turtle's left.
    size_t segment;           // The segment of the answer's Outline.drawn that is most to blame.

    // These say how the target was followed, if not as its own turtle draws it.
    bool is_backwards, is_from_other_start, is_mirrored;

    Similarity alignment; // Lays the answer on the target.
    bool is_same_figure;  // Laid like that, each figure has all of the other.
} Parting;

// Nothing is found if either figure has no lines, if they are the same, or if the target is huge.
Parting parting_find(Job *job, const Outline *answer, const Outline *target,
                     const Criteria *criteria);

// For two figures that look the same and start alike, finds the first corner that the target goes
// round in the opposite direction. Only `found`, `line`, `turn` and `segment` are set.
Parting parting_of_direction(Job *job, const Outline *answer, const Outline *target);

// In parting_text.c. Returns a clause about what parting_of_direction found.
const char *direction_text(Job *job, const Parting *parting);

// In parting_text.c. Returns a clause such as "after the second line, your turtle turns left by 60
// degrees, but the target turns right". Only the `full` form gives the target's angle.
const char *parting_text(Job *job, const Parting *parting, bool full);

#endif
