/* Cuts the thin parts from a shape, by a morphological opening made of two distance maps. */
#include "track/opening.h"

/* With SL_OPENING_CELL along an axis, this is within 8% of the true distance. */
#define DIAGONAL 4
#define FAR 60000

/* The disc's width over the shape's greatest. It must not fit into a tether of 40% of that. */
#define DISC_SHARE 0.52

/* Cells around the shape, for those who look at its surroundings. */
#define MARGIN 4

typedef struct {
  const SlOpening *opening;
  int radius;
} Core;

SlOpening
sl_opening_new (SlPool *pool, int width, int height)
{
  return (SlOpening){ sl_patch_new (pool, width, height, width * height),
    SL_POOL_NEW (pool, guint16, (gsize) width * height), .left = 0 };
}

static guint16 *
row_of (const SlOpening *self, int y)
{
  return self->distances + (gsize) y * self->core.width;
}

static void
sweep (const SlOpening *self, int step)
{
  const int first_x = step > 0 ? self->left : self->right,
            first_y = step > 0 ? self->top : self->bottom;

  for (int y = first_y; y >= self->top && y <= self->bottom; y += step) {
    guint16 *row = row_of (self, y);
    const guint16 *before = y == first_y ? NULL : row_of (self, y - step);

    for (int x = first_x; x >= self->left && x <= self->right; x += step) {
      int least = MIN (row[x], x == first_x ? FAR : row[x - step] + SL_OPENING_CELL);

      if (before) {
        least = MIN (least, before[x] + SL_OPENING_CELL);
        least = MIN (least,
            MIN (before[MAX (x - 1, self->left)], before[MIN (x + 1, self->right)]) + DIAGONAL);
      }
      row[x] = (guint16) least;
    }
  }
}

/* The distance to the patch's outside if `inwards`, or else to the patch. */
static void
map_distances (const SlOpening *self, const SlPatch *patch, gboolean inwards)
{
  for (int y = self->top; y <= self->bottom; y++) {
    for (int x = self->left; x <= self->right; x++)
      row_of (self, y)[x] = inwards ? 0 : FAR;
  }
  SL_FOR_EACH_CELL (patch, x, y)
    row_of (self, y)[x] = inwards ? FAR : 0;
  sweep (self, 1);
  sweep (self, -1);
}

static inline gboolean
is_core (gconstpointer data, int x, int y)
{
  const Core *core = data;

  return row_of (core->opening, y)[x] > core->radius;
}

void
sl_opening_run (SlOpening *self, const SlPatch *shape)
{
  SlCell deepest = { shape->spans[0].x, shape->spans[0].y };

  self->left = MAX (shape->left - MARGIN, 0);
  self->top = MAX (shape->top - MARGIN, 0);
  self->right = MIN (shape->right + MARGIN, shape->width - 1);
  self->bottom = MIN (shape->bottom + MARGIN, shape->height - 1);

  map_distances (self, shape, TRUE);
  SL_FOR_EACH_CELL (shape, x, y) {
    if (row_of (self, y)[x] > row_of (self, deepest.y)[deepest.x])
      deepest = (SlCell){ (guint16) x, (guint16) y };
  }
  self->deepest = deepest;
  self->depth = row_of (self, deepest.y)[deepest.x];

  const Core core = { self, (int) (DISC_SHARE * self->depth) };

  sl_patch_fill (&self->core, deepest, is_core, &core);
  sl_patch_unmark (&self->core);
  map_distances (self, &self->core, FALSE);
  for (int y = self->top; y <= self->bottom; y++) {
    for (int x = self->left; x <= self->right; x++)
      row_of (self, y)[x] = MAX (row_of (self, y)[x] - core.radius, 0);
  }
}
