/* Reads and writes files, with errors that name the cause. */
#include "file/file.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <unistd.h>

gboolean
sl_file_fail (const char *verb, const char *path, int problem, GError **error)
{
  g_set_error (error, G_FILE_ERROR, g_file_error_from_errno (problem), "Could not %s \"%s\": %s",
      verb, path, problem ? g_strerror (problem) : "It has become shorter");
  return FALSE;
}

GBytes *
sl_file_read (const char *path, gsize limit, GError **error)
{
  FILE *file = g_fopen (path, "rb");
  g_autofree char *data = g_malloc (limit + 1);
  const gsize size = file ? fread (data, 1, limit + 1, file) : 0;
  const int problem = !file || ferror (file) ? errno : size > limit ? EFBIG : 0;

  if (file)
    (void) fclose (file);
  if (problem == EFBIG) {
    g_set_error (error, G_FILE_ERROR, G_FILE_ERROR_FAILED, "File too large: the limit is %zu MiB",
        limit >> 20);
    return NULL;
  }
  if (problem) {
    g_set_error_literal (
        error, G_FILE_ERROR, g_file_error_from_errno (problem), g_strerror (problem));
    return NULL;
  }
  return g_bytes_new (data, size);
}

gboolean
sl_file_read_at (SlFile file, gpointer out, gsize size, gint64 offset, GError **error)
{
  for (gsize done = 0; done < size;) {
    const gssize got = pread (file.fd, (char *) out + done, size - done, offset + (gint64) done);

    if (got == 0 || (got < 0 && errno != EINTR))
      return sl_file_fail ("read", file.path, got ? errno : 0, error);
    done += MAX (got, 0);
  }
  return TRUE;
}

gboolean
sl_file_write_at (SlFile file, gconstpointer data, gsize size, gint64 offset, GError **error)
{
  for (gsize done = 0; done < size;) {
    const gssize put =
        pwrite (file.fd, (const char *) data + done, size - done, offset + (gint64) done);

    if (put < 0 && errno != EINTR)
      return sl_file_fail ("write", file.path, errno, error);
    done += MAX (put, 0);
  }
  return TRUE;
}

void
sl_file_close (SlFile *file)
{
  if (file->fd >= 0)
    close (file->fd);
  g_free (file->path);
}

gboolean
sl_file_is_same (const char *a, const char *b)
{
  g_autofree char *whole_a = g_canonicalize_filename (a, NULL),
                  *whole_b = g_canonicalize_filename (b, NULL);
  GStatBuf first, second;

  if (g_stat (a, &first) == 0 && g_stat (b, &second) == 0)
    return S_ISREG (first.st_mode) && first.st_dev == second.st_dev &&
        first.st_ino == second.st_ino;
  return g_str_equal (whole_a, whole_b);
}

gboolean
sl_file_check_writable (const char *path, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (path);
  const int problem = g_file_test (path, G_FILE_TEST_IS_DIR) ? EISDIR
      : g_access (g_file_test (path, G_FILE_TEST_EXISTS) ? path : folder, W_OK) == 0 ? 0
                                                                                     : errno;

  return problem == 0 || sl_file_fail ("write", path, problem, error);
}
