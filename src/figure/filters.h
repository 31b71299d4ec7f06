// Sinks that change marks on their way to another sink, and sinks that collect them. Filters can be
// chained, since each finishes the sink that it sends to:
//
//     MarkList list = mark_list(job);
//     figure_walk(figure, &EVERYTHING, filter_view(job, &view, &list.sink));
#ifndef KOCH_FIGURE_FILTERS_H
#define KOCH_FIGURE_FILTERS_H

#include "turtle/mark.h"

// The pieces in a rounded corner, where there is no page to say how many could be seen.
enum { ROUND_STEPS_OFF_PAGE = 8 };

// In filter_round.c. Cuts `fraction` off both segments at each corner, and joins them by a parabola
// of `steps` pieces. A corner where a branch starts or ends stays sharp.
Sink *filter_round(Job *job, double fraction, unsigned steps, Sink *next);

// In filter_loops.c. Passes on only the closed curves, as polygons. A point that is closer than
// `tolerance` to the one before is dropped. The bounds say how small a gap is no gap.
Sink *filter_loops(Job *job, double tolerance, Box bounds, Sink *next);

// Converts marks to the view's coordinates, in which z points towards the viewer.
Sink *filter_view(Job *job, const View *view, Sink *next);

// A sink that collects marks.
typedef struct {
    Sink sink;
    Job *job;
    Marks marks;
} MarkList;

MarkList mark_list(Job *job);

// A sink that collects lines as segments, without their z.
typedef struct {
    Sink sink;
    Job *job;
    bool with_fills; // Whether it also takes polygons' edges, and dots as segments of no length.
    Segments segments;
    Point at;           // The position of the last mark.
    Point first_corner; // The start of the polygon that is being read.
    bool in_polygon;
} SegmentList;

SegmentList segment_list(Job *job, bool with_fills);

#endif
