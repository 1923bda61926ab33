/* Keeps the samples for the plot and the overlay's trail, in a fixed amount of memory. */
#pragma once

#include "track/measure/swings.h"

#define SL_TRAIL_SAMPLES 90
#define SL_OCCUPANCY_COLUMNS 48

/* One target's samples. A position is NaN where the target was lost. */
typedef struct {
  SlTimedPoint *samples; /* one in 2 ^ `halvings` */
  int n_samples, max_samples, halvings;
  guint64 n_seen;
  SlTimedPoint (*swings)[2];
  int n_swings, max_swings;
  SlPoint trail[SL_TRAIL_SAMPLES]; /* a ring of the latest positions, indexed by n_trailed */
  guint64 n_trailed;
} SlTrace;

/* Seconds that targets spent in each square cell. The columns span the frame's longer side. */
typedef struct {
  double seconds[SL_OCCUPANCY_COLUMNS][SL_OCCUPANCY_COLUMNS];
} SlOccupancy;

/* The more targets there are, the fewer samples each one keeps. */
void sl_trace_init (SlTrace *trace, int n_targets);
void sl_trace_clear (SlTrace *trace);

void sl_trace_add (SlTrace *trace, double time, const SlTarget *target);
void sl_trace_add_swing (SlTrace *trace, const SlSwing *swing);
void sl_trace_extend_trail (SlTrace *trace, const SlTarget *target);

void sl_occupancy_add (SlOccupancy *occupancy, SlPoint at, int longer_side, double seconds);
