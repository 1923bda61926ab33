/* Decides which of the things in one arena are its animals, and keeps their identities. */
#pragma once

#include "track/body/body-match.h"

typedef struct {
  int n_targets, n_spares;
  SlBodyTrack *targets;
  SlBodyTrack *spares; /* other things in the arena, which may yet prove to be the animals */
  gboolean is_revising; /* The animals are known, so nothing takes their place. */
  gboolean is_crowded; /* It has seen more animals than it has targets. */
} SlBodyFollower;

SlBodyFollower sl_body_follower_new (SlPool *pool, int n_targets);

/* Forgets everything. */
void sl_body_follower_reset (SlBodyFollower *follower);

/* For going over the same pictures again: keeps what the animals look like, and not where they are.
 * They are numbered afresh as they appear. */
void sl_body_follower_rewind (SlBodyFollower *follower);

/* Fills in `n_targets` targets, from the bodies in the matcher. */
void sl_body_follower_assign (SlBodyFollower *follower, SlBodyMatcher *matcher, SlTarget *targets);

/* Lists where the background must not be learnt, in up to `n_targets` holds. Returns how many. */
int sl_body_follower_list_holds (
    const SlBodyFollower *follower, const SlStamp *stamp, SlBlobHold *holds);

/* Whether a body is where a target was that has travelled. */
gboolean sl_body_follower_has_travelled (const SlBodyFollower *follower, const SlBody *body);

gboolean sl_body_follower_all_have_travelled (const SlBodyFollower *follower);

/* Whether every target has moved for long enough to leave no doubt that it is an animal. */
gboolean sl_body_follower_is_established (const SlBodyFollower *follower);
