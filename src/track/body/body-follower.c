/* Decides which of the objects in one arena are its animals, and keeps their identities.
 *
 * The first objects to be seen become the targets, and every other object is followed as a spare. A
 * spare replaces a target only with better evidence of being an animal, which is mostly time spent
 * moving. So a mouse replaces the hand that brought it, and nothing replaces the mouse. */
#include "track/body/body-follower.h"

#include <math.h>

#include "track/body/body-identity.h"

/* An arena has this many more spares than targets. */
#define EXTRA_SPARES 8

/* An established target is replaced only after it has been lost for this many seconds, and only by
 * a spare with as many seconds of evidence. A change of lighting can cause such a loss. */
#define REPLACEMENT_TIME 30.0

/* A spare must be this many times stronger than a target to replace it on strength alone. */
#define TAKEOVER_FACTOR 2

/* A lost target with fewer seconds of evidence than this was only passing, whatever its size. */
#define FLEETING_EVIDENCE 0.5

/* An object that has not travelled, and has under this share of an animal's area, is litter. */
#define MAX_LITTER_SHARE (1 / 6.0)

/* A spare becomes a bystander once it has been seen with all the targets for this many seconds. */
#define MIN_BYSTANDER_TIME 0.3

/* A spare is forgotten once it has been lost for this many seconds. */
#define SPARE_MEMORY 2.0

/* A target whose body has a mismatch of at least this many deviations looks for a better body. */
#define POOR_MISMATCH 2.2

/* The better body must be unassigned, and have a mismatch of under this many deviations. */
#define GOOD_MISMATCH 1.2

SlBodyFollower
sl_body_follower_new (SlPool *pool, int n_targets)
{
  return (SlBodyFollower){ n_targets, n_targets + EXTRA_SPARES,
    SL_POOL_NEW (pool, SlBodyTrack, n_targets),
    SL_POOL_NEW (pool, SlBodyTrack, n_targets + EXTRA_SPARES), FALSE, FALSE };
}

void
sl_body_follower_reset (SlBodyFollower *self)
{
  memset (self->targets, 0, self->n_targets * sizeof (SlBodyTrack));
  memset (self->spares, 0, self->n_spares * sizeof (SlBodyTrack));
  self->is_crowded = FALSE;
}

static double
area_of (const SlBodyTrack *track)
{
  return sl_body_track_usual (track, SL_FEATURE_AREA);
}

static double
strength_of (const SlBodyTrack *track)
{
  return area_of (track) * sl_body_track_usual (track, SL_FEATURE_EXCESS);
}

static gboolean
is_litter (const SlBodyFollower *self, const SlBodyTrack *track)
{
  for (const SlBodyTrack *other = self->targets; other < self->targets + self->n_targets; other++) {
    if (other->has_travelled && area_of (track) < MAX_LITTER_SHARE * area_of (other))
      return !track->has_travelled;
  }
  return FALSE;
}

static gboolean
was_fleeting (const SlBodyTrack *track)
{
  return !sl_body_track_is_seen (track) && !track->has_travelled &&
      track->evidence < FLEETING_EVIDENCE;
}

void
sl_body_follower_rewind (SlBodyFollower *self)
{
  for (SlBodyTrack *target = self->targets; target < self->targets + self->n_targets; target++) {
    if (sl_body_track_is_vacant (target) || is_litter (self, target) || was_fleeting (target))
      *target = (SlBodyTrack){ 0 };
    else
      sl_body_track_rewind (target);
  }
  memset (self->spares, 0, self->n_spares * sizeof (SlBodyTrack));
  self->is_crowded = FALSE;
}

/* Returns the bystander that matches this body in position and size, or NULL. */
static const SlBodyTrack *
bystander_at (const SlBodyFollower *self, const SlBody *body, const SlStamp *stamp)
{
  for (const SlBodyTrack *spare = self->spares; spare < self->spares + self->n_spares; spare++) {
    if (spare->bystander_time >= MIN_BYSTANDER_TIME &&
        sl_distance (sl_track_predict (&spare->track, stamp), body->target.at) <
            2 + spare->track.last.ellipse.length / 2 &&
        fabs (log (body->target.area / area_of (spare))) < G_LN2)
      return spare;
  }
  return NULL;
}

