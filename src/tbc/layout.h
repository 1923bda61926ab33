/* Works out the format of a .tbc file, from its sidecar or from its first field. */
#pragma once

#include "composite/signal/stored.h"
#include "tbc/sidecar.h"

/* The maximum size of a stored field, in bytes. */
#define SL_TBC_MAX_FIELD_SIZE (2L * SL_MAX_LINE_SAMPLES * SL_MAX_FIELD_LINES)

/* The name that sidecars have for a standard, or NULL if a .tbc file cannot hold it. */
const char *sl_tbc_system_name (const SlStandard *standard);

gboolean sl_tbc_format_from_sidecar (
    SlStoredFormat *format, const SlSidecar *sidecar, GError **error);

/* Detects the format from the position and depth of the sync pulses in the file's first bytes. */
gboolean sl_tbc_format_from_field (SlStoredFormat *format, const guint8 *head, gsize size);

/* Sets `format->modulation` if the sidecar's levels are wider than ld-decode's usual ones, while
 * the levels `seen` in the sync pulses are the usual ones. */
void sl_tbc_format_allow_for_headroom (SlStoredFormat *format, const SlStoredFormat *seen);

/* Detects a field's parity from its vertical sync. */
int sl_tbc_parity_of_field (const SlStoredFormat *format, const guint8 *field);
