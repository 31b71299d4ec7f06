// Finds text in a word that was meant as a name, such as "forward" or "Leaf", but is read as a row
// of symbols. word_mistakes.c reports it.
#ifndef KOCH_LINT_MISREADING_H
#define KOCH_LINT_MISREADING_H

#include "model/checked.h"

// A warning that some text is read letter by letter. The message is NULL if no such text was found.
typedef struct {
    Span place;
    const char *message;
} Misreading;

Misreading find_misreading(Job *job, const Program *program, const Statement *statement);

// Returns whether the name neither acts nor is mentioned by any rule's left side or declaration.
bool is_meaningless(const NameTable *names, Slice text);
// Returns whether the word uses a name of more than one byte. Its author then knows how names work.
bool has_long_name(Job *job, const NameTable *names, const Phrase *word);

#endif
