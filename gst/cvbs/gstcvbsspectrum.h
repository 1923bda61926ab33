/* A record's spectrum. It is here and not in src/ because it uses GStreamer's FFT. */
#pragma once

#include "scope/record.h"

#define GST_CVBS_SPECTRUM_SIZE 513

/* From zero to half the rate, in dB of a sine that is 100 IRE from peak to peak. */
void gst_cvbs_spectrum (float levels[GST_CVBS_SPECTRUM_SIZE], const SlRecord *record);
