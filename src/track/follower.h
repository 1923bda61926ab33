/* Keeps targets' identities from one picture's candidates to the next. */
#pragma once

#include "track/peak.h"

typedef struct {
  int n_targets;
  double radius; /* around each predicted position; 0 for anywhere */
  /* A candidate much weaker or smaller than a lost target is not taken for it. That memory halves
   * in this many seconds. */
  double memory;
  double least_area;
} SlFollowerSettings;

typedef struct {
  gboolean known, has_moved;
  SlTarget last;
  SlPoint first, velocity;
  double time;
  double last_step; /* pixels a picture */
  double strength, area, contrast; /* what is usual */
  int misses;
  guint age; /* pictures that showed it */
} SlTrack;

/* Start at zero. */
typedef struct {
  SlTrack tracks[SL_MAX_TARGETS];
} SlFollower;

SlSearch sl_follower_search (
    const SlFollower *follower, const SlFollowerSettings *settings, double time);

/* Fills in the sighting's targets, given its stamp. */
void sl_follower_assign (SlFollower *follower, const SlFollowerSettings *settings,
    const SlCandidates *candidates, SlSighting *sighting);

/* Whether every target is well clear of where it was first seen: by 1.5 of its diagonals, and 20
 * pixels. */
gboolean sl_follower_all_have_left (const SlFollower *follower, int n_targets);
