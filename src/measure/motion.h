/* Turns one target's positions into path, speed, rest and visits to zones. */
#pragma once

#include "measure/swings.h"
#include "measure/zonefile.h"

/* Enough for the speed's window at 640 pictures a second. */
#define SL_SPEED_SAMPLES 128

/* Seconds. A rest is known to be one only when it has lasted this long. */
#define SL_SHORTEST_REST 1.0

/* What one picture adds. */
typedef struct {
  double time, duration;
  gboolean found;
  double path, speed, rest;
  gboolean inside[SL_MAX_ZONES], entered[SL_MAX_ZONES];
} SlStep;

/* Start at zero. */
typedef struct {
  gboolean has_path;
  SlPoint corner, farthest;
  SlTimedPoint rest;
  gboolean is_resting;
  SlTimedPoint recent[SL_SPEED_SAMPLES];
  guint n_recent;
  gboolean visiting[SL_MAX_ZONES];
  SlPoint last_inside[SL_MAX_ZONES];
} SlMotion;

typedef struct {
  const SlCalibration *calibration;
  const GArray *zones;
  double dead_band; /* pixels */
} SlMotionRules;

void sl_motion_step (SlMotion *motion, const SlMotionRules *rules, const SlStamp *stamp,
    const SlTarget *target, SlStep *step);

/* For a gap in the track. A visit to a zone goes on across it. */
void sl_motion_break (SlMotion *motion);
