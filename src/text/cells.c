/* Splits lines as people and spreadsheets write them. */
#include "text/cells.h"

#include <string.h>

GStrv
sl_split_cells (const char *line)
{
  g_autofree char *text =
      g_strdelimit (g_utf8_normalize (line, -1, G_NORMALIZE_NFKC), "\"'()[]", ' ');

  if (strpbrk (line, ";\t") && !g_regex_match_simple (",\\s|,\\d*,", line, 0, 0))
    g_strdelimit (text, ",", '.');
  return g_regex_split_simple ("\\s*[,;|]\\s*|\\s+", g_strstrip (text), 0, 0);
}
