/* Decides when a target that vanishes has gone into a shelter. */
#pragma once

#include "track/zone.h"

/* One target's state. Start at zero. */
typedef struct {
  const SlZone *shelter; /* the one that it is in, or NULL */
  SlTarget last; /* in the picture before */
  double last_step;
  gboolean has_been_seen;
  const SlZone *first_shelter; /* the one that it came out of when it was first seen */
  guint64 n_pictures;
} SlShelterWatch;

/* Sets the target's shelter, and takes away the position of a body that is mostly inside one.
 * Returns FALSE if it turns up far from the shelter that it was taken to be in. */
gboolean sl_shelter_watch_update (
    SlShelterWatch *watch, const SlArena *arena, double interval, SlTarget *target);

/* For going over the same pictures again, now that it is known where the target started. */
void sl_shelter_watch_rewind (SlShelterWatch *watch);
