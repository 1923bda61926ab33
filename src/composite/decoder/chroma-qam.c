/* Demodulates NTSC and PAL, whose colour is in quadrature amplitude modulation (QAM). */
#include "composite/decoder/chroma.h"

#include "cpu/numeric.h"

/* A subcarrier that slips against the samples by fewer cycles a line than this shifts the hue by
 * under one degree, and is left alone. */
#define MAX_IGNORED_SLIP 0.003

/* Returns the ACC gain, which restores the burst to its nominal level, or 0 to kill the colour. */
static double
acc_gain (const SlChromaField *self)
{
  const double amplitude = self->subcarrier->amplitude;
  /* The colour killer fades, since a switch would flicker on a burst near its threshold. */
  const double pass = sl_ramp (amplitude, SL_BURST_ABSENT_IRE, SL_BURST_PRESENT_IRE);

  return pass > 0 ? pass * (1 - self->field->headroom) *
          self->field->info.standard->nominal.burst_ire / amplitude
                  : 0;
}

static void
begin_field (SlChromaField *self)
{
  const double gain = acc_gain (self), span = SL_WHITE_IRE - self->field->info.standard->black_ire;
  const double complex u_axis =
      cexp (I * G_PI * self->hue) * gain * self->saturation * SL_CHROMA_CODES / span;

  self->has_carrier = self->has_colour = gain > 0;
  self->cb_axis = u_axis / SL_U_PER_PB;
  self->cr_axis = I * u_axis / SL_V_PER_PR;
}

/* The baseband was mixed down at a quarter of the sample rate. A subcarrier of another frequency
 * therefore rotates along the line, from the burst on. */
static void
undo_slip (const SlChromaField *self, SlPhasorRow *baseband, int row)
{
  const SlStandard *standard = self->field->info.standard;
  const double slip = self->subcarrier->cycles[row] - standard->line_samples / 4.0;
  const double turn = -2 * G_PI * slip / standard->line_samples;
  const double burst = sl_burst_start (standard) + SL_BURST_SAMPLES / 2.0;

  if (fabs (slip) > MAX_IGNORED_SLIP)
    self->kernels->turn (baseband->part[1].at, baseband->part[0].at, SL_CHROMA_WIDTH,
        sl_phasor_at (turn * (self->first_pixel - burst)),
        sl_phasor_at (turn * 2 * self->pixel_step));
}

/* Writes the component of each phasor along `axis`, times the length of `axis`. */
static void
project (const SlChromaField *self, float *out, const SlPhasorRow *baseband, double complex axis)
{
  self->kernels->mix (out, baseband->part[0].at, (float) cimag (axis), baseband->part[1].at,
      (float) creal (axis), SL_CHROMA_WIDTH);
}

static void
demodulate (const SlChromaField *self, SlPhasorRow *baseband, int row, SlColourRow *out)
{
  const double complex phase = self->subcarrier->phases[row];
  const gboolean is_v_inverted = self->subcarrier->v_signs[row] < 0;

  undo_slip (self, baseband, row);
  project (self, out->cb, baseband, phase * (is_v_inverted ? conj (self->cb_axis) : self->cb_axis));
  project (self, out->cr, baseband, phase * (is_v_inverted ? conj (self->cr_axis) : self->cr_axis));
}

/* A phase error shifts PAL's hue one way on a row and the other way on its neighbours, so their
 * mean has none. Averaging with both neighbours keeps the chroma vertically aligned with the luma.
 */
static void
average_rows (const SlChromaField *self, const SlColourRow *const rows[3], SlColourRow *out)
{
  self->kernels->blur (out->cb, rows[0]->cb, rows[1]->cb, rows[2]->cb, SL_CHROMA_WIDTH);
  self->kernels->blur (out->cr, rows[0]->cr, rows[1]->cr, rows[2]->cr, SL_CHROMA_WIDTH);
}

const SlChromaDemod sl_chroma_demod_ntsc = {
  .can_comb = TRUE,
  .begin_field = begin_field,
  .demodulate = demodulate,
};

const SlChromaDemod sl_chroma_demod_pal = {
  .can_comb = TRUE,
  .begin_field = begin_field,
  .demodulate = demodulate,
  .delay_line = average_rows,
};
