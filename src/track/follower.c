/* Keeps targets' identities from one picture's candidates to the next. */
#include "track/follower.h"

#include <math.h>

#define VELOCITY_GAIN 0.3
#define USUAL_GAIN 0.1

/* A lost target is expected to go on as it was for this many seconds. */
#define LONGEST_COAST 0.5

/* Against what is usual for a target. */
#define WEAKEST_SHARE 0.2
#define SMALLEST_SHARE 0.5
#define USURPING_FACTOR 2
#define MOST_LIGHT_FACTOR 3
#define DIMMER_SHARE 0.85

#define STILL_PIXELS 3
#define GLINT_AREA 16

/* Pictures between searches for a rival to a still spot, unless that is as small as a glint. */
#define RIVAL_INTERVAL 30

/* The distance in pixels that weighs as much as being e times stronger or weaker. */
#define UNLIKENESS_PIXELS 20

static SlPoint
predict (const SlTrack *track, double time)
{
  const double ahead = CLAMP (time - track->time, 0, LONGEST_COAST);

  return (SlPoint){ track->last.at.x + ahead * track->velocity.x,
    track->last.at.y + ahead * track->velocity.y };
}

/* It widens with speed, and doubles with every miss until it takes in the whole picture. */
static double
reach (const SlTrack *track, const SlFollowerSettings *settings, double time)
{
  const double coasted = sl_distance (track->last.at, predict (track, time));

  return settings->radius > 0
      ? (settings->radius + track->last_step) * exp2 (MIN (track->misses, 16)) + coasted +
          sqrt (track->last.area)
      : INFINITY;
}

SlSearch
sl_follower_search (const SlFollower *self, const SlFollowerSettings *settings, double time)
{
  SlSearch search = { 0 };

  for (const SlTrack *track = self->tracks; track < self->tracks + settings->n_targets; track++) {
    const gboolean seeks_rival =
        !track->has_moved && (track->area <= GLINT_AREA || track->age % RIVAL_INTERVAL == 0);

    if (!track->known || track->misses > 0 || settings->radius == 0 || seeks_rival)
      search.wanted = settings->n_targets;
    if (track->known && settings->radius > 0) {
      search.centres[search.n_circles] = predict (track, time);
      search.radii[search.n_circles++] = reach (track, settings, time);
    }
  }
  return search;
}

/* Whether it is a speck beside the target, or the body that a dot was on. Blur also makes a spot
 * dimmer and larger, but adds no light. */
static gboolean
is_another_thing (
    const SlTrack *track, const SlTarget *candidate, double distance, double remembered)
{
  const gboolean is_in_place =
      track->misses == 0 && distance <= STILL_PIXELS + sqrt (track->last.area / G_PI);

  if (candidate->contrast < DIMMER_SHARE * remembered * track->contrast &&
      remembered * candidate->contrast * candidate->area >
          MOST_LIGHT_FACTOR * track->contrast * track->area)
    return TRUE;
  return !is_in_place &&
      (candidate->area < SMALLEST_SHARE * remembered * track->area ||
          candidate->strength < WEAKEST_SHARE * remembered * track->strength);
}

/* Lower is better, and infinite is impossible. */
static double
cost (const SlTrack *track, const SlFollowerSettings *settings, const SlTarget *candidate,
    double time)
{
  const double distance = sl_distance (predict (track, time), candidate->at);
  const double remembered = exp2 (-fabs (time - track->time) / settings->memory);

  if (distance > reach (track, settings, time) ||
      is_another_thing (track, candidate, distance, remembered))
    return INFINITY;
  /* With no radius and no identities to keep, each picture speaks for itself. */
  if (settings->radius == 0 && settings->n_targets == 1)
    return -candidate->strength;
  return distance + UNLIKENESS_PIXELS * fabs (log (candidate->strength / track->strength));
}

/* Pairs tracks with candidates, cheapest first. */
static void
match (const SlFollower *self, const SlFollowerSettings *settings, const SlCandidates *candidates,
    double time, int *choices, gboolean *taken)
{
  for (int round = 0; round < settings->n_targets; round++) {
    double least = INFINITY;
    int best_track = -1, best_candidate = -1;

    for (int t = 0; t < settings->n_targets; t++) {
      for (int c = 0; c < candidates->count && self->tracks[t].known && choices[t] < 0; c++) {
        const double value =
            taken[c] ? INFINITY : cost (&self->tracks[t], settings, &candidates->items[c], time);

        if (value < least) {
          least = value;
          best_track = t;
          best_candidate = c;
        }
      }
    }
    if (best_track < 0)
      return;
    choices[best_track] = best_candidate;
    taken[best_candidate] = TRUE;
  }
}

