/* One thing that is followed: its path, its look, and the evidence that it is an animal. */
#pragma once

#include "track/body/appearance.h"
#include "track/track.h"

/* Seconds. */
#define SL_ESTABLISHED_EVIDENCE 5.0

/* A target's contacts whose outcome is still open. Each bit stands for a target of its arena. */
typedef struct {
  guint64 touched, overlapped;
  double time; /* of the latest contact */
  double log_mass; /* summed over the pictures since then */
  int n_samples;
} SlEncounter;

/* Start at zero, which is a vacant track. */
typedef struct {
  SlTrack track;
  SlAppearance appearance;
  double error; /* the usual distance from the prediction, in pixels */
  gboolean is_clipped, is_speck; /* when it was last seen */

  /* Seconds that it has spent moving, and a few for being there at all. */
  double evidence, presence;
  gboolean has_travelled; /* It has been clear of the place where it was first seen. */
  gboolean is_confirmed; /* A revision has taken it for an animal. */
  SlPoint start, anchor;
  double start_length, anchor_time;
  int n_moves; /* since `start` */

  gboolean is_stand_in; /* It replaced an established animal that was lost. */
  gboolean is_in_contact, is_sheltered;
  double covered_time; /* seconds for which it has added nothing to the shape that it shares */
  SlEncounter encounter;

  /* For a track that is not a target. */
  double bystander_time; /* seconds for which it was seen while every target was seen elsewhere */
  gboolean was_target;
} SlBodyTrack;

static inline gboolean
sl_body_track_is_vacant (const SlBodyTrack *self)
{
  return self->appearance.n_samples == 0;
}

/* Whether the latest picture that it was given showed it. */
static inline gboolean
sl_body_track_is_seen (const SlBodyTrack *self)
{
  return self->track.is_known && self->track.misses == 0;
}

/* Whether it has moved for long enough to leave no doubt that it is an animal. */
static inline gboolean
sl_body_track_is_established (const SlBodyTrack *self)
{
  return self->has_travelled && self->evidence >= SL_ESTABLISHED_EVIDENCE;
}

static inline double
sl_body_track_usual (const SlBodyTrack *self, SlFeature feature)
{
  return sl_appearance_usual (&self->appearance, feature);
}

/* Pixels by which the prediction is likely to be off. */
double sl_body_track_deviation (const SlBodyTrack *self, const SlStamp *stamp);

/* Whether the body carries on from the picture before, without a jump. */
gboolean sl_body_track_continues (
    const SlBodyTrack *self, const SlBody *body, const SlStamp *stamp);

/* Whether the body is enough like it. Less is asked of one that `continues` the track. */
gboolean sl_body_track_admits (
    const SlBodyTrack *self, const SlBody *body, const SlFeatures *features, gboolean continues);

/* A negative log likelihood, or infinity if the body cannot be this thing. */
double sl_body_track_cost (const SlBodyTrack *self, const SlBody *body, const SlFeatures *features,
    double radius, const SlStamp *stamp);

/* Moves it to the body, whose confidence and visible share are set by how well it matches. The look
 * of a body that is in contact is not learnt. */
void sl_body_track_update (
    SlBodyTrack *self, SlBody *body, gboolean is_in_contact, const SlStamp *stamp);

/* Forgets where it was, and keeps what it is. */
void sl_body_track_rewind (SlBodyTrack *self);
