/* Removes thin parts, such as a tail or a cable, from a shape by morphological opening. */
#pragma once

#include "track/scene/patch.h"

/* Distances are in thirds of a cell. */
#define SL_OPENING_CELL 3

/* The working memory and the result of an opening, for a grid of one size. */
typedef struct {
  SlPatch core;
  guint16 *distances;
  SlCell deepest;
  int depth; /* the distance from `deepest` to the outside of the shape */
  int left, top, right, bottom; /* the valid part of `distances`: the shape's box plus a margin */
} SlOpening;

SlOpening sl_opening_new (SlPool *pool, int width, int height);

/* Opens the shape with a disc about half as wide as its widest part, and keeps the component that
 * holds that part. Afterwards sl_opening_distance() gives a cell's distance from the result. */
void sl_opening_run (SlOpening *opening, const SlPatch *shape);

static inline int
sl_opening_distance (const SlOpening *opening, int x, int y)
{
  return opening->distances[(gsize) y * opening->core.width + x];
}
