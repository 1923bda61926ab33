/* Finds the chroma in a field's rows, one after another. */
#pragma once

#include "composite/decoder/framecomb.h"

typedef enum {
  SL_COMB_NOTCH,
  SL_COMB_2D,
  SL_COMB_3D,
} SlComb;

/* What all threads share. */
typedef struct {
  const SlCombKernels *kernels;
  int first_sample, n_phasors; /* the part of each line that is separated */
  const SlField *field;
  const SlSubcarrier *subcarrier;
  int distance; /* to the rows that it combs with, or 0 for none */
  gboolean is_wideband; /* which band-pass a row gets if it is not combed */
  const SlFrameComb *frame_comb; /* which is started, or NULL */
} SlSeparator;

/* One thread's rows. Start at zero. */
typedef struct {
  SlSplitLine lines[5];
  SlCombRow mismatches[3]; /* each with the row `distance` above */
} SlSeparatorRows;

/* With no frame comb yet. */
SlSeparator sl_separator_for (const SlCombKernels *kernels, SlFieldAnalysis *analysis, SlComb comb);

static inline const float *
sl_separator_samples (const SlSeparator *separator, int row)
{
  return separator->field->lines[sl_field_line_of (separator->field, row)] +
      separator->first_sample;
}

/* Makes `row` the next. */
void sl_separator_seek (const SlSeparator *separator, SlSeparatorRows *rows, int row);

/* Gives the chroma of the next row, which is `row`. */
void sl_separator_next (
    const SlSeparator *separator, SlSeparatorRows *rows, int row, SlPhasorRow *chroma);
