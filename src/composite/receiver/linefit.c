/* Smooths a field's sync edge times and clamp levels, to remove measurement noise. */
#include "composite/receiver/linefit.h"

#include <math.h>

/* The fit uses this many lines on each side. */
#define FIT_NEIGHBOURS 8

/* Replaces each value with a least-squares straight line through the measured values around it. A
 * measured value further than `tolerance` from the fit is kept, so that real steps survive. */
static void
smooth (double *out, const double *values, const gboolean *measured, int count, double tolerance)
{
  /* Running sums over the measured neighbours, with x relative to line i and y to values[0]. */
  double n = 0, sx = 0, sxx = 0, sy = 0, sxy = 0;

  for (int i = -FIT_NEIGHBOURS; i < count; i++) {
    for (int end = -1; end <= 1; end += 2) {
      const int x = end > 0 ? FIT_NEIGHBOURS : -FIT_NEIGHBOURS - 1;

      if (i + x >= 0 && i + x < count && measured[i + x]) {
        const double y = end * (values[i + x] - values[0]);

        n += end;
        sx += end * x;
        sxx += end * x * x;
        sy += y;
        sxy += x * y;
      }
    }
    if (i >= 0) {
      const double move =
          n > 3 ? (sy * sxx - sx * sxy) / (n * sxx - sx * sx) - (values[i] - values[0]) : 0;

      out[i] = values[i] + (measured[i] && fabs (move) > tolerance ? 0 : move);
    }
    sxx += n - 2 * sx;
    sx -= n;
    sxy -= sy;
  }
}

/* The difference between a value and the mean of its two neighbours. */
static double
residual (const double *values, int i)
{
  return values[i] - (values[i - 1] + values[i + 1]) / 2;
}

/* A dropout that touches a sync pulse shifts the edge or the porch of that one line, which is then
 * interpolated from its neighbours. Real jitter is left alone: it shifts the whole pulse without
 * changing its width. */
static void
repair_outlier (const SlLine *lines, int i, double *edges, double *porches, double edge_tolerance,
    double porch_tolerance, double samples_per_us)
{
  const SlLine *before = &lines[i - 1], *line = &lines[i], *after = &lines[i + 1];
  const double edge_residual = residual (edges, i), porch_residual = residual (porches, i);

  if (!line->found || !before->is_line_sync || !after->is_line_sync)
    return;

  const gboolean is_misshapen = !line->is_line_sync ||
      fabs (line->width_us - (before->width_us + after->width_us) / 2) * samples_per_us >
          MIN (fabs (edge_residual) / 2, samples_per_us / 2);
  const gboolean has_bad_porch = fabs (porch_residual) > porch_tolerance &&
      fabs (porches[i + 1] - porches[i - 1]) < fabs (porch_residual) / 2;

  if (has_bad_porch)
    porches[i] -= porch_residual;
  if ((is_misshapen || has_bad_porch) &&
      fabs (edge_residual) > edge_tolerance + SL_EDGE_TOLERANCE_US * samples_per_us &&
      fabs (edges[i + 1] - edges[i - 1] - 2 * before->period) < fabs (edge_residual))
    edges[i] -= edge_residual;
}

void
sl_line_fit (SlLineFit *fit, const SlLine *lines, int count, double edge_tolerance,
    double porch_tolerance, double samples_per_us)
{
  SlLineFit raw = { 0 };
  gboolean found[G_N_ELEMENTS (raw.edges)], is_line_sync[G_N_ELEMENTS (raw.edges)];

  for (int i = 0; i < count; i++) {
    raw.edges[i] = lines[i].edge;
    found[i] = lines[i].found;
    raw.porches[i] = lines[i].porch;
    is_line_sync[i] = lines[i].is_line_sync;
  }
  for (int i = 1; i < count - 1; i++)
    repair_outlier (
        lines, i, raw.edges, raw.porches, edge_tolerance, porch_tolerance, samples_per_us);
  smooth (fit->edges, raw.edges, found, count, edge_tolerance);
  smooth (fit->porches, raw.porches, is_line_sync, count, porch_tolerance);
}
