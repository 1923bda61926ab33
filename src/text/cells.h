/* Splits lines as people and spreadsheets write them. */
#pragma once

#include <glib.h>

/* Cells are split by white space, or by a mark that may leave one empty. Where a spreadsheet has
 * put tabs or semicolons between them, a comma is a decimal mark. */
GStrv sl_split_cells (const char *line);

/* The numbers in a key file's value, as doubles. NULL if anything else stands before a comment, or
 * if its commas could be decimal marks. */
GArray *sl_parse_numbers (const char *value);

/* Like sl_text_decode(), with the ; that INI files have for comments made into #. */
char *sl_key_file_decode (GBytes *contents);
