// A Figure is what an L-system or a Koch construction draws at its order, or what a dataset holds.
// Pictures and measurements get a figure from plan.h, and then ask for its totals or have it walked
// into a sink. The figure hides which of several ways it is made in.
#ifndef KOCH_FIGURE_FIGURE_H
#define KOCH_FIGURE_FIGURE_H

#include "figure/decimation.h"
#include "figure/descendant_bounds.h"
#include "figure/morph.h"
#include "figure/node_radii.h"
#include "figure/shapes_of_word.h"
#include "figure/tree.h"
#include "turtle/queries.h"

// How a figure is made, from the cheapest way to the most general.
typedef enum {
    PATH_SHAPES,   // It is made of shared shapes.
    PATH_SHARED,   // The turtle walks a word that is read from a derivation.
    PATH_STREAMED, // Modules or segments are replaced depth first, as they are drawn.
    PATH_HELD,     // The turtle walks a word that is held whole in memory.
    PATH_MORPH     // Its order is not whole, and its marks are held in memory.
} Path;

typedef struct {
    Job *job;
    const Program *program;
    Path path;
    Rewriting rewriting; // Only an L-system has this.
    Forecast size;
    WholeShape whole;   // Only PATH_SHAPES has this.
    const Morph *morph; // Only PATH_MORPH has this.
    // Any one of these three, if it is not NULL, lets a figure without shapes be walked in part.
    // With either of the first two, the totals are estimates.
    const Tree *tree;
    const DescendantBounds *descendant_bounds;
    const NodeRadii *node_radii;
    View view;
    bool has_totals;
    Totals totals;
} Figure;

// Says what a walk may leave out. The walk need not do so: only a figure with shapes, a tree or
// descendant bounds heeds both the window and the tolerance, and one with node radii heeds the
// window.
typedef struct {
    Box window;       // What lies outside this box is not needed.
    double tolerance; // A part that is less than this across may become one segment, its proxy.
    // If this is set, an unbroken part outside the window becomes one segment and is not dropped,
    // so that closed curves stay closed and can be filled.
    bool keeps_loops;
    // Unless it is NULL, this gives the pen for a proxy of the given length that replaces a shape.
    Pen (*proxy)(void *context, const Placed *placed, double along, double length);
    // Unless it is NULL, this says whether what has been drawn so far hides all of the box.
    bool (*hides)(void *context, Box box);
    void *context;        // This is passed to both functions above.
    double most_subtrees; // A tree's walk gives up after this many. With 0, the limit on modules
                          // holds.
    bool is_for_pixels;
    bool is_decimated; // When the turtle walks the whole word, runs of tiny segments are merged.
    double line_width; // The width of a line whose pen does not change it.
    double hairline;   // The least width that the page gives a line.
    double shortest; // The page lengthens a shorter segment to this, so a proxy must allow for it.
} Focus;

// The focus that leaves nothing out.
#define EVERYTHING ((Focus){.window = {-INFINITY, -INFINITY, INFINITY, INFINITY}})

// Says whether a picture of the figure skips the detail that is too small to see.
static inline bool figure_skips_detail(const Figure *figure) {
    return figure->path == PATH_SHAPES || figure->tree || figure->descendant_bounds;
}

// Returns the view of a figure in space, or NULL for a flat figure.
const View *figure_view(const Figure *figure);
// Gives the figure its totals. Fails the job if they are too large to compute with.
void figure_accept_totals(Figure *figure, Totals totals);

// Fails the job if it can tell that walking every segment would pass the limit on modules.
void figure_check_size(const Figure *figure);
// Returns the totals, after walking the figure if they are not yet known. Most deterministic
// figures have theirs as soon as they are opened.
const Totals *figure_totals(Figure *figure);
// Sends the figure's marks to the sink, and finishes it. Mark.along is set only if the figure
// already has its totals.
void figure_walk(Figure *figure, const Focus *focus, Sink *sink);

// Walks a figure that has a tree or node radii, on this thread alone, and finishes the sink.
// Returns how many of a tree's subtrees it came to.
double figure_walk_window(const Figure *figure, const Focus *focus, Sink *sink);

// Walks a figure without shapes, for a caller to whom the order of marks does not matter. Up to
// `count` threads each send to their own sink, and each batch starts a new path. It finishes the
// sinks.
void figure_walk_apart(Figure *figure, const Focus *focus, Sink *const *sinks, unsigned count);

#endif
