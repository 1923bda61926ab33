/* Decides which of the objects in one arena are its animals, and keeps their identities.
 *
 * A "spare" is a track for an object that is not a target, but may yet prove to be an animal. A
 * "bystander" is a spare that has been seen at the same time as all the targets, and so is none of
 * them. "Litter" is an object that has not travelled, and is tiny or a bystander. */
#pragma once

#include "track/body/body-match.h"

typedef struct {
  int n_targets, n_spares;
  SlBodyTrack *targets;
  SlBodyTrack *spares; /* the tracks that are not targets */
  gboolean is_revising; /* In a revision, no spare replaces a target. */
  gboolean is_crowded; /* More animals have been seen than there are targets. */
} SlBodyFollower;

SlBodyFollower sl_body_follower_new (SlPool *pool, int n_targets);

/* Forgets everything. */
void sl_body_follower_reset (SlBodyFollower *follower);

/* Prepares for a replay: keeps the animals' appearance, and forgets their positions. The animals
 * are numbered afresh as they appear. */
void sl_body_follower_rewind (SlBodyFollower *follower);

/* Fills in `n_targets` targets, from the bodies in the matcher. */
void sl_body_follower_assign (SlBodyFollower *follower, SlBodyMatcher *matcher, SlTarget *targets);

/* Lists where the background must not be learnt, in up to `n_targets` holds. Returns how many. */
int sl_body_follower_list_holds (
    const SlBodyFollower *follower, const SlStamp *stamp, SlBlobHold *holds);

/* Whether a body is near the last position of a target that has travelled. */
gboolean sl_body_follower_has_travelled (const SlBodyFollower *follower, const SlBody *body);

gboolean sl_body_follower_all_have_travelled (const SlBodyFollower *follower);

/* Whether every target is established (see body-track.h). */
gboolean sl_body_follower_is_established (const SlBodyFollower *follower);
