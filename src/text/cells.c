/* Splits a line of a typed or spreadsheet-exported table into cells. */
#include "text/cells.h"

#include <string.h>

/* Turns a quoted "1,5" into 1.5. A comma before exactly three digits could separate thousands, so
 * such a number is left for the caller to reject. */
static char *
dot_quoted_decimals (const char *line)
{
  g_autoptr (GRegex) decimal = g_regex_new ("\"(0|\\d+(?!,\\d{3}\")),(\\d+)\"", 0, 0, NULL);

  return g_regex_replace (decimal, line, -1, 0, "\\1.\\2", 0, NULL);
}

/* Joins the words of a name with underscores. Numbers separated by spaces stay apart, and so does a
 * final number followed by a remark. */
static gboolean
join_words (const GMatchInfo *match, GString *out, gpointer unused)
{
  g_autofree char *cell = g_match_info_fetch (match, 0);
  int end;

  g_match_info_fetch_pos (match, 0, NULL, &end);

  const char *numbers =
      g_match_info_get_string (match)[end] ? "^[-.\\d]+\\s+[-.\\d]+\\s" : "^[-.\\d]";

  if (g_regex_match_simple ("[^-+.,\\de\\s\"'()[\\]]", cell, 0, 0) &&
      !g_regex_match_simple (numbers, cell, 0, 0))
    g_strdelimit (cell, " \t,;|'()[]", '_');
  g_string_append (out, cell);
  return FALSE;
}

/* In a line with delimiters, a name such as "Class 1" is one cell. */
static char *
join_names (const char *line)
{
  g_autoptr (GRegex) cell =
      g_regex_new ("\"[^\"]*\"|[^\\s,;|\"]([^\\t,;|\"]*[^\\s,;|\"])?", 0, 0, NULL);

  return g_regex_match_simple ("[,;|\\t].*[,;|\\t]", line, 0, 0)
      ? g_regex_replace_eval (cell, line, -1, 0, 0, join_words, NULL, NULL)
      : g_strdup (line);
}

GStrv
sl_split_cells (const char *line)
{
  g_autofree char *plain = g_utf8_normalize (line, -1, G_NORMALIZE_NFKC);
  g_autofree char *dotted = strchr (plain, '"') ? dot_quoted_decimals (plain) : g_strdup (plain);
  g_autofree char *text = g_strdelimit (join_names (dotted), "\"'()[]", ' ');

  if (strpbrk (line, ";\t") && !g_regex_match_simple (",\\s|,\\d*,", line, 0, 0))
    g_strdelimit (text, ",", '.');
  return g_regex_split_simple ("\\s*[,;|]\\s*|\\s+", g_strstrip (text), 0, 0);
}

gboolean
sl_starts_with_missing_value (const char *line)
{
  return g_regex_match_simple ("^[\\s,;|\"']*(#N/A|#[A-Z/0]+[!?]|(?i:n/?a)\\b)", line, 0, 0);
}
