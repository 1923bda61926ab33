/* Helps to parse key files that were typed by hand. */
#include "text/keyfile.h"

#include <math.h>
#include <string.h>

#define MAX_MAGNITUDE 1e6

/* Returns NULL if anything but numbers comes before the comment. */
static GArray *
parse_numbers (const char *value)
{
  g_autofree char *plain =
      g_utf8_normalize (value, (gssize) strcspn (value, "#"), G_NORMALIZE_NFKC);
  g_auto (GStrv) cells = g_strsplit_set (plain, " \t,;()\"", -1);
  g_autoptr (GArray) numbers = g_array_new (FALSE, FALSE, sizeof (double));

  for (char **cell = cells; *cell; cell++) {
    char *end;
    const double number = g_ascii_strtod (*cell, &end);

    if (*end != '\0' || !(fabs (number) < MAX_MAGNITUDE))
      return NULL;
    if (**cell)
      g_array_append_val (numbers, number);
  }
  return g_steal_pointer (&numbers);
}

/* Commas beside semicolons could be decimal marks, unless every item is one x,y pair. */
static gboolean
has_ambiguous_commas (const char *value)
{
  return strchr (value, ';') && g_regex_match_simple ("\\d,\\d", value, 0, 0) &&
      !g_regex_match_simple ("^(\\s*[-\\d.]+,[-\\d.]+\\s*(;|$))+\\s*$", value, 0, 0);
}

GArray *
sl_parse_numbers (const char *value)
{
  return has_ambiguous_commas (value) ? NULL : parse_numbers (value);
}

char *
sl_key_file_decode (GBytes *contents)
{
  char *text = sl_text_decode (contents);

  for (char *line = text; line; line = strchr (line + (*line != '\0'), '\n')) {
    line += strspn (line, "\n \t");
    *line = *line == ';' ? '#' : *line;
  }
  return text;
}
