// Lets a picture of a tree skip the branches that are out of sight or too small to see, as
// descendant_bounds.h does for the segments of a construction.
//
// A module's *subtree* is all that it becomes by the last stage. If the module ends its branch,
// then nothing depends on where its subtree leaves the turtle, and a walk may pass it by. Random
// numbers come from a module's ancestry, so that changes nothing else in the figure.
//
// However its branches turn, a subtree stays within its *radius* of where it starts: the length of
// its longest path from there to a tip. If an argument only scales what a module draws, the radius
// is a multiple of that argument, and one multiple serves for every module of a symbol and a stage.
// They are found from the last stage back to the first. Take
//
//     A(s) -> F(s) [+A(0.7 * s)] [-A(random(0.5, 0.8) * s)]
//
// If an A of the next stage has the radius R' s, this one has (1 + 0.8 R') s. The angles play no
// part, and each random factor is taken at its greatest (model/scaling.h). So the radius is 0 at
// the last stage, then s, 1.8 s, 2.44 s, and never more than 5 s. Widths are bounded in the same
// way.
//
// A subtree that is too small to see is drawn as one stroke, its proxy. Trials of the rules give
// the mean place and spread of a subtree's ink, and the proxy is a stroke that has the same.
#ifndef KOCH_FIGURE_TREE_H
#define KOCH_FIGURE_TREE_H

#include "figure/totals.h"
#include "model/scaling.h"
#include "turtle/turtle.h"

// A number of steps that is at most `factor` times the size of one argument, or at most `factor`
// if the basis is BASIS_NONE.
typedef struct {
    double factor;
    int basis;
} SizeBound;

// Returns the number by which a size's factor is multiplied, for a module with these arguments.
static inline double size_scale(SizeBound size, const double *arguments) {
    return size.factor != 0 && size.basis != BASIS_NONE ? arguments[size.basis] : 1;
}

// What is certain of the subtrees of one symbol at one stage.
typedef struct {
    SizeBound radius;
    SizeBound travel; // How far from its start it leaves the turtle.
    SizeBound widest; // The greatest fixed width that it gives the pen.
    double step;      // The greatest factor by which it changes the turtle's step.
    double trunk;     // The most lines and moves that it has outside brackets.
    uint32_t depth;   // The most branches that are open at one of its lines.
    bool draws;
    bool changes_pose; // If this is not set, it may be passed by wherever it stands.
} SubtreeBound;

typedef struct {
    Point centre;
    double radius;
} Disc;

// The means over those subtrees, if the arguments are 1 and the turtle is reset.
typedef struct {
    double segments, length;
    // These are means over the length of the lines. With z as a complex number, they are those of
    // z, of |z|^2 and of z^2, which together give an ellipse.
    Point centroid, square;
    double square_norm;
    double depth;
    bool takes_width; // Some line has the width of the pen that the subtree starts with.
    Pose end;
    // The proxy is a rectangle about the centroid. `arm` leads from there to the middle of a short
    // side, and `breadth` is the length of that side.
    Point arm;
    double breadth;
    double per_length; // One over the length of the rectangle, or 0.
    // This disc holds the lines of every trial. It is far smaller than the radius allows, but with
    // chance it is not certain, so it only serves to tell that a subtree is hidden.
    Disc disc;
    double size; // The typical diameter, for deciding whether it is too small to see.
} SubtreeInk;

typedef struct {
    SubtreeBound bound;
    SubtreeInk ink;
} SubtreeFacts;

typedef struct {
    const Program *program;
    // There is a row for each stage, with a column for each symbol that has rules or show rules.
    SubtreeFacts *table;
    size_t *columns; // Indexed by symbol.
    size_t column_count;
    SubtreeInk whole;     // That of the axiom.
    bool has_long_trunks; // Some subtree that does not end its branch has many lines in a row.
    bool factors_differ;  // Subtrees of one stage come in several sizes.
} Tree;

static inline SubtreeFacts *tree_facts(const Tree *tree, SymbolId symbol, uint32_t stage) {
    return &tree->table[stage * tree->column_count + tree->columns[symbol]];
}

// In tree_bounds.c. Returns a tree that has its bounds but no ink, or else NULL and the reason.
Tree *tree_bound(Job *job, const Program *program, const char **obstacle);

// In tree_ink.c. Adds the ink. Returns NULL, or the reason why proxies could not stand for it.
const char *tree_find_ink(Job *job, Tree *tree);

// In tree_walk.c.

// A subtree that a walk has come to, and may pass by. Its lengths are in the figure's units.
typedef struct {
    const SubtreeFacts *facts;
    double scale; // The factor on its ink, which may be negative.
    double radius, widest;
} Subtree;

// Says whether the walk is to go into the subtree. It may add to the turtle's marks.
typedef bool (*SubtreeTest)(void *context, Turtle *turtle, const Subtree *subtree);

typedef struct {
    SubtreeTest opens;
    void *context;
    Sink *sink; // It is not finished.
    double along_per_mark;
    double most_steps; // A step is one module that has rules, whether it is passed by or not.
} TreeWalk;

// Returns the number of steps, which is more than `most_steps` if the walk gave up.
double tree_walk(Job *job, const Tree *tree, const TreeWalk *walk);

// In tree_survey.c. Finds the totals that a picture needs. The bounds are right to about six
// digits, the depth and the widest line are exact, and the rest are estimates. Returns false if
// even that is too much work, or if nothing is drawn.
bool tree_survey(Job *job, const Tree *tree, Totals *totals);

#endif