static int
strongest_left (const SlCandidates *candidates, const gboolean *taken)
{
  int best = -1;

  for (int c = 0; c < candidates->count; c++) {
    if (!taken[c] && (best < 0 || candidates->items[c].strength > candidates->items[best].strength))
      best = c;
  }
  return best;
}

/* A thing that has never moved may be clutter, and a tiny spot may be a glint beside the dot. */
static gboolean
gives_way (const SlTrack *track, const SlFollowerSettings *settings, const SlTarget *rival)
{
  const gboolean may_be_glint = track->contrast > 0 && track->area <= GLINT_AREA &&
      sl_distance (track->last.at, rival->at) <= settings->radius;

  return (!track->has_moved || may_be_glint) && rival->strength > USURPING_FACTOR * track->strength;
}

/* By ratio, so that a brief flare leaves little trace. */
static void
approach (double *usual, double value)
{
  *usual = *usual > 0 && value > 0 ? *usual * pow (value / *usual, USUAL_GAIN) : value;
}

static void
update (SlTrack *track, const SlTarget *target, double time, gboolean is_new)
{
  const double elapsed = time - track->time;

  if (is_new) {
    *track = (SlTrack){ .known = TRUE, .first = target->at };
  } else if (elapsed > 0 && elapsed < LONGEST_COAST) {
    track->last_step = sl_distance (target->at, track->last.at) / (1 + track->misses);
    track->velocity.x +=
        VELOCITY_GAIN * ((target->at.x - track->last.at.x) / elapsed - track->velocity.x);
    track->velocity.y +=
        VELOCITY_GAIN * ((target->at.y - track->last.at.y) / elapsed - track->velocity.y);
  }
  /* A target that moves further than its size is blurred, and does not look as it usually does. */
  if (track->last_step <= 2 * sqrt (track->area)) {
    approach (&track->strength, target->strength);
    approach (&track->area, target->area);
    approach (&track->contrast, target->contrast);
  }
  track->has_moved |= sl_distance (target->at, track->first) > STILL_PIXELS;
  track->last = *target;
  track->time = time;
  track->misses = 0;
  track->age++;
}

void
sl_follower_assign (SlFollower *self, const SlFollowerSettings *settings,
    const SlCandidates *candidates, SlSighting *sighting)
{
  const double time = sighting->stamp.time;
  gboolean taken[SL_MAX_CANDIDATES] = { FALSE };
  int choices[SL_MAX_TARGETS];

  for (int t = 0; t < SL_MAX_TARGETS; t++)
    choices[t] = -1;
  for (int c = 0; c < candidates->count; c++)
    taken[c] = candidates->items[c].area < settings->least_area;
  match (self, settings, candidates, time, choices, taken);

  sighting->n_targets = settings->n_targets;
  for (int t = 0; t < settings->n_targets; t++) {
    SlTrack *track = &self->tracks[t];
    const int spare = strongest_left (candidates, taken);
    const gboolean is_usurped =
        spare >= 0 && gives_way (track, settings, &candidates->items[spare]);
    const gboolean is_new = !track->known || is_usurped;
    const int choice = is_new ? spare : choices[t];

    sighting->targets[t] = (SlTarget){ 0 };
    if (choice < 0) {
      track->misses = MIN (track->misses + 1, G_MAXUINT16);
      continue;
    }
    taken[choice] = TRUE;
    sighting->targets[t] = candidates->items[choice];
    /* After a long loss, what is found may be some other thing, and must prove itself again. */
    update (track, &sighting->targets[t], time,
        is_new || fabs (time - track->time) > 2 * LONGEST_COAST);
  }
}

gboolean
sl_follower_all_have_left (const SlFollower *self, int n_targets)
{
  for (const SlTrack *track = self->tracks; track < self->tracks + n_targets; track++) {
    if (!track->known ||
        sl_distance (track->last.at, track->first) <
            1.5 * hypot (track->last.box.width, track->last.box.height) + 20)
      return FALSE;
  }
  return TRUE;
}
