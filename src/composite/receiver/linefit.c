/* Takes the noise out of a field's sync edges and clamp levels. */
#include "composite/receiver/linefit.h"

#include <math.h>

/* Lines on each side that a smoothed value draws on. */
#define FIT_NEIGHBOURS 8

/* Replaces each value by the straight line through the measured ones around it, unless it was
 * itself measured further than `slack` from that line. So noise goes, and real steps stay. */
static void
smooth (double *out, const double *values, const gboolean *measured, int count, double slack)
{
  /* Sums over the measured neighbours, with x counted from the line in hand and y from the first.
   */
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

      out[i] = values[i] + (measured[i] && fabs (move) > slack ? 0 : move);
    }
    sxx += n - 2 * sx;
    sx -= n;
    sxy -= sy;
  }
}

/* How far a value is from the middle of its neighbours. */
static double
kink (const double *values, int i)
{
  return values[i] - (values[i - 1] + values[i + 1]) / 2;
}

/* A dropout that touches a pulse moves its edge or its porch on that line alone. Real jitter moves
 * the whole pulse, and leaves its width. */
static void
mend_lone_line (const SlLine *lines, int i, double *edges, double *porches, double edge_slack,
    double porch_slack, double samples_per_us)
{
  const SlLine *before = &lines[i - 1], *line = &lines[i], *after = &lines[i + 1];
  const double moved = kink (edges, i), raised = kink (porches, i);

  if (!line->found || !before->is_line_sync || !after->is_line_sync)
    return;

  const gboolean is_misshapen = !line->is_line_sync ||
      fabs (line->width_us - (before->width_us + after->width_us) / 2) * samples_per_us >
          MIN (fabs (moved) / 2, samples_per_us / 2);
  const gboolean has_bad_porch =
      fabs (raised) > porch_slack && fabs (porches[i + 1] - porches[i - 1]) < fabs (raised) / 2;

  if (has_bad_porch)
    porches[i] -= raised;
  if ((is_misshapen || has_bad_porch) &&
      fabs (moved) > edge_slack + SL_EDGE_SLACK_US * samples_per_us &&
      fabs (edges[i + 1] - edges[i - 1] - 2 * before->period) < fabs (moved))
    edges[i] -= moved;
}

void
sl_line_fit (SlLineFit *fit, const SlLine *lines, int count, double edge_slack, double porch_slack,
    double samples_per_us)
{
  SlLineFit raw = { 0 };
  gboolean found[G_N_ELEMENTS (raw.edges)], ordinary[G_N_ELEMENTS (raw.edges)];

  for (int i = 0; i < count; i++) {
    raw.edges[i] = lines[i].edge;
    found[i] = lines[i].found;
    raw.porches[i] = lines[i].porch;
    ordinary[i] = lines[i].is_line_sync;
  }
  for (int i = 1; i < count - 1; i++)
    mend_lone_line (lines, i, raw.edges, raw.porches, edge_slack, porch_slack, samples_per_us);
  smooth (fit->edges, raw.edges, found, count, edge_slack);
  smooth (fit->porches, raw.porches, ordinary, count, porch_slack);
}
