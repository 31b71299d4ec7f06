// Chooses which of a student's files is marked for an exercise.
#ifndef KOCH_COMMANDS_ANSWER_CHOICE_H
#define KOCH_COMMANDS_ANSWER_CHOICE_H

#include "commands/handed_in.h"

// Returns the first candidate that is not the untouched starter, or else the first, or NULL if
// there is none. Adds a warning for each later candidate whose text differs from both of those.
const Item *choose_answer(Call *call, const Candidates *candidates, Slice starter,
                          Strings *warnings);

#endif
