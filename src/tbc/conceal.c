/* Covers the dropouts that a sidecar lists, from the nearest sound lines with the same phase. */
#include "tbc/conceal.h"

#include <string.h>

#include "cpu/numeric.h"

/* How many lines with that phase are tried on each side. */
#define TRIES 4

static void
mark (SlDropoutMarks *marks, const SlStoredFormat *format, const SlListedDropout *dropouts,
    int count, gboolean value)
{
  const int width = format->standard->line_samples;

  for (int i = 0; i < count; i++) {
    const SlListedDropout *one = &dropouts[i];

    if (one->line < sl_stored_height (format) && one->start < width)
      memset (marks->at[one->line] + one->start, value, MIN (one->end, width) - one->start);
  }
}

/* Data lines and picture lines never stand in for each other. */
static gboolean
can_cover (const SlScan *scan, const SlDropoutMarks *marks, int line,
    const SlListedDropout *dropout, int length)
{
  return line >= scan->first_picture_line &&
      line < scan->first_picture_line + sl_scan_field_rows (scan) &&
      !memchr (marks->at[line] + dropout->start, 1, length);
}

void
sl_tbc_conceal (const SlStoredFormat *format, guint8 *plane, gboolean is_luma,
    const SlListedDropout *dropouts, int count, SlDropoutMarks *marks)
{
  const SlScan *scan = format->standard->scan;
  const int width = format->standard->line_samples;
  const int period = is_luma ? 1 : 2 * sl_standard_comb_distance (format->standard);
  SlUnaligned16 *words = (SlUnaligned16 *) plane;

  mark (marks, format, dropouts, count, TRUE);
  for (const SlListedDropout *one = dropouts; count > 0 && one < dropouts + count; one++) {
    const int line = one->line, length = MIN (one->end, width) - one->start;

    if (line < scan->first_picture_line || line >= sl_stored_height (format) || length <= 0)
      continue;
    for (int distance = period; distance <= TRIES * period; distance += period) {
      const gboolean up = can_cover (scan, marks, line - distance, one, length);
      const gboolean down = can_cover (scan, marks, line + distance, one, length);
      const int above = (up ? -distance : distance) * width,
                below = (down ? distance : -distance) * width;

      for (int i = line * width + one->start;
           (up || down) && i < line * width + one->start + length; i++)
        words[i] = GUINT16_TO_LE (
            (GUINT16_FROM_LE (words[i + above]) + GUINT16_FROM_LE (words[i + below]) + 1) / 2);
      if (up || down)
        break;
    }
  }
  mark (marks, format, dropouts, count, FALSE);
}
