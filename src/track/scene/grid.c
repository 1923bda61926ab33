/* Holds a downsampled picture as floats. Each value is a "cell": the mean of a block of pixels. */
#include "track/scene/grid.h"

#include <string.h>

#include "track/quantile.h"

#define SAMPLES_PER_SIDE 6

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

float
sl_grid_median_around (const SlGrid *self, SlRect box)
{
  const int left = box.x - 2, right = box.x + box.width + 1, top = box.y - 2,
            bottom = box.y + box.height + 1;
  float samples[4 * SAMPLES_PER_SIDE];
  float *next = samples;

  for (int i = 0; i < SAMPLES_PER_SIDE; i++) {
    const int x = left + (right - left) * i / (SAMPLES_PER_SIDE - 1),
              y = top + (bottom - top) * i / (SAMPLES_PER_SIDE - 1);

    *next++ = sl_grid_at (self, x, top);
    *next++ = sl_grid_at (self, x, bottom);
    *next++ = sl_grid_at (self, left, y);
    *next++ = sl_grid_at (self, right, y);
  }
  return sl_quantile (samples, G_N_ELEMENTS (samples), 0.5);
}
