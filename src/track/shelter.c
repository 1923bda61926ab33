/* Decides when a target that vanishes has gone into a shelter. */
#include "track/shelter.h"

#include <math.h>

/* The allowance for a zone that was drawn by eye, in pixels. */
#define EDGE_TOLERANCE 4

/* The speed of a startled animal, in body lengths a second. */
#define DASH_SPEED 5

/* When less than this share of a body is visible, its centre is inside the shelter. */
#define MIN_VISIBLE_SHARE 0.5

/* A body that creeps out is detected before this share of it is visible. */
#define MAX_EMERGING_SHARE 0.7

/* How far a slow body's centroid can be from a shelter when it is last seen, in body lengths. */
#define VANISHING_LENGTHS 0.75

static double
length_of (const SlTarget *target)
{
  return MAX (target->ellipse.length, 2 * sqrt (target->area / G_PI));
}

static const SlZone *
nearest_shelter (const SlArena *arena, SlPoint at, double reach)
{
  const SlZone *nearest = NULL;

  reach += EDGE_TOLERANCE;
  for (guint i = 0; i < arena->zones->len; i++) {
    const SlZone *zone = arena->zones->pdata[i];
    const double distance = zone->is_shelter ? sl_zone_distance (zone, at) : INFINITY;

    if (distance < reach) {
      reach = distance;
      nearest = zone;
    }
  }
  return nearest;
}

/* Returns how far a body's centroid can be from a shelter, in pixels, if the body is inside the
 * shelter one picture earlier or later. */
static double
reach_of (const SlTarget *target, double step, double interval)
{
  return length_of (target) * (VANISHING_LENGTHS + DASH_SPEED * interval) + 2 * step;
}

/* Returns the shelter that a newly seen body is leaving, or NULL. A body that appears whole at once
 * was put there by hand, unless the pictures are far apart in time. */
static const SlZone *
shelter_left_by (const SlTarget *target, const SlArena *arena, double interval)
{
  const double lengths = DASH_SPEED * interval;

  return target->visible_share < MAX_EMERGING_SHARE + lengths
      ? nearest_shelter (arena, target->at, length_of (target) * (0.5 + lengths))
      : NULL;
}

gboolean
sl_shelter_watch_update (
    SlShelterWatch *self, const SlArena *arena, double interval, SlTarget *target)
{
  const SlTarget seen = *target;
  const double reach = reach_of (&seen, self->last_step, interval);
  const gboolean is_elsewhere = seen.found && self->shelter &&
      sl_zone_distance (self->shelter, seen.at) > 2 * reach + EDGE_TOLERANCE;

  if (seen.found && !self->has_been_seen && self->n_pictures > 0)
    self->first_shelter = shelter_left_by (&seen, arena, interval);
  if (seen.found)
    self->shelter = seen.shape > 0 && seen.visible_share < MIN_VISIBLE_SHARE
        ? nearest_shelter (arena, seen.at, length_of (&seen) / 2)
        : NULL;
  else if (self->last.found && !self->shelter)
    self->shelter =
        nearest_shelter (arena, self->last.at, reach_of (&self->last, self->last_step, interval));

  if (seen.found && self->last.found)
    self->last_step = sl_target_has_jumped (&seen) ? 0 : sl_distance (seen.at, self->last.at);
  self->last = seen;
  self->has_been_seen |= seen.found;
  self->n_pictures++;
  if (self->shelter)
    *target = (SlTarget){ .shelter = self->shelter };
  return !is_elsewhere;
}

void
sl_shelter_watch_rewind (SlShelterWatch *self)
{
  *self = (SlShelterWatch){ .shelter = self->first_shelter };
}
