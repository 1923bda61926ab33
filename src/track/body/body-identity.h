/* Checks the identities of animals that have been in contact, once they have parted. */
#pragma once

#include "track/body/body-track.h"

/* Call this after each picture's update, with each target's body. If two targets prove to have
 * switched animals, their tracks are swapped back. The outcome is stored in
 * `track.last.identity`. */
void sl_body_identities_check (
    SlBodyTrack *targets, const SlBody *bodies, int n_targets, const SlStamp *stamp);
