/* Splits lines as people and spreadsheets write them. */
#include "text/cells.h"

#include <string.h>

/* Three digits after the comma could be thousands, so those are left to be refused. */
static char *
dot_quoted_decimals (const char *line)
{
  g_autoptr (GRegex) decimal = g_regex_new ("\"(0|\\d+(?!,\\d{3}\")),(\\d+)\"", 0, 0, NULL);

  return g_regex_replace (decimal, line, -1, 0, "\\1.\\2", 0, NULL);
}

GStrv
sl_split_cells (const char *line)
{
  g_autofree char *dotted = strchr (line, '"') ? dot_quoted_decimals (line) : g_strdup (line);
  g_autofree char *text =
      g_strdelimit (g_utf8_normalize (dotted, -1, G_NORMALIZE_NFKC), "\"'()[]", ' ');

  if (strpbrk (line, ";\t") && !g_regex_match_simple (",\\s|,\\d*,", line, 0, 0))
    g_strdelimit (text, ",", '.');
  return g_regex_split_simple ("\\s*[,;|]\\s*|\\s+", g_strstrip (text), 0, 0);
}

gboolean
sl_starts_with_missing_value (const char *line)
{
  return g_regex_match_simple ("^[\\s,;|\"']*(#N/A|#[A-Z/0]+[!?]|(?i:n/?a)\\b)", line, 0, 0);
}
