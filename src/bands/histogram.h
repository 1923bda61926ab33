/* Counts the codes of a picture's bands. */
#pragma once

#include "bands/bands.h"

/* Has room for the deepest picture. */
typedef struct {
  guint32 counts[G_MAXUINT16 + 1];
  guint8 pairs[256 * 256]; /* scratch */
  guint8 padding[1088]; /* so that those of an array do not compete for the cache */
} SlHistogram;

/* Of the whole picture, for each band that has a histogram here and not NULL. */
void sl_bands_count (const SlBands *bands, SlHistogram *const histograms[SL_N_BANDS]);

#define SL_SUMMARY_BINS 256

typedef struct {
  int min, max;
  double mean, deviation;
  guint32 bins[SL_SUMMARY_BINS]; /* of equal width, over all the codes */
} SlBandSummary;

/* The area is not empty. */
SlBandSummary sl_bands_summarize (
    const SlBands *bands, int band, SlRect area, SlHistogram *scratch);