static double
mismatch_of (const SlBodyTrack *track, const SlBody *body)
{
  const SlFeatures features = sl_features_of (body);

  return sl_appearance_mismatch (&track->appearance, &features).total;
}

/* A target that has drifted onto another object returns to its own body, at any distance. */
static void
win_back (const SlBodyFollower *self, SlBodyMatcher *matcher, int t)
{
  const SlBodyTrack *target = &self->targets[t];
  SlBody *match = &matcher->matches[t];

  if (!match->target.found || !target->has_travelled || matcher->is_in_contact[t] ||
      mismatch_of (target, match) < POOR_MISMATCH)
    return;
  for (int b = 0; b < matcher->bodies.count; b++) {
    const SlBody *body = &matcher->bodies.items[b];

    if (!matcher->is_taken[b] && !sl_body_is_suspect (body) &&
        sl_tuning_allows_area (matcher->tuning, body->target.area) &&
        mismatch_of (target, body) < GOOD_MISMATCH && !matcher->is_bystander[b]) {
      *match = *body;
      match->target.identity = SL_IDENTITY_NEW;
      matcher->is_taken[b] = TRUE;
      return;
    }
  }
}

/* Returns whether every target was seen. */
static gboolean
follow_targets (const SlBodyFollower *self, SlBodyMatcher *matcher)
{
  gboolean are_all_seen = TRUE;

  for (int b = 0; b < matcher->bodies.count; b++) {
    const SlBodyTrack *bystander = bystander_at (self, &matcher->bodies.items[b], matcher->stamp);

    matcher->is_bystander[b] = bystander != NULL;
    matcher->is_litter[b] = bystander && !bystander->has_travelled;
  }
  sl_body_matcher_run (matcher, self->targets, self->n_targets);
  for (int t = 0; t < self->n_targets; t++) {
    SlBody *match = &matcher->matches[t];

    win_back (self, matcher, t);
    if (match->target.identity == SL_IDENTITY_NEW)
      self->targets[t].track = (SlTrack){ 0 };
    if (match->target.found)
      sl_body_track_update (&self->targets[t], match, matcher->is_in_contact[t], matcher->stamp);
    else
      sl_track_miss (&self->targets[t].track);
    are_all_seen &= match->target.found && self->targets[t].covered_time == 0;
  }
  if (self->n_targets > 1)
    sl_body_identities_check (self->targets, matcher->matches, self->n_targets, matcher->stamp);
  return are_all_seen;
}

/* Ranks the spares for eviction. A new object takes the slot with the lowest priority. */
static double
priority_of (const SlBodyTrack *spare)
{
  if (spare->was_target || (spare->has_travelled && sl_body_track_is_seen (spare)))
    return INFINITY;
  return sl_body_track_is_seen (spare) ? strength_of (spare) : -!!sl_body_track_is_vacant (spare);
}

static void
add_spare (const SlBodyFollower *self, SlBody *body, const SlStamp *stamp)
{
  SlBodyTrack *weakest = self->spares;

  for (SlBodyTrack *spare = self->spares; spare < self->spares + self->n_spares; spare++)
    weakest = priority_of (spare) < priority_of (weakest) ? spare : weakest;
  if (priority_of (weakest) < body->target.strength) {
    *weakest = (SlBodyTrack){ 0 };
    sl_body_track_update (weakest, body, FALSE, stamp);
  }
}

/* A lost spare that has not travelled can be found again only in the same place. If it could jump
 * from speck to speck, it would seem to travel. */
static double
spare_cost (const SlBodyTrack *spare, const SlBodyMatcher *matcher, int b)
{
  const SlBody *body = &matcher->bodies.items[b];
  const gboolean stays = spare->track.misses > 0 && !spare->has_travelled;

  if (matcher->is_taken[b] || sl_body_track_is_vacant (spare) ||
      (stays &&
          sl_distance (spare->track.last.at, body->target.at) > spare->track.last.ellipse.length))
    return INFINITY;
  return sl_body_track_cost (
      spare, body, &matcher->features[b], matcher->tuning->search_radius, matcher->stamp);
}

