/* One thing that is followed: its path, its look, and the evidence that it is an animal. */
#include "track/body-track.h"

#include <math.h>

/* Seconds in which the velocity follows a change, and the share by which the usual error does. */
#define VELOCITY_TIME 0.04
#define ERROR_GAIN 0.15

/* A body that continues a track may be partly covered, or joined to its shadow. These bound its
 * area against the usual, and its look in deviations. Any other body has a bound on its whole
 * mismatch, which allows an area of about 2.5 times more or less. */
#define MIN_AREA_FACTOR 0.2
#define MAX_AREA_FACTOR 4
#define MAX_LOOK_MISMATCH 5
#define MAX_MISMATCH 2.8

/* A lost track takes a doubtful body only within this many of its lengths. */
#define MAX_DOUBTFUL_LENGTHS 2

/* A thing that has not travelled may show only in part, so its look follows the latest pictures. */
#define TENTATIVE_SAMPLES 5

/* A move is this share of the body's length. It counts as evidence for the time that it took, but
 * for no more than these seconds. */
#define MOVE_SHARE 0.3
#define MAX_MOVE_TIME 0.5

/* Litter is there too, so presence counts at this rate and up to this many seconds. */
#define PRESENCE_RATE 0.2
#define MAX_PRESENCE 3.0

/* Pixels that noise can move a small body. */
#define JITTER 2

static double
usual_length (const SlBodyTrack *self)
{
  return sl_body_track_usual (self, SL_FEATURE_LENGTH);
}

static gboolean
is_tentative (const SlBodyTrack *self)
{
  return !self->has_travelled && !self->is_confirmed;
}

/* A body that was cut from a shared shape was placed less surely, and a lost one wanders. */
double
sl_body_track_deviation (const SlBodyTrack *self, const SlStamp *stamp)
{
  const double unseen = self->track.misses > 0 ? 0.2 + 3 * (stamp->time - self->track.time) : 0;

  return 1 + 1.5 * self->error + usual_length (self) * (0.1 + 0.1 * self->is_in_contact + unseen);
}

gboolean
sl_body_track_continues (const SlBodyTrack *self, const SlBody *body, const SlStamp *stamp)
{
  return sl_body_track_is_seen (self) &&
      sl_distance (sl_track_predict (&self->track, stamp), body->target.at) <=
      JITTER + 0.6 * MAX (usual_length (self), body->target.ellipse.length);
}

gboolean
sl_body_track_admits (
    const SlBodyTrack *self, const SlBody *body, const SlFeatures *features, gboolean continues)
{
  const SlMismatch mismatch = sl_appearance_mismatch (&self->appearance, features);
  const double factor = body->target.area / sl_body_track_usual (self, SL_FEATURE_AREA);

  if (!continues)
    return mismatch.total <= MAX_MISMATCH;
  /* A tentative thing may grow to any size, unless an arm has come over it. */
  if (is_tentative (self) && (self->is_clipped || !body->is_clipped))
    return TRUE;
  return factor >= MIN_AREA_FACTOR && factor <= MAX_AREA_FACTOR &&
      mismatch.look <= MAX_LOOK_MISMATCH;
}

/* A long body seldom turns far between two pictures. */
static double
turn_cost (const SlEllipse *before, const SlEllipse *now)
{
  const double elongation = MIN (before->length / before->width, now->length / now->width);

  return CLAMP (elongation - 1, 0, 1) * (1 - cos (2 * (now->angle - before->angle)));
}

