// One script drawn several times over, at several orders or with a value varied: as a sheet,
// on top of one another, or as the frames of a film.
#ifndef KOCH_PAGE_SERIES_H
#define KOCH_PAGE_SERIES_H

#include "base/files.h"
#include "page/film.h"
#include "page/scene.h"

typedef struct {
    const Program *program;
    const char *label;
    Strings values; // of the series' names
} Variant;

typedef struct {
    Job *job;
    ARRAY(Variant) variants;
    Strings names; // of what --vary sets
    size_t stages; // how many variants in a row differ only in their order
    bool of_orders;
    size_t columns; // of a sheet; 0 leaves it to what fits best
    Quality quality;

    // Set by series_frame.
    Box bounds; // holds every variant, each divided by its `scales`
    double *scales;
    bool refitted; // each is fitted to the frame by itself instead
} Series;

// Finds the frame that the variants share. Call it before any of the following.
void series_frame(Series *series);
Picture *series_sheet(const Series *series);
Picture *series_overlay(const Series *series);
Film series_film(Series *series);

// In trace.c: a film of the turtle at work.
Film trace_film(Job *job, const Scene *scene, const Quality *quality, size_t frames);
// In turntable.c: a film of one whole turn.
Film turntable_film(Job *job, const Scene *scene, const Quality *quality, size_t frames);

#endif
