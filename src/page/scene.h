// What a program draws, of whatever kind, and how it is laid out on a page.
#ifndef KOCH_PAGE_SCENE_H
#define KOCH_PAGE_SCENE_H

#include "page/picture.h"
#include "turtle/plan.h"

typedef struct {
    const Program *program;
    Figure *figure;  // if it is drawn as lines
    MapSystem *maps; // if it is drawn from maps
    Box bounds;      // what to show
    bool in_cell;    // of a sheet, so it keeps its margin whatever the page has
    bool windowed;   // so it gets no margin
} Scene;

// What the command line asks of a drawing.
typedef struct {
    bool raster;
    bool exact;       // a raster picture draws every segment
    double tolerance; // pixels that a vector picture may simplify by
    uint32_t samples;
    bool plotted;
    bool traced; // it is for a film of the turtle
} Quality;

Purpose quality_purpose(const Quality *quality);
Scene scene_open(Job *job, const Program *program, const Quality *quality);

// The size that the script asks for, with the scene's proportions where it leaves them open.
Point scene_page_size(const Scene *scene);
// The first side asked for; or else `usual`, for a page with more on it than one figure.
double page_side(const Settings *settings, double usual);
Viewport scene_viewport(const Scene *scene, Box cell);
// Pixels for each unit, on a page of its own.
double scene_scale(const Scene *scene);

// Changes to the script's own look; all zeros makes none.
typedef struct {
    Colour colour; // for everything
    double width;
    bool unfilled;
    const Marks *marks; // drawn instead of the whole figure
} Restyle;

// These two are in layers.c.
void picture_add_scene(Picture *picture, const Scene *scene, Viewport viewport,
                       const Quality *quality, Restyle restyle);
// A page with the scene alone.
Picture *picture_of(Job *job, const Scene *scene, const Quality *quality);

#endif
