/* Reads the small files that people save from editors and spreadsheets. */
#pragma once

#include <glib.h>

#define SL_TEXT_ERROR (g_quark_from_static_string ("scanline-text-error"))

/* Sets such an error, and is FALSE. */
#define SL_TEXT_FAIL(error, ...) (g_set_error (error, SL_TEXT_ERROR, 0, __VA_ARGS__), FALSE)

/* Reads a file of at most `limit` bytes, so that a wrong path to a video or a device fails fast. */
GBytes *sl_file_read (const char *path, gsize limit, GError **error);

/* The name of the UTF-16 that a text's first four bytes show, or NULL. */
const char *sl_text_find_utf16 (const guint8 *data, gsize size);

/* Gives UTF-8 with \n line ends and no byte-order mark, from UTF-8 or UTF-16. Other bytes, as in a
 * legacy code page, become U+FFFD. Returns NULL for data that is not text. */
char *sl_text_decode (GBytes *bytes);

/* Whether two paths lead to one ordinary file, which need not exist yet. */
gboolean sl_file_is_same (const char *a, const char *b);

/* Changes nothing. */
gboolean sl_file_check_writable (const char *path, GError **error);
