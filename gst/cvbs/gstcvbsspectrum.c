/* A record's spectrum by Welch's method: the mean power of Hann-windowed blocks, with no
 * overlap. */
#include "cvbs/gstcvbsspectrum.h"

#include <math.h>

#define FFT_LENGTH (2 * (GST_CVBS_SPECTRUM_SIZE - 1))

/* -200 dB, which keeps the logarithm finite for an empty bin. */
#define POWER_FLOOR 1e-20

GstFFTF32 *
gst_cvbs_spectrum_fft_new (void)
{
  return gst_fft_f32_new (FFT_LENGTH, FALSE);
}

void
gst_cvbs_spectrum (GstFFTF32 *fft, float levels[GST_CVBS_SPECTRUM_SIZE], const SlRecord *record)
{
  GstFFTF32Complex bins[GST_CVBS_SPECTRUM_SIZE];
  double powers[GST_CVBS_SPECTRUM_SIZE] = { 0 }, reference = 0;
  float window[FFT_LENGTH], block[FFT_LENGTH];
  int n_blocks = 0;

  for (int i = 0; i < FFT_LENGTH; i++)
    window[i] = 1;
  gst_fft_f32_window (fft, window, GST_FFT_WINDOW_HANN);
  for (int i = 0; i < FFT_LENGTH; i++)
    reference += window[i] * SL_WHITE_IRE / 4;

  for (int at = 0; at + FFT_LENGTH <= record->count; at += FFT_LENGTH, n_blocks++) {
    for (int i = 0; i < FFT_LENGTH; i++)
      block[i] = window[i] * record->ire[at + i];
    gst_fft_f32_fft (fft, block, bins);
    for (int i = 0; i < GST_CVBS_SPECTRUM_SIZE; i++)
      powers[i] += (double) bins[i].r * bins[i].r + (double) bins[i].i * bins[i].i;
  }
  for (int i = 0; i < GST_CVBS_SPECTRUM_SIZE; i++)
    levels[i] = (float) (10 *
        log10 (powers[i] / MAX (n_blocks, 1) / (reference * reference) + POWER_FLOOR));
}
