/* The names of the files that go with a .tbc file. */
#pragma once

#include <glib.h>

/* The .tbc file itself, given it, its sidecar or its chroma file: people pick any from a list. */
char *sl_tbc_main_path (const char *path);

/* Where the separate chroma of a file is kept. */
char *sl_tbc_chroma_path (const char *path);

/* The file, and all that it may have beside it. */
GStrv sl_tbc_all_paths (const char *path);
