/* Reads palette files: GIMP's .gpl, ImageJ's .lut, and tables of R, G and B in text. */
#include "palettes/palettefile.h"

#include <math.h>
#include <string.h>

#include "text/cells.h"
#include "text/textfile.h"

/* ImageJ's binary table is 256 reds, then 256 greens, then 256 blues. An NIH Image header may come
 * first. */
#define LUT_SIZE 768
#define NIH_HEADER_SIZE 32

#define MAX_COLUMNS 8

/* Matches the text that may follow a colour's name in a heading, as in "Red (0-255)". */
#define REMARK "(_+(\\d.*|value|level|channel)_*)?$"

typedef struct {
  int line;
  int n_numbers, n_words;
  double values[MAX_COLUMNS]; /* NaN where a cell is not a number */
} Row;

typedef struct {
  gboolean is_gimp;
  GArray *rows;
  int heading_cells; /* 0 if no line names the colours */
  int columns[3]; /* of red, green and blue */
} Table;

static GArray *G_GNUC_PRINTF (2, 3) fail (GError **error, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_propagate_error (error, g_error_new_valist (SL_TEXT_ERROR, 0, format, args));
  va_end (args);
  return NULL;
}

static GArray *
parse_binary (const guint8 *data, gsize size, GError **error)
{
  const gboolean has_header = size == NIH_HEADER_SIZE + LUT_SIZE && memcmp (data, "ICOL", 4) == 0;

  if (size != LUT_SIZE && !has_header)
    return fail (error, "it is neither text nor an ImageJ table of %d bytes", LUT_SIZE);

  GArray *colours = g_array_new (FALSE, FALSE, sizeof (guint32));

  data += size - LUT_SIZE;
  for (int i = 0; i < 256; i++) {
    const guint32 colour = data[i] << 16 | data[256 + i] << 8 | data[512 + i];

    g_array_append_val (colours, colour);
  }
  return colours;
}

static Row
parse_row (GStrv cells, int line)
{
  Row row = { .line = line };

  for (int i = 0; i < MAX_COLUMNS; i++)
    row.values[i] = NAN;
  for (int i = 0; i < MAX_COLUMNS && cells[i] && !g_str_equal (cells[i], "#"); i++) {
    char *end;
    const double value = g_ascii_strtod (cells[i], &end);

    if (end > cells[i] && *end == '\0' && isfinite (value)) {
      row.values[i] = value;
      row.n_numbers++;
    } else if (*cells[i]) {
      row.n_words++;
    }
  }
  return row;
}

static void
note_heading (Table *table, GStrv cells)
{
  static const char *const names[3] = { "^r(ed)?" REMARK, "^g(reen)?" REMARK, "^b(lue)?" REMARK };
  int columns[3] = { -1, -1, -1 };

  for (int i = 0; i < MAX_COLUMNS && cells[i]; i++) {
    for (int c = 0; c < 3; c++)
      columns[c] = g_regex_match_simple (names[c], cells[i], G_REGEX_CASELESS, 0) ? i : columns[c];
  }
  if (columns[0] >= 0 && columns[1] >= 0 && columns[2] >= 0) {
    table->heading_cells = (int) g_strv_length (cells);
    memcpy (table->columns, columns, sizeof columns);
  }
}

/* A first cell such as #ff6600 is a colour, not a comment. */
static gboolean
is_blank_or_comment (const char *line)
{
  return g_regex_match_simple (
             "^[\\s,;|\"']*($|#(?![[:xdigit:]]{6}\"?[,;\\t])|%|//|```|Name:|Columns:)", line, 0,
             0) &&
      !sl_starts_with_missing_value (line);
}

/* pandas heads its columns with numbers, which would be read as a colour. Returns the equivalent
 * heading in names, or NULL if the text has no such heading. */
static const char *
pandas_heading (const char *text)
{
  if (g_str_has_prefix (text, ",0,1,2"))
    return "i,r,g,b";
  return g_regex_match_simple ("^0,1,2(,3)?\\n[01]\\.\\d", text, 0, 0) ? "r,g,b" : NULL;
}

/* Titles and headings are skipped before the first colour. After it, only blank lines and comments
 * are skipped, because dropping a row would shift the other colours. */
