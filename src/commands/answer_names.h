// Tells from a file's name which exercise it answers. Students rename files, so this is forgiving.
#ifndef KOCH_COMMANDS_ANSWER_NAMES_H
#define KOCH_COMMANDS_ANSWER_NAMES_H

#include "teach/course.h"

// How surely a file is meant for an exercise. The examples are for the exercise "03-star". Matches
// by title rank from MATCH_TITLE upwards: the longer title wins, and then the one with its number.
typedef size_t NameMatch;
enum {
    MATCH_NONE,
    MATCH_NUMBER,            // ex3.koch
    MATCH_TITLE,             // star.koch, 05-star.koch, 03-Star (1).txt
    MATCH_NOTEPAD = 1 << 30, // 03-star.koch.txt
    MATCH_EXACT,             // 03-star.koch
};

NameMatch match_name(const char *file, const char *exercise);
// Returns how well the file matches the exercise that it matches best.
NameMatch best_match(const Course *course, const char *file);
// Notepad's "NAME.koch.txt" counts as exact, since Windows hides the ending from the student.
bool is_named_exactly(const char *file, const char *exercise);

#endif
