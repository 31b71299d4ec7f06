// Reads an L-system or a set of maps from loose text: a page of a book, a piece of a program in any
// language, or another tool's file. Call `paste_read`, which returns the script that it stands for.
//
// The reader knows no programming language. It splits any text into a tree of values, each with
// whatever key stood before it, and then finds the parts of a system by their labels and by their
// shapes. Take the text `**Tree:** new LSystem("X", {'X': "F[+X]-X"}, 25)`:
//
//   markup.c   blanks out bullets, emphasis, tags and LaTeX
//   tree.c     makes the tree           Tree: new LSystem( "X"  { X: "F[+X]-X" }  25 )
//   written.c  reads labelled values and rules with arrows, such as "angle: 60"; here, none
//   shapes.c   finds the rest by shape: a symbol with a word is a rule, and the word that is left
//              over is the axiom
//   settings.c takes 25 for the angle, and decides whether what is left may be skipped
//   legend.c   searches the remaining text for what the symbols do
//   maps.c     looks for affine maps instead, if there is no axiom
//   script.c   writes the script, and note.c says what was assumed and what was left out
//   refusal.c  says what is missing or ambiguous, if the script is not complete
#ifndef KOCH_IMPORT_PASTE_PASTE_H
#define KOCH_IMPORT_PASTE_PASTE_H

#include "syntax/ast.h"

typedef struct {
    // The translation, or NULL if the text should be parsed as it is.
    const Source *script;
    // A note on what the reader assumed. It is NULL if the script still has errors or has no axiom.
    const char *assumed;
} PasteReading;

// A valid script is left alone, unless it cannot mean what its author intended. A script with a few
// slips is translated only if that mends some of them, and the parser reports the rest. Text that
// is plainly not a script is either translated whole, or fails the job with one message.
PasteReading paste_read(Job *job, const Source *source);

// Fails the job if the text is in a notation that koch recognises but does not read, such as L-Py.
void paste_refuse_known_notations(Job *job, const Source *source);

#endif
