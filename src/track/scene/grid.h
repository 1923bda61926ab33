/* Holds a downsampled picture as floats. Each value is a "cell": the mean of a block of pixels. */
#pragma once

#include "image/image.h"
#include "track/pool.h"
#include "track/scene/patch.h"

#define SL_GRID_MARGIN 8

typedef struct {
  int width, height, stride;
  float *cells; /* each row has SL_GRID_MARGIN cells of padding on both sides */
} SlGrid;

SlGrid sl_grid_new (SlPool *pool, int width, int height);

/* The two grids must have the same size. */
void sl_grid_copy (const SlGrid *to, const SlGrid *from);

/* `y` is clamped to the grid. */
static inline float *
sl_grid_row (const SlGrid *grid, int y)
{
  return grid->cells + (gsize) CLAMP (y, 0, grid->height - 1) * grid->stride + SL_GRID_MARGIN;
}

static inline float
sl_grid_at (const SlGrid *grid, int x, int y)
{
  return sl_grid_row (grid, y)[CLAMP (x, 0, grid->width - 1)];
}

/* Repeats a row's end cells into its margins. */
void sl_grid_extend (const SlGrid *grid, int y);

/* Returns the median of 24 samples on a rectangle two cells outside the box. */
float sl_grid_median_around (const SlGrid *grid, SlRect box);

/* Cell `index` of a lattice of `side` by `side` cells that is spread evenly over the grid. */
static inline SlCell
sl_grid_sample (const SlGrid *grid, int index, int side)
{
  return (SlCell){ (guint16) ((2 * (index % side) + 1) * grid->width / (2 * side)),
    (guint16) ((2 * (index / side) + 1) * grid->height / (2 * side)) };
}
