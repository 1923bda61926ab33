/* Measures the colour burst on the grid.
 *
 * A phasor has its real part from samples 1 and 3 of each four, and its imaginary part from
 * samples 0 and 2. Colour U + iV then appears multiplied by the subcarrier's phase at sample 0. */
#pragma once

#include "composite/signal/phasor.h"
#include "composite/signal/standard.h"

/* The middle six cycles, clear of the envelope's rise and fall. */
#define SL_BURST_SAMPLES 24

/* The colour killer cuts at the first amplitude, and passes everything from the second. */
#define SL_BURST_ABSENT_IRE 2.5
#define SL_BURST_PRESENT_IRE 4.0

/* Where those samples start in a line: a multiple of four. */
int sl_burst_start (const SlStandard *standard);

double complex sl_burst_measure (const float samples[SL_BURST_SAMPLES]);

/* The bursts of consecutive lines. One that is missing is 0. */
typedef struct {
  double complex at[SL_MAX_FIELD_LINES];
  gint8 v_signs[SL_MAX_FIELD_LINES];
  int count;
} SlBursts;

/* Zeroes those that a dropout or a spike has made unlike the rest. */
void sl_bursts_discard_damaged (SlBursts *bursts);

/* Takes out the turn from line to line that the standard gives them, and PAL's swing, so that
 * those of a standard signal all point one way. It fills in `v_signs`. */
void sl_bursts_steady (SlBursts *bursts, const SlStandard *standard);

/* The mean product of each with the one before, which noise has no part in. Its size is their
 * amplitude squared, and its angle their turn from line to line. */
double complex sl_bursts_correlate (const SlBursts *bursts);
