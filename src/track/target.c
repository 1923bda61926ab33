/* What the tracker finds. */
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
  /* Rounded first, so that a hair under 360 is never printed as 360. */
  return fmod (round (atan2 (to.y - from.y, to.x - from.x) * 18000 / G_PI) + 36000, 36000) / 100;
}

const char *
sl_identity_name (SlIdentity identity)
{
  static const char *const names[] = { NULL, "new", "corrected", "unsure" };

  return names[identity];
}
