/* Measures the colour burst in 4fsc samples. */
#include "composite/signal/burst.h"

/* Amplitudes are clipped to twice the nominal burst before they are averaged. */
#define MAX_TYPICAL_IRE 40.0

/* A burst more than this many times the mean amplitude is damaged. */
#define MAX_AMPLITUDE_RATIO 2.5

/* The PAL switch is detected over this many lines on each side. */
#define SWING_NEIGHBOURS 6

int
sl_burst_start (const SlStandard *standard)
{
  const double middle =
      sl_4fsc_position (standard, standard->burst_start_us) + 2 * standard->burst_cycles;

  /* The start is rounded early, since PAL-M equipment often has its burst at NTSC's earlier
   * time. */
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
    amplitudes[line] = sl_phasor_magnitude (self->at[line]);
    typical += MIN (amplitudes[line], MAX_TYPICAL_IRE) / self->count;
  }
  for (int line = 0; line < self->count; line++) {
    if (amplitudes[line] < typical / 2 ||
        amplitudes[line] > MAX (typical, SL_BURST_PRESENT_IRE) * MAX_AMPLITUDE_RATIO)
      self->at[line] = 0;
  }
}

/* PAL ident. The burst is at 135 degrees on lines where V is positive, and at 225 on the others. So
 * the phase step between lines alternates by +-90 degrees about the subcarrier's own advance, which
 * `axis` estimates. Each line is decided from its neighbours only, because a lost line inverts the
 * sequence. */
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
    /* Where bursts are missing, `sum` is only rounding error, so the previous sign is kept. */
    if (fabs (sum) > sl_phasor_magnitude (axis))
      sign = sum > 0 ? 1 : -1;
    if (line >= 0)
      self->v_signs[line] = (gint8) (line % 2 ? -sign : sign);
  }
}

void
sl_bursts_derotate (SlBursts *self, const SlStandard *standard)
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
  /* The divisor has a minimum, so that a few stray pairs are not taken for a burst. */
  return sum / MAX (pairs, self->count / 4.0);
}
