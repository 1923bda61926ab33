/* Draws the pixel probe's cursor, rectangle and panel of readings. */
#pragma once

#include "bands/histogram.h"

typedef struct {
  int x, y;
  int n_bands; /* 1 is grey */
  int values[SL_N_BANDS];
  SlRect area; /* empty if there is none */
  SlBandSummary summaries[SL_N_BANDS];
} SlReading;

void sl_readout_draw (const SlPlane *screen, const SlReading *reading);
