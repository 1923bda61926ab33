/* Gives each target its body in one picture, and splits a shape that several of them share. */
#pragma once

#include "track/assignment.h"
#include "track/blob/blob.h"
#include "track/body/body-track.h"

/* The matcher is large, so all arenas share one in turn. */
typedef struct {
  /* The inputs, which the caller sets. */
  SlBlobFinder *finder;
  const SlTrackerTuning *tuning;
  const SlStamp *stamp;
  SlBodies bodies;
  gboolean is_bystander[SL_MAX_CANDIDATES]; /* The body is a bystander (see body-follower.h). */
  gboolean is_litter[SL_MAX_CANDIDATES]; /* No target jumps to such a body. */

  /* The results. A target with no body has a match whose `found` is FALSE. */
  SlBody matches[SL_MAX_TARGETS];
  gboolean is_in_contact[SL_MAX_TARGETS];
  gboolean is_taken[SL_MAX_CANDIDATES];
  SlFeatures features[SL_MAX_CANDIDATES];

  SlAssignment pairs;
  float gaps[SL_MAX_TARGETS][SL_MAX_CANDIDATES]; /* from prediction to shape, in expected errors */
} SlBodyMatcher;

/* The cost of leaving a track with no body, which is more than any likely pair's. */
#define SL_BODY_MISS_COST 60

/* The only member of the tracks that this function changes is `covered_time`. */
void sl_body_matcher_run (SlBodyMatcher *matcher, SlBodyTrack *targets, int n_targets);
