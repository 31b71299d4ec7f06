// A scene is what a program draws, whether lines, maps, an escape-time set or a solid, together
// with the part of the plane to show. For the usual picture:
//
//     Scene scene = scene_open(job, program, &quality);
//     Picture *picture = picture_of(job, &scene, &quality);
//
// To put a scene on a page with other things, get a viewport for its cell from scene_viewport, and
// call picture_add_scene.
#ifndef KOCH_PAGE_SCENE_H
#define KOCH_PAGE_SCENE_H

#include "figure/plan.h"
#include "page/picture.h"
#include "solid/solid.h"

typedef struct {
    const Program *program;
    // The program as it was given to scene_open. `program` may be a copy in which maps have been
    // applied or widths settled for this one order, so other orders must start from this.
    const Program *asked;
    Figure *figure;     // This is set if the program has lines, even if they are made solid.
    MapSystem *maps;    // This is set if it is drawn from maps and is not solid.
    const Solid *solid; // This is set if it is drawn as a solid.
    Box bounds;         // The part of the plane to show.
    bool in_cell;       // It is one cell of a sheet, so it keeps a margin whatever the page has.
    bool windowed;      // Its bounds are the script's `window`, so it gets no margin.
} Scene;

// What the command line and the format ask of a drawing.
typedef struct {
    bool raster;
    bool exact;       // Every segment is drawn, however small.
    double tolerance; // A vector picture may simplify what is smaller than this many pixels.
    uint32_t samples; // The samples along each side of a pixel of a field.
    bool plotted;     // It is for a pen plotter.
    bool listed;      // It is for a list of coordinates, and not for a page.
    bool omits_fills; // That list has no polygons or dots.
    bool has_samples; // `samples` was asked for, and is not just the default.
    bool flattens;    // A solid figure is drawn as its lines.
    bool traced;      // It is for a film of the turtle.
    size_t frames;    // How many frames of a film of this figure go into one file, or else 0.
} Quality;

// Says what the figure is wanted for, which decides how it is planned.
Purpose purpose_for(const Program *program, const Quality *quality);
Scene scene_open(Job *job, const Program *program, const Quality *quality);

// These four are in fitting.c.

// Returns the size that the script asks for, with the scene's proportions where it leaves them
// open.
Point scene_page_size(const Scene *scene);
// For a page with more than one figure: returns the first side that was asked for, or else `usual`.
double page_side(const Settings *settings, double usual);
// Centres the scene in the cell, as large as its margin allows.
Viewport scene_viewport(const Scene *scene, Box cell);
// Returns the pixels for each unit that the scene would have on a page of its own.
double scene_scale(const Scene *scene);

// These three are in turntable.c.

bool scene_is_spatial(const Scene *scene);
// Returns the middle of a figure in space.
Vector scene_pivot(Job *job, const Scene *scene, const Quality *quality);
// Returns the scene with `by` added to its view's azimuth and elevation. The bounds keep their
// size, and are moved so that the pivot stays in the same place on the page.
Scene scene_turned(Job *job, const Scene *scene, const Quality *quality, Vector pivot, Point by);

// The rest are in layers.c.

// Changes to the script's own style. A member that is zero changes nothing.
typedef struct {
    Colour colour; // Everything is drawn in this colour.
    double width;
    bool unfilled;      // The `fill` setting is ignored.
    const Marks *marks; // These are drawn instead of the whole figure.
} Restyle;

void picture_add_scene(Picture *picture, const Scene *scene, Viewport viewport,
                       const Quality *quality, Restyle restyle);
// Returns a page with the scene alone on it.
Picture *picture_of(Job *job, const Scene *scene, const Quality *quality);

#endif
