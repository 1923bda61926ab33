/* Checks the identities of animals that have been in contact, once they have parted.
 *
 * Motion alone cannot always tell which body is which after an overlap. A body's mass (see body.h)
 * hardly changes as the body bends or blurs, so mass can separate even animals that look alike. */
#include "track/body/body-identity.h"

#include <math.h>

/* The log likelihood ratio that is needed to swap two identities after an overlap. */
#define OVERLAP_MARGIN 3

/* The log likelihood ratio that is needed to swap two identities after a mere touch. */
#define TOUCH_MARGIN 8

/* After an overlap, identities are marked unsure unless this log likelihood ratio supports them. */
#define SURE_MARGIN 2

/* A pair is settled once each animal has been seen alone in this many pictures. */
#define ENOUGH_SAMPLES 6

/* A pair is settled in any case this many seconds after its last contact. */
#define MAX_WAIT 2.0

/* An animal's usual mass is known once it has been measured in this many pictures. */
#define MIN_MASSES 3

/* A mass is learnt only if abs (log (shape area / usual shape area)) is under this limit. */
#define MAX_LOG_AREA 0.4

static guint64
bit (int target)
{
  return (guint64) 1 << target;
}

/* Whether two animals differ so much in brightness that the assignment cannot confuse them. */
static gboolean
have_distinct_coats (const SlBodyTrack *a, const SlBodyTrack *b)
{
  return fabs (sl_body_track_usual (a, SL_FEATURE_LEVEL) -
             sl_body_track_usual (b, SL_FEATURE_LEVEL)) >
      MAX (sl_body_track_usual (a, SL_FEATURE_EXCESS), sl_body_track_usual (b, SL_FEATURE_EXCESS)) /
      2;
}

static void
note_contacts (SlBodyTrack *targets, const SlBody *bodies, int n_targets, int t, double time)
{
  SlEncounter *encounter = &targets[t].encounter;
  const SlTarget *own = &bodies[t].target;

  encounter->n_samples = 0;
  encounter->log_mass = 0;
  encounter->time = time;
  for (int u = 0; u < n_targets; u++) {
    if (u == t || !bodies[u].target.found || bodies[u].target.shape != own->shape ||
        have_distinct_coats (&targets[t], &targets[u]))
      continue;

    const double width = (sl_body_track_usual (&targets[t], SL_FEATURE_WIDTH) +
                             sl_body_track_usual (&targets[u], SL_FEATURE_WIDTH)) /
        2;

    encounter->touched |= bit (u);
    /* Centroids that are less than a body's width apart may have passed each other. */
    if (sl_distance (own->at, bodies[u].target.at) < width)
      encounter->overlapped |= bit (u);
  }
}

/* Returns the cost of the hypothesis that the body on `track` has the usual mass of `animal`. */
static double
cost_as (const SlBodyTrack *track, const SlBodyTrack *animal)
{
  const SlEncounter *encounter = &track->encounter;

  return encounter->n_samples > 0
      ? sl_appearance_mass_cost (
            &animal->appearance, encounter->log_mass / encounter->n_samples, encounter->n_samples)
      : 0;
}

static void
forget_pair (SlBodyTrack *targets, int t, int u)
{
  const guint64 others = ~(bit (t) | bit (u));

  targets[t].encounter.touched &= others;
  targets[u].encounter.touched &= others;
  targets[t].encounter.overlapped &= others;
  targets[u].encounter.overlapped &= others;
}

static guint64
exchange_bits (guint64 bits, int t, int u)
{
  return (bits >> t ^ bits >> u) & 1 ? bits ^ (bit (t) | bit (u)) : bits;
}

