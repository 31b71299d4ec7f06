// A figure as other programs want it: a series of whole lines, polygons and dots, each with its
// final colour and width. Points are the turtle's own, so no page and no view has been applied.
// The JSON format and the library both read a figure in this way.
#ifndef KOCH_PAGE_DRAWING_H
#define KOCH_PAGE_DRAWING_H

#include "page/scene.h"

typedef enum { ELEMENT_LINE, ELEMENT_POLYGON, ELEMENT_DOT } ElementKind;

typedef struct {
    ElementKind kind;
    const Vector *points; // A line has two, a dot has one, and a polygon has its corners.
    size_t count;
    Colour colour;
    double width;   // In the figure's units. It is a dot's diameter, and 0 for a polygon.
    uint32_t depth; // The number of branches that are open.
} DrawnElement;

typedef void (*ElementHandler)(void *context, const DrawnElement *element);

// Calls the handler in the order of drawing, from one thread at a time. The polygons of the `fill`
// setting come first, since they lie under the lines. What lies wholly outside a window is left
// out. The scene must have a figure, and the tolerance is in its units.
void drawing_each_element(const Scene *scene, double tolerance, ElementHandler handler,
                          void *context);

#endif
