/* Writes a CSV file a row at a time. */
#include "text/csv.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "file/file.h"

struct SlCsv {
  SlFile file;
  gboolean is_regular;
  off_t size; /* of the whole rows in the file */
  GString *pending;
  gboolean in_row, is_rewriting, holds_old_rows;
};

SlCsv *
sl_csv_open (const char *path, GError **error)
{
  const int fd = open (path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);

  if (fd < 0) {
    sl_file_fail ("write", path, errno, error);
    return NULL;
  }

  SlCsv *self = g_new0 (SlCsv, 1);
  struct stat status;

  self->file = (SlFile){ g_strdup (path), fd };
  self->pending = g_string_new (NULL);
  self->is_regular = fstat (fd, &status) == 0 && S_ISREG (status.st_mode);
  self->holds_old_rows = self->is_regular && status.st_size > 0;
  return self;
}

void
sl_csv_free (SlCsv *self)
{
  if (!self)
    return;
  sl_file_close (&self->file);
  g_string_free (self->pending, TRUE);
  g_free (self);
}

void
sl_csv_verbatim (SlCsv *self, const char *cells)
{
  if (!self)
    return;
  if (self->in_row)
    g_string_append_c (self->pending, ',');
  g_string_append (self->pending, cells);
  self->in_row = TRUE;
}

void
sl_csv_text (SlCsv *self, const char *text)
{
  const char first = text[strspn (text, " \t\r\n")];
  const gboolean is_formula = (first && strchr ("=+-@", first)) || *text == '\t' || *text == '\r';
  /* Some spreadsheets split at semicolons and tabs as well. */
  const gboolean needs_quotes = strpbrk (text, ",;\t\"\r\n") != NULL;

  if (!self)
    return;
  sl_csv_verbatim (self, needs_quotes ? "\"" : "");
  if (is_formula)
    g_string_append_c (self->pending, '\'');
  for (; *text; text++)
    g_string_append_len (self->pending, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
  if (needs_quotes)
    g_string_append_c (self->pending, '"');
}

static void
put_number (SlCsv *self, double value, const char *format)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  /* Adding zero turns -0 into 0. */
  if (self)
    sl_csv_verbatim (
        self, isfinite (value) ? g_ascii_formatd (text, sizeof text, format, value + 0.0) : "");
}

void
sl_csv_number (SlCsv *self, double value, int decimals)
{
  put_number (self, value, (char[]){ '%', '.', (char) ('0' + decimals), 'f', '\0' });
}

void
sl_csv_measure (SlCsv *self, double value)
{
  put_number (self, value, "%.7g");
}

/* Half a row would read as a wrong number, so after a failure the file is as it was. */
static gboolean
append (SlCsv *self, const char *rows, gsize size, GError **error)
{
  if (sl_file_write_at (
          self->file, rows, size, self->is_regular ? self->size : SL_FILE_STREAM, error)) {
    self->size += (off_t) size;
    return TRUE;
  }
  if (self->is_regular && ftruncate (self->file.fd, self->size) != 0)
    g_prefix_error (error, "The last row is incomplete. ");
  return FALSE;
}

/* What needs new room is written first, so that a full disk leaves the old rows. It stays the same
 * file, for a program that is following it. */
static gboolean
replace (SlCsv *self, const char *rows, gsize size, GError **error)
{
  const gsize common = MIN (size, (gsize) self->size);

  if (!append (self, rows + common, size - common, error) ||
      !sl_file_write_at (self->file, rows, common, 0, error))
    return FALSE;
  self->size = (off_t) size;
  return ftruncate (self->file.fd, self->size) == 0 ||
      sl_file_fail ("write", self->file.path, errno, error);
}

static gboolean
flush (SlCsv *self, GError **error)
{
  const gboolean is_written =
      (self->is_rewriting ? replace : append) (self, self->pending->str, self->pending->len, error);

  g_string_truncate (self->pending, 0);
  self->is_rewriting = FALSE;
  return is_written;
}

gboolean
sl_csv_end_row (SlCsv *self, GError **error)
{
  if (!self)
    return TRUE;
  g_string_append_c (self->pending, '\n');
  self->in_row = FALSE;
  return self->is_rewriting || self->holds_old_rows || flush (self, error);
}

gboolean
sl_csv_take_over (SlCsv *self, GError **error)
{
  if (!self || !self->holds_old_rows)
    return TRUE;
  self->holds_old_rows = FALSE;
  return ftruncate (self->file.fd, 0) == 0 ? flush (self, error)
                                           : sl_file_fail ("write", self->file.path, errno, error);
}

void
sl_csv_begin_rewrite (SlCsv *self)
{
  if (self) {
    g_string_truncate (self->pending, 0);
    self->is_rewriting = TRUE;
  }
}

gboolean
sl_csv_end_rewrite (SlCsv *self, GError **error)
{
  if (!self)
    return TRUE;
  if (self->is_regular && !self->holds_old_rows)
    return flush (self, error);
  if (!self->is_regular)
    g_string_truncate (self->pending, 0);
  self->is_rewriting = FALSE;
  return TRUE;
}
