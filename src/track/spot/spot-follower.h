/* Keeps spots' identities from one picture's candidates to the next, in one arena. */
#pragma once

#include "track/spot/peak.h"
#include "track/track.h"

/* Start at zero. */
typedef struct {
  SlTrack track;
  gboolean has_moved;
  double strength, area, contrast; /* what is usual */
  guint age; /* pictures that showed it */
} SlSpotTrack;

typedef struct {
  SlSpotTrack *spots;
  int n_targets;
  const SlTrackerTuning *tuning;
  const SlStamp *stamp;
} SlSpotFollower;

void sl_spot_follower_plan_search (const SlSpotFollower *follower, SlSearch *search);

/* Fills in `n_targets` targets. */
void sl_spot_follower_assign (
    const SlSpotFollower *follower, const SlCandidates *candidates, SlTarget *targets);
