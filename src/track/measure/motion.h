/* Turns one target's unbroken run of positions into path and speed. */
#pragma once

#include "track/measure/swings.h"

#define SL_SPEED_SAMPLES 128

typedef struct {
  SlPoint corner, farthest;
  SlTimedPoint recent[SL_SPEED_SAMPLES];
  guint n_recent;
} SlMotion;

void sl_motion_start (SlMotion *motion, SlTimedPoint first);

/* Returns the length that this position adds to the path. `dead_band` is in pixels. */
double sl_motion_extend_path (
    SlMotion *motion, const SlCalibration *calibration, double dead_band, SlPoint at);

/* Returns the speed over the last 0.2 s, or since the previous position if that is older. The speed
 * is 0 until the run has lasted 0.2 s. */
double sl_motion_measure_speed (
    SlMotion *motion, const SlCalibration *calibration, SlTimedPoint now);
