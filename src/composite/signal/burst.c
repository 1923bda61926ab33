/* Measures the colour burst on the grid. */
#include "composite/signal/burst.h"

/* Twice a standard burst. */
#define MAX_TYPICAL_IRE 40.0

#define MAX_AMPLITUDE_RATIO 2.5

#define SWING_NEIGHBOURS 6

int
sl_burst_start (const SlStandard *standard)
{
  const double middle =
      sl_4fsc_position (standard, standard->burst_start_us) + 2 * standard->burst_cycles;

  /* Early rather than late, since PAL-M equipment often has its burst where NTSC does. */
  return 4 * (int) ((middle - SL_BURST_SAMPLES / 2.0 + 1) / 4);
}

double complex
sl_burst_measure (const float samples[SL_BURST_SAMPLES])
{
  double real = 0, imaginary = 0;

  for (int i = 0; i < SL_BURST_SAMPLES; i += 4) {
    imaginary += samples[i] - samples[i + 2];
    real += samples[i + 1] - samples[i + 3];
  }
  return (real + I * imaginary) * (2.0 / SL_BURST_SAMPLES);
}

void
sl_bursts_discard_damaged (SlBursts *self)
{
  double amplitudes[SL_MAX_FIELD_LINES], typical = 0;

  for (int line = 0; line < self->count; line++) {
    amplitudes[line] = sl_phasor_size (self->at[line]);
    typical += MIN (amplitudes[line], MAX_TYPICAL_IRE) / self->count;
  }
  for (int line = 0; line < self->count; line++) {
    if (amplitudes[line] < typical / 2 ||
        amplitudes[line] > MAX (typical, SL_BURST_PRESENT_IRE) * MAX_AMPLITUDE_RATIO)
      self->at[line] = 0;
  }
}

/* The burst is 45 degrees short of -U where V is positive, and as far past it where not. So the
 * turn from one to the next alternates, about an axis that the subcarrier's own turn sets. Each
 * line goes by those near it, since a lost line changes which are which. */
static void
find_v_signs (SlBursts *self)
{
  double complex swings[SL_MAX_FIELD_LINES] = { 0 }, squares = 0;
  double sum = 0;

  for (int line = 1; line < self->count; line++) {
    swings[line] = (line % 2 ? 1 : -1) * self->at[line] * conj (self->at[line - 1]);
    squares += swings[line] * swings[line];
  }

  const double complex axis = I * csqrt (-squares);
  int sign = 1;

  for (int line = -SWING_NEIGHBOURS; line < self->count; line++) {
    if (line + SWING_NEIGHBOURS < self->count)
      sum += creal (swings[line + SWING_NEIGHBOURS] * conj (axis));
    if (line > SWING_NEIGHBOURS)
      sum -= creal (swings[line - SWING_NEIGHBOURS - 1] * conj (axis));
    /* Where bursts are missing, the sum is only what rounding has left. */
    if (fabs (sum) > sl_phasor_size (axis))
      sign = sum > 0 ? 1 : -1;
    if (line >= 0)
      self->v_signs[line] = (gint8) (line % 2 ? -sign : sign);
  }
}

void
sl_bursts_steady (SlBursts *self, const SlStandard *standard)
{
  const double complex step = sl_phasor_at (-2 * G_PI * fmod (standard->cycles, 1));
  double complex rotation = 1;

  for (int line = 0; line < self->count; line++) {
    self->at[line] *= rotation;
    self->v_signs[line] = 1;
    rotation *= step;
  }
  if (standard->system != SL_COLOUR_PAL)
    return;
  find_v_signs (self);
  for (int line = 0; line < self->count; line++)
    self->at[line] *= (1 + I * self->v_signs[line]) / G_SQRT2;
}

double complex
sl_bursts_correlate (const SlBursts *self)
{
  double complex sum = 0;
  int pairs = 0;

  for (int line = 1; line < self->count; line++) {
    sum += self->at[line] * conj (self->at[line - 1]);
    pairs += self->at[line] != 0 && self->at[line - 1] != 0;
  }
  /* A few stray pairs do not make a burst. */
  return sum / MAX (pairs, self->count / 4.0);
}
