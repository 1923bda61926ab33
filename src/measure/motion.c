/* Turns one target's positions into path, speed, rest and visits to zones. */
#include "measure/motion.h"

/* Seconds. */
#define SPEED_WINDOW 0.2

static double
calibrated_distance (const SlMotionRules *rules, SlPoint a, SlPoint b)
{
  return sl_distance (sl_calibrate (rules->calibration, a), sl_calibrate (rules->calibration, b));
}

/* The path is a line through corners that are further apart than jitter reaches. One is set after
 * two dead bands of travel, or where the target turned back. */
static double
extend_path (SlMotion *self, const SlMotionRules *rules, SlPoint at)
{
  const double band = rules->dead_band, out = sl_distance (self->corner, self->farthest);
  double added = 0;

  if (out >= band && sl_distance (self->farthest, at) >= band &&
      sl_distance (self->corner, at) < out + sl_distance (self->farthest, at) - band) {
    added = calibrated_distance (rules, self->corner, self->farthest);
    self->corner = self->farthest;
  }
  if (sl_distance (self->corner, at) >= sl_distance (self->corner, self->farthest))
    self->farthest = at;
  if (sl_distance (self->corner, at) >= 2 * band) {
    added += calibrated_distance (rules, self->corner, at);
    self->corner = self->farthest = at;
  }
  return added;
}

static double
measure_speed (SlMotion *self, const SlMotionRules *rules, SlTimedPoint now)
{
  double speed = 0;

  for (guint back = 1; back <= MIN (self->n_recent, SL_SPEED_SAMPLES); back++) {
    const SlTimedPoint *then = &self->recent[(self->n_recent - back) % SL_SPEED_SAMPLES];

    if (now.time - then->time >= SPEED_WINDOW - 1e-3 || back == SL_SPEED_SAMPLES) {
      speed = calibrated_distance (rules, then->at, now.at) / (now.time - then->time);
      break;
    }
  }
  self->recent[self->n_recent++ % SL_SPEED_SAMPLES] = now;
  return speed;
}

/* A rest counts from its start, once it has lasted long enough. */
static double
measure_rest (SlMotion *self, const SlMotionRules *rules, SlTimedPoint now, double duration)
{
  if (sl_distance (self->rest.at, now.at) > rules->dead_band) {
    self->rest = now;
    self->is_resting = FALSE;
  }
  if (self->is_resting)
    return duration;
  self->is_resting = now.time + duration - self->rest.time >= SL_SHORTEST_REST;
  return self->is_resting ? now.time + duration - self->rest.time : 0;
}

void
sl_motion_step (SlMotion *self, const SlMotionRules *rules, const SlStamp *stamp,
    const SlTarget *target, SlStep *step)
{
  const SlTimedPoint now = { stamp->time, target->at };

  *step = (SlStep){ stamp->time, stamp->duration, target->found, .path = 0 };
  if (!target->found)
    return;
  if (!self->has_path) {
    self->corner = self->farthest = now.at;
    self->rest = now;
    self->has_path = TRUE;
  }
  step->path = extend_path (self, rules, now.at);
  step->speed = measure_speed (self, rules, now);
  step->rest = measure_rest (self, rules, now, stamp->duration);

  /* Jitter on a border does not end a visit. */
  for (guint i = 0; i < rules->zones->len; i++) {
    step->inside[i] = sl_zone_contains (&g_array_index (rules->zones, SlZone, i), now.at);
    step->entered[i] = step->inside[i] && !self->visiting[i];
    if (step->inside[i])
      self->last_inside[i] = now.at;
    self->visiting[i] = step->inside[i] ||
        (self->visiting[i] && sl_distance (self->last_inside[i], now.at) <= rules->dead_band);
  }
}

void
sl_motion_break (SlMotion *self)
{
  self->has_path = self->is_resting = FALSE;
  self->n_recent = 0;
}
