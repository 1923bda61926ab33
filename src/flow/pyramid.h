/* An image pyramid for motion estimation: an 8-bit picture with successively halved copies. */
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

/* Fills in the margins and the smaller levels, once the caller has filled level 0. */
void sl_pyramid_complete (SlPyramid *pyramid);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlPyramid, sl_pyramid_free)
