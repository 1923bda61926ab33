/* Decides which of the signal's fields show which video frame, at any frame rate.
 *
 * All times are in fields of the signal, so field n starts at n and has parity n % 2. */
#pragma once

#include "composite/encoder/videosource.h"

typedef struct {
  double start, length;
  double period; /* by the stream's frame rate, which does not jitter as lengths do */
  int first_parity; /* of the earlier field's rows, or SL_BOTH_FIELDS for progressive video */
} SlCadenceFrame;

typedef struct {
  SlCadenceFrame frame; /* set this to move on to the next */
  gint64 next_field;
  gboolean mid_pair;
} SlCadence;

/* If `next_field` shows this frame, says which of its rows to use and steps on by one. */
gboolean sl_cadence_next (SlCadence *cadence, int *source_parity);
