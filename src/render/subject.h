// What a program draws, of whatever kind, and how it is laid out on a page.
#ifndef KOCH_RENDER_SUBJECT_H
#define KOCH_RENDER_SUBJECT_H

#include "render/picture.h"

typedef struct {
    const Program *program;
    Figure *figure;  // if it is drawn as lines
    MapSystem *maps; // if it is drawn from maps
    Box bounds;      // what to show
    bool windowed;   // so it gets no margin
} Subject;

// What the command line asks of a drawing.
typedef struct {
    bool raster;
    bool exact;       // a raster picture draws every segment
    double tolerance; // pixels that a vector picture may simplify by
    uint32_t samples;
} Quality;

// Fails the job at once if it can tell that drawing will pass a limit.
void subject_foresee(const Figure *figure, const Quality *quality);
Subject subject_open(Job *job, const Program *program, const Quality *quality);

// The size that the script asks for, with the subject's proportions where it leaves them open.
Point subject_page_size(const Subject *subject);
Viewport subject_viewport(const Subject *subject, Box cell);

// Changes to the script's own look; all zeros makes none.
typedef struct {
    Colour colour; // for everything
    double width;
    bool unfilled;
    const Marks *marks; // drawn instead of the whole figure
} Restyle;

void picture_add_subject(Picture *picture, const Subject *subject, Viewport viewport,
                         const Quality *quality, Restyle restyle);
// A page with the subject alone.
Picture *picture_of(Job *job, const Subject *subject, const Quality *quality);

#endif
