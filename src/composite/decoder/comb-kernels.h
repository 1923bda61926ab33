/* The kernels of the line comb, which separates luma and chroma one line at a time.
 *
 * A line is held as phasors (see burst.h), one for each pair of 4fsc samples. In that form a
 * band-pass filter around the subcarrier is a short low-pass. Every array has `n_phasors` values,
 * a multiple of 16, from index SL_COMB_MARGIN on. The values in its margins must be finite. */
#pragma once

#include "composite/signal/standard.h"
#include "cpu/cpu.h"

#define SL_COMB_MARGIN 16
#define SL_COMB_LENGTH ((SL_MAX_LINE_SAMPLES / 32 + 1) * 16 + 2 * SL_COMB_MARGIN)

typedef struct {
  _Alignas(64) float at[SL_COMB_LENGTH];
} SlCombRow;

/* part[0] is the imaginary part (even samples), and part[1] the real part (odd samples). */
typedef struct {
  SlCombRow part[2];
} SlPhasorRow;

/* One line, filtered into bands. comb-rows.h gives the filters' responses. */
typedef struct {
  SlPhasorRow full;
  SlPhasorRow wide; /* within 1.3 MHz of the subcarrier */
  SlPhasorRow narrow; /* within 0.7 MHz: the notch filter's chroma */
  SlCombRow luma; /* low-passed, well below the subcarrier */
  SlCombRow detail; /* the smoothed energy of wide minus narrow */
} SlSplitLine;

typedef struct {
  /* Filters a line into its bands. `samples` starts at a multiple of four in the line. */
  void (*split) (SlSplitLine *line, const float *samples, int n_phasors);
  /* Measures the picture difference between two lines of opposite subcarrier phase, as an
   * energy. */
  void (*mismatch) (SlCombRow *out, const SlSplitLine *a, const SlSplitLine *b, int n_phasors);
  /* Combs a line. Both neighbours have the opposite subcarrier phase, and may be the same line. */
  void (*comb) (SlPhasorRow *chroma, const SlSplitLine *line,
      const SlSplitLine *const neighbours[2], const SlCombRow *const mismatches[2], int n_phasors);
  /* Remodulates the chroma and subtracts it from the composite samples. */
  void (*subtract) (float *luma, const float *samples, const SlPhasorRow *chroma, int n_phasors);
} SlCombKernels;

SL_DECLARE_KERNELS (SlCombKernels, sl_comb_kernels)
