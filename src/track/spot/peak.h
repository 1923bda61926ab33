/* Finds bright spots in a scene. */
#pragma once

#include "track/scene/scene.h"
#include "track/setup.h"

/* Where to look: all of an arena, and within some circles. */
typedef struct {
  const SlZone *arena; /* NULL for the whole picture */
  int wanted; /* how many spots to look for in all of it, which may be 0 */
  int n_circles;
  SlPoint centres[SL_MAX_TARGETS];
  double radii[SL_MAX_TARGETS];
} SlSearch;

typedef struct {
  float median, noise;
  int threshold; /* a spot has pixels over it; negative for automatic */
} SlPeakLevels;

typedef struct SlPeakFinder SlPeakFinder;

/* `scene` must outlive it. Returns NULL if the pool fails. */
SlPeakFinder *sl_peak_finder_new (SlPool *pool, const SlScene *scene);

/* Takes in the scene as it now is, for any number of searches. */
void sl_peak_finder_load (SlPeakFinder *finder, const SlPeakLevels *levels);
void sl_peak_finder_search (SlPeakFinder *finder, const SlSearch *search, SlCandidates *found);

/* The level over which the searches so far have seen pixels. */
float sl_peak_finder_seen_level (const SlPeakFinder *finder);

/* Finds the first pixel over the threshold in scan order, and returns that threshold. The scene
 * must be a loaded one. */
float sl_find_first (const SlScene *scene, const SlPeakLevels *levels, SlCandidates *found);
