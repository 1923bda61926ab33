/* Designs the Kaiser-windowed low-pass filters that the resamplers interpolate with. */
#include "resample/lowpass.h"

#include <math.h>

static double
bessel_i0 (double x)
{
  double sum = 1, term = 1;

  for (int k = 1; term > 1e-10 * sum; k++) {
    term *= x * x / (4.0 * k * k);
    sum += term;
  }
  return sum;
}

static double
window_at (const SlLowpass *filter, double distance)
{
  return bessel_i0 (filter->beta * sqrt (MAX (0, 1 - pow (2 * distance / filter->n_taps, 2))));
}

void
sl_lowpass_weights (const SlLowpass *filter, double fraction, float *weights, int stride)
{
  const double half = filter->n_taps / 2.0;
  double total = 0;

  for (int tap = 0; tap < filter->n_taps; tap++) {
    const double distance = tap - (half - 1) - fraction;
    const double angle = 2 * G_PI * filter->cutoff * distance;
    const double weight = window_at (filter, distance) * (angle == 0 ? 1 : sin (angle) / angle);

    weights[tap * stride] = (float) weight;
    total += weight;
  }
  for (int tap = 0; tap < filter->n_taps; tap++)
    weights[tap * stride] /= (float) total;
}

void
sl_quadrature_weights (const SlLowpass *filter, double fraction, float *weights)
{
  double gain = 0;

  for (int tap = 0; tap < filter->n_taps; tap++) {
    const double distance = tap - (filter->n_taps / 2.0 - 1) - fraction, angle = G_PI * distance;

    weights[tap] =
        (float) (window_at (filter, distance) * (angle == 0 ? 0 : (1 - cos (angle)) / angle));
    gain += weights[tap] * sin (angle / 2);
  }
  for (int tap = 0; tap < filter->n_taps; tap++)
    weights[tap] /= (float) gain;
}
