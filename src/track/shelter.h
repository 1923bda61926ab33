/* Decides when a target that vanishes has gone into a shelter. */
#pragma once

#include "track/zone.h"

/* One target's state. Start at zero. */
typedef struct {
  const SlZone *shelter; /* the shelter that the target is in, or NULL */
  SlTarget last; /* the target in the previous picture */
  double last_step;
  gboolean has_been_seen;
  const SlZone *first_shelter; /* the shelter that it was leaving when first seen */
  guint64 n_pictures;
} SlShelterWatch;

/* Sets the target's shelter, and clears the position of a body that is mostly inside one. Returns
 * FALSE if the target reappears far from the shelter that it was assumed to be in. */
gboolean sl_shelter_watch_update (
    SlShelterWatch *watch, const SlArena *arena, double interval, SlTarget *target);

/* Resets the state for a replay, with the target in the shelter that it was first seen leaving. */
void sl_shelter_watch_rewind (SlShelterWatch *watch);
