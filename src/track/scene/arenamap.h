/* Labels each cell of a grid with the arena that it is in. */
#pragma once

#include "track/scene/scene.h"
#include "track/zone.h"

typedef struct {
  int width;
  guint16 *labels; /* an arena's index plus 1, or 0; NULL if the whole picture is the arena */
  SlRect *boxes; /* each arena's bounding box, in cells */
} SlArenaMap;

/* Cells are `cell` pixels a side. Where arenas overlap, a cell belongs to the earlier arena. */
SlArenaMap sl_arena_map_new (SlPool *pool, const GArray *arenas, int width, int height, int cell);

static inline gboolean
sl_arena_map_holds (const SlArenaMap *map, int arena, int x, int y)
{
  return !map->labels || map->labels[(gsize) y * map->width + x] == arena + 1;
}
