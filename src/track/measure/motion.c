/* Turns one target's unbroken run of positions into path and speed. */
#include "track/measure/motion.h"

/* The time over which speed is measured, in seconds. */
#define SPEED_WINDOW 0.2

/* Samples are kept far enough apart to span the window at any frame rate. */
#define MIN_SAMPLE_SPACING (SPEED_WINDOW / (SL_SPEED_SAMPLES - 2))

static double
calibrated_distance (const SlCalibration *calibration, SlPoint a, SlPoint b)
{
  return sl_distance (sl_calibrate (calibration, a), sl_calibrate (calibration, b));
}

void
sl_motion_start (SlMotion *self, SlTimedPoint first)
{
  self->corner = self->farthest = first.at;
  self->recent[0] = first;
  self->n_recent = 1;
}

/* The path is a polyline whose vertices are too far apart for jitter to add length. A vertex is
 * placed after two dead bands of travel, or where the target turned back. */
double
sl_motion_extend_path (SlMotion *self, const SlCalibration *calibration, double band, SlPoint at)
{
  const double out = sl_distance (self->corner, self->farthest);
  double added = 0;

  if (out >= band && sl_distance (self->farthest, at) >= band &&
      sl_distance (self->corner, at) < out + sl_distance (self->farthest, at) - band) {
    added = calibrated_distance (calibration, self->corner, self->farthest);
    self->corner = self->farthest;
  }
  if (sl_distance (self->corner, at) >= sl_distance (self->corner, self->farthest))
    self->farthest = at;
  if (sl_distance (self->corner, at) >= 2 * band) {
    added += calibrated_distance (calibration, self->corner, at);
    self->corner = self->farthest = at;
  }
  return added;
}

static const SlTimedPoint *
sample_back (const SlMotion *self, guint back)
{
  return &self->recent[(self->n_recent - back) % SL_SPEED_SAMPLES];
}

double
sl_motion_measure_speed (SlMotion *self, const SlCalibration *calibration, SlTimedPoint now)
{
  double speed = 0;

  for (guint back = 1; back <= MIN (self->n_recent, SL_SPEED_SAMPLES); back++) {
    const SlTimedPoint *then = sample_back (self, back);

    /* The millisecond allows for rounded timestamps. */
    if (now.time - then->time >= SPEED_WINDOW - 1e-3) {
      speed = calibrated_distance (calibration, then->at, now.at) / (now.time - then->time);
      break;
    }
  }
  if (now.time - sample_back (self, 1)->time >= MIN_SAMPLE_SPACING)
    self->recent[self->n_recent++ % SL_SPEED_SAMPLES] = now;
  return speed;
}
