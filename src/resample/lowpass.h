/* Designs the Kaiser-windowed low-pass filters that the resamplers interpolate with. */
#pragma once

#include <glib.h>

typedef struct {
  int n_taps; /* even */
  double cutoff; /* the half-amplitude point, in cycles per input sample */
  double beta; /* Kaiser's: about 45 dB of rejection at 4, and 63 dB at 6 */
} SlLowpass;

/* Weights for the point `fraction` of a sample after tap n_taps / 2 - 1. They sum to one, and
 * are written `stride` floats apart. */
void sl_lowpass_weights (const SlLowpass *filter, double fraction, float *weights, int stride);

/* The same for the signal with every frequency a quarter turn on, up to half the sample rate. The
 * gain is one at a quarter of it. */
void sl_quadrature_weights (const SlLowpass *filter, double fraction, float *weights);
