/* The names of the files that go with a .tbc file. */
#pragma once

#include <glib.h>

/* Returns the path of the main .tbc file. `path` may also name its sidecar or its chroma file,
 * since users pick any of the three from a listing. */
char *sl_tbc_main_path (const char *path);

/* Returns the path of the file's separate chroma. */
char *sl_tbc_chroma_path (const char *path);

/* Returns `path`, and the paths that its chroma file and its sidecars would have. */
GStrv sl_tbc_all_paths (const char *path);
