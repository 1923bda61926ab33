/* Finds bright spots in a scene. */
#pragma once

#include "track/scene.h"

/* Where to look: all of the picture, and within some circles. */
typedef struct {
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

SlPeakFinder *sl_peak_finder_new (const SlScene *scene);
void sl_peak_finder_free (SlPeakFinder *finder);

/* Both return the level over which pixels are seen. */
float sl_peak_finder_run (SlPeakFinder *finder, const SlScene *scene, const SlPeakLevels *levels,
    const SlSearch *search, SlCandidates *found);

/* The first pixel over the threshold, in scan order. The scene must be a loaded one. */
float sl_find_first (const SlScene *scene, const SlPeakLevels *levels, SlCandidates *found);
