// Real sizes: what the command line says of paper, and how a picture then lies on it.
#ifndef KOCH_MODEL_SHEET_H
#define KOCH_MODEL_SHEET_H

#include "base/geometry.h"
#include "syntax/keywords.h"

#define A4_PAPER ((Point){210 * POINTS_PER_MM, 297 * POINTS_PER_MM})

typedef struct {
    double amount;
    bool real; // in points; or else a plain number, in the format's own unit
} Length;

// All zeros asks for nothing.
typedef struct {
    Point paper;       // in points
    Point usual_paper; // for a picture that has neither a paper nor a real size
    bool shrinks;      // the format fits plain sizes to the paper by itself
    double dpi;        // if it was given
    Length margin;
    bool has_margin;
    enum { UNIT_PIXEL, UNIT_SVG, UNIT_POINT, UNIT_DOT } unit; // the last is the terminal's
    bool plotted, meshed;
} Printing;

// All zeros is a picture in the format's own unit.
typedef struct {
    double pixel; // in points
    double dpi;
    bool real; // the file states its size in real units
    bool on_paper;
    Point page;    // in points, if both sides were asked for
    double margin; // in pixels, round the picture; on paper, at least
    bool tight;    // so the picture needs none of its own
    bool fits;     // the size is room to fit into, and not the picture's proportions
    double pen;    // in points, if it is plotted
    bool has_own_pen;
} Sheet;

// In pixels: what a plotter cannot show.
static inline double sheet_half_pen(const Sheet *sheet) {
    return sheet->pen > 0 ? sheet->pen / sheet->pixel / 2 : 0;
}

#endif
