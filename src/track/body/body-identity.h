/* Checks the identities of animals that have been in contact, once they have parted. */
#pragma once

#include "track/body/body-track.h"

/* Call it after each picture's update, with each target's body. Where two targets prove to be on
 * each other's animals, it puts them right. It sets `identity` in their last positions. */
void sl_body_identities_check (
    SlBodyTrack *targets, const SlBody *bodies, int n_targets, const SlStamp *stamp);
