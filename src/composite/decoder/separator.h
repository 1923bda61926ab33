/* Separates the chroma from a field's rows, in order from the top. */
#pragma once

#include "composite/decoder/framecomb.h"

typedef enum {
  SL_COMB_NOTCH,
  SL_COMB_2D,
  SL_COMB_3D,
} SlComb;

/* The settings for one field, which all threads share. */
typedef struct {
  const SlCombKernels *kernels;
  int first_sample, n_phasors; /* the part of each line that is separated */
  const SlField *field;
  const SlSubcarrier *subcarrier;
  int distance; /* in rows, to the comb's neighbours; 0 for the notch */
  gboolean is_wideband; /* A row that is not combed gets the wide band-pass. */
  const SlFrameComb *frame_comb; /* already started on this field, or NULL */
} SlSeparator;

/* One thread's working rows. Initialize them to zero. */
typedef struct {
  SlSplitLine lines[5];
  SlCombRow mismatches[3]; /* between a row and the one `distance` above */
} SlSeparatorRows;

/* The result's `frame_comb` is NULL. The caller sets it for the 3D comb. */
SlSeparator sl_separator_for (const SlCombKernels *kernels, SlFieldAnalysis *analysis, SlComb comb);

static inline const float *
sl_separator_samples (const SlSeparator *separator, int row)
{
  return separator->field->lines[sl_field_line_of (separator->field, row)] +
      separator->first_sample;
}

/* Primes `rows` so that sl_separator_next() can start at `row`. */
void sl_separator_seek (const SlSeparator *separator, SlSeparatorRows *rows, int row);

/* Writes the chroma of `row`. After a seek, rows must be requested in order. */
void sl_separator_next (
    const SlSeparator *separator, SlSeparatorRows *rows, int row, SlPhasorRow *chroma);
