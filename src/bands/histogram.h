/* Histograms and statistics of a picture's bands. */
#pragma once

#include "bands/bands.h"

/* A histogram with room for 16-bit codes. */
typedef struct {
  guint32 counts[G_MAXUINT16 + 1];
  guint8 pairs[256 * 256]; /* scratch */
  guint8 padding[1088]; /* puts neighbouring histograms in different cache sets */
} SlHistogram;

/* Counts the whole picture, for each band whose entry in `histograms` is not NULL. */
void sl_bands_count (const SlBands *bands, SlHistogram *const histograms[SL_N_BANDS]);

#define SL_SUMMARY_BINS 256

typedef struct {
  int min, max;
  double mean, deviation;
  guint32 bins[SL_SUMMARY_BINS]; /* of equal width, over all the codes */
} SlBandSummary;

/* `area` must not be empty. */
SlBandSummary sl_bands_summarize (
    const SlBands *bands, int band, SlRect area, SlHistogram *scratch);
