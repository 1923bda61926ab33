/* Reads the fields of a .tbc file, with its sidecar and its separate chroma if it has them. */
#pragma once

#include "tbc/layout.h"

typedef struct SlTbcReader SlTbcReader;

/* Adds a sentence to `warnings` for each problem that does not prevent reading. */
SlTbcReader *sl_tbc_reader_open (const char *path, GPtrArray *warnings, GError **error);
void sl_tbc_reader_free (SlTbcReader *reader);

const SlStoredFormat *sl_tbc_reader_format (const SlTbcReader *reader);

/* A second field at the very start is not counted, unless it is the only one. */
gint64 sl_tbc_reader_n_fields (const SlTbcReader *reader);
int sl_tbc_reader_parity (const SlTbcReader *reader, gint64 field);

/* Writes sl_stored_size() bytes, with the sidecar's dropouts concealed. */
gboolean sl_tbc_reader_read (const SlTbcReader *reader, gint64 field, guint8 *out, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlTbcReader, sl_tbc_reader_free)
