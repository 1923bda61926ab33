/* A record's spectrum, as the mean power of its pieces (Welch's method). */
#include "cvbs/gstcvbsspectrum.h"

#include <math.h>

#define LENGTH (2 * (GST_CVBS_SPECTRUM_SIZE - 1))

GstFFTF32 *
gst_cvbs_spectrum_fft_new (void)
{
  return gst_fft_f32_new (LENGTH, FALSE);
}

void
gst_cvbs_spectrum (GstFFTF32 *fft, float levels[GST_CVBS_SPECTRUM_SIZE], const SlRecord *record)
{
  GstFFTF32Complex bins[GST_CVBS_SPECTRUM_SIZE];
  double powers[GST_CVBS_SPECTRUM_SIZE] = { 0 }, full = 0;
  float window[LENGTH], piece[LENGTH];
  int n_pieces = 0;

  for (int i = 0; i < LENGTH; i++)
    window[i] = 1;
  gst_fft_f32_window (fft, window, GST_FFT_WINDOW_HANN);
  for (int i = 0; i < LENGTH; i++)
    full += window[i] * SL_WHITE_IRE / 4;

  for (int at = 0; at + LENGTH <= record->count; at += LENGTH, n_pieces++) {
    for (int i = 0; i < LENGTH; i++)
      piece[i] = window[i] * record->ire[at + i];
    gst_fft_f32_fft (fft, piece, bins);
    for (int i = 0; i < GST_CVBS_SPECTRUM_SIZE; i++)
      powers[i] += (double) bins[i].r * bins[i].r + (double) bins[i].i * bins[i].i;
  }
  for (int i = 0; i < GST_CVBS_SPECTRUM_SIZE; i++)
    levels[i] = (float) (10 * log10 (powers[i] / MAX (n_pieces, 1) / (full * full) + 1e-20));
}
