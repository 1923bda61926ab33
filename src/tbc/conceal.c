/* Conceals the dropouts that a sidecar lists, from the nearest clean lines of the same subcarrier
 * phase. */
#include "tbc/conceal.h"

#include <string.h>

#include "cpu/numeric.h"

/* This many lines of the same subcarrier phase are tried on each side. */
#define MAX_TRIES 4

static void
mark (SlDropoutMask *mask, const SlStoredFormat *format, const SlListedDropout *dropouts, int count,
    gboolean value)
{
  const int width = format->standard->line_samples;

  for (int i = 0; i < count; i++) {
    const SlListedDropout *dropout = &dropouts[i];

    if (dropout->line < sl_stored_height (format) && dropout->start < width)
      memset (mask->at[dropout->line] + dropout->start, value,
          MIN (dropout->end, width) - dropout->start);
  }
}

/* Only picture lines are used, so that data from the vertical interval never enters the picture. */
static gboolean
is_usable_source (const SlScan *scan, const SlDropoutMask *mask, int line,
    const SlListedDropout *dropout, int length)
{
  return line >= scan->first_picture_line &&
      line < scan->first_picture_line + sl_scan_field_rows (scan) &&
      !memchr (mask->at[line] + dropout->start, 1, length);
}

void
sl_tbc_conceal (const SlStoredFormat *format, guint8 *plane, gboolean is_luma,
    const SlListedDropout *dropouts, int count, SlDropoutMask *mask)
{
  const SlScan *scan = format->standard->scan;
  const int width = format->standard->line_samples;
  const int period = is_luma ? 1 : 2 * sl_standard_comb_distance (format->standard);
  SlUnaligned16 *words = (SlUnaligned16 *) plane;

  mark (mask, format, dropouts, count, TRUE);
  for (const SlListedDropout *dropout = dropouts; count > 0 && dropout < dropouts + count;
       dropout++) {
    const int line = dropout->line, length = MIN (dropout->end, width) - dropout->start;

    if (line < scan->first_picture_line || line >= sl_stored_height (format) || length <= 0)
      continue;
    for (int distance = period; distance <= MAX_TRIES * period; distance += period) {
      const gboolean up = is_usable_source (scan, mask, line - distance, dropout, length);
      const gboolean down = is_usable_source (scan, mask, line + distance, dropout, length);
      const int above = (up ? -distance : distance) * width,
                below = (down ? distance : -distance) * width;

      for (int i = line * width + dropout->start;
           (up || down) && i < line * width + dropout->start + length; i++)
        words[i] = GUINT16_TO_LE (
            (GUINT16_FROM_LE (words[i + above]) + GUINT16_FROM_LE (words[i + below]) + 1) / 2);
      if (up || down)
        break;
    }
  }
  mark (mask, format, dropouts, count, FALSE);
}
