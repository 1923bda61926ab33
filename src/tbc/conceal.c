/* Covers the dropouts that a sidecar lists, from the nearest sound lines with the same phase. */
#include "tbc/conceal.h"

#include <string.h>

#include "cpu/numeric.h"

/* How many lines with that phase are tried on each side. */
#define TRIES 4

typedef guint8 Marks[SL_MAX_FIELD_LINES][SL_MAX_LINE_SAMPLES];

/* Data lines and picture lines never stand in for each other. */
static gboolean
can_cover (
    const SlScan *scan, const Marks marks, int line, const SlListedDropout *dropout, int length)
{
  return line >= scan->first_picture_line && line < scan->first_picture_line + scan->height / 2 &&
      !memchr (marks[line] + dropout->start, 1, length);
}

void
sl_tbc_conceal (const SlStoredFormat *format, guint8 *plane, gboolean is_luma,
    const SlListedDropout *dropouts, int count)
{
  const SlScan *scan = format->standard->scan;
  const int width = format->standard->line_samples;
  const int period = is_luma ? 1 : 2 * sl_standard_comb_distance (format->standard);
  SlUnaligned16 *words = (SlUnaligned16 *) plane;
  g_autofree Marks *marks = count > 0 ? g_new0 (Marks, 1) : NULL;

  for (const SlListedDropout *one = dropouts; count > 0 && one < dropouts + count; one++) {
    if (one->line < sl_stored_height (format) && one->start < width)
      memset ((*marks)[one->line] + one->start, 1, MIN (one->end, width) - one->start);
  }
  for (const SlListedDropout *one = dropouts; count > 0 && one < dropouts + count; one++) {
    const int line = one->line, length = MIN (one->end, width) - one->start;

    if (line < scan->first_picture_line || line >= sl_stored_height (format) || length <= 0)
      continue;
    for (int distance = period; distance <= TRIES * period; distance += period) {
      const gboolean up = can_cover (scan, *marks, line - distance, one, length);
      const gboolean down = can_cover (scan, *marks, line + distance, one, length);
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
}
