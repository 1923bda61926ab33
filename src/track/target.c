/* Keeps lists of candidates, and measures distances and directions. */
#include "track/target.h"

#include <math.h>

void
sl_candidates_add (SlCandidates *self, const SlTarget *target)
{
  SlTarget *weakest = self->items;

  if (self->count < SL_MAX_CANDIDATES) {
    self->items[self->count++] = *target;
    return;
  }
  for (SlTarget *item = self->items; item < self->items + self->count; item++)
    weakest = item->strength < weakest->strength ? item : weakest;
  if (target->strength > weakest->strength)
    *weakest = *target;
}

double
sl_distance (SlPoint a, SlPoint b)
{
  return sqrt ((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

double
sl_direction (SlPoint from, SlPoint to)
{
  /* The angle is rounded to hundredths before it wraps, so that it never prints as 360. */
  return fmod (round (atan2 (to.y - from.y, to.x - from.x) * 18000 / G_PI) + 36000, 36000) / 100;
}

const char *
sl_identity_name (SlIdentity identity)
{
  static const char *const names[] = { NULL, "new", "corrected", "unsure" };

  return names[identity];
}
