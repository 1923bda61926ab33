/* An 8-bit picture with ever smaller copies of itself, for motion to be searched in. */
#pragma once

#include "flow/flow-kernels.h"
#include "image/image.h"

#define SL_PYRAMID_LEVELS 4

/* Each level's edges are repeated this far. */
#define SL_PYRAMID_MARGIN_X 32
#define SL_PYRAMID_MARGIN_Y 12

typedef struct {
  const SlFlowKernels *kernels;
  SlPlane levels[SL_PYRAMID_LEVELS]; /* each half as wide and as high as the one before */
} SlPyramid;

SlPyramid *sl_pyramid_new (int width, int height, SlCpuLevel level);
void sl_pyramid_free (SlPyramid *pyramid);

/* Makes the rest, once the first level is filled. */
void sl_pyramid_complete (SlPyramid *pyramid);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlPyramid, sl_pyramid_free)
