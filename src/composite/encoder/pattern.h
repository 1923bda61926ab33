/* Test pictures for the encoder. */
#pragma once

#include "composite/encoder/encoder.h"

typedef enum {
  SL_PATTERN_SMPTE,
  SL_PATTERN_BARS_75,
  SL_PATTERN_BARS_100,
  SL_PATTERN_RAMP,
  SL_PATTERN_MULTIBURST,
  SL_PATTERN_ZONE_PLATE,
  SL_PATTERN_SPOT,
} SlPatternId;

typedef struct {
  SlPatternId id;
  const SlScan *scan;
  double time; /* seconds */
  double spot_amplitude; /* pixels to either side of the centre */
  double spot_period; /* seconds */
  SlScanMode mode;
} SlPattern;

/* An SlRowFunc, whose source is an SlPattern. */
void sl_pattern_row (gconstpointer pattern, int row, SlSourceRow *out);
