/* Reads the small files that people save from editors and spreadsheets. */
#include "text/textfile.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#define DOS_END_OF_FILE 0x1a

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

/* By its mark, or by the zero bytes of its first two ASCII characters. */
const char *
sl_text_find_utf16 (const guint8 *data, gsize size)
{
  if (size < 4)
    return NULL;
  if ((data[0] == 0xff && data[1] == 0xfe) || (data[0] && !data[1] && data[2] && !data[3]))
    return "UTF-16LE";
  if ((data[0] == 0xfe && data[1] == 0xff) || (!data[0] && data[1] && !data[2] && data[3]))
    return "UTF-16BE";
  return NULL;
}

char *
sl_text_decode (GBytes *bytes)
{
  gsize size;
  const char *data = g_bytes_get_data (bytes, &size);
  const char *utf16 = sl_text_find_utf16 ((const guint8 *) data, size);
  g_autofree char *converted =
      utf16 ? g_convert (data, (gssize) size, "UTF-8", utf16, NULL, &size, NULL) : NULL;
  g_autoptr (GString) text = g_string_new (NULL);

  if (utf16 && !converted)
    return NULL;
  data = utf16 ? converted : data;
  while (size > 0 && (data[size - 1] == DOS_END_OF_FILE || data[size - 1] == 0))
    size--;
  for (gsize i = 0; i < size; i++) {
    if ((guchar) data[i] < ' ' && !g_ascii_isspace (data[i]))
      return NULL;
    if (data[i] != '\n' || i == 0 || data[i - 1] != '\r')
      g_string_append_c (text, data[i] == '\r' ? '\n' : data[i]);
  }
  g_string_replace (text, "\xef\xbb\xbf", "", 0);
  /* Text pasted from a web page or a word processor has no-break spaces. */
  g_string_replace (text, "\xc2\xa0", " ", 0);
  return g_utf8_make_valid (text->str, (gssize) text->len);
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

  if (problem)
    g_set_error (error, G_FILE_ERROR, g_file_error_from_errno (problem),
        "Could not write \"%s\": %s", path, g_strerror (problem));
  return problem == 0;
}