/* Swaps two targets' motion and encounters. Each keeps its own appearance and evidence. */
static void
exchange (SlBodyTrack *targets, int n_targets, int t, int u)
{
  const SlBodyTrack was[] = { targets[u], targets[t] };
  SlBodyTrack *const now[] = { &targets[t], &targets[u] };

  for (int i = 0; i < 2; i++) {
    now[i]->track = was[i].track;
    now[i]->error = was[i].error;
    now[i]->anchor = was[i].anchor;
    now[i]->is_clipped = was[i].is_clipped;
    now[i]->is_in_contact = was[i].is_in_contact;
    now[i]->covered_time = was[i].covered_time;
    now[i]->encounter = was[i].encounter;
    now[i]->track.last.identity = SL_IDENTITY_CORRECTED;
    now[i]->track.last.exchange_offset = (int) (now[1 - i] - now[i]);
  }
  for (SlBodyTrack *target = targets; target < targets + n_targets; target++) {
    target->encounter.touched = exchange_bits (target->encounter.touched, t, u);
    target->encounter.overlapped = exchange_bits (target->encounter.overlapped, t, u);
  }
}

/* A target is swapped at most once a picture, so that one `exchange_offset` describes the swap. */
static gboolean
can_exchange (const SlBodyTrack *target)
{
  return sl_body_track_is_seen (target) && !sl_target_has_jumped (&target->track.last);
}

static void
mark_unsure (SlBodyTrack *target)
{
  if (!sl_target_has_jumped (&target->track.last))
    target->track.last.identity = SL_IDENTITY_UNSURE;
}

static void
judge_pair (SlBodyTrack *targets, int n_targets, int t, int u, const SlStamp *stamp)
{
  SlBodyTrack *a = &targets[t], *b = &targets[u];
  const gboolean have_overlapped = (a->encounter.overlapped & bit (u)) != 0;
  const double for_keeping = MIN (a->appearance.n_masses, b->appearance.n_masses) >= MIN_MASSES
      ? cost_as (a, b) + cost_as (b, a) - cost_as (a, a) - cost_as (b, b)
      : 0;
  const gboolean is_settled =
      MIN (a->encounter.n_samples, b->encounter.n_samples) >= ENOUGH_SAMPLES ||
      stamp->time - MAX (a->encounter.time, b->encounter.time) >
          MAX (MAX_WAIT, 3 * stamp->interval);

  if (for_keeping < -(have_overlapped ? OVERLAP_MARGIN : TOUCH_MARGIN) && can_exchange (a) &&
      can_exchange (b)) {
    exchange (targets, n_targets, t, u);
  } else if (is_settled || for_keeping > TOUCH_MARGIN) {
    if (have_overlapped && for_keeping < SURE_MARGIN) {
      mark_unsure (a);
      mark_unsure (b);
    }
    forget_pair (targets, t, u);
  }
}

/* Until an animal has travelled, its shape may be only a part of it, or two animals merged. */
static gboolean
is_typical (const SlBodyTrack *target, const SlBody *body)
{
  return target->has_travelled &&
      fabs (log (body->shape_area / sl_body_track_usual (target, SL_FEATURE_SHAPE_AREA))) <
      MAX_LOG_AREA;
}

void
sl_body_identities_check (
    SlBodyTrack *targets, const SlBody *bodies, int n_targets, const SlStamp *stamp)
{
  for (int t = 0; t < n_targets; t++) {
    SlEncounter *encounter = &targets[t].encounter;

    if (!bodies[t].target.found)
      continue;
    if (targets[t].is_in_contact) {
      note_contacts (targets, bodies, n_targets, t, stamp->time);
    } else if (bodies[t].mass > 0 && !encounter->touched) {
      if (is_typical (&targets[t], &bodies[t]))
        sl_appearance_learn_mass (&targets[t].appearance, log (bodies[t].mass), stamp->interval);
    } else if (bodies[t].mass > 0) {
      encounter->log_mass += log (bodies[t].mass);
      encounter->n_samples++;
    }
  }
  for (int t = 0; t < n_targets; t++) {
    for (int u = 0; u < t; u++) {
      if (targets[t].encounter.touched & bit (u) || targets[u].encounter.touched & bit (t))
        judge_pair (targets, n_targets, t, u, stamp);
    }
  }
}
