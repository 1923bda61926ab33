/* A record's spectrum. It is here and not in src/ because it uses GStreamer's FFT. */
#pragma once

#include <gst/fft/gstfftf32.h>

#include "scope/record.h"

#define GST_CVBS_SPECTRUM_SIZE 513

GstFFTF32 *gst_cvbs_spectrum_fft_new (void);

/* From zero to half the rate, in dB of a sine that is 100 IRE from peak to peak. */
void gst_cvbs_spectrum (
    GstFFTF32 *fft, float levels[GST_CVBS_SPECTRUM_SIZE], const SlRecord *record);
