/* Covers the dropouts that a sidecar lists. */
#pragma once

#include "composite/signal/stored.h"
#include "tbc/sidecar.h"

/* Scratch, which starts at zero and is left so. */
typedef struct {
  guint8 at[SL_MAX_FIELD_LINES][SL_MAX_LINE_SAMPLES];
} SlDropoutMask;

/* In one plane of a field. Plain luma can be taken from the very next line. */
void sl_tbc_conceal (const SlStoredFormat *format, guint8 *plane, gboolean is_luma,
    const SlListedDropout *dropouts, int count, SlDropoutMask *mask);
