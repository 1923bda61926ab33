/* The kernels of the frame comb (3D), one line at a time. framecomb.c explains the method, and
 * comb-kernels.h the layout of rows. A cell is SL_WINDOW_WIDTH samples with one motion vector. */
#pragma once

#include "composite/decoder/comb-kernels.h"
#include "flow/flow-kernels.h"

#define SL_SHIFT_TAPS 12

/* Interpolators for one fractional shift. `quadrature` also advances the phase by 90 degrees. */
typedef struct {
  float direct[SL_SHIFT_TAPS], quadrature[SL_SHIFT_TAPS];
} SlShiftFilter;

/* The samples that match one cell in a reference field, which is the earlier or the later one. */
typedef struct {
  const float *samples; /* at the filter's first tap */
  const SlShiftFilter *filter;
  /* Complex factors, as (real, imaginary), for the difference between the cell and these samples.
   * Summed over both reference fields, the first product is the chroma. The second is the residual,
   * which is zero if the motion vectors are right. */
  float chroma[2], residual[2];
} SlCombSource;

/* The weights that blend the two combs. Band 0 is within 0.7 MHz of the subcarrier, and band 1 is
 * the rest. In each band, with D the energy of (frame comb - line comb):
 *
 *   frame error = near_residual * residual energy in band 0
 *               + far_residual * residual energy in band 1
 *               + luma * low-frequency energy in the frame comb's chroma
 *               + the cell's noise gain * (noise + between * squared line offsets)
 *   line error  = min (signal_share * D, detail * SlSplitLine.detail + change * D + min_error)
 *   frame comb's share of the output = max (0, 1 - frame error / line error)
 *
 * A line offset is the distance from a motion vector's end to the nearest line, from 0 to 0.5. */
typedef struct {
  struct {
    float near_residual, far_residual;
    float luma; /* for luma that has leaked into the chroma */
    float signal_share; /* the share of D that is not attributed to noise */
  } bands[2];
  /* The frame comb's error from noise, and from vertical motion by a fraction of a line. */
  float noise, between;
  /* The cap on the line comb's error. */
  float detail, change, min_error;
} SlFrameWeights;

typedef struct {
  /* Shifts a line's phase by 90 degrees. `samples` is at the filter's first tap, and `count` is a
   * multiple of SL_WINDOW_WIDTH. */
  void (*quadrature) (float *out, const float *samples, const SlShiftFilter *filter, int count);
  /* Computes the chroma and the residual of each cell from its two sources. */
  void (*compare) (float *chroma, float *residual, const float *samples, const float *quadrature,
      const SlCombSource (*sources)[2], int n_cells);
  /* Blends the line comb's `chroma` towards `frame_chroma`. `cell_errors` is the last term of the
   * frame error above, with one value for each phasor. */
  void (*merge) (SlPhasorRow *chroma, const float *frame_chroma, const float *residual,
      const float *cell_errors, const SlCombRow *detail, const SlFrameWeights *weights,
      int n_phasors);
  /* Low-passes a line into 8-bit luma for the pyramid. Reads three samples beyond each end. */
  void (*lowpass_luma) (guint8 *out, const float *samples, int count);
} SlFrameCombKernels;

SL_DECLARE_KERNELS (SlFrameCombKernels, sl_frame_comb_kernels)
