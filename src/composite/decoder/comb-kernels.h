/* Luma and chroma separation, one line at a time.
 *
 * Lines are worked on as phasors (see burst.h), one for each pair of grid samples, where a
 * band-pass filter around the subcarrier becomes a short low-pass. Every array runs over
 * `n_phasors`, a multiple of 16, from index SL_COMB_MARGIN, and its margins must be finite. */
#pragma once

#include "composite/signal/standard.h"
#include "cpu/cpu.h"

#define SL_COMB_MARGIN 16
#define SL_COMB_LENGTH ((SL_MAX_LINE_SAMPLES / 32 + 1) * 16 + 2 * SL_COMB_MARGIN)

typedef struct {
  _Alignas(64) float at[SL_COMB_LENGTH];
} SlCombRow;

/* Imaginary (even samples), then real (odd samples). */
typedef struct {
  SlCombRow part[2];
} SlPhasorRow;

typedef struct {
  SlPhasorRow full;
  SlPhasorRow wide; /* within 1.3 MHz of the subcarrier */
  SlPhasorRow narrow; /* within 0.7 MHz: the notch filter's idea of the chroma */
  SlCombRow luma; /* well below the subcarrier */
  SlCombRow detail; /* the energy between the two bands */
} SlSplitLine;

typedef struct {
  /* `samples` starts at a multiple of four. */
  void (*split) (SlSplitLine *line, const float *samples, int n_phasors);
  /* How badly two adjacent lines would comb. */
  void (*mismatch) (SlCombRow *out, const SlSplitLine *a, const SlSplitLine *b, int n_phasors);
  /* Both neighbours have their subcarrier opposite to the line's; they may be the same line. */
  void (*comb) (SlPhasorRow *chroma, const SlSplitLine *line,
      const SlSplitLine *const neighbours[2], const SlCombRow *const mismatches[2], int n_phasors);
  void (*subtract) (float *luma, const float *samples, const SlPhasorRow *chroma, int n_phasors);
} SlCombKernels;

SL_DECLARE_KERNELS (SlCombKernels, sl_comb_kernels)
