/* A coarse picture of floats. */
#include "track/grid.h"

#include <string.h>

SlGrid
sl_grid_new (SlPool *pool, int width, int height)
{
  const int stride = (width + 7) / 8 * 8 + 2 * SL_GRID_MARGIN;

  return (SlGrid){ width, height, stride, SL_POOL_NEW (pool, float, (gsize) stride *height) };
}

void
sl_grid_copy (const SlGrid *to, const SlGrid *from)
{
  memcpy (to->cells, from->cells, (gsize) from->stride * from->height * sizeof (float));
}

void
sl_grid_extend (const SlGrid *self, int y)
{
  float *row = sl_grid_row (self, y);

  for (int i = 1; i <= SL_GRID_MARGIN; i++) {
    row[-i] = row[0];
    row[self->width - 1 + i] = row[self->width - 1];
  }
}
