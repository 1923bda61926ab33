/* Simulates the phosphor of an oscilloscope tube. */
#include "scope/phosphor.h"

#include <math.h>
#include <string.h>

/* In pixels. */
#define BEAM_WIDTH 1.5F

/* This exposure gives half brightness. It is low because a fast edge gets a hundredth of the
 * exposure of a flat trace, and must still show. */
#define HALF_EXPOSURE 0.06F

/* The square root in the green channel would make rounding errors below this level visible. */
#define MIN_VISIBLE_LEVEL 1e-3F

struct SlPhosphor {
  int width, height;
  /* Vertical differences: steps[y][x] = exposure[y][x] - exposure[y - 1][x]. A vertical stroke of
   * any length then takes four additions. */
  float *steps;
  double *exposures; /* running sums of `steps`, for one row */
};

SlPhosphor *
sl_phosphor_new (int width, int height)
{
  SlPhosphor *self = g_new (SlPhosphor, 1);

  *self = (SlPhosphor){ width, height, g_new0 (float, (gsize) width *(height + 2)),
    g_new (double, width) };
  return self;
}

void
sl_phosphor_free (SlPhosphor *self)
{
  g_free (self->steps);
  g_free (self->exposures);
  g_free (self);
}

static inline void
add_step (SlPhosphor *self, int x, float y, float size)
{
  const float inside = CLAMP (y, 0, (float) self->height), below = inside - (float) (int) inside;
  float *at = self->steps + (gsize) inside * self->width + x;

  at[0] += size * (1 - below);
  at[self->width] += size * below;
}

static inline void
add_vertical (SlPhosphor *self, int x, float a, float b, float exposure)
{
  const float top = MIN (a, b) - BEAM_WIDTH / 2, bottom = MAX (a, b) + BEAM_WIDTH / 2;
  const float density = exposure / (bottom - top);

  add_step (self, x, top, density);
  add_step (self, x, bottom, -density);
}

void
sl_phosphor_sweep (
    SlPhosphor *self, const float *ys, int first, int count, int total, float exposure)
{
  const double step = (double) self->width / total;

  for (int i = 0; i + 1 < count; i++)
    add_vertical (self, (int) ((first + i) * step), ys[i], ys[i + 1], exposure * (float) step);
}

void
sl_phosphor_stroke (SlPhosphor *self, const float from[2], const float to[2], float exposure)
{
  const int count = (int) fminf (fabsf (to[0] - from[0]), (float) self->width) + 1;
  const float dx = (to[0] - from[0]) / (float) count, dy = (to[1] - from[1]) / (float) count;

  for (int i = 0; i < count; i++) {
    const float x = from[0] + dx * ((float) i + 0.5F) - 0.5F, y = from[1] + dy * (float) i;

    if (x >= 0 && x < (float) self->width - 1) {
      const float right = x - (float) (int) x;

      add_vertical (self, (int) x, y, y + dy, exposure * (1 - right) / (float) count);
      add_vertical (self, (int) x + 1, y, y + dy, exposure * right / (float) count);
    }
  }
}

static inline guint32
brighten (guint32 pixel, int shift, float by)
{
  return MIN ((pixel >> shift & 0xff) + (guint32) by, 255) << shift;
}

/* The trace is green, and turns whiter where it is brightest. */
void
sl_phosphor_show (SlPhosphor *self, const SlPlane *screen, int left, int top)
{
  memset (self->exposures, 0, self->width * sizeof (double));
  for (int y = 0; y < self->height; y++) {
    const float *steps = self->steps + (gsize) y * self->width;
    guint32 *out = (guint32 *) sl_plane_at (screen, left, top + y);

    for (int x = 0; x < self->width; x++) {
      self->exposures[x] += steps[x];

      const float exposure = MAX ((float) self->exposures[x], 0),
                  level = exposure / (exposure + HALF_EXPOSURE);
      const float pale = level * level * level * level;

      out[x] = 0xff000000 | brighten (out[x], 16, 150 * pale) |
          brighten (out[x], 8, 255 * sqrtf (level) * (level > MIN_VISIBLE_LEVEL)) |
          brighten (out[x], 0, 70 * level + 110 * pale);
    }
  }
  memset (self->steps, 0, (gsize) self->width * (self->height + 2) * sizeof (float));
}
