/* The names of the files that go with a .tbc file. */
#include "tbc/names.h"

#include <string.h>

#define CHROMA_ENDING "_chroma.tbc"

char *
sl_tbc_main_path (const char *path)
{
  static const char *const endings[] = { ".tbc.json", ".tbc.db", CHROMA_ENDING };

  for (gsize i = 0; i < G_N_ELEMENTS (endings); i++) {
    if (!g_str_has_suffix (path, endings[i]))
      continue;

    g_autofree char *other =
        g_strdup_printf ("%.*s.tbc", (int) (strlen (path) - strlen (endings[i])), path);

    if (g_file_test (other, G_FILE_TEST_EXISTS))
      return g_steal_pointer (&other);
  }
  return g_strdup (path);
}

char *
sl_tbc_chroma_path (const char *path)
{
  const int stem = (int) strlen (path) - (g_str_has_suffix (path, ".tbc") ? 4 : 0);

  return g_strdup_printf ("%.*s" CHROMA_ENDING, stem, path);
}

GStrv
sl_tbc_all_paths (const char *path)
{
  g_autofree char *chroma = sl_tbc_chroma_path (path), *json = g_strconcat (path, ".json", NULL),
                  *db = g_strconcat (path, ".db", NULL);

  return g_strdupv ((char *[]){ (char *) path, chroma, json, db, NULL });
}
