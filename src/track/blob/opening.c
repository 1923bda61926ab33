/* Opens a shape with two chamfer distance transforms: one to erode it, and one to dilate it. */
#include "track/blob/opening.h"

/* The diagonal step of the 3-4 chamfer metric, which is within 8% of the Euclidean distance. */
#define DIAGONAL 4

/* This value stands for an infinite distance. */
#define FAR 60000

/* The disc's diameter over the shape's greatest width. The disc must not fit into a tether that is
 * 40% as wide as the shape. */
#define DISC_SHARE 0.52

/* Distances extend this many cells beyond the shape, for callers that measure its surroundings. */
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

/* All four bounds are inclusive. */
typedef struct {
  int left, top, right, bottom;
} Window;

static Window
window_around (const SlPatch *patch, int margin)
{
  return (Window){ MAX (patch->left - margin, 0), MAX (patch->top - margin, 0),
    MIN (patch->right + margin, patch->width - 1),
    MIN (patch->bottom + margin, patch->height - 1) };
}

/* The step between rows has no serial dependence, so it has its own loops, which vectorize. */
static void
step_from_row (guint16 *restrict row, const guint16 *before, int count)
{
  for (int x = 0; x < count; x++)
    row[x] = MIN (row[x], (guint16) (before[x] + SL_OPENING_CELL));
  for (int x = 1; x < count; x++)
    row[x] = MIN (row[x], (guint16) (before[x - 1] + DIAGONAL));
  for (int x = 0; x < count - 1; x++)
    row[x] = MIN (row[x], (guint16) (before[x + 1] + DIAGONAL));
}

static void
sweep (const SlOpening *self, Window window, int step)
{
  const int count = window.right - window.left + 1, first_y = step > 0 ? window.top : window.bottom;

  for (int y = first_y; y >= window.top && y <= window.bottom; y += step) {
    guint16 *cell = row_of (self, y) + (step > 0 ? window.left : window.right);
    int distance = FAR;

    if (y != first_y)
      step_from_row (row_of (self, y) + window.left, row_of (self, y - step) + window.left, count);
    for (int i = 0; i < count; i++, cell += step) {
      distance = MIN (*cell, distance + SL_OPENING_CELL);
      *cell = (guint16) distance;
    }
  }
}

/* Maps each cell's distance to the outside of the patch if `inwards`, or else to the patch. */
static void
map_distances (const SlOpening *self, Window window, const SlPatch *patch, gboolean inwards)
{
  for (int y = window.top; y <= window.bottom; y++) {
    guint16 *row = row_of (self, y);

    for (int x = window.left; x <= window.right; x++)
      row[x] = inwards ? 0 : FAR;
  }
  SL_FOR_EACH_CELL (patch, x, y)
    row_of (self, y)[x] = inwards ? FAR : 0;
  sweep (self, window, 1);
  sweep (self, window, -1);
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

  map_distances (self, window_around (shape, 1), shape, TRUE);
  SL_FOR_EACH_CELL (shape, x, y) {
    if (row_of (self, y)[x] > row_of (self, deepest.y)[deepest.x])
      deepest = (SlCell){ (guint16) x, (guint16) y };
  }
  self->deepest = deepest;
  self->depth = row_of (self, deepest.y)[deepest.x];

  const Core core = { self, (int) (DISC_SHARE * self->depth) };

  sl_patch_fill (&self->core, deepest, is_core, &core);
  sl_patch_unmark (&self->core);

  const Window window = window_around (shape, MARGIN);

  self->left = window.left;
  self->top = window.top;
  self->right = window.right;
  self->bottom = window.bottom;
  map_distances (self, window, &self->core, FALSE);
  for (int y = window.top; y <= window.bottom; y++) {
    guint16 *row = row_of (self, y);

    for (int x = window.left; x <= window.right; x++)
      row[x] = MAX (row[x] - core.radius, 0);
  }
}
