/* Cuts the thin parts, such as a tail or a cable, from a shape. */
#pragma once

#include "track/grid.h"
#include "track/patch.h"

/* Distances are in thirds of a cell. */
#define SL_BODY_CELL 3

/* Two maps of a grid's size. */
typedef struct {
  SlPatch core;
  guint16 *distances;
  SlCell deepest;
  int left, top, right, bottom; /* the part that is valid: the shape's box, and a margin */
} SlBodyMap;

SlBodyMap sl_body_map_new (int width, int height);
void sl_body_map_clear (SlBodyMap *map);

/* Keeps what a disc a third as wide as the shape's widest part can sweep. Afterwards
 * sl_body_map_distance() says how far a cell is outside that body. */
void sl_body_map_cut (SlBodyMap *map, const SlPatch *shape);

static inline int
sl_body_map_distance (const SlBodyMap *map, int x, int y)
{
  return map->distances[(gsize) y * map->core.width + x];
}
