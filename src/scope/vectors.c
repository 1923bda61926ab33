/* Demodulates chroma for the vectorscope. */
#include "scope/vectors.h"

/* The demodulator's low-pass filter is three cascaded one-cycle (4-sample) moving averages, -3 dB
 * at 0.27 fsc. Its triple null at fsc rejects flat and sloping luma. */
static const float window[] = { 1, 3, 6, 10, 12, 12, 10, 6, 3, 1 };
#define WINDOW_SUM 64

/* The trace starts three subcarrier cycles before the burst. */
#define BURST_LEAD_SAMPLES 12

/* The graticule is for 75% colour bars. */
#define BAR_AMPLITUDE 0.75

int
sl_vectors_of_row (
    double complex *vectors, const SlField *field, const SlSubcarrier *subcarrier, int row)
{
  const SlStandard *standard = field->info.standard;
  const float *line = sl_field_chroma_line (field, sl_field_line_of (field, row));
  const int length = G_N_ELEMENTS (window), burst = sl_burst_start (standard),
            first = burst - BURST_LEAD_SAMPLES;
  /* The subcarrier's phase advance beyond the nominal 90 degrees per 4fsc sample, in radians. */
  const double phase_drift = 2 * G_PI * (subcarrier->cycles[row] / standard->line_samples - 0.25);
  const double complex step = sl_phasor_at (-4 * phase_drift);
  double complex rotation = conj (subcarrier->phases[row]) * 2 / WINDOW_SUM *
      sl_phasor_at (-phase_drift * (first - burst + (length - SL_BURST_SAMPLES) / 2.0));
  int count = 0;

  for (int x = first; x + length <= standard->line_samples; x += 4, rotation *= step) {
    float parts[4] = { 0 };

    for (int i = 0; i < length; i++)
      parts[i % 4] += window[i] * line[x + i];

    const double complex vector = (parts[1] - parts[3] + I * (parts[0] - parts[2])) * rotation;

    vectors[count++] = subcarrier->v_signs[row] < 0 ? conj (vector) : vector;
  }
  return count;
}

double complex
sl_vector_of_bar (const SlStandard *standard, int red, int green, int blue)
{
  const SlYPbPr colour = sl_ypbpr_of_rgb (red, green, blue);

  return BAR_AMPLITUDE * (SL_WHITE_IRE - standard->black_ire) *
      (colour.pb * SL_U_PER_PB + I * colour.pr * SL_V_PER_PR);
}

double complex
sl_vector_of_burst (const SlStandard *standard)
{
  return standard->nominal.burst_ire *
      sl_phasor_at (standard->system == SL_COLOUR_PAL ? 0.75 * G_PI : G_PI);
}
