// The log-log plot of an estimate, as a picture for any back end.
#ifndef KOCH_RENDER_PLOT_H
#define KOCH_RENDER_PLOT_H

#include "measure/estimate.h"
#include "render/picture.h"

Picture *plot_estimate(Job *job, const Program *program, const Estimate *estimate);

#endif
