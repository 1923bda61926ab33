/* Key files as people type them. */
#pragma once

#include "text/textfile.h"

/* The numbers in a key file's value, as doubles. NULL if anything else stands before a comment, or
 * if its commas could be decimal marks and are not all between an x and a y. */
GArray *sl_parse_numbers (const char *value);

/* Like sl_text_decode(), with the ; that INI files have for comments made into #. */
char *sl_key_file_decode (GBytes *contents);
