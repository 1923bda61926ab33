/* Splits lines as people and spreadsheets write them. */
#pragma once

#include <glib.h>

/* Cells are split by white space, or by a mark that may leave one empty. Between marks, the words
 * of a name are joined by _. Where a spreadsheet has put tabs or semicolons between them, or quotes
 * around one, a comma is a decimal mark. */
GStrv sl_split_cells (const char *line);

/* Whether it starts with what stands for a missing value, as #N/A, #DIV/0! and n/a do. Such a line
 * is no comment or title. */
gboolean sl_starts_with_missing_value (const char *line);
