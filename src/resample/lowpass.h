/* Designs the Kaiser-windowed low-pass filters that the resamplers interpolate with. */
#pragma once

#include <glib.h>

typedef struct {
  int n_taps; /* even */
  double cutoff; /* the half-amplitude point, in cycles per input sample */
  double beta; /* Kaiser window parameter: 4 gives about 45 dB of rejection, and 6 gives 63 dB */
} SlLowpass;

/* Computes the taps that interpolate at `fraction` of a sample after tap n_taps / 2 - 1. The taps
 * sum to one, and are written `stride` floats apart. */
void sl_lowpass_weights (const SlLowpass *filter, double fraction, float *weights, int stride);

/* Computes the taps of a windowed Hilbert transformer, which interpolates at the same point and
 * advances every frequency by 90 degrees. `cutoff` is ignored, and the gain is one at a quarter of
 * the sample rate. */
void sl_quadrature_weights (const SlLowpass *filter, double fraction, float *weights);
