/* Reads cvbsscope's display against its graticule, as a person would. */
#pragma once

#include "support/pipeline.h"

/* Returns the trace's brightness at a pixel, or 0 off the trace. The trace is green, whereas the
 * graticule never has more green than red. */
static inline int
tube_glow (const Run *run, int x, int y)
{
  const guint8 *pixel = run_data (run, run->buffers->len - 1) + 4 * (y * 960L + x);

  return pixel[1] > pixel[2] ? pixel[0] + pixel[1] : 0;
}

static inline double
scope_figure (const Run *run, const char *name)
{
  double value = 0;

  ck_assert_msg (gst_structure_get_double (run->message, name, &value), "no %s", name);
  return value;
}

/* For each 75% bar, the brightest point in the vectorscope's large target must lie in the small
 * target. The table has SMPTE 170M's peak-to-peak chroma amplitudes in IRE, which are multiplied by
 * `scale`, and its phases in degrees. */
static inline void
assert_bars_on_target (const Run *run, double scale)
{
  static const double bars[][2] = { { 62.1, 167.1 }, { 87.7, 283.5 }, { 81.9, 240.7 },
    { 81.9, 60.7 }, { 87.7, 103.5 }, { 62.1, 347.1 } };

  for (int bar = 0; bar < 6; bar++) {
    double best[3] = { 0 };

    for (int y = 60; y < 640; y++) {
      for (int x = 200; x < 790; x++) {
        const double u = (x + 0.5 - 496) / 4.8, v = (349 - y - 0.5) / 4.8;
        const double swing = 2 * hypot (u, v) - scale * bars[bar][0];
        const double turn = remainder (atan2 (v, u) * 180 / G_PI - bars[bar][1], 360);

        if (fabs (swing) < 0.2 * bars[bar][0] && fabs (turn) < 10 &&
            tube_glow (run, x, y) > best[0])
          memcpy (best, (double[]){ tube_glow (run, x, y), swing, turn }, sizeof best);
      }
    }
    assert_below (300, best[0]);
    assert_near (best[1], 0, 2.5);
    assert_near (best[2], 0, 2.5);
  }
}
