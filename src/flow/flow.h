/* Estimates motion between two pictures, as one motion vector for each cell. */
#pragma once

#include "cpu/slices.h"
#include "flow/pyramid.h"

/* The resulting vectors are in units of 1 / SL_FLOW_UNIT sample. */
#define SL_FLOW_BITS 5
#define SL_FLOW_UNIT (1 << SL_FLOW_BITS)

typedef struct {
  int x, y;
} SlVector;

typedef struct {
  int cell_width, cell_height;
  int columns, rows;
  SlVector *vectors;
} SlVectorGrid;

/* Level 0 is the result. */
typedef struct {
  SlVectorGrid levels[SL_PYRAMID_LEVELS];
} SlFlow;

/* The result has a vector for each cell the size of a window. */
SlFlow *sl_flow_new (int width, int height);
void sl_flow_free (SlFlow *flow);

/* Finds motion of up to about 80 samples across and 24 rows down. No vector takes its cell further
 * out of the picture than the pyramid's margin. */
void sl_flow_estimate (SlFlow *flow, const SlPyramid *from, const SlPyramid *to);

/* Estimates the motion into two pictures, in parallel if there are two threads. */
void sl_flow_estimate_both (
    SlFlow *const flows[2], const SlPyramid *from, const SlPyramid *const to[2], SlSlices *slices);

static inline SlVector
sl_flow_at (const SlFlow *flow, int column, int row)
{
  return flow->levels[0].vectors[row * flow->levels[0].columns + column];
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlFlow, sl_flow_free)
