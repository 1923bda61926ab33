/* The tracker for spots: prepares each picture for the detector, and follows the detections. */
#include "track/spot/spot-tracker.h"

#include "track/spot/spot-follower.h"

struct SlSpotTracker {
  gboolean is_dark;
  const GArray *arenas;
  const SlScene *scenes, *backgrounds;
  const guint8 *allowed;
  SlPeakFinder *finders[2]; /* NULL for mode=first */
  float seen_levels[2];
  SlSpotTrack *tracks;
  SlCandidates found;
};

SlSpotTracker *
sl_spot_tracker_new (SlPool *pool, const SlTrackerSetup *setup, const SlTrackerStage *stage,
    const SlScene *scenes, const SlScene *backgrounds, const guint8 *allowed)
{
  SlSpotTracker *self = SL_POOL_NEW (pool, SlSpotTracker, 1);

  if (!self)
    return NULL;
  self->is_dark = setup->polarity == SL_POLARITY_DARK;
  self->arenas = stage->arenas;
  self->scenes = scenes;
  self->backgrounds = backgrounds;
  self->allowed = allowed;
  self->tracks = SL_POOL_NEW (pool, SlSpotTrack, sl_arenas_count_targets (stage->arenas));
  for (int parity = 0; parity < stage->n_fields; parity++) {
    if (setup->mode == SL_TRACK_PEAK)
      self->finders[parity] = sl_peak_finder_new (pool, &scenes[parity]);
    if (backgrounds && self->is_dark)
      sl_scene_invert (&backgrounds[parity]);
  }
  return pool->has_failed ? NULL : self;
}

/* Makes the spot the brightest thing in the scene. */
static SlPeakLevels
prepare_scene (const SlSpotTracker *self, int parity, int threshold)
{
  const SlScene *scene = &self->scenes[parity];
  SlPeakLevels levels = { .threshold = threshold };

  if (self->is_dark)
    sl_scene_invert (scene);
  if (self->backgrounds)
    sl_scene_subtract (scene, &self->backgrounds[parity]);
  else if (self->is_dark && threshold >= 0)
    levels.threshold = MAX (scene->max_value - threshold, 0);
  sl_scene_measure (scene, self->allowed, &levels.median, &levels.noise);
  /* For mode=peak, masked pixels get the median, since black would give the mask's edge
   * contrast. */
  sl_scene_hide (scene, self->allowed, self->finders[parity] ? (int) levels.median : 0);
  return levels;
}

void
sl_spot_tracker_look (SlSpotTracker *self, int parity, const SlTrackerTuning *tuning,
    const SlStamp *stamp, SlTarget *targets)
{
  SlPeakFinder *finder = parity >= 0 ? self->finders[parity] : NULL;
  const SlPeakLevels levels =
      parity >= 0 ? prepare_scene (self, parity, tuning->threshold) : (SlPeakLevels){ 0 };
  SlTrackerTuning own_tuning = *tuning;
  SlSearch search;

  /* mode=first imitates counter hardware, which has no memory of the previous picture. */
  own_tuning.search_radius = self->finders[0] ? tuning->search_radius : 0;
  if (finder)
    sl_peak_finder_load (finder, &levels);
  SL_FOR_EACH_ARENA (self->arenas, arena) {
    const SlSpotFollower follower = { self->tracks + arena->first_target, arena->n_targets,
      &own_tuning, stamp };

    self->found.count = 0;
    if (finder) {
      search.arena = arena->zone;
      sl_spot_follower_plan_search (&follower, &search);
      sl_peak_finder_search (finder, &search, &self->found);
      self->seen_levels[parity] = sl_peak_finder_seen_level (finder);
    } else if (parity >= 0) {
      self->seen_levels[parity] = sl_find_first (&self->scenes[parity], &levels, &self->found);
    }
    sl_spot_follower_assign (&follower, &self->found, targets + arena->first_target);
  }
}

void
sl_spot_tracker_cut (SlSpotTracker *self)
{
  memset (self->tracks, 0, sl_arenas_count_targets (self->arenas) * sizeof (SlSpotTrack));
}

gboolean
sl_spot_tracker_sees (const SlSpotTracker *self, int parity, int x, int y)
{
  return sl_scene_at (&self->scenes[parity], x, y) > self->seen_levels[parity];
}
