/* Writes a CSV file in whole rows. */
#include "text/csv.h"

#include <fcntl.h>
#include <math.h>
#include <string.h>

#include "file/file.h"
#include "file/output.h"
#include "text/textfile.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

struct SlCsv {
  SlOutput *output;
  char separator, decimal_mark;
  const char *line_end;
  char *preamble; /* written before this run's first row */
  GString *pending;
  gboolean in_row, has_written, is_rewriting, has_failed;
};

/* A spreadsheet that has saved the table may have added a byte-order mark, quotes and \r. */
static gboolean
starts_with_heading (const char *start, const char *heading)
{
  g_autoptr (GString) plain = g_string_new (start);

  g_string_replace (plain, BYTE_ORDER_MARK, "", 1);
  g_string_replace (plain, "\"", "", 0);
  g_string_replace (plain, "\r\n", "\n", 0);
  return g_str_has_prefix (g_string_append_c (plain, '\n')->str, heading);
}

/* Checks that the existing file has this table's columns, and adopts the file's line ends. */
static gboolean
continue_table (SlCsv *self, const char *path, GError **error)
{
  SlFile file = { g_strdup (path), open (path, O_RDONLY | O_CLOEXEC) };
  const gint64 size = sl_output_earlier_size (self->output);
  const gsize length = MIN ((gsize) size, 2 * strlen (self->preamble) + 8);
  g_autofree char *start = g_malloc0 (length + 1);
  char last = '\n';
  const gboolean is_read = sl_file_read_at (file, start, length, 0, error) &&
      sl_file_read_at (file, &last, 1, size - 1, error);

  sl_file_close (&file);
  if (!is_read)
    return FALSE;
  if (!starts_with_heading (start, self->preamble))
    return SL_TEXT_FAIL (error,
        "Could not append to \"%s\": Its columns, separator or encoding are not this table's. "
        "Start a new file",
        path);
  self->line_end = strstr (start, "\r\n") ? "\r\n" : "\n";
  g_free (self->preamble);
  self->preamble = g_strdup (last == '\n' ? "" : self->line_end);
  return TRUE;
}

SlCsv *
sl_csv_open (const char *path, const char *heading, SlCsvOptions options, GError **error)
{
  SlOutput *output = sl_output_open (path, options.appends, error);

  if (!output)
    return NULL;

  SlCsv *self = g_new0 (SlCsv, 1);

  self->output = output;
  self->separator = options.decimal_comma ? ';' : ',';
  self->decimal_mark = options.decimal_comma ? ',' : '.';
  self->line_end = "\n";
  self->preamble = g_strdelimit (g_strdup (heading), ",", self->separator);
  self->pending = g_string_new (NULL);

  const gint64 size = sl_output_earlier_size (output);
  const gboolean fits = !options.appends || size <= 0 || continue_table (self, path, error);

  g_string_assign (self->pending, self->preamble);
  /* An empty file has nothing to lose, and gets its heading even if no row follows. */
  if (!fits || (size == 0 && !sl_csv_flush (self, error)))
    g_clear_pointer (&self, sl_csv_free);
  return self;
}

void
sl_csv_free (SlCsv *self)
{
  if (!self)
    return;
  sl_output_free (self->output);
  g_string_free (self->pending, TRUE);
  g_free (self->preamble);
  g_free (self);
}

static void
put_cell (SlCsv *self, const char *cell)
{
  if (self->in_row)
    g_string_append_c (self->pending, self->separator);
  g_string_append (self->pending, cell);
  self->in_row = TRUE;
}

void
sl_csv_empty_cells (SlCsv *self, int count)
{
  for (int i = 0; self && i < count; i++)
    put_cell (self, "");
}

void
sl_csv_text (SlCsv *self, const char *text)
{
  if (!self || !text) {
    sl_csv_empty_cells (self, 1);
    return;
  }

  const char first = text[strspn (text, " \t\r\n")];
  const gboolean is_formula = (first && strchr ("=+-@", first)) || *text == '\t' || *text == '\r';
  /* Some spreadsheets treat any of these characters as a separator. */
  const gboolean needs_quotes = strpbrk (text, ",;\t\"\r\n") != NULL;

  put_cell (self, needs_quotes ? "\"" : "");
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
  char text[G_ASCII_DTOSTR_BUF_SIZE] = "";

  if (!self)
    return;
  /* Adding zero turns -0 into 0. */
  if (isfinite (value))
    g_strdelimit (
        g_ascii_formatd (text, sizeof text, format, value + 0.0), ".", self->decimal_mark);
  put_cell (self, text);
}

void
sl_csv_number (SlCsv *self, double value, int decimals)
{
  /* Counts and flags are half of a table's numbers, and print far faster as integers. */
  if (self && decimals == 0 && fabs (value) < G_MAXINT) {
    char text[16];

    g_snprintf (text, sizeof text, "%d", (int) rint (value));
    put_cell (self, text);
    return;
  }
  put_number (self, value, (char[]){ '%', '.', (char) ('0' + decimals), 'f', '\0' });
}

void
sl_csv_measure (SlCsv *self, double value)
{
  put_number (self, value, "%.7g");
}

void
sl_csv_end_row (SlCsv *self)
{
  if (self) {
    g_string_append (self->pending, self->line_end);
    self->in_row = FALSE;
  }
}

gboolean
sl_csv_flush (SlCsv *self, GError **error)
{
  if (!self || (self->pending->len == 0 && !self->is_rewriting))
    return TRUE;

  const gboolean good = self->has_failed ||
      (self->is_rewriting ? sl_output_rewrite : sl_output_write) (
          self->output, self->pending->str, self->pending->len, error);

  g_string_truncate (self->pending, 0);
  self->is_rewriting = FALSE;
  self->has_written = TRUE;
  self->has_failed |= !good;
  return good;
}

void
sl_csv_begin_rewrite (SlCsv *self)
{
  if (self) {
    g_string_assign (self->pending, self->preamble);
    self->is_rewriting = self->has_written;
  }
}

void
sl_csv_stop_waiting (SlCsv *self)
{
  if (self)
    sl_output_stop_waiting (self->output);
}
