/* Cuts a track into swings, each from one reversal of direction to the next. */
#pragma once

#include "track/measure/calibration.h"

#define SL_SWING_SAMPLES 2048

typedef enum {
  SL_SWING_AXIS_X,
  SL_SWING_AXIS_PRINCIPAL,
} SlSwingAxis;

typedef struct {
  SlSwingAxis axis;
  double min_distance; /* calibrated */
  double min_duration;
  double max_tilt; /* degrees from the x axis */
} SlSwingSettings;

typedef struct {
  double time;
  SlPoint at; /* pixels */
} SlTimedPoint;

typedef struct {
  SlTimedPoint from, to;
  double duration;
  double dx, dy, distance, speed, angle; /* calibrated */
} SlSwing;

typedef struct {
  int count;
  int direction; /* 1 or -1 along the axis; 0 until the target has moved */
  SlPoint extreme;
  gboolean has_start; /* samples[0] was a reversal */

  SlPoint axis, mean;
  double weight, xx, xy, yy;

  SlTimedPoint samples[SL_SWING_SAMPLES]; /* since the last reversal */
} SlSwingFinder;

void sl_swing_finder_reset (SlSwingFinder *finder);

/* Returns TRUE when this sample shows that a swing has ended. `dead_band` is in pixels. */
gboolean sl_swing_finder_add (
    SlSwingFinder *finder, SlTimedPoint sample, SlSwingAxis axis, double dead_band, SlSwing *swing);

/* Computes a swing's measures from its two ends, and returns whether it passes the filters. */
gboolean sl_swing_measure (
    SlSwing *swing, const SlCalibration *calibration, const SlSwingSettings *settings);
