/* The luma and chroma responses of a waveform monitor. */
#include "scope/response.h"

#include <math.h>
#include <string.h>

#include "image/image.h"

/* Enough for four cycles of the lowest subcarrier at the highest sample rate. */
#define MAX_TAPS 128

/* Designs the filter for `cycle` samples per subcarrier cycle, and returns its radius. The luma
 * filter is a Hann window two cycles long: -6 dB at fsc / 2, with a null at fsc. The chroma filter
 * is a Hann window four cycles long, modulated by the subcarrier: -6 dB at fsc +/- fsc / 4, with a
 * null at DC. */
static int
design (float *taps, double cycle, SlResponse response)
{
  const gboolean is_chroma = response == SL_RESPONSE_CHROMA;
  const double half = cycle * (is_chroma ? 2 : 1);
  const int radius = MIN ((int) half, MAX_TAPS / 2 - 1);
  double gain = 0;

  for (int i = -radius; i <= radius; i++) {
    const double carrier = is_chroma ? cos (2 * G_PI * i / cycle) : 1;

    taps[radius + i] = (float) ((1 + cos (G_PI * i / half)) * carrier);
    gain += taps[radius + i] * carrier;
  }
  for (int i = 0; i <= 2 * radius; i++)
    taps[i] /= (float) gain;
  return radius;
}

/* Filtering in place moves the signal earlier by the filter's radius, so the line starts move
 * too. */
void
sl_record_filter (SlRecord *self, SlResponse response)
{
  float taps[MAX_TAPS] = { 0 }, run[SL_RUN];

  if (response == SL_RESPONSE_FLAT)
    return;

  const int radius =
      design (taps, self->rate / sl_standard_subcarrier (sl_record_standard (self)), response);

  for (int at = 0; at < self->count - 2 * radius; at += SL_RUN) {
    const int count = MIN (self->count - 2 * radius - at, SL_RUN);

    memset (run, 0, sizeof run);
    for (int tap = 0; tap <= 2 * radius; tap++) {
      for (int i = 0; i < count; i++)
        run[i] += taps[tap] * self->ire[at + tap + i];
    }
    memcpy (self->ire + at, run, count * sizeof (float));
  }
  self->first += radius;
  for (int line = 0; line < self->n_lines; line++)
    self->starts[line] -= radius;
}
