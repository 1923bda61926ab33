/* Gives each target its body in one picture, and splits a shape that several of them share. */
#pragma once

#include "track/assignment.h"
#include "track/blob/blob.h"
#include "track/body/body-track.h"

/* It is large, so one serves all arenas in turn. */
typedef struct {
  /* The caller sets these. */
  SlBlobFinder *finder;
  const SlTrackerTuning *tuning;
  const SlStamp *stamp;
  SlBodies bodies;
  gboolean is_bystander[SL_MAX_CANDIDATES]; /* It was seen beside all the targets. */
  gboolean is_litter[SL_MAX_CANDIDATES]; /* No target jumps to such a body. */

  /* The results. A target with no body has one that is not found. */
  SlBody matches[SL_MAX_TARGETS];
  gboolean is_in_contact[SL_MAX_TARGETS];
  gboolean is_taken[SL_MAX_CANDIDATES];
  SlFeatures features[SL_MAX_CANDIDATES];

  SlAssignment pairs;
  float gaps[SL_MAX_TARGETS][SL_MAX_CANDIDATES]; /* from each target to each shape, in deviations */
} SlBodyMatcher;

/* The cost of leaving a track with no body, which is more than any likely pair's. */
#define SL_BODY_MISS_COST 60

/* Of the tracks, it changes only their `covered_time`. */
void sl_body_matcher_run (SlBodyMatcher *matcher, SlBodyTrack *targets, int n_targets);
