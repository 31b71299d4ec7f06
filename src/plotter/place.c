// Lays a plot's page in the area that an HP plotter's pen can reach, and warns if it does not fit.
// The page is only turned and moved. One that may be shrunk was fitted by model/sheet.c.
#include "plotter/steps.h"

#include "base/diagnostics.h"
#include "base/paper.h"

// Less than this many millimetres is lost when coordinates are rounded to the plotter's units.
static const double LOST_IN_ROUNDING = 0.49 / HPGL_UNITS_PER_MM;

static Box reach_of(const Paper *paper) {
    Point size = point_scale(paper->reach.units, 1.0 / HPGL_UNITS_PER_MM);
    Box reach = {0, 0, size.x, size.y};
    return paper->reach.is_centred ? box_moved(reach, point_scale(size, -0.5)) : reach;
}

static bool reaches(Box reach, Point point) {
    return box_holds(box_grown(reach, LOST_IN_ROUNDING), point);
}

// A quarter turn anticlockwise, after which the page again has a corner at the origin.
static Similarity quarter_turn(Point page) {
    return (Similarity){.origin = {page.y, 0}, .axis = {0, 1}};
}

static Box box_of_edges(const PlotEdges *edges, const Similarity *map) {
    Box box = EMPTY_BOX;
    EACH (edge, *edges) {
        box_add(&box, similarity_apply(map, edge->segment.from));
        box_add(&box, similarity_apply(map, edge->segment.to));
    }
    return box;
}

// The middle of the page goes to the middle of the reach. The ink is then moved into the reach, if
// it can be. If it is too large and the origin is in a corner, it starts at the origin, since a
// larger machine could draw it there but none takes negative coordinates.
static Similarity place_on_paper(const Plot *plot, const PlotEdges *edges, const Paper *paper) {
    Similarity map = plot->size.y > plot->size.x ? quarter_turn(plot->size) : NO_CHANGE;
    Box reach = reach_of(paper);
    Point middle = similarity_apply(&map, point_scale(plot->size, 0.5));
    map.origin = point_add(map.origin, point_minus(box_centre(reach), middle));
    Box ink = box_of_edges(edges, &map);
    bool is_too_large = ink.x1 - ink.x0 > reach.x1 - reach.x0 + LOST_IN_ROUNDING ||
                        ink.y1 - ink.y0 > reach.y1 - reach.y0 + LOST_IN_ROUNDING;
    if (is_too_large && paper->reach.is_centred)
        return map;
    map.origin.x += MAX(reach.x0 - ink.x0, MIN(0, reach.x1 - ink.x1));
    map.origin.y += MAX(reach.y0 - ink.y0, MIN(0, reach.y1 - ink.y1));
    return map;
}

// A page with a size and no paper stays at the origin, and is turned only if that makes it fit.
static Similarity place_at_origin(const Plot *plot, const Paper *paper) {
    Point page = plot->size;
    if (reaches(reach_of(paper), page) || !reaches(reach_of(paper), (Point){page.y, page.x}))
        return NO_CHANGE;
    report_remark(plot->picture->job, "the plot is turned on its side, to fit %s on %s",
                  paper->reach.plotters, paper->title);
    return quarter_turn(page);
}

static void warn_if_beyond(Job *job, Box ink, const Sheet *sheet) {
    const Paper *paper = sheet->plotter_paper;
    Box reach = reach_of(paper);
    if (reaches(reach, (Point){ink.x0, ink.y0}) && reaches(reach, (Point){ink.x1, ink.y1}))
        return;
    // A page that stays at the origin also needs room for its margin.
    Box needed = sheet->on_paper ? ink : box_union(ink, box_around((Point){0, 0}, 0));
    report_warning(job, NOWHERE,
                   "the plot needs %.5g by %.5g mm, and %s reaches only %.5g by %.5g mm on %s\n"
                   "it is written at that size, so give a smaller size or a larger paper unless "
                   "your plotter reaches further",
                   needed.x1 - needed.x0, needed.y1 - needed.y0, paper->reach.plotters,
                   reach.x1 - reach.x0, reach.y1 - reach.y0, paper->title);
}

Similarity place_in_reach(const Plot *plot, const PlotEdges *edges) {
    const Sheet *sheet = &plot->picture->sheet;
    const Paper *paper = sheet->plotter_paper;
    if (!paper || edges->count == 0)
        return NO_CHANGE;
    Job *job = plot->picture->job;
    Similarity map =
        sheet->on_paper ? place_on_paper(plot, edges, paper) : place_at_origin(plot, paper);
    if (paper->reach.is_centred)
        report_remark(job, "on %s the origin is the middle of the paper, as %s expects",
                      paper->title, paper->reach.plotters);
    if (paper->reach.plotters)
        warn_if_beyond(job, box_of_edges(edges, &map), sheet);
    return map;
}
