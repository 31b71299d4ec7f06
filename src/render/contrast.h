// A comparison as a picture: the answer on top of the model.
#ifndef KOCH_RENDER_CONTRAST_H
#define KOCH_RENDER_CONTRAST_H

#include "measure/compare.h"
#include "render/picture.h"

Picture *picture_of_comparison(Job *job, const Comparison *comparison, const Program *model);

#endif
