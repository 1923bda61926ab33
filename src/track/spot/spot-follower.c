/* Associates one arena's spots with each picture's candidates, so that they keep their numbers. */
#include "track/spot/spot-follower.h"

#include <math.h>

#include "track/assignment.h"

/* The gain of the velocity filter, for each picture. */
#define VELOCITY_GAIN 0.3

/* The gain of the running means of a spot's strength, area and contrast, for each picture. */
#define USUAL_GAIN 0.1

/* A candidate much weaker or smaller than a lost spot cannot match it. The limits relax with this
 * half-life, in seconds. */
#define MEMORY 60.0

/* A candidate away from the prediction needs these shares of the spot's usual strength and area. */
#define MIN_STRENGTH_SHARE 0.2
#define MIN_AREA_SHARE 0.5

/* A rival must be this many times stronger than a spot to replace it. */
#define TAKEOVER_FACTOR 2

/* A candidate is a different object if it has over MAX_LIGHT_FACTOR times the spot's total light
 * (contrast * area), and also under DIMMER_SHARE of the spot's contrast. */
#define MAX_LIGHT_FACTOR 3
#define DIMMER_SHARE 0.85

/* A spot that stays within this many pixels has not moved. */
#define STILL_PIXELS 3

/* A spot of up to this many pixels may be a glint. */
#define GLINT_AREA 16

/* The number of pictures between searches for a rival to a spot that has never moved. If the spot
 * is as small as a glint, every picture is searched. */
#define RIVAL_INTERVAL 30

/* A strength that is off by a factor of e costs as much as this many pixels of distance. */
#define STRENGTH_COST_PIXELS 20

/* A spot's strength swings widely with blur, so only a difference beyond this factor lowers the
 * confidence. */
#define USUAL_FACTOR 2

/* A miss costs more than any pair, so a spot is lost only if it has no candidate. */
#define MISS_COST 1e3F

void
sl_spot_follower_plan_search (const SlSpotFollower *self, SlSearch *search)
{
  const double radius = self->tuning->search_radius;

  search->wanted = search->n_circles = 0;
  for (const SlSpotTrack *spot = self->spots; spot < self->spots + self->n_targets; spot++) {
    const SlTrack *track = &spot->track;
    const gboolean seeks_rival =
        !spot->has_moved && (spot->area <= GLINT_AREA || spot->age % RIVAL_INTERVAL == 0);

    if (!track->is_known || track->misses > 0 || radius == 0 || seeks_rival)
      search->wanted = self->n_targets;
    if (track->is_known && radius > 0) {
      search->centres[search->n_circles] = sl_track_predict (track, self->stamp);
      search->radii[search->n_circles++] = sl_track_gate_radius (track, radius, self->stamp);
    }
  }
}

/* Whether the candidate is a speck beside the spot, or the body that a dot was on. Motion blur also
 * makes a spot dimmer and larger, but does not add to its total light. */
static gboolean
is_another_thing (
    const SlSpotTrack *spot, const SlTarget *candidate, double distance, double remembered)
{
  const gboolean is_in_place =
      spot->track.misses == 0 && distance <= STILL_PIXELS + sqrt (spot->track.last.area / G_PI);

  if (candidate->contrast < DIMMER_SHARE * remembered * spot->contrast &&
      remembered * candidate->contrast * candidate->area >
          MAX_LIGHT_FACTOR * spot->contrast * spot->area)
    return TRUE;
  return !is_in_place &&
      (candidate->area < MIN_AREA_SHARE * remembered * spot->area ||
          candidate->strength < MIN_STRENGTH_SHARE * remembered * spot->strength);
}

/* Returns the cost of a pair, or infinity if the pair is impossible. The logarithm makes the cost
 * concave, so a vanished spot does not take its neighbour's candidate and push the neighbour onto
 * something else. */
static double
cost (const SlSpotFollower *self, const SlSpotTrack *spot, const SlTarget *candidate)
{
  const SlTrack *track = &spot->track;
  const double radius = self->tuning->search_radius;
  const double distance = sl_distance (sl_track_predict (track, self->stamp), candidate->at);
  const double remembered = exp2 (-fabs (self->stamp->time - track->time) / MEMORY);

  if (!track->is_known || distance > sl_track_gate_radius (track, radius, self->stamp) ||
      is_another_thing (spot, candidate, distance, remembered))
    return INFINITY;
  /* With no search radius and only one target, the strongest candidate wins. */
  if (radius == 0 && self->n_targets == 1)
    return -log (candidate->strength);
  return log (STILL_PIXELS + distance +
      STRENGTH_COST_PIXELS * fabs (log (candidate->strength / spot->strength)));
}

