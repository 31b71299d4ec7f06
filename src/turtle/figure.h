// What an L-system or a Koch construction draws at its order. This is all that pictures and
// measures know of either: they ask for its totals, or have it walked into a sink.
#ifndef KOCH_TURTLE_FIGURE_H
#define KOCH_TURTLE_FIGURE_H

#include "turtle/queries.h"
#include "turtle/reaches.h"
#include "turtle/shapes_of_word.h"
#include "turtle/specks.h"
#include "turtle/strays.h"

// How a figure is made, from the cheapest way to the most general. The last three are Rewriters.
typedef enum { PATH_SHAPES, PATH_SHARED, PATH_STREAMED, PATH_HELD } Path;

typedef struct {
    Job *job;
    const Program *program;
    Path path;
    Rewriting rewriting; // of an L-system
    Forecast size;
    WholeShape whole; // on the path of shapes
    // Either lets a figure without shapes be walked in part. With strays, the tally is an estimate.
    const Strays *strays;
    const Reaches *reaches;
    View view;
    bool tallied;
    Tally tally;
} Figure;

// What a walk may leave out. It takes shapes, strays or reaches to take up the offer.
typedef struct {
    Box window;
    double tolerance; // a shape no larger than this becomes one segment
    bool keeps_loops; // what is outside the window becomes a segment too, for filling
    // If not NULL, gives the pen for a segment `length` long that replaces a shape.
    Pen (*stand_in)(void *context, const Placed *placed, double along, double length);
    void *context;
    Specks specks; // for a word that is streamed
} Focus;

#define EVERYTHING ((Focus){.window = {-INFINITY, -INFINITY, INFINITY, INFINITY}})

// Figures are opened in plan.h, which uses these two.
const View *figure_view(const Figure *figure); // NULL for a flat figure
void figure_accept_tally(Figure *figure, Tally tally);

// Fails the job if it can tell that walking every segment will pass the limit.
void figure_check_size(const Figure *figure);
// Walks the figure, unless it is `tallied` already, as most deterministic ones are when opened.
const Tally *figure_tally(Figure *figure);
// Finishes the sink. Marks know how far along they are once the figure has been tallied.
void figure_walk(Figure *figure, const Focus *focus, Sink *sink);

// For a figure with reaches: walks the window on this thread alone, and finishes the sink.
void figure_walk_window(const Figure *figure, Box window, Sink *sink);

// For a figure without shapes, when the order of marks does not matter: up to `count` threads
// each feed one of the sinks with batches that stand alone. Finishes the sinks.
void figure_walk_apart(Figure *figure, const Focus *focus, Sink *const *sinks, unsigned count);

#endif