static void
find_rows (Table *table, const char *text)
{
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);

  for (int i = 0; lines[i]; i++) {
    const gboolean is_comment = is_blank_or_comment (lines[i]);
    /* NumPy writes its heading as a comment. */
    const char *line = lines[i] + (is_comment ? strspn (lines[i], "#%/ \t") : 0);
    const char *heading = i == 0 ? pandas_heading (text) : NULL;
    g_auto (GStrv) cells = sl_split_cells (heading ? heading : line);
    const Row row = parse_row (cells, i + 1);

    if (!is_comment &&
        (table->rows->len > 0 || row.n_numbers >= 3 ||
            (row.n_numbers == 2 && (row.n_words < 2 || table->heading_cells > 0))))
      g_array_append_val (table->rows, row);
    else if (table->rows->len == 0 && !table->is_gimp)
      note_heading (table, cells);
  }
}

typedef enum {
  FIRST_IS_RED,
  FIRST_IS_INDEX,
  FIRST_IS_AMBIGUOUS,
} FirstColumn;

/* In four columns with no heading, either the first column is an index or the fourth is alpha. */
static FirstColumn
classify_first_column (const Row *rows, guint count)
{
  const double step = (rows[count - 1].values[0] - rows[0].values[0]) / (count - 1);
  gboolean is_even = TRUE, is_opaque = TRUE;

  for (guint i = 0; i < count; i++) {
    const double fourth = rows[i].values[3];

    if (i > 0 && !(rows[i].values[0] > rows[i - 1].values[0]))
      return FIRST_IS_RED;
    is_even &= fabs (rows[i].values[0] - rows[0].values[0] - i * step) < step / 20;
    is_opaque &= fourth == rows[0].values[3] && (fourth == 255 || fourth == 1);
  }
  if (isnan (rows[0].values[3]) || (is_opaque && step != 1))
    return FIRST_IS_RED;
  return is_even && !is_opaque ? FIRST_IS_INDEX : FIRST_IS_AMBIGUOUS;
}

static GArray *
parse_text (const char *text, GError **error)
{
  g_autoptr (GArray) found = g_array_new (FALSE, FALSE, sizeof (Row));
  g_autoptr (GArray) colours = g_array_new (FALSE, FALSE, sizeof (guint32));
  Table table = { g_regex_match_simple ("^\\s*GIMP Palette", text, G_REGEX_CASELESS, 0), found,
    .columns = { 0, 1, 2 } };
  double max_value = 0;

  find_rows (&table, text);
  if (found->len < 2)
    return fail (
        error, "it needs at least two rows of red, green and blue, and has %u", found->len);

  const Row *rows = (const Row *) found->data;
  /* Some programs give the index no heading. */
  const gboolean may_have_index = table.heading_cells ? table.heading_cells == 3 : !table.is_gimp;
  const FirstColumn first =
      may_have_index ? classify_first_column (rows, found->len) : FIRST_IS_RED;
  const int shift = first == FIRST_IS_INDEX;

  if (first == FIRST_IS_AMBIGUOUS)
    return fail (error,
        "its four columns can be read in two ways. Put \"index red green blue\" or \"red green "
        "blue alpha\" above them; colours are spread evenly either way");

  for (guint i = 0; i < 3 * found->len; i++)
    max_value = fmax (max_value, rows[i / 3].values[table.columns[i % 3] + shift]);
  for (guint i = 0; i < found->len; i++) {
    guint32 colour = 0;

    /* This catches, for example, a spreadsheet's row of totals. */
    if (isnan (rows[i].values[0]) && !isnan (rows[0].values[0]))
      return fail (error, "line %d does not start with a number, as the others do", rows[i].line);
    for (int c = 0; c < 3; c++) {
      const double value = rows[i].values[table.columns[c] + shift];

      if (isnan (value))
        return fail (error, "line %d has no number for %s", rows[i].line,
            (const char *[]){ "red", "green", "blue" }[c]);
      if (value < 0 || value > 255)
        return fail (error, "line %d has %g, and colours run from 0 to 255, or from 0 to 1",
            rows[i].line, value);
      colour =
          colour << 8 | (guint32) lround (value * (max_value <= 1 && !table.is_gimp ? 255 : 1));
    }
    g_array_append_val (colours, colour);
  }
  return g_steal_pointer (&colours);
}

GArray *
sl_palette_parse (GBytes *contents, GError **error)
{
  g_autofree char *text = sl_text_decode (contents);
  g_autoptr (GError) text_error = NULL;
  GArray *colours = text ? parse_text (text, &text_error) : NULL;
  gsize size;
  const guint8 *data = g_bytes_get_data (contents, &size);

  /* A binary table of bright colours has no control characters, so it can pass for text. It then
   * fails to parse as rows of numbers, and is tried as binary. */
  if (!text ||
      (!colours && size == LUT_SIZE && !g_utf8_validate ((const char *) data, LUT_SIZE, NULL)))
    return parse_binary (data, size, error);
  if (!colours)
    g_propagate_error (error, g_steal_pointer (&text_error));
  return colours;
}
