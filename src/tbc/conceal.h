/* Covers the dropouts that a sidecar lists. */
#pragma once

#include "composite/stored.h"
#include "tbc/sidecar.h"

/* In one plane of a field. Plain luma can be taken from the very next line. */
void sl_tbc_conceal (const SlStoredFormat *format, guint8 *plane, gboolean is_luma,
    const SlListedDropout *dropouts, int count);
