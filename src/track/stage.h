/* Converts the user's region, mask, arenas and background to the forms that the detectors use. */
#pragma once

#include "track/scene/scene.h"
#include "track/setup.h"

/* Returns a mask with a byte for each pixel of the frame, which is 1 where the detector may look.
 * Returns NULL if the whole frame is allowed. */
guint8 *sl_stage_map_allowed (SlPool *pool, const SlTrackerStage *stage, gboolean only_arenas);

double sl_stage_allowed_fraction (const SlTrackerStage *stage, const guint8 *allowed);

/* Loads the background image into `scene`, scaled to the video's bit depth and range. */
void sl_stage_load_background (const SlTrackerStage *stage, guint32 colour, SlScene *scene);
