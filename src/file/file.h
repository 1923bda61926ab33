/* Reads and writes files, with errors that name the cause. */
#pragma once

#include <glib.h>

/* Sets `error` from the errno value `problem`, where 0 means an unexpected end of file. Always
 * returns FALSE. */
gboolean sl_file_fail (const char *verb, const char *path, int problem, GError **error);

/* Reads a file of at most `limit` bytes, so that a wrong path to a video or a device fails fast. */
GBytes *sl_file_read (const char *path, gsize limit, GError **error);

/* Whether two paths lead to one ordinary file, which need not exist yet. */
gboolean sl_file_is_same (const char *a, const char *b);

/* Checks that `path` could be written, without creating or changing the file. */
gboolean sl_file_check_writable (const char *path, GError **error);

typedef struct {
  char *path;
  int fd; /* negative if it is not open */
} SlFile;

/* These functions transfer all `size` bytes, or fail. */
gboolean sl_file_read_at (SlFile file, gpointer out, gsize size, gint64 offset, GError **error);
gboolean sl_file_write_at (
    SlFile file, gconstpointer data, gsize size, gint64 offset, GError **error);

/* Frees the path too. */
void sl_file_close (SlFile *file);
