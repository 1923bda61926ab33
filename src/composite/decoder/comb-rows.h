/* Filters and helpers for rows of phasors, shared by the line comb and the frame comb. */
#pragma once

#include <string.h>

#include "composite/decoder/comb-kernels.h"

#define AT(row) ((row).at + SL_COMB_MARGIN)

/* The subcarrier advances by 180 degrees from each pair of samples to the next. */
static const float signs[16] = { 1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1 };

static inline float
energy (float a, float b)
{
  return a * a + b * b;
}

/* A maximally flat low-pass, (-1 4 10 4 -1) / 16. At NTSC's phasor rate of 7.16 MHz its gain is
 * -0.8 dB at 1.3 MHz, -3 dB at 1.9 MHz, and zero at 3.58 MHz, where DC luma lies. */
static inline float
wide_filter (const float *x)
{
  return 0.625F * x[0] + 0.25F * (x[-1] + x[1]) - 0.0625F * (x[-2] + x[2]);
}

/* The low-pass (1 2 2 2 1) / 8. At NTSC's phasor rate its gain is -3 dB at 0.75 MHz, and zero at
 * 1.79 and 3.58 MHz. The combs also smooth their energies with this filter. */
static inline float
narrow_filter (const float *x)
{
  return 0.25F * (x[0] + (x[-1] + x[1])) + 0.125F * (x[-2] + x[2]);
}

/* Zeroes the two values that the filters read beyond each end of a row, and returns its start. */
static inline float *
scratch (SlCombRow *row, int n_phasors)
{
  memset (AT (*row) - 2, 0, 2 * sizeof (float));
  memset (AT (*row) + n_phasors, 0, 2 * sizeof (float));
  return AT (*row);
}
