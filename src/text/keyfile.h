/* Helps to parse key files that were typed by hand. */
#pragma once

#include "text/textfile.h"

/* Returns the numbers in a key file's value, as doubles. Returns NULL if anything else comes before
 * the comment, or if the commas could be decimal marks, as in "1,5;2". */
GArray *sl_parse_numbers (const char *value);

/* Like sl_text_decode(), but also turns INI-style ; comments into # comments. */
char *sl_key_file_decode (GBytes *contents);
