/* An image pyramid: an 8-bit picture with successively halved copies. */
#include "flow/pyramid.h"

#include <string.h>

SlPyramid *
sl_pyramid_new (int width, int height, SlCpuLevel level)
{
  SlPyramid *self = g_new0 (SlPyramid, 1);

  self->kernels = sl_flow_kernels (level);
  for (int i = 0; i < SL_PYRAMID_LEVELS; i++, width = (width + 1) / 2, height = (height + 1) / 2) {
    const gssize stride = width + 2 * SL_PYRAMID_MARGIN_X;
    guint8 *memory = g_malloc_n (height + 2 * SL_PYRAMID_MARGIN_Y, stride);

    self->levels[i] = (SlPlane){ memory + SL_PYRAMID_MARGIN_Y * stride + SL_PYRAMID_MARGIN_X,
      stride, 1, width, height, 8 };
  }
  return self;
}

void
sl_pyramid_free (SlPyramid *self)
{
  for (int i = 0; i < SL_PYRAMID_LEVELS; i++)
    g_free (sl_plane_at (&self->levels[i], -SL_PYRAMID_MARGIN_X, -SL_PYRAMID_MARGIN_Y));
  g_free (self);
}

static void
repeat_edges (const SlPlane *plane)
{
  for (int y = 0; y < plane->height; y++) {
    guint8 *row = sl_plane_at (plane, 0, y);

    memset (row - SL_PYRAMID_MARGIN_X, row[0], SL_PYRAMID_MARGIN_X);
    memset (row + plane->width, row[plane->width - 1], SL_PYRAMID_MARGIN_X);
  }
  for (int i = 1; i <= SL_PYRAMID_MARGIN_Y; i++) {
    guint8 *top = sl_plane_at (plane, -SL_PYRAMID_MARGIN_X, 0);
    guint8 *bottom = sl_plane_at (plane, -SL_PYRAMID_MARGIN_X, plane->height - 1);

    memcpy (top - i * plane->stride, top, plane->stride);
    memcpy (bottom + i * plane->stride, bottom, plane->stride);
  }
}

void
sl_pyramid_complete (SlPyramid *self)
{
  repeat_edges (&self->levels[0]);
  for (const SlPlane *level = self->levels + 1; level < self->levels + SL_PYRAMID_LEVELS; level++) {
    for (int y = 0; y < level->height; y++)
      self->kernels->halve (sl_plane_at (level, 0, y), sl_plane_at (level - 1, 0, 2 * y),
          sl_plane_at (level - 1, 0, 2 * y + 1), level->width);
    repeat_edges (level);
  }
}
