/* Labels each cell of a grid with the arena that it is in. */
#include "track/scene/arenamap.h"

#include <math.h>

static SlRect
box_of (const SlZone *zone, int width, int height, int cell)
{
  const SlBounds bounds = sl_zone_bounds (zone);
  const int left = (int) CLAMP (floor (bounds.left / cell), 0, width - 1),
            top = (int) CLAMP (floor (bounds.top / cell), 0, height - 1);

  return (SlRect){ left, top, (int) CLAMP (bounds.right / cell + 1, left + 1, width) - left,
    (int) CLAMP (bounds.bottom / cell + 1, top + 1, height) - top };
}

static void
paint (const SlArenaMap *self, int index, const SlZone *zone, int cell)
{
  const SlRect box = self->boxes[index];

  for (int y = box.y; y < box.y + box.height; y++) {
    guint16 *row = self->labels + (gsize) y * self->width;

    for (int x = box.x; x < box.x + box.width; x++) {
      if (!row[x] &&
          sl_zone_contains (zone, (SlPoint){ (x + 0.5) * cell - 0.5, (y + 0.5) * cell - 0.5 }))
        row[x] = (guint16) (index + 1);
    }
  }
}

SlArenaMap
sl_arena_map_new (SlPool *pool, const GArray *arenas, int width, int height, int cell)
{
  const SlArena *first = &g_array_index (arenas, SlArena, 0);
  SlArenaMap self = { width, NULL, SL_POOL_NEW (pool, SlRect, arenas->len) };

  if (first->zone)
    self.labels = SL_POOL_NEW (pool, guint16, (gsize) width * height);
  for (int i = 0; i < (int) arenas->len && !pool->has_failed; i++) {
    const SlZone *zone = first[i].zone;

    self.boxes[i] = zone ? box_of (zone, width, height, cell) : (SlRect){ 0, 0, width, height };
    if (zone && self.labels)
      paint (&self, i, zone, cell);
  }
  return self;
}
