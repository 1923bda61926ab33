/* A coarse picture of floats. */
#include "track/grid.h"

SlGrid
sl_grid_new (int width, int height)
{
  const int stride = (width + 7) / 8 * 8 + 2 * SL_GRID_MARGIN;

  return (SlGrid){ width, height, stride,
    g_aligned_alloc0 ((gsize) stride * height, sizeof (float), 32) };
}

void
sl_grid_clear (SlGrid *self)
{
  g_clear_pointer (&self->cells, g_aligned_free);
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
