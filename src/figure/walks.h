// The walks that figure.c chooses between, other than those of construction.h and node_radii.h.
// Only this folder calls them. They do not finish their sinks.
#ifndef KOCH_FIGURE_WALKS_H
#define KOCH_FIGURE_WALKS_H

#include "figure/figure.h"

// In walk_shapes.c. Sends the segments of a figure that has a shape, with proxies where `focus`
// allows.
void walk_shapes(const Figure *figure, const Focus *focus, double along_per_mark, Sink *sink);

// In walk_word.c. Has the turtle walk an L-system's whole word, and sets `modules` and `end` in the
// figure's totals.
void walk_word(Figure *figure, Decimation decimation, const Delivery *delivery);

// In walk_tree.c. Walks a figure that has a tree. Returns how many subtrees it came to, which is
// more than focus->most_subtrees if it gave up.
double walk_tree(const Figure *figure, const Focus *focus, double along_per_mark, Sink *sink);
// Estimates that number, without the walk. It is infinite if even that is too much work.
double walk_tree_forecast(const Figure *figure, Focus focus);

// In walk_dataset.c. Sends the program's dataset to the first sink, and sets `end` in the figure's
// totals.
void walk_dataset(Figure *figure, const Delivery *delivery);

#endif
