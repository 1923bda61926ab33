/* Follows one object: its motion, its appearance, and the evidence that it is an animal. */
#include "track/body/body-track.h"

#include <math.h>

/* The time constant of the velocity filter, in seconds. */
#define VELOCITY_TIME 0.04

/* The gain of the running mean of the prediction error, for each picture. */
#define ERROR_GAIN 0.15

/* The velocity's time constant during a contact, in seconds. It is longer because positions are
 * noisier then, and momentum must carry one body past another. */
#define CONTACT_VELOCITY_TIME 0.2

/* A body that continues a track may be partly hidden, or joined to its shadow, so its area may be
 * anywhere between these multiples of the usual area. */
#define MIN_AREA_FACTOR 0.2
#define MAX_AREA_FACTOR 4

/* The maximum brightness mismatch of a body that continues a track, in deviations. */
#define MAX_LOOK_MISMATCH 5

/* The maximum total mismatch of any other body, in deviations. The limit allows an area about 2.5
 * times larger or smaller than usual. */
#define MAX_MISMATCH 2.8

/* The limit is tighter for a body that touches the picture's edge, which may be a person's arm. */
#define MAX_CLIPPED_MISMATCH 1.5

/* A track that is lost, or has no position yet, pays extra. So it cannot take a body from a track
 * that is being followed. */
#define LOST_COST 8
#define UNPLACED_COST 16

/* A lost track takes a speck or a part only within this many body lengths of its last position. */
#define MAX_SUSPECT_LENGTHS 2

/* A tentative object may be only partly detected, so its appearance model keeps few samples. */
#define TENTATIVE_SAMPLES 5

/* A "move" is a displacement by this share of the body's length. */
#define MOVE_SHARE 0.3

/* A move earns the time that it took as evidence, up to this many seconds. */
#define MAX_MOVE_TIME 0.5

/* Travel takes this many moves, since one or two may be hops from speck to speck. */
#define MIN_MOVES 3

/* Each second of mere presence earns this many seconds of evidence. */
#define PRESENCE_RATE 0.2

/* Litter is present too, so presence earns at most this many seconds in all. */
#define MAX_PRESENCE 3.0

/* The distance by which noise can move a small body's centroid, in pixels. */
#define JITTER 2

/* A body continues a track if it is within this many body lengths of the prediction. */
#define MAX_CONTINUING_LENGTHS 0.6

/* An object has travelled once it is this many body lengths from where it started. */
#define MIN_TRAVEL_LENGTHS 1.2

/* A body d expected errors from the prediction costs DISTANCE_COST_WEIGHT * log (1 + d^2). */
#define DISTANCE_COST_WEIGHT 2.5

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

/* The expected error is larger after a contact, since a split is less accurate, and it grows while
 * the track is lost. */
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
      JITTER + MAX_CONTINUING_LENGTHS * MAX (usual_length (self), body->target.ellipse.length);
}

gboolean
sl_body_track_admits (
    const SlBodyTrack *self, const SlBody *body, const SlFeatures *features, gboolean continues)
{
  const SlMismatch mismatch = sl_appearance_mismatch (&self->appearance, features);
  const double factor = body->target.area / sl_body_track_usual (self, SL_FEATURE_AREA);

  if (!continues)
    return mismatch.total <=
        (body->is_clipped && !self->is_clipped ? MAX_CLIPPED_MISMATCH : MAX_MISMATCH);
  /* A tentative object may grow to any size, unless it has just merged with an arm. */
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

  if (sl_body_is_suspect (body) && track->is_known && track->misses > 0 &&
      sl_distance (track->last.at, body->target.at) > MAX_SUSPECT_LENGTHS * usual_length (self))
    return INFINITY;
  if ((track->is_known && distance > sl_track_gate_radius (track, radius, stamp)) ||
      !sl_body_track_admits (self, body, features, sl_body_track_continues (self, body, stamp)))
    return INFINITY;

  const double look = sl_appearance_cost (&self->appearance, features);
  const double deviation = sl_body_track_deviation (self, stamp);

  if (!track->is_known)
    return look + UNPLACED_COST;
  return look + DISTANCE_COST_WEIGHT * log1p (distance * distance / (deviation * deviation)) +
      (track->misses > 0 ? LOST_COST + log1p (deviation / usual_length (self))
                         : turn_cost (&track->last.ellipse, &body->target.ellipse));
}

/* Returns whether the object has made a move. An object earns no evidence while it touches the
 * picture's edge, as an arm or a passer-by does, or while it is in contact, when it may be another
 * animal's tail. */
static gboolean
gather_evidence (SlBodyTrack *self, const SlBody *body, gboolean is_unbroken, const SlStamp *stamp)
{
  const SlPoint at = body->target.at;
  const double length = body->target.ellipse.length;
  const gboolean earns = is_unbroken && !body->is_clipped && !body->is_part &&
      (!body->is_speck || sl_body_track_continues (self, body, stamp));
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
  /* A tail can pass for an animal while the background still hides what joins it to its body. */
  if (body->is_part && !sl_body_track_is_established (self)) {
    self->evidence = MAX (self->evidence - stamp->interval, 0);
    self->has_travelled &= self->evidence > 0;
  }
  if (!earns) {
    self->start = at;
    self->start_length = 0;
    self->n_moves = 0;
  }
  self->start_length = MAX (self->start_length, length);
  self->n_moves = MIN (self->n_moves + has_moved, MIN_MOVES);
  self->has_travelled |= self->n_moves == MIN_MOVES &&
      sl_distance (self->start, at) > 2 * JITTER + MIN_TRAVEL_LENGTHS * self->start_length;
  return has_moved;
}

static void
rate_match (const SlBodyTrack *self, SlBody *body)
{
  const SlFeatures features = sl_features_of (body);
  const double mismatch = sl_appearance_mismatch (&self->appearance, &features).total;

  /* The factor is 0.94 at one deviation, 1/2 at two, and 1/6 at three. */
  body->target.confidence /= 1 + pow (mismatch / 2, 4);
  body->target.visible_share = body->target.area / sl_body_track_usual (self, SL_FEATURE_AREA);
}

void
sl_body_track_update (SlBodyTrack *self, SlBody *body, gboolean is_in_contact, const SlStamp *stamp)
{
  SlTrack *track = &self->track;
  const gboolean was_seen = sl_body_track_is_seen (self);
  const double velocity_time = is_in_contact ? CONTACT_VELOCITY_TIME : VELOCITY_TIME;
  const gboolean is_unbroken =
      track->is_known && stamp->time - track->time < sl_track_max_coast (stamp);

  if (was_seen)
    self->error +=
        ERROR_GAIN * (sl_distance (sl_track_predict (track, stamp), body->target.at) - self->error);

  const gboolean has_moved = gather_evidence (self, body, is_unbroken && !is_in_contact, stamp);

  /* Appearance is learnt only during moves, so a long rest half under cover does not bias it. */
  if (!is_in_contact && (has_moved || is_tentative (self)))
    sl_appearance_learn (
        &self->appearance, body, is_tentative (self) ? TENTATIVE_SAMPLES : SL_APPEARANCE_SAMPLES);
  rate_match (self, body);
  sl_track_move (
      track, &body->target, stamp, 1 - exp ((track->time - stamp->time) / velocity_time));
  self->is_clipped = body->is_clipped;
  self->is_speck = body->is_speck;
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
  self->appearance.n_masses = 0;
}
