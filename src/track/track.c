/* Predicts an object's position with a constant-velocity model. */
#include "track/track.h"

#include <math.h>

/* The time for which a lost object is extrapolated, in seconds, unless the frame rate is low. */
#define MAX_COAST 0.5

/* Below this many pictures a second, the search radius grows with the time between pictures. */
#define MIN_USUAL_RATE 12

/* Above this many pictures a second, a miss widens the gate by less than a full doubling. */
#define MAX_USUAL_RATE 60

/* After this many doublings the gate covers any picture. */
#define MAX_DOUBLINGS 16

double
sl_track_max_coast (const SlStamp *stamp)
{
  return MAX (MAX_COAST, 1.5 * stamp->interval);
}

SlPoint
sl_track_predict (const SlTrack *self, const SlStamp *stamp)
{
  const double ahead = CLAMP (stamp->time - self->time, 0, sl_track_max_coast (stamp));

  return (SlPoint){ self->last.at.x + ahead * self->velocity.x,
    self->last.at.y + ahead * self->velocity.y };
}

/* The gate widens with speed, and doubles with every miss until it covers the whole picture. */
double
sl_track_gate_radius (const SlTrack *self, double radius, const SlStamp *stamp)
{
  const double coasted = sl_distance (self->last.at, sl_track_predict (self, stamp));
  const double widening = MAX ((stamp->time - self->time) * MIN_USUAL_RATE, 1);
  const double doublings =
      MIN (self->misses * MIN (stamp->interval * MAX_USUAL_RATE, 1), MAX_DOUBLINGS);

  return radius > 0
      ? (radius * widening + self->last_step) * exp2 (doublings) + coasted + sqrt (self->last.area)
      : INFINITY;
}

void
sl_track_move (SlTrack *self, const SlTarget *target, const SlStamp *stamp, double gain)
{
  const double elapsed = stamp->time - self->time;

  if (!self->is_known) {
    *self = (SlTrack){ .is_known = TRUE, .first = target->at };
  } else if (elapsed >= sl_track_max_coast (stamp)) {
    self->velocity = (SlPoint){ 0 };
  } else if (elapsed > 0) {
    self->last_step = sl_distance (target->at, self->last.at) / (1 + self->misses);
    self->velocity.x += gain * ((target->at.x - self->last.at.x) / elapsed - self->velocity.x);
    self->velocity.y += gain * ((target->at.y - self->last.at.y) / elapsed - self->velocity.y);
  }
  self->last = *target;
  self->time = stamp->time;
  self->misses = 0;
}

void
sl_track_miss (SlTrack *self)
{
  self->misses = MIN (self->misses + 1, G_MAXUINT16);
}
