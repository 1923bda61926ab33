/* Cuts a track into swings, each from one reversal of direction to the next. */
#include "track/measure/swings.h"

#include <math.h>
#include <string.h>

/* The time constant of the covariance that gives the principal axis, in seconds. */
#define AXIS_MEMORY 5.0

/* The target is at a reversal while its distance from the extreme is at most MAX (NEAR_BAND_SHARE *
 * dead band, NEAR_SWING_SHARE * the swing's length). */
#define NEAR_BAND_SHARE 0.1
#define NEAR_SWING_SHARE 0.01

/* A stay at a reversal is a pause if it lasts for more than this share of the swing's duration. */
#define PAUSE_SHARE 0.35

/* The samples are not cleared, so that unused pages of the array are never committed. */
void
sl_swing_finder_reset (SlSwingFinder *self)
{
  memset (self, 0, offsetof (SlSwingFinder, samples));
}

static double
along (const SlSwingFinder *self, SlPoint from, SlPoint to)
{
  return (to.x - from.x) * self->axis.x + (to.y - from.y) * self->axis.y;
}

static void
update_axis (SlSwingFinder *self, SlTimedPoint sample)
{
  const double kept =
      self->count ? exp (-(sample.time - self->samples[self->count - 1].time) / AXIS_MEMORY) : 0;
  const double dx = sample.at.x - self->mean.x, dy = sample.at.y - self->mean.y;

  self->weight = kept * self->weight + 1;

  const double share = 1 / self->weight;

  self->mean = (SlPoint){ self->mean.x + share * dx, self->mean.y + share * dy };
  self->xx = kept * self->xx + (1 - share) * dx * dx;
  self->xy = kept * self->xy + (1 - share) * dx * dy;
  self->yy = kept * self->yy + (1 - share) * dy * dy;

  const double angle = atan2 (2 * self->xy, self->xx - self->yy) / 2;
  /* An eigenvector's sign is arbitrary, so it is chosen to keep `direction` meaning the same. */
  const double sign = cos (angle) * self->axis.x + sin (angle) * self->axis.y < 0 ? -1 : 1;

  self->axis = (SlPoint){ sign * cos (angle), sign * sin (angle) };
}

static void
keep (SlSwingFinder *self, SlTimedPoint sample)
{
  if (self->count == SL_SWING_SAMPLES) {
    for (int i = 1; i < SL_SWING_SAMPLES / 2; i++)
      self->samples[i] = self->samples[2 * i];
    self->count /= 2;
  }
  self->samples[self->count++] = sample;
}

/* A smooth reversal is timed at the middle of the stay near the extreme, which is far less
 * sensitive to noise than the time of the extreme itself. A pause belongs to neither swing. */
static void
reverse (SlSwingFinder *self, double dead_band, SlSwing *swing)
{
  const SlTimedPoint *samples = self->samples;
  const double near = MAX (NEAR_BAND_SHARE * dead_band,
      NEAR_SWING_SHARE * fabs (along (self, samples[0].at, self->extreme)));
  SlPoint mean = { 0 };
  int first = -1, last = self->count - 1, n = 0;

  for (int i = 0; i < self->count; i++) {
    if (self->direction * along (self, samples[i].at, self->extreme) <= near) {
      first = first < 0 ? i : first;
      last = i;
      mean = (SlPoint){ mean.x + samples[i].at.x, mean.y + samples[i].at.y };
      n++;
    }
  }
  first = first < 0 ? last : first;

  const double arrived = samples[first].time, left = samples[last].time,
               middle = (arrived + left) / 2;
  const gboolean paused = n > 2 && left - arrived > PAUSE_SHARE * (arrived - samples[0].time);
  const SlPoint at = paused ? (SlPoint){ mean.x / n, mean.y / n } : self->extreme;

  *swing = (SlSwing){ .from = samples[0], .to = { paused ? arrived : middle, at } };
  self->count -= last;
  memmove (self->samples, samples + last, self->count * sizeof (SlTimedPoint));
  self->samples[0] = (SlTimedPoint){ paused ? left : middle, at };
}

gboolean
sl_swing_finder_add (
    SlSwingFinder *self, SlTimedPoint sample, SlSwingAxis axis, double dead_band, SlSwing *swing)
{
  if (axis == SL_SWING_AXIS_PRINCIPAL)
    update_axis (self, sample);
  else
    self->axis = (SlPoint){ 1, 0 };
  if (self->count == 0)
    self->extreme = sample.at;
  keep (self, sample);

  const double moved = along (self, self->extreme, sample.at);

  if (self->direction == 0 && fabs (moved) > dead_band)
    self->direction = moved > 0 ? 1 : -1;
  if (self->direction * moved > 0)
    self->extreme = sample.at;
  if (self->direction * moved >= -dead_band)
    return FALSE;

  const gboolean is_whole = self->has_start;

  reverse (self, dead_band, swing);
  self->has_start = TRUE;
  self->direction = -self->direction;
  self->extreme = sample.at;
  return is_whole;
}

gboolean
sl_swing_measure (SlSwing *swing, const SlCalibration *calibration, const SlSwingSettings *settings)
{
  const SlPoint from = sl_calibrate (calibration, swing->from.at),
                to = sl_calibrate (calibration, swing->to.at);

  swing->duration = swing->to.time - swing->from.time;
  swing->dx = to.x - from.x;
  swing->dy = to.y - from.y;
  swing->distance = sl_distance (from, to);
  swing->speed = swing->distance / swing->duration;
  swing->angle = sl_direction (from, to);
  return swing->duration > 0 && swing->duration >= settings->min_duration &&
      swing->distance >= settings->min_distance &&
      atan2 (fabs (swing->dy), fabs (swing->dx)) * 180 / G_PI <= settings->max_tilt;
}
