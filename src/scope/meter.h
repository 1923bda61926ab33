/* Measures a composite signal's levels, sync width, line rate and signal-to-noise ratio. */
#pragma once

#include "scope/record.h"

typedef struct {
  double sync, burst, white; /* IRE: sync depth, peak-to-peak burst, and peak white */
  double sync_width_us, line_rate;
  double snr_db; /* measured on the sync tips; NaN if they are clipped */
} SlMeter;

/* The record must have horizontal sync, and must not have been filtered yet. */
SlMeter sl_meter_read (const SlRecord *record);
