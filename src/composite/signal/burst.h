/* Measures the colour burst in 4fsc samples.
 *
 * In each group of four samples, samples 1 and 3 give a phasor's real part, and samples 0 and 2 its
 * imaginary part. Chroma U + iV is then measured as (U + iV) e^(i phase), where `phase` is the
 * subcarrier's phase at sample 0. */
#pragma once

#include "composite/signal/phasor.h"
#include "composite/signal/standard.h"

/* The burst's middle six cycles are measured, clear of the rise and fall of its envelope. */
#define SL_BURST_SAMPLES 24

/* Peak burst amplitudes between which the colour killer fades chroma from off to fully on. */
#define SL_BURST_ABSENT_IRE 2.5
#define SL_BURST_PRESENT_IRE 4.0

/* The first of the SL_BURST_SAMPLES samples in a line. The result is a multiple of four. */
int sl_burst_start (const SlStandard *standard);

double complex sl_burst_measure (const float samples[SL_BURST_SAMPLES]);

/* The burst phasors of consecutive lines. A missing burst is 0. */
typedef struct {
  double complex at[SL_MAX_FIELD_LINES];
  gint8 v_signs[SL_MAX_FIELD_LINES];
  int count;
} SlBursts;

/* Zeroes each burst whose amplitude a dropout or a spike has moved far from the mean. */
void sl_bursts_discard_damaged (SlBursts *bursts);

/* Removes the standard's line-to-line phase advance and PAL's burst swing, so that all bursts of a
 * standard signal have one phase. Also sets `v_signs`, the state of the PAL switch. */
void sl_bursts_derotate (SlBursts *bursts, const SlStandard *standard);

/* The autocorrelation at a lag of one line, mean (at[n] * conj (at[n - 1])), which noise does not
 * bias. Its magnitude is the burst amplitude squared, and its angle the phase advance per line. */
double complex sl_bursts_correlate (const SlBursts *bursts);
