/* The figures that an engineer reads off a signal. */
#pragma once

#include "scope/record.h"

typedef struct {
  double sync, burst, white; /* IRE: depth, peak to peak, and level */
  double sync_width_us, line_rate;
  double snr_db; /* NaN if the sync tips, which it is read from, are clipped */
} SlMeter;

/* The record is locked, and not filtered. */
SlMeter sl_meter_read (const SlRecord *record);
