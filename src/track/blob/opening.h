/* Cuts the thin parts, such as a tail or a cable, from a shape. */
#pragma once

#include "track/scene/patch.h"

/* Distances are in thirds of a cell. */
#define SL_OPENING_CELL 3

/* Two maps of a grid's size. */
typedef struct {
  SlPatch core;
  guint16 *distances;
  SlCell deepest;
  int depth; /* its distance from the outside */
  int left, top, right, bottom; /* the part that is valid: the shape's box, and a margin */
} SlOpening;

SlOpening sl_opening_new (SlPool *pool, int width, int height);

/* Keeps what a disc half as wide as the shape's widest part can sweep. Afterwards
 * sl_opening_distance() says how far a cell is outside that body. */
void sl_opening_run (SlOpening *opening, const SlPatch *shape);

static inline int
sl_opening_distance (const SlOpening *opening, int x, int y)
{
  return opening->distances[(gsize) y * opening->core.width + x];
}
