/* What the kernels of both combs share: ways through a row of phasors. */
#pragma once

#include <string.h>

#include "composite/decoder/comb-kernels.h"

#define AT(row) ((row).at + SL_COMB_MARGIN)

/* The subcarrier makes half a turn from each pair of samples to the next. */
static const float signs[16] = { 1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1 };

static inline float
energy (float a, float b)
{
  return a * a + b * b;
}

static inline float
wide_filter (const float *x)
{
  return 0.625F * x[0] + 0.25F * (x[-1] + x[1]) - 0.0625F * (x[-2] + x[2]);
}

static inline float
narrow_filter (const float *x)
{
  return 0.25F * (x[0] + (x[-1] + x[1])) + 0.125F * (x[-2] + x[2]);
}

/* A scratch row is not cleared whole, only where a filter overhangs it. */
static inline float *
scratch (SlCombRow *row, int n_phasors)
{
  memset (AT (*row) - 2, 0, 2 * sizeof (float));
  memset (AT (*row) + n_phasors, 0, 2 * sizeof (float));
  return AT (*row);
}