static int
strongest_left (const SlCandidates *candidates, const gboolean *is_taken)
{
  const SlTarget *items = candidates->items;
  int best = -1;

  for (int c = 0; c < candidates->count; c++) {
    if (!is_taken[c] && (best < 0 || items[c].strength > items[best].strength))
      best = c;
  }
  return best;
}

/* A spot that has never moved may be clutter, and a tiny spot may be a glint beside the dot. */
static gboolean
gives_way (const SlSpotFollower *self, const SlSpotTrack *spot, const SlTarget *rival)
{
  const gboolean may_be_glint = spot->contrast > 0 && spot->area <= GLINT_AREA &&
      sl_distance (spot->track.last.at, rival->at) <= self->tuning->search_radius;

  return (!spot->has_moved || may_be_glint) && rival->strength > TAKEOVER_FACTOR * spot->strength;
}

/* The running mean is geometric, so that a brief flare has little effect. */
static void
approach (double *usual, double value)
{
  *usual = *usual > 0 && value > 0 ? *usual * pow (value / *usual, USUAL_GAIN) : value;
}

static void
update (SlSpotTrack *spot, SlTarget *target, const SlStamp *stamp)
{
  const double factor = spot->age > 0 ? exp (fabs (log (target->strength / spot->strength))) : 1;

  target->confidence *= MIN (USUAL_FACTOR / factor, 1);
  /* After a long loss, the detection may be a different object, so the track starts again. */
  if (sl_target_has_jumped (target) ||
      stamp->time - spot->track.time > 2 * sl_track_max_coast (stamp))
    *spot = (SlSpotTrack){ 0 };
  sl_track_move (&spot->track, target, stamp, VELOCITY_GAIN);
  /* A spot that moves further than its own size is blurred, so its appearance is not learnt. */
  if (spot->track.last_step <= 2 * sqrt (spot->area)) {
    approach (&spot->strength, target->strength);
    approach (&spot->area, target->area);
    approach (&spot->contrast, target->contrast);
  }
  spot->has_moved |= sl_distance (target->at, spot->track.first) > STILL_PIXELS;
  spot->age++;
}

void
sl_spot_follower_assign (
    const SlSpotFollower *self, const SlCandidates *candidates, SlTarget *targets)
{
  gboolean is_taken[SL_MAX_CANDIDATES] = { FALSE };
  SlAssignment pairs;

  pairs.n_rows = self->n_targets;
  pairs.n_columns = candidates->count;
  for (int c = 0; c < candidates->count; c++)
    is_taken[c] = !sl_tuning_allows_area (self->tuning, candidates->items[c].area);
  for (int t = 0; t < self->n_targets; t++) {
    pairs.miss_costs[t] = MISS_COST;
    for (int c = 0; c < candidates->count; c++)
      pairs.costs[t][c] =
          is_taken[c] ? INFINITY : (float) cost (self, &self->spots[t], &candidates->items[c]);
  }
  sl_assignment_solve (&pairs);
  for (int t = 0; t < self->n_targets; t++) {
    if (pairs.choices[t] >= 0)
      is_taken[pairs.choices[t]] = TRUE;
  }

  for (int t = 0; t < self->n_targets; t++) {
    SlSpotTrack *spot = &self->spots[t];
    const int spare = strongest_left (candidates, is_taken);
    const gboolean is_taken_over =
        spot->track.is_known && spare >= 0 && gives_way (self, spot, &candidates->items[spare]);
    const int choice = is_taken_over || !spot->track.is_known ? spare : pairs.choices[t];

    targets[t] = choice >= 0 ? candidates->items[choice] : (SlTarget){ 0 };
    if (choice < 0) {
      sl_track_miss (&spot->track);
      continue;
    }
    is_taken[choice] = TRUE;
    targets[t].identity = is_taken_over ? SL_IDENTITY_NEW : SL_IDENTITY_KEPT;
    spot->age *= !is_taken_over;
    update (spot, &targets[t], self->stamp);
  }
}