static void
follow_spares (const SlBodyFollower *self, SlBodyMatcher *matcher, gboolean are_targets_seen)
{
  const SlStamp *stamp = matcher->stamp;
  SlAssignment *pairs = &matcher->pairs;
  SlBody *bodies = matcher->bodies.items;

  pairs->n_rows = self->n_spares;
  for (int b = 0; b < pairs->n_columns; b++)
    matcher->is_taken[b] |= !sl_tuning_allows_area (matcher->tuning, bodies[b].target.area);
  while (pairs->n_rows > 0 && sl_body_track_is_vacant (&self->spares[pairs->n_rows - 1]))
    pairs->n_rows--;
  for (int s = 0; s < pairs->n_rows; s++) {
    pairs->miss_costs[s] = SL_BODY_MISS_COST;
    for (int b = 0; b < pairs->n_columns; b++)
      pairs->costs[s][b] = (float) spare_cost (&self->spares[s], matcher, b);
  }
  sl_assignment_solve (pairs);

  for (int s = 0; s < pairs->n_rows; s++) {
    SlBodyTrack *spare = &self->spares[s];

    if (pairs->choices[s] >= 0) {
      sl_body_track_update (spare, &bodies[pairs->choices[s]], FALSE, stamp);
      spare->bystander_time += are_targets_seen ? stamp->interval : 0;
      matcher->is_taken[pairs->choices[s]] = TRUE;
    } else if (spare->was_target ||
        stamp->time - spare->track.time < MAX (SPARE_MEMORY, 3 * stamp->interval)) {
      sl_track_miss (&spare->track);
    } else if (!sl_body_track_is_vacant (spare)) {
      *spare = (SlBodyTrack){ 0 };
    }
  }
  for (int b = 0; b < pairs->n_columns; b++) {
    if (!matcher->is_taken[b] && !bodies[b].is_part)
      add_spare (self, &bodies[b], stamp);
  }
}

/* Whether the spare should replace the target. */
static gboolean
gives_way (const SlBodyTrack *target, const SlBodyTrack *spare, const SlStamp *stamp)
{
  const double lost_time = stamp->time - target->track.time;
  const double factor = strength_of (spare) / strength_of (target);
  const gboolean has_gone = lost_time > SPARE_MEMORY && spare->evidence > target->evidence;

  if (spare->is_clipped)
    return FALSE;
  /* What was seen going into a shelter may have been only the animal's tail. */
  if (target->is_sheltered && target->has_travelled)
    return !sl_body_track_is_established (target) && spare->has_travelled &&
        factor > TAKEOVER_FACTOR;
  /* An established animal that was replaced has come back. */
  if (spare->was_target && sl_body_track_is_established (spare))
    return target->is_stand_in;
  if (sl_body_track_is_established (target))
    return lost_time >= REPLACEMENT_TIME && spare->evidence >= REPLACEMENT_TIME;
  /* Each second for which the target has been lost cancels a second of its evidence. */
  if (spare->evidence < target->evidence - lost_time)
    return FALSE;
  if (has_gone && target->evidence < FLEETING_EVIDENCE)
    return TRUE;
  if (target->has_travelled)
    return spare->has_travelled && (target->track.misses > 0 || factor > TAKEOVER_FACTOR);
  return factor > TAKEOVER_FACTOR ||
      (spare->has_travelled && (target->track.misses > 0 || factor > 1.0 / TAKEOVER_FACTOR)) ||
      ((has_gone || sl_body_track_is_established (spare)) &&
          area_of (spare) > MAX_LITTER_SHARE * area_of (target));
}

/* Returns the target whose place the spare takes: the first vacant one, or else the one with the
 * least evidence among those that give way. Returns NULL if there is none. */
static SlBodyTrack *
place_for (const SlBodyFollower *self, const SlBodyTrack *spare, const SlStamp *stamp)
{
  SlBodyTrack *weakest = NULL;

  if (spare->is_speck && !spare->has_travelled)
    return NULL;
  for (SlBodyTrack *target = self->targets; target < self->targets + self->n_targets; target++) {
    if (sl_body_track_is_vacant (target))
      return is_litter (self, spare) ? NULL : target;
    if (gives_way (target, spare, stamp) && (!weakest || target->evidence < weakest->evidence))
      weakest = target;
  }
  return weakest;
}

