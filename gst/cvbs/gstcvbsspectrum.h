/* A record's spectrum. This code is not in src/ because it uses GStreamer's FFT. */
#pragma once

#include <gst/fft/gstfftf32.h>

#include "scope/record.h"

#define GST_CVBS_SPECTRUM_SIZE 513

GstFFTF32 *gst_cvbs_spectrum_fft_new (void);

/* Fills `levels` from 0 Hz to half the sample rate. 0 dB is a sine of 100 IRE peak to peak. */
void gst_cvbs_spectrum (
    GstFFTF32 *fft, float levels[GST_CVBS_SPECTRUM_SIZE], const SlRecord *record);
