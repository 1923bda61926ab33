/* The comb across frames, one line at a time. Rows are as in comb-kernels.h. */
#pragma once

#include "composite/decoder/comb-kernels.h"
#include "flow/flow-kernels.h"

#define SL_SHIFT_TAPS 12

/* Filters that read a line between its samples: as it is, and with its chroma a quarter turn on. */
typedef struct {
  float direct[SL_SHIFT_TAPS], quadrature[SL_SHIFT_TAPS];
} SlShiftFilter;

/* One cell's run of a line, in the frame before or after. */
typedef struct {
  const float *samples; /* at the filter's first tap */
  const SlShiftFilter *filter;
  /* Complex factors, which take its difference from the present to the chroma, and to what should
   * be nothing. */
  float chroma[2], residue[2];
} SlCombSource;

/* For the band near the subcarrier and for the rest: how much each symptom counts against it. */
typedef struct {
  struct {
    float near_residue, far_residue;
    float luma; /* low frequencies in what should be only chroma */
    float belief; /* the share of a difference between the combs that is not put down to noise */
  } bands[2];
  /* For both: noise, as a cell magnifies it, and vertical motion that falls between lines. */
  float noise, between;
  /* The largest error that the line comb is believed to have: for each unit of its detail, and of
   * the difference between the combs, and anyway. */
  float detail, change, least_error;
} SlFrameWeights;

typedef struct {
  /* `samples` is at the filter's first tap, and `count` is a multiple of SL_WINDOW_WIDTH. */
  void (*quadrature) (float *out, const float *samples, const SlShiftFilter *filter, int count);
  /* For each cell, the sum of both sides' factors times their differences. */
  void (*compare) (float *chroma, float *residue, const float *samples, const float *quadrature,
      const SlCombSource (*sources)[2], int n_cells);
  /* Moves the line comb's chroma towards `found`, as far as the symptoms allow. `cell_doubts`
   * is for each pair. */
  void (*merge) (SlPhasorRow *chroma, const float *frame_chroma, const float *residue,
      const float *cell_errors, const SlCombRow *detail, const SlFrameWeights *weights,
      int n_phasors);
  /* Luma for motion to be searched in. It reads three samples beyond both ends. */
  void (*sketch) (guint8 *out, const float *samples, int count);
} SlFrameCombKernels;

SL_DECLARE_KERNELS (SlFrameCombKernels, sl_frame_comb_kernels)
