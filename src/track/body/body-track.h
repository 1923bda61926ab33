/* Follows one object: its motion, its appearance, and the evidence that it is an animal.
 *
 * - "Evidence" is the seconds that the object has spent moving, plus a few for being present.
 * - An object has "travelled" once it has moved clear of the place where it was first seen.
 * - A track is "established" once it has travelled and has SL_ESTABLISHED_EVIDENCE.
 * - A track is "tentative" until it has travelled or a revision has confirmed it. */
#pragma once

#include "track/body/appearance.h"
#include "track/track.h"

/* The evidence that proves an object to be an animal, in seconds. */
#define SL_ESTABLISHED_EVIDENCE 5.0

/* A target's contacts whose identity check is pending. Each bit stands for a target of its
 * arena. */
typedef struct {
  guint64 touched, overlapped;
  double time; /* of the latest contact */
  double log_mass; /* summed over the pictures since then */
  int n_samples;
} SlEncounter;

/* A track that is all zeros is vacant. */
typedef struct {
  SlTrack track;
  SlAppearance appearance;
  double error; /* the running mean of the prediction error, in pixels */
  gboolean is_clipped, is_speck; /* as of the last picture in which the object was seen */

  /* `presence` is the part of `evidence` that was earned just by being there. */
  double evidence, presence;
  gboolean has_travelled;
  gboolean is_confirmed; /* A revision has accepted the object as an animal. */
  SlPoint start, anchor; /* where travel is measured from; where the last move ended */
  double start_length, anchor_time;
  int n_moves; /* since `start` */

  gboolean is_stand_in; /* The object replaced an established animal that was lost. */
  gboolean is_in_contact, is_sheltered;
  double covered_time; /* seconds for which it has added almost no area to a shared shape */
  SlEncounter encounter;

  /* These members apply only to a spare. */
  double bystander_time; /* seconds for which it was seen while every target was seen elsewhere */
  gboolean was_target;
} SlBodyTrack;

static inline gboolean
sl_body_track_is_vacant (const SlBodyTrack *self)
{
  return self->appearance.n_samples == 0;
}

/* Whether the object was detected in the latest picture. */
static inline gboolean
sl_body_track_is_seen (const SlBodyTrack *self)
{
  return self->track.is_known && self->track.misses == 0;
}

/* Whether the object has moved for long enough to be accepted as an animal. */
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

/* Returns the expected error of the prediction, in pixels. */
double sl_body_track_deviation (const SlBodyTrack *self, const SlStamp *stamp);

/* Whether the track was seen in the previous picture, and the body is close to its prediction. */
gboolean sl_body_track_continues (
    const SlBodyTrack *self, const SlBody *body, const SlStamp *stamp);

/* Whether the body's appearance fits the track. The test is looser if the body `continues` it. */
gboolean sl_body_track_admits (
    const SlBodyTrack *self, const SlBody *body, const SlFeatures *features, gboolean continues);

/* Returns a negative log likelihood, or infinity if the body cannot be this object. */
double sl_body_track_cost (const SlBodyTrack *self, const SlBody *body, const SlFeatures *features,
    double radius, const SlStamp *stamp);

/* Updates the track with the body, and sets the body's confidence and visible share from how well
 * it matches. The appearance of a body in contact is not learnt. */
void sl_body_track_update (
    SlBodyTrack *self, SlBody *body, gboolean is_in_contact, const SlStamp *stamp);

/* Forgets the track's motion, and keeps its appearance and evidence. */
void sl_body_track_rewind (SlBodyTrack *self);
