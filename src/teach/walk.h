// A walk is a figure as a person would follow it with a pencil: its straight lines, in the order in
// which the turtle draws them. Steps that go straight on make one line, so FF+F has two.
#ifndef KOCH_TEACH_WALK_H
#define KOCH_TEACH_WALK_H

#include "teach/outline.h"

// Directions that differ by less than this many degrees count as the same.
#define SAME_ANGLE 0.01

typedef struct {
    Point from, to;
    size_t first, last; // The line is made of these segments of Outline.drawn.
} WalkLine;

typedef struct {
    const Outline *outline;
    ARRAY(WalkLine) lines; // Dots are left out.
    double tolerance;      // Points this close count as the same.
    double longest;        // The length of the outline's longest line.
} Walk;

Walk walk_of(Job *job, const Outline *outline);

// Returns the turn from one direction to another, from -180 to 180 degrees. Left is positive.
double turn_between(Point before, Point after);

static inline bool is_same_direction(Point a, Point b) {
    return fabs(turn_between(a, b)) < SAME_ANGLE;
}

static inline Point walk_line_direction(const WalkLine *line) {
    return point_minus(line->to, line->from);
}

static inline bool walk_points_meet(const Walk *walk, Point a, Point b) {
    return point_distance(a, b) <= walk->tolerance;
}

// Whether a line, which must not be the walk's first, starts where the line before it ends.
static inline bool walk_line_follows_on(const Walk *walk, const WalkLine *line) {
    return walk_points_meet(walk, line[-1].to, line->from);
}

// Whether the turtle itself draws a line along `direction` that leaves the point or, if `arriving`,
// that comes to it.
bool walk_draws(const Walk *walk, Point point, Point direction, bool arriving);

// The rest look at the finished figure, so it does not matter when or how a line was drawn.

// Returns a run of Outline.lines that has all those that come within `radius` of the point.
Segments walk_lines_near(const Walk *walk, Point point, double radius);

// The ways that lead from a point along the figure, each as a vector to the end of its line.
enum { MOST_WAYS = 64 };
typedef struct {
    Point items[MOST_WAYS];
    size_t count;
} Ways;

Ways walk_ways_from(const Walk *walk, Point point);
// Returns how far the figure runs from the point in that direction, which is 0 if it does not.
double walk_reach(const Walk *walk, Point point, Point direction);
// Returns how far it is from the end of a line to the next line straight ahead that runs the same
// way. It is 0 if there is none, or if the line does not end at the point.
double walk_gap(const Walk *walk, Point point, Point direction);

// Where a walk first leaves the figure that it is laid on.
typedef struct {
    size_t line;     // An index into the walk's lines, or their count if it never leaves.
    double share;    // How much of that line lies on the figure.
    double distance; // How far the walk has come, in the figure's units.
} Departure;

// `map` lays the walk on the figure.
Departure walk_departure(Job *job, const Walk *walk, const Similarity *map, const Walk *figure);
// Returns the map that lays one segment on another, after a mirroring if `flipped`.
Similarity map_between(Segment from, Segment to, bool flipped);

#endif
