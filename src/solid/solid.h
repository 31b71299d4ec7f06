// Solid figures, as pictures:
//
//     body.c       finds where it lies, and what the camera sees
//     pour.c       streams its parts onto the camera's depth map and the lamp's
//     shading.c    lights each sample
//
// A large picture is drawn in bands, and the body is poured again for each.
#ifndef KOCH_SOLID_SOLID_H
#define KOCH_SOLID_SOLID_H

#include "page/scene.h"

extern const Sculptor solid_sculptor;

#endif
