/* Computes one target's summary for a run, or for one bin of the run. */
#include "track/measure/summary.h"

#include <math.h>

/* A total of fewer seconds than this is only rounding error. */
#define MIN_TIME 1e-6

static double
if_measured (double value, double seconds)
{
  return seconds > MIN_TIME ? value : NAN;
}

SlSummary
sl_summary_of (const SlBin *bin, const SlArena *arena, int number)
{
  const SlTotals *totals = &bin->totals[number];
  const double *sums = totals->sums, duration = bin->end - bin->start;
  const double path_time = sums[SL_SUM_PATH_TIME], distance_time = sums[SL_SUM_DISTANCE_TIME];

  return (SlSummary){
    .number = number,
    .arena = arena,
    .bin = bin->number,
    .start = bin->start,
    .duration = duration,
    .path_length = sums[SL_SUM_PATH],
    .mean_speed = if_measured (sums[SL_SUM_PATH] / path_time, path_time),
    .top_speed = if_measured (totals->top_speed, path_time),
    .time_immobile = sums[SL_SUM_IMMOBILE_TIME],
    .time_frozen = if_measured (sums[SL_SUM_FROZEN_TIME], sums[SL_SUM_ACTIVITY_TIME]),
    .time_hidden = sums[SL_SUM_HIDDEN_TIME],
    .time_in_contact = if_measured (sums[SL_SUM_CONTACT_TIME], sums[SL_SUM_CONTACT_KNOWN_TIME]),
    .lost_fraction = if_measured (sums[SL_SUM_LOST_TIME] / duration, duration),
    .mean_distance = if_measured (sums[SL_SUM_DISTANCE] / distance_time, distance_time),
    .missing_frames = MAX (bin->n_missing, 0),
    .zones = totals->zones,
  };
}
