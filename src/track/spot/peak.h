/* Finds bright spots in a scene. */
#pragma once

#include "track/scene/scene.h"
#include "track/setup.h"

/* Where to look: over a whole arena, around predicted positions, or both. */
typedef struct {
  const SlZone *arena; /* NULL for the whole picture */
  int wanted; /* how many spots to look for over the whole arena, which may be 0 */
  int n_circles;
  SlPoint centres[SL_MAX_TARGETS];
  double radii[SL_MAX_TARGETS];
} SlSearch;

typedef struct {
  float median, noise;
  int threshold; /* the level that a spot must exceed; negative for automatic */
} SlPeakLevels;

typedef struct SlPeakFinder SlPeakFinder;

/* `scene` must outlive the finder. Returns NULL if the pool fails. */
SlPeakFinder *sl_peak_finder_new (SlPool *pool, const SlScene *scene);

/* Prepares the scene's current picture for any number of searches. */
void sl_peak_finder_load (SlPeakFinder *finder, const SlPeakLevels *levels);
void sl_peak_finder_search (SlPeakFinder *finder, const SlSearch *search, SlCandidates *found);

/* Returns the level above which the threshold view shows a pixel, after the searches so far. */
float sl_peak_finder_seen_level (const SlPeakFinder *finder);

/* Finds the first pixel over the threshold in scan order, and returns the threshold used. The scene
 * must be loaded, not borrowed. */
float sl_find_first (const SlScene *scene, const SlPeakLevels *levels, SlCandidates *found);