double
sl_body_track_cost (const SlBodyTrack *self, const SlBody *body, const SlFeatures *features,
    double radius, const SlStamp *stamp)
{
  const SlTrack *track = &self->track;
  const double distance = sl_distance (sl_track_predict (track, stamp), body->target.at);

  if (body->is_doubtful && track->is_known && track->misses > 0 &&
      sl_distance (track->last.at, body->target.at) > MAX_DOUBTFUL_LENGTHS * usual_length (self))
    return INFINITY;
  if ((track->is_known && distance > sl_track_reach (track, radius, stamp)) ||
      !sl_body_track_admits (self, body, features, sl_body_track_continues (self, body, stamp)))
    return INFINITY;

  const double look = sl_appearance_cost (&self->appearance, features);
  const double deviation = sl_body_track_deviation (self, stamp);

  /* A track with no place yet pays what one would for a jump of several lengths. */
  if (!track->is_known)
    return look + 10;
  return look + 2.5 * log1p (distance * distance / (deviation * deviation)) +
      (track->misses > 0 ? 2 + log1p (deviation / usual_length (self))
                         : turn_cost (&track->last.ellipse, &body->target.ellipse));
}

/* Returns whether it has made a move. An arm, or a person who passes, runs off the picture, so a
 * thing earns nothing while it does. */
static gboolean
gather_evidence (SlBodyTrack *self, const SlBody *body, gboolean is_unbroken, const SlStamp *stamp)
{
  const SlPoint at = body->target.at;
  const double length = body->target.ellipse.length;
  const gboolean earns = is_unbroken && !body->is_clipped;
  const gboolean has_moved = earns && sl_distance (self->anchor, at) > JITTER + MOVE_SHARE * length;
  const double presence =
      earns ? MIN (PRESENCE_RATE * stamp->interval, MAX_PRESENCE - self->presence) : 0;

  self->presence += presence;
  self->evidence += presence;
  if (has_moved)
    self->evidence += MIN (stamp->time - self->anchor_time, MAX (MAX_MOVE_TIME, stamp->interval));
  if (has_moved || !earns) {
    self->anchor = at;
    self->anchor_time = stamp->time;
  }
  if (!earns) {
    self->start = at;
    self->start_length = 0;
  }
  self->start_length = MAX (self->start_length, length);
  self->has_travelled |= sl_distance (self->start, at) > 2 * JITTER + 1.2 * self->start_length;
  return has_moved;
}

static void
rate_match (const SlBodyTrack *self, SlBody *body)
{
  const SlFeatures features = sl_features_of (body);
  const double mismatch = sl_appearance_mismatch (&self->appearance, &features).total;

  /* This leaves 0.94 at one deviation, half at two, and a sixth at three. */
  body->target.confidence /= 1 + pow (mismatch / 2, 4);
  body->target.visible_share = body->target.area / sl_body_track_usual (self, SL_FEATURE_AREA);
}

void
sl_body_track_update (SlBodyTrack *self, SlBody *body, gboolean is_in_contact, const SlStamp *stamp)
{
  SlTrack *track = &self->track;
  const gboolean was_seen = sl_body_track_is_seen (self);
  const gboolean is_unbroken =
      track->is_known && stamp->time - track->time < sl_track_max_coast (stamp);

  if (was_seen)
    self->error +=
        ERROR_GAIN * (sl_distance (sl_track_predict (track, stamp), body->target.at) - self->error);

  const gboolean has_moved = gather_evidence (self, body, is_unbroken, stamp);

  /* Learning only on the move keeps a long rest, half under cover, from becoming the usual look. */
  if (!is_in_contact && (has_moved || is_tentative (self)))
    sl_appearance_learn (
        &self->appearance, body, is_tentative (self) ? TENTATIVE_SAMPLES : SL_APPEARANCE_SAMPLES);
  rate_match (self, body);
  sl_track_move (
      track, &body->target, stamp, 1 - exp ((track->time - stamp->time) / VELOCITY_TIME));
  self->is_clipped = body->is_clipped;
  self->is_in_contact = is_in_contact;
}

void
sl_body_track_rewind (SlBodyTrack *self)
{
  *self = (SlBodyTrack){ .appearance = self->appearance,
    .evidence = self->evidence,
    .presence = self->presence,
    .has_travelled = self->has_travelled,
    .is_confirmed = TRUE };
}
