/* Computes one target's summary for a run, or for one bin of the run. */
#pragma once

#include "track/measure/ledger.h"

/* Unknown values are NaN. */
typedef struct {
  int number;
  const SlArena *arena;
  gint64 bin; /* negative for the whole run */
  double start, duration;
  double path_length, mean_speed, top_speed;
  double time_immobile, time_frozen, time_hidden, time_in_contact;
  double lost_fraction, mean_distance;
  gint64 missing_frames;
  const SlZoneTotals *zones; /* one for each zone of the arena */
} SlSummary;

SlSummary sl_summary_of (const SlBin *bin, const SlArena *arena, int number);
