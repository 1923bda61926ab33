/* Decides which of the signal's fields show which video frame, at any frame rate.
 *
 * All times are in fields of the signal, so field n starts at n and has parity n % 2. */
#pragma once

#include "composite/encoder/videosource.h"

typedef struct {
  double start, length;
  double period; /* the nominal frame period, which has none of the jitter of `length` */
  int first_parity; /* row parity of the earlier field, or SL_BOTH_FIELDS if progressive */
} SlCadenceFrame;

typedef struct {
  SlCadenceFrame frame; /* the current frame; the caller sets it to advance */
  gint64 next_field;
  gboolean mid_pair; /* the frame's earlier field has been shown, and its later field is due */
} SlCadence;

/* If `next_field` shows the current frame, sets `source_parity` to the rows to use, advances
 * `next_field` and returns TRUE. Returns FALSE when the next frame is needed. */
gboolean sl_cadence_next (SlCadence *cadence, int *source_parity);
