/* Separates the chroma from a field's rows: chooses the lines to comb, and caches their bands. */
#include "composite/decoder/separator.h"

#include "composite/decoder/chroma.h"

/* Two lines are combed only if their bursts are within 25 degrees of opposite. This is the
 * cosine. */
#define MIN_OPPOSITION 0.9

/* The phase advance between combed lines must be within this many cycles of half a cycle, or the
 * comb would leave dot crawl. */
#define MAX_DRIFT 0.025

/* Returns whether the subcarrier inverts over `distance` lines. The decision is made for the whole
 * field, because a comb that switched on and off between lines would show as streaks. */
static gboolean
is_line_alternating (const SlSubcarrier *subcarrier, int n_rows, int distance)
{
  int n_drifting = 0;

  for (int row = 0; row < n_rows; row++) {
    const double cycles = distance * subcarrier->cycles[row];

    n_drifting += fabs (cycles - floor (cycles) - 0.5) > MAX_DRIFT;
  }
  return n_drifting < n_rows / 4;
}

SlSeparator
sl_separator_for (const SlCombKernels *kernels, SlFieldAnalysis *analysis, SlComb comb)
{
  const SlField *field = analysis->field;
  const SlSubcarrier *subcarrier = sl_field_analysis_subcarrier (analysis);
  const SlLineSpan span = sl_decoded_span (field->info.standard);
  const SlStandard *standard = field->info.standard;
  const SlChromaDemod *system = sl_chroma_demod (standard->system);
  const int distance = sl_standard_comb_distance (standard);
  const gboolean combs = comb != SL_COMB_NOTCH && !field->has_separate_chroma && system->can_comb &&
      is_line_alternating (subcarrier, sl_field_n_rows (field), distance);

  /* Separate chroma has no luma to keep out, so it gets the wide band too. */
  return (SlSeparator){ kernels, span.first, span.count / 2, field, subcarrier,
    combs ? distance : 0, system->is_wideband || field->has_separate_chroma, NULL };
}

/* The ring buffers are as short as possible, so that they stay in the first-level cache. */
static SlSplitLine *
split_of (const SlSeparator *self, SlSeparatorRows *rows, int row)
{
  return &rows->lines[row % (2 * self->distance + 1)];
}

static SlCombRow *
mismatch_of (const SlSeparator *self, SlSeparatorRows *rows, int row)
{
  return &rows->mismatches[row % (self->distance + 1)];
}

/* Lines outside the picture carry data or nothing, so they are never combed with. */
static gboolean
combs_with_above (const SlSeparator *self, int row)
{
  const double complex *phases = self->subcarrier->phases;

  return self->distance > 0 && row >= self->distance && row < sl_field_n_rows (self->field) &&
      self->subcarrier->v_signs[row] == self->subcarrier->v_signs[row - self->distance] &&
      -creal (phases[row] * conj (phases[row - self->distance])) > MIN_OPPOSITION;
}

static void
split (const SlSeparator *self, SlSeparatorRows *rows, int row)
{
  if (row >= 0 && row < sl_field_n_rows (self->field))
    self->kernels->split (split_of (self, rows, row),
        sl_field_chroma_line (self->field, sl_field_line_of (self->field, row)) +
            self->first_sample,
        self->n_phasors);
}

/* Splits a row, and measures its mismatch with the row `distance` above, which must be split
 * already. */
static void
prepare (const SlSeparator *self, SlSeparatorRows *rows, int row)
{
  split (self, rows, row);
  if (combs_with_above (self, row))
    self->kernels->mismatch (mismatch_of (self, rows, row),
        split_of (self, rows, row - self->distance), split_of (self, rows, row), self->n_phasors);
}

void
sl_separator_seek (const SlSeparator *self, SlSeparatorRows *rows, int row)
{
  for (int i = 0; i < self->distance; i++) {
    split (self, rows, row + i - self->distance);
    prepare (self, rows, row + i);
  }
}

static void
comb_lines (const SlSeparator *self, SlSeparatorRows *rows, int row, SlPhasorRow *chroma)
{
  const int distance = self->distance;
  const gboolean up = combs_with_above (self, row), down = combs_with_above (self, row + distance);
  const SlSplitLine *line = split_of (self, rows, row);

  prepare (self, rows, row + distance);
  if (!up && !down) {
    *chroma = self->is_wideband ? line->wide : line->narrow;
    return;
  }

  /* If only one neighbour is usable, that neighbour is used for both sides. */
  const int above = up ? row - distance : row + distance;
  const int below = down ? row + distance : row - distance;
  const SlSplitLine *const neighbours[2] = { split_of (self, rows, above),
    split_of (self, rows, below) };
  const SlCombRow *const mismatches[2] = { mismatch_of (self, rows, MAX (above, row)),
    mismatch_of (self, rows, MAX (below, row)) };

  self->kernels->comb (chroma, line, neighbours, mismatches, self->n_phasors);
}

void
sl_separator_next (const SlSeparator *self, SlSeparatorRows *rows, int row, SlPhasorRow *chroma)
{
  comb_lines (self, rows, row, chroma);
  if (self->frame_comb)
    sl_frame_comb_row (self->frame_comb, row, split_of (self, rows, row), chroma);
}
