/* Converts the user's region, mask, arenas and background to the forms that the detectors use. */
#include "track/stage.h"

#include <math.h>

#include "image/bt601.h"
#include "track/scene/arenamap.h"

guint8 *
sl_stage_map_allowed (SlPool *pool, const SlTrackerStage *stage, gboolean only_arenas)
{
  const int width = stage->width, height = stage->height;
  const SlRect roi = stage->roi.width > 0 ? stage->roi : (SlRect){ 0, 0, width, height };

  only_arenas &= g_array_index (stage->arenas, SlArena, 0).zone != NULL;
  if (!stage->mask && stage->roi.width == 0 && !only_arenas)
    return NULL;

  guint8 *allowed = SL_POOL_NEW (pool, guint8, (gsize) width * height);
  SlScene mask = stage->mask ? sl_scene_new (pool, width, height, 1, 0) : (SlScene){ 0 };
  const guint16 *labels =
      only_arenas ? sl_arena_map_new (pool, stage->arenas, width, height, 1).labels : NULL;

  if (pool->has_failed)
    return NULL;
  if (stage->mask)
    sl_scene_load (&mask, stage->mask, 0);
  for (int y = roi.y; y < MIN (roi.y + roi.height, height); y++) {
    for (int x = roi.x; x < MIN (roi.x + roi.width, width); x++) {
      const gsize i = (gsize) y * width + x;

      allowed[i] = (!labels || labels[i]) && (!stage->mask || sl_scene_row (&mask, y)[x] >= 128);
    }
  }
  return allowed;
}

double
sl_stage_allowed_fraction (const SlTrackerStage *stage, const guint8 *allowed)
{
  const gsize size = (gsize) stage->width * stage->height;
  gsize count = 0;

  if (!allowed)
    return 1;
  for (gsize i = 0; i < size; i++)
    count += allowed[i];
  return (double) count / (double) size;
}

void
sl_stage_load_background (const SlTrackerStage *stage, guint32 colour, SlScene *scene)
{
  /* A scene that shows one hue, as it does unless `colour` is 0, has no studio range. */
  const gboolean to_studio_range = stage->studio_range && !colour;
  const double max_value = (1 << stage->bits) - 1, unit = (max_value + 1) / 256;

  sl_scene_load (scene, stage->background, colour);
  scene->max_value = (int) max_value;
  for (guint16 *value = scene->values; value < sl_scene_row (scene, scene->height); value++)
    *value =
        (guint16) lround (to_studio_range ? (SL_BLACK_CODE + *value * SL_LUMA_CODES / 255.0) * unit
                                          : *value * max_value / 255);
}
