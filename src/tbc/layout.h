/* Works out the format of a .tbc file, from its sidecar or from its first field. */
#pragma once

#include "composite/signal/stored.h"
#include "tbc/sidecar.h"

/* The most bytes that a field has. */
#define SL_TBC_MAX_FIELD_SIZE (2L * SL_MAX_LINE_SAMPLES * SL_MAX_FIELD_LINES)

/* The name that sidecars have for a standard, or NULL if a .tbc file cannot hold it. */
const char *sl_tbc_system_name (const SlStandard *standard);

gboolean sl_tbc_format_from_sidecar (
    SlStoredFormat *format, const SlSidecar *sidecar, GError **error);

/* By where the sync pulses lie in the file's first bytes, and how deep they are. */
gboolean sl_tbc_format_from_field (SlStoredFormat *format, const guint8 *head, gsize size);

/* If the sync pulses show the usual levels, and the sidecar gave wider ones. */
void sl_tbc_format_allow_for_headroom (SlStoredFormat *format, const SlStoredFormat *seen);

/* By its vertical sync. */
int sl_tbc_parity_of_field (const SlStoredFormat *format, const guint8 *field);
