/* Makes a whole frame from a field and its neighbours in time.
 *
 * All the work is vertical, so it is done on planes of memory, whatever components they pack. */
#pragma once

#include "cpu/slices.h"
#include "image/image.h"

/* How many fields on each side of the current one are looked at. */
#define SL_FIELD_REACH 2

typedef enum {
  SL_DEINTERLACE_WEAVE,
  SL_DEINTERLACE_BOB,
  SL_DEINTERLACE_LINEAR,
  SL_DEINTERLACE_ADAPTIVE,
  SL_DEINTERLACE_MOTION, /* as adaptive here, for compensate.h to improve on */
} SlDeinterlaceMethod;

typedef struct {
  /* In time order, with the current one in the middle. Parity alternates, and any other may be
   * NULL. */
  const SlPlanes *fields[2 * SL_FIELD_REACH + 1];
  int parity; /* of the current one */
  gboolean starts_frame; /* so its partner is the next field, and not the one before */
} SlFieldWindow;

/* At the ends of a stream, the fields on one side stand in for those on the other. Returns whether
 * there are then enough to show motion. */
gboolean sl_field_window_complete (SlFieldWindow *window);

void sl_deinterlace (const SlPlanes *out, const SlFieldWindow *window, SlDeinterlaceMethod method,
    SlCpuLevel level, SlSlices *slices);
