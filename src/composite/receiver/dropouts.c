/* Dropout compensation: detects where the picture has fallen to sync level, and conceals it. */
#include "composite/receiver/dropouts.h"

/* No picture has luma this low. At an SNR of 18 dB, the threshold is five standard deviations of
 * the averaged noise below black. */
#define DROPOUT_IRE (-25.0F)

/* Lines are probed at this spacing in samples. A probe is 8 samples long, so any dropout of 20
 * samples (1.4 us) is found. */
#define PROBE_STEP 12

/* A dropout's edges ring into this many samples on each side. */
#define MARGIN 8

/* The four samples span one subcarrier cycle, so chroma cancels. */
static inline gboolean
is_low (const float *line, int at)
{
  return (line[at] + line[at + 1]) + (line[at + 2] + line[at + 3]) < 4 * DROPOUT_IRE;
}

/* Returns the first dropout in `area`, with its margins, or an empty span if there is none. */
static SlSampleSpan
find_dropout (const float *line, SlSampleSpan area)
{
  for (int at = area.from; at + 8 <= area.end; at += PROBE_STEP) {
    /* Chroma also cancels in two samples half a cycle apart, which makes a quicker first test. */
    if (line[at] + line[at + 2] > DROPOUT_IRE || !is_low (line, at) || !is_low (line, at + 4))
      continue;

    SlSampleSpan found = { at, at + 8 };

    while (found.from > area.from && is_low (line, found.from - 4))
      found.from -= 4;
    while (found.end < area.end && is_low (line, found.end))
      found.end += 4;
    return (
        SlSampleSpan){ MAX (found.from - MARGIN, area.from), MIN (found.end + MARGIN, area.end) };
  }
  return (SlSampleSpan){ area.end, area.end };
}

static gboolean
is_clean (const SlField *field, int row, SlSampleSpan span)
{
  return row >= 0 && row < sl_field_n_rows (field) &&
      find_dropout (field->lines[sl_field_line_of (field, row)], span).from == span.end;
}

/* Replaces a span with the mean of the nearest clean lines that have the same subcarrier phase. */
static gboolean
conceal (SlField *field, int row, SlSampleSpan span)
{
  const int period = 2 * sl_standard_comb_distance (field->info.standard);
  const int line = sl_field_line_of (field, row);

  for (int distance = period; distance <= 2 * period; distance += period) {
    const gboolean up = is_clean (field, row - distance, span),
                   down = is_clean (field, row + distance, span);

    if (!up && !down)
      continue;

    const float *above = field->lines[up ? line - distance : line + distance];
    const float *below = field->lines[down ? line + distance : line - distance];

    for (int i = span.from; i < span.end; i++)
      field->lines[line][i] = (above[i] + below[i]) / 2;
    return TRUE;
  }
  return FALSE;
}

gboolean
sl_dropouts_in_row (const SlField *field, int row)
{
  /* The half line ends in a vertical sync pulse, which would be taken for a dropout. */
  return sl_field_line_of (field, row) != sl_field_half_line (field) &&
      !is_clean (field, row, sl_4fsc_picture_span (field->info.standard));
}

int
sl_dropouts_conceal (SlField *field, const gboolean *marked)
{
  const SlSampleSpan area = sl_4fsc_picture_span (field->info.standard);
  int count = 0;

  for (int row = 0; row < sl_field_n_rows (field); row++) {
    const float *line = field->lines[sl_field_line_of (field, row)];

    if (!marked[row])
      continue;
    for (SlSampleSpan span = find_dropout (line, area); span.from < area.end;
         span = find_dropout (line, (SlSampleSpan){ span.end, area.end }))
      count += conceal (field, row, span);
  }
  return count;
}
