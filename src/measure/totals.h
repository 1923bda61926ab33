/* Adds up one target's steps, over a run or a part of it. */
#pragma once

#include "measure/motion.h"

typedef struct {
  guint entries;
  double time_inside;
  double latency; /* from the start to the first time inside; NaN if there was none */
} SlZoneTotals;

typedef struct {
  double start, duration, time_tracked;
  guint64 n_pictures, n_lost;
  double path, top_speed, time_immobile;
  SlZoneTotals zones[SL_MAX_ZONES];
} SlTotals;

void sl_totals_start (SlTotals *totals, double start);
void sl_totals_add (SlTotals *totals, const SlStep *step, guint n_zones);

/* Adds what lies between the totals' start and `end` of a step's rest, which may reach back. */
void sl_totals_add_rest (SlTotals *totals, const SlStep *step, double end);
