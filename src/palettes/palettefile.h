/* Reads palette files: GIMP's .gpl, ImageJ's .lut, and tables of R, G and B in text. */
#pragma once

#include <glib.h>

#define SL_MAX_PALETTE_FILE_BYTES (1 << 20)

/* Detects the format from the contents. Returns at least two guint32 colours, 0xRRGGBB. */
GArray *sl_palette_parse (GBytes *contents, GError **error);
