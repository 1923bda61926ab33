/* AGC: finds the gain that scales a field's samples to IRE.
 *
 * The gain is keyed on sync depth. Crushed sync would make that gain too high, which shows as an
 * oversized burst. Consoles and recorders with peaking also have a large burst, so a moderate
 * excess lowers the gain only as far as is needed to keep the picture within white. */
#include "composite/receiver/agc.h"

#include <math.h>

#include "cpu/numeric.h"

/* Ratios of measured to nominal burst amplitude. Below the minimum, sync alone sets the gain.
 * Across the blend, control passes from peak white to the burst. */
#define BLEND_START_BURST_RATIO 1.4
#define BLEND_END_BURST_RATIO 1.5
#define MIN_CRUSHED_BURST_RATIO 1.1
/* The correction for peak white fades in between these levels. */
#define BLEND_START_WHITE_IRE 103.0
#define BLEND_END_WHITE_IRE 109.0

SlAgc
sl_agc_from_sync (const SlStandard *standard, const SlLine *lines, int n_lines)
{
  const gboolean is_inverted = lines[n_lines / 2].tip > lines[n_lines / 2].porch;
  double count = 0, depth = 0, noise = 0, noise_squared = 0;

  for (const SlLine *line = lines; line < lines + n_lines; line++) {
    if (line->is_line_sync && (line->tip > line->porch) == is_inverted) {
      count++;
      depth += line->porch - line->tip;
      noise += line->tip_noise;
      noise_squared += line->tip_noise * line->tip_noise;
    }
  }
  if (count == 0) {
    depth = lines[0].porch - lines[0].tip;
    return (SlAgc){ .gain = depth != 0 ? standard->nominal.sync_ire / depth : 0 };
  }

  /* `tip_noise` is the difference of two means, each over SL_HALF_TIP_US. Its variance is halved to
   * give that of one mean, and then scaled to a window of 1 us. */
  const double gain = standard->nominal.sync_ire * count / depth;
  const double variance = MAX (0, noise_squared / count - pow (noise / count, 2));

  return (SlAgc){ gain, fabs (gain) * sqrt (variance / 2 * SL_HALF_TIP_US) };
}

double
sl_agc_crush_factor (
    const SlStandard *standard, double burst, SlWhiteFunc measure_white, gconstpointer data)
{
  const double ratio = burst / standard->nominal.burst_ire;
  const double burst_weight = sl_ramp (ratio, BLEND_START_BURST_RATIO, BLEND_END_BURST_RATIO);

  if (ratio < MIN_CRUSHED_BURST_RATIO)
    return 1;

  const double white = burst_weight < 1 ? measure_white (data) : SL_WHITE_IRE;
  const double white_factor =
      1 + (white / SL_WHITE_IRE - 1) * sl_ramp (white, BLEND_START_WHITE_IRE, BLEND_END_WHITE_IRE);

  return CLAMP (white_factor, 1 + burst_weight * (ratio - 1), ratio);
}