static void
promote_spares (const SlBodyFollower *self, const SlStamp *stamp)
{
  gboolean is_tried[SL_MAX_ASSIGNMENT_ROWS] = { FALSE };

  for (;;) {
    SlBodyTrack *best = NULL;

    for (SlBodyTrack *spare = self->spares; spare < self->spares + self->n_spares; spare++) {
      if (!is_tried[spare - self->spares] && sl_body_track_is_seen (spare) &&
          (!best || strength_of (spare) > strength_of (best)))
        best = spare;
    }
    if (!best)
      return;
    is_tried[best - self->spares] = TRUE;

    SlBodyTrack *target = place_for (self, best, stamp);

    if (!target)
      continue;

    const SlBodyTrack replaced = *target;

    *target = *best;
    target->track.last.identity =
        sl_body_track_is_vacant (&replaced) ? SL_IDENTITY_KEPT : SL_IDENTITY_NEW;
    target->encounter = (SlEncounter){ 0 };
    target->is_stand_in = sl_body_track_is_established (&replaced) && !best->was_target;
    *best = replaced;
    best->was_target = replaced.has_travelled && !replaced.is_stand_in;
    best->bystander_time = 0;
  }
}

/* Whether an established spare of an animal's size has long been seen together with the targets. */
static gboolean
sees_another_animal (const SlBodyFollower *self)
{
  for (const SlBodyTrack *spare = self->spares; spare < self->spares + self->n_spares; spare++) {
    if (sl_body_track_is_established (spare) && spare->bystander_time >= SL_ESTABLISHED_EVIDENCE &&
        area_of (spare) > MAX_LITTER_SHARE * area_of (self->targets))
      return TRUE;
  }
  return FALSE;
}

static void
swap_tracks (SlBodyTrack *a, SlBodyTrack *b)
{
  const SlBodyTrack was_a = *a;

  *a = *b;
  *b = was_a;
}

/* Targets that first appear in this picture take the next numbers, strongest first. */
static void
number_newcomers (const SlBodyFollower *self, int n_numbered)
{
  for (SlBodyTrack *next = self->targets + n_numbered; next < self->targets + self->n_targets;
       next++) {
    for (SlBodyTrack *other = next + 1; other < self->targets + self->n_targets; other++) {
      if (other->track.last.strength > next->track.last.strength)
        swap_tracks (next, other);
    }
  }
}

void
sl_body_follower_assign (SlBodyFollower *self, SlBodyMatcher *matcher, SlTarget *targets)
{
  int n_numbered = 0;

  while (n_numbered < self->n_targets && self->targets[n_numbered].track.is_known)
    n_numbered++;
  follow_spares (self, matcher, follow_targets (self, matcher));
  if (self->is_revising)
    number_newcomers (self, n_numbered);
  else
    promote_spares (self, matcher->stamp);
  self->is_crowded |= sees_another_animal (self);
  for (int t = 0; t < self->n_targets; t++) {
    targets[t] =
        sl_body_track_is_seen (&self->targets[t]) ? self->targets[t].track.last : (SlTarget){ 0 };
    targets[t].is_unsettled = self->targets[t].encounter.touched != 0;
  }
}

/* A lost animal keeps its hold, since it may still be there, behind a hand or in its shadow. */
int
sl_body_follower_list_holds (const SlBodyFollower *self, const SlStamp *stamp, SlBlobHold *holds)
{
  int count = 0;

  for (const SlBodyTrack *target = self->targets; target < self->targets + self->n_targets;
       target++) {
    if (sl_body_track_is_seen (target) ||
        (target->has_travelled && target->track.is_known &&
            stamp->time - target->track.time < REPLACEMENT_TIME))
      holds[count++] = (SlBlobHold){ target->track.last.box, target->has_travelled };
  }
  return count;
}

gboolean
sl_body_follower_has_travelled (const SlBodyFollower *self, const SlBody *body)
{
  for (const SlBodyTrack *target = self->targets; target < self->targets + self->n_targets;
       target++) {
    if (target->has_travelled && sl_body_track_is_seen (target) &&
        sl_distance (target->track.last.at, body->target.at) <
            target->track.last_step + target->track.last.ellipse.length)
      return TRUE;
  }
  return FALSE;
}

gboolean
sl_body_follower_all_have_travelled (const SlBodyFollower *self)
{
  for (int t = 0; t < self->n_targets; t++) {
    if (!self->targets[t].has_travelled)
      return FALSE;
  }
  return TRUE;
}

gboolean
sl_body_follower_is_established (const SlBodyFollower *self)
{
  for (int t = 0; t < self->n_targets; t++) {
    if (!sl_body_track_is_established (&self->targets[t]))
      return FALSE;
  }
  return TRUE;
}
