/* Writes a .tbc file and its .tbc.json sidecar. Both files are valid after every field. */
#pragma once

#include "tbc/layout.h"

typedef struct SlTbcWriter SlTbcWriter;

/* Overwrites any existing files. */
SlTbcWriter *sl_tbc_writer_open (const char *path, const SlStoredFormat *format, GError **error);
void sl_tbc_writer_free (SlTbcWriter *writer);

/* On failure, the files are rolled back to the previous field. */
gboolean sl_tbc_writer_add (
    SlTbcWriter *writer, const guint8 *field, int parity, gboolean has_sync, GError **error);

/* Waits until the data is on disk. A full disk may not be reported until this call. */
gboolean sl_tbc_writer_flush (SlTbcWriter *writer, GError **error);
