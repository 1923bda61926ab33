/* Turns the user's region, mask, arenas and background into what the detectors take. */
#pragma once

#include "track/scene/scene.h"
#include "track/setup.h"

/* A byte for each pixel of the frame, which is 1 where to look. It is NULL if that is everywhere.
 */
guint8 *sl_stage_map_allowed (SlPool *pool, const SlTrackerStage *stage, gboolean only_arenas);

double sl_stage_share_allowed (const SlTrackerStage *stage, const guint8 *allowed);

/* Loads the background picture, on the video's scale. */
void sl_stage_load_background (const SlTrackerStage *stage, guint32 colour, SlScene *scene);
