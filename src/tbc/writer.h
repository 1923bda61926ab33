/* Writes a .tbc file and its .tbc.json sidecar. Both are whole after every field. */
#pragma once

#include "tbc/layout.h"

typedef struct SlTbcWriter SlTbcWriter;

/* Replaces the files that are there. */
SlTbcWriter *sl_tbc_writer_open (const char *path, const SlStoredFormat *format, GError **error);
void sl_tbc_writer_free (SlTbcWriter *writer);

/* If it fails, the files are as they were. */
gboolean sl_tbc_writer_add (
    SlTbcWriter *writer, const guint8 *field, int parity, gboolean has_sync, GError **error);

/* Waits for the disk, which may only now report that it is full. */
gboolean sl_tbc_writer_flush (SlTbcWriter *writer, GError **error);
