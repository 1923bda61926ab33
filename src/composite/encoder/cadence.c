/* Decides which of the signal's fields show which video frame. */
#include "composite/encoder/cadence.h"

#include <math.h>

/* A field shows the frame that is current at this fraction of the field period. Film frames end on
 * whole and half fields, so a quarter keeps 3:2 pulldown steady even with timestamps rounded to
 * milliseconds. */
#define SAMPLING_POINT 0.25

/* A frame period within this many fields of 2 counts as the signal's rate, as 30 Hz does in
 * NTSC. */
#define PAIRING_TOLERANCE 0.02

gboolean
sl_cadence_next (SlCadence *self, int *source_parity)
{
  const SlCadenceFrame *frame = &self->frame;
  const double into_frame = (double) self->next_field + SAMPLING_POINT - frame->start;
  const gboolean interlaced = frame->first_parity != SL_BOTH_FIELDS;

  if (interlaced && fabs (frame->period - 2) < PAIRING_TOLERANCE) {
    /* Near the signal's rate, frames are dropped or repeated whole, so that each field stays on
     * its own lines. */
    if (!self->mid_pair && into_frame + 0.5 >= frame->length)
      return FALSE;
    *source_parity = frame->first_parity ^ self->mid_pair;
    self->mid_pair = !self->mid_pair && self->next_field % 2 == frame->first_parity;
  } else {
    if (into_frame >= frame->length)
      return FALSE;
    *source_parity = frame->first_parity ^ (interlaced && into_frame >= frame->length / 2);
  }
  self->next_field++;
  return TRUE;
}
