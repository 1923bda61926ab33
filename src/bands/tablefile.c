/* Reads a transfer function from a table in text. */
#include <math.h>

#include "bands/transfer.h"
#include "text/cells.h"
#include "text/textfile.h"

/* These limits keep the interpolation between rows finite. */
#define MIN_CODE_STEP 1e-9
#define MAX_TABLE_CODE 1e9

#define CODE_HEADING "(code|in(put)?)"
#define LEVEL_HEADING "(level|out(put)?)"

/* The columns that the heading names as the code and the level. */
typedef struct {
  int code, level;
  guint n_cells; /* 0 if there is no such heading */
} Columns;

static gboolean
matches (const char *text, const char *pattern)
{
  return g_regex_match_simple (pattern, text, G_REGEX_CASELESS, 0);
}

/* Returns -1 unless just one cell matches. */
static int
find_cell (GStrv cells, const char *pattern)
{
  int found = -1, count = 0;

  for (int i = 0; cells[i]; i++) {
    if (matches (cells[i], pattern)) {
      found = i;
      count++;
    }
  }
  return count == 1 ? found : -1;
}

static gboolean
read_heading (Columns *columns, const char *line)
{
  g_auto (GStrv) cells = sl_split_cells (line);
  g_auto (GStrv) delimited = g_strsplit_set (line, ",;|\t", -1);
  const int code = find_cell (cells, "^" CODE_HEADING "$"),
            level = find_cell (cells, "^" LEVEL_HEADING "$");

  /* The heading "Input level" is one column, although it has both words. */
  if (code < 0 || level < 0 || g_strv_length (cells) != g_strv_length (delimited))
    return FALSE;
  *columns = (Columns){ code, level, g_strv_length (cells) };
  return TRUE;
}

/* Checks a row's cell count against the heading's. A decimal comma adds a cell, and an empty cell
 * between tabs is lost. Either would shift the later columns. */
static gboolean
fits_heading (GStrv cells, const Columns *columns)
{
  guint i = 0;

  for (; cells[i] && (i < columns->n_cells || *cells[i] != '#'); i++) {
    if (i >= columns->n_cells && *cells[i])
      return FALSE;
  }
  return i >= (MAX (columns->code, columns->level) == 1 ? 2 : columns->n_cells);
}

/* Returns how many numbers the line has in the code and level columns, or -1 if those columns hold
 * other text or the line does not fit the heading. */
static int
parse_row (const char *line, const Columns *columns, double values[2])
{
  g_auto (GStrv) cells = sl_split_cells (line);
  char *named[3] = { NULL }, **cell = cells;
  int count = 0;

  if (columns->n_cells && cells[0] && *cells[0] != '#') {
    if (!fits_heading (cells, columns))
      return -1;
    named[0] = cells[columns->code];
    named[1] = cells[columns->level];
    cell = named;
  }
  for (; *cell && **cell != '#'; cell++) {
    char *end;
    const double value = g_ascii_strtod (*cell, &end);

    if (*end || !isfinite (value))
      return -1;
    if (**cell && count < 2)
      values[count] = value;
    count += **cell != 0;
  }
  return count;
}

static gboolean
starts_with_number (const char *line)
{
  g_auto (GStrv) cells = sl_split_cells (line);
  char *end = NULL;

  if (cells[0])
    g_ascii_strtod (cells[0], &end);
  return end && end != cells[0] && !*end;
}

/* Detects a single column of levels from 0 to 1 with decimal commas. Read as two columns, such a
 * table would span only codes 0 and 1. */
static gboolean
has_only_fractions (const char *text)
{
  return !g_regex_match_simple (
      "^[ \\t]*(?=[-+.\"\\d])(?!(0(,\\d+)?|1(,0+)?)[ \\t]*$)", text, G_REGEX_MULTILINE, 0);
}

/* Titles and headings are skipped before the first row of numbers. After that row, they are
 * errors. */
static gboolean
parse_rows (GArray *points, int *n_columns, const char *text, GError **error)
{
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  Columns columns = { 0 };

  for (int i = 0; lines[i]; i++) {
    if (points->len == 0 && read_heading (&columns, lines[i]))
      continue;

    double values[2];
    const int count = parse_row (lines[i], &columns, values);

    if (count < 0 && matches (lines[i], "^\\W*" LEVEL_HEADING "\\W+" CODE_HEADING "\\W*$"))
      return SL_TEXT_FAIL (error, "line %d puts the level first, and the code must be", i + 1);
    if (sl_starts_with_missing_value (lines[i]) || (count == 1 && columns.n_cells))
      return SL_TEXT_FAIL (error, "a value is missing on line %d", i + 1);
    if (count == 0 || (count < 0 && points->len == 0 && !starts_with_number (lines[i])))
      continue;
    if (count < 0 || count > 2 || (points->len > 0 && count != *n_columns))
      return SL_TEXT_FAIL (error, "line %d is not %s", i + 1,
          columns.n_cells        ? "a code and a level, under the heading's names"
              : points->len == 0 ? "a level, or a code and a level"
              : *n_columns == 1  ? "one number, as the others are"
                                 : "two numbers, as the others are");

    const SlTablePoint point = { count == 2 ? values[0] : points->len, values[count - 1] };

    if (point.out < 0 || point.out > 255)
      return SL_TEXT_FAIL (
          error, "line %d has %g, and levels run from 0 to 255, or from 0 to 1", i + 1, point.out);
    if (points->len > 0 &&
        !(point.in - g_array_index (points, SlTablePoint, points->len - 1).in > MIN_CODE_STEP &&
            point.in < MAX_TABLE_CODE))
      return SL_TEXT_FAIL (error, "the code on line %d is not above the one before", i + 1);
    *n_columns = count;
    g_array_append_val (points, point);
  }
  return points->len >= 2 ||
      SL_TEXT_FAIL (error, "it needs at least two rows of numbers, and has %u", points->len);
}

gboolean
sl_transfer_table_parse (SlTransferTable *table, GBytes *contents, GError **error)
{
  g_autofree char *text = sl_text_decode (contents);
  g_autoptr (GArray) points = g_array_new (FALSE, FALSE, sizeof (SlTablePoint));
  double max_level = 0;
  int n_columns = 0;

  if (!text)
    return SL_TEXT_FAIL (error, "it is not text");
  if (has_only_fractions (text))
    g_strdelimit (text, ",", '.');
  if (!parse_rows (points, &n_columns, text, error))
    return FALSE;

  SlTablePoint *at = (SlTablePoint *) points->data;

  for (guint i = 0; i < points->len; i++)
    max_level = MAX (max_level, at[i].out);
  for (guint i = 0; i < points->len; i++)
    at[i] = (SlTablePoint){ at[i].in / (n_columns == 1 ? points->len - 1 : 1),
      at[i].out / (max_level > 1 ? 255 : 1) };
  *table = (SlTransferTable){ g_steal_pointer (&points), n_columns == 2 };
  return TRUE;
}
