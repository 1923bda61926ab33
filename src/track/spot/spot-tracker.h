/* The tracker for spots: mode=peak and mode=first. */
#pragma once

#include "track/scene/scene.h"
#include "track/setup.h"

typedef struct SlSpotTracker SlSpotTracker;

/* `scenes` and any `backgrounds` have an entry for each parity, and must outlive the tracker.
 * `allowed` is as for sl_scene_hide(). Returns NULL if the pool fails. */
SlSpotTracker *sl_spot_tracker_new (SlPool *pool, const SlTrackerSetup *setup,
    const SlTrackerStage *stage, const SlScene *scenes, const SlScene *backgrounds,
    const guint8 *allowed);

/* Finds the targets in the scene of that parity, and may modify the scene. A parity of -1 means
 * that there is no picture. */
void sl_spot_tracker_look (SlSpotTracker *tracker, int parity, const SlTrackerTuning *tuning,
    const SlStamp *stamp, SlTarget *targets);

/* Forgets the targets. */
void sl_spot_tracker_cut (SlSpotTracker *tracker);

/* Whether the last look saw something at this pixel of the scene. */
gboolean sl_spot_tracker_sees (const SlSpotTracker *tracker, int parity, int x, int y);
