// Making shells. Each function empties the shell that it is given, and reuses its memory.
#ifndef KOCH_SOLID_SHELLS_H
#define KOCH_SOLID_SHELLS_H

#include "solid/body.h"

// Covers the shell's own points, which are a polygon, convex or not. Returns false if that crosses
// itself, and its triangles overlap. In triangulate.c.
bool shell_triangulate(Job *job, Shell *shell);
// At right angles to a polygon, and twice as long as its area.
Vector polygon_normal(const Vector *corners, size_t count);
// The convex hull of a few points, which is two sheets if they lie in a plane. In hull.c.
void shell_of_hull(Job *job, Shell *shell, const Vector *points, size_t count);

// In shells.c. `sides` is a multiple of 4.
void shell_of_tube(Job *job, Shell *shell, const Tube *given, uint32_t sides);
// A sheet between its copies moved by `below` and `above` along its normals.
void shell_of_slab(Job *job, Shell *shell, const Shell *sheet, double below, double above);
void shell_add_triangle(Job *job, Shell *shell, uint32_t a, uint32_t b, uint32_t c);
void shell_clear(Shell *shell);
void shell_free(Job *job, Shell *shell);

#endif
