/* Makes a whole frame from a field and its neighbours in time.
 *
 * All the work is vertical, so it is done on planes of memory, whatever components they pack. */
#pragma once

#include "cpu/slices.h"
#include "image/image.h"

/* The number of fields that are read on each side of the current one. */
#define SL_FIELD_REACH 2

typedef enum {
  SL_DEINTERLACE_WEAVE,
  SL_DEINTERLACE_BOB,
  SL_DEINTERLACE_LINEAR,
  SL_DEINTERLACE_ADAPTIVE,
  SL_DEINTERLACE_MOTION, /* adaptive here; compensate.h then refines the result */
} SlDeinterlaceMethod;

typedef struct {
  /* The fields in time order, with the current one in the middle. Their parity alternates. Any
   * field but the current one may be NULL. */
  const SlPlanes *fields[2 * SL_FIELD_REACH + 1];
  int parity; /* of the current field */
  gboolean starts_frame; /* The frame's other field is the next one, not the previous. */
} SlFieldWindow;

/* Replaces each missing field, as at the ends of a stream, by its mirror image in time. Returns
 * whether the window then has enough fields to detect motion. */
gboolean sl_field_window_complete (SlFieldWindow *window);

void sl_deinterlace (const SlPlanes *out, const SlFieldWindow *window, SlDeinterlaceMethod method,
    SlCpuLevel level, SlSlices *slices);
