/* Conceals the dropouts that a sidecar lists. */
#pragma once

#include "composite/signal/stored.h"
#include "tbc/sidecar.h"

/* Scratch space, which must start zeroed and is zeroed again after each use. */
typedef struct {
  guint8 at[SL_MAX_FIELD_LINES][SL_MAX_LINE_SAMPLES];
} SlDropoutMask;

/* Conceals dropouts in one plane of a field. Set `is_luma` for a plane with no chroma, which can
 * use the adjacent lines because subcarrier phase does not matter. */
void sl_tbc_conceal (const SlStoredFormat *format, guint8 *plane, gboolean is_luma,
    const SlListedDropout *dropouts, int count, SlDropoutMask *mask);
