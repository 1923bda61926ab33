/* Decodes text as editors and spreadsheets save it. */
#pragma once

#include <glib.h>

#define SL_TEXT_ERROR (g_quark_from_static_string ("scanline-text-error"))

/* Sets an SL_TEXT_ERROR, and evaluates to FALSE. */
#define SL_TEXT_FAIL(error, ...) (g_set_error (error, SL_TEXT_ERROR, 0, __VA_ARGS__), FALSE)

/* Returns "UTF-16LE" or "UTF-16BE" if the first four bytes indicate that encoding, and otherwise
 * NULL. */
const char *sl_text_find_utf16 (const guint8 *data, gsize size);

/* Gives UTF-8 with \n line ends and no byte-order mark, from UTF-8 or UTF-16. Other bytes, as in a
 * legacy code page, become U+FFFD. Returns NULL for data that is not text. */
char *sl_text_decode (GBytes *bytes);
