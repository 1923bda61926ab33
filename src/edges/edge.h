/* Filters a picture's luma with an edge operator. */
#pragma once

#include "cpu/slices.h"
#include "edges/edge-kernels.h"
#include "image/image.h"

typedef enum {
  SL_NEGATIVE_CLAMP,
  SL_NEGATIVE_ABS,
  SL_NEGATIVE_OFFSET,
} SlNegative;

typedef struct {
  SlMasks masks;
  SlNegative negative;
  double gain;
  guint threshold; /* in codes; 0 for none */
} SlEdgeSettings;

/* Whether the result keeps the input's colour. Otherwise it is grey. */
gboolean sl_edge_keeps_colour (const SlEdgeSettings *settings);

/* Both images have one format. Alpha, and chroma that is kept, are left for the caller to copy. */
void sl_edge_filter (const SlImage *out, const SlImage *in, const SlEdgeSettings *settings,
    SlCpuLevel level, SlSlices *slices);
