/* What a plot and a trail need of a run, in memory that does not grow with it. */
#pragma once

#include "measure/swings.h"

#define SL_TRACE_SAMPLES 16384
#define SL_TRACE_SWINGS 4096
#define SL_TRAIL_SAMPLES 90
#define SL_OCCUPANCY_COLUMNS 48

/* Start at zero. Samples where the target was lost have NaN for a position. */
typedef struct {
  SlTimedPoint samples[SL_TRACE_SAMPLES]; /* one in 2 ^ `halvings` */
  int n_samples, halvings;
  guint64 n_seen;
  SlPoint trail[SL_TRAIL_SAMPLES]; /* the latest, by n_seen */
  SlTimedPoint swings[SL_TRACE_SWINGS][2];
  int n_swings;
  /* Seconds in each square cell, where the columns span the frame's longer side. */
  double occupancy[SL_OCCUPANCY_COLUMNS][SL_OCCUPANCY_COLUMNS];
} SlTrace;

void sl_trace_add (SlTrace *trace, const SlStamp *stamp, const SlTarget *target, int longer_side);
void sl_trace_add_swing (SlTrace *trace, const SlSwing *swing);
