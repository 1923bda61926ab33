/* Associates one arena's spots with each picture's candidates, so that they keep their numbers. */
#pragma once

#include "track/spot/peak.h"
#include "track/track.h"

/* Initialize with zeros. */
typedef struct {
  SlTrack track;
  gboolean has_moved;
  double strength, area, contrast; /* running geometric means */
  guint age; /* the number of pictures in which the spot was seen */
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
