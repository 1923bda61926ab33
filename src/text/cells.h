/* Splits a line of a typed or spreadsheet-exported table into cells. */
#pragma once

#include <glib.h>

/* Cells are separated by white space or by a delimiter (comma, semicolon or |). Two delimiters in a
 * row give an empty cell. Between delimiters, the words of a name are joined with underscores. A
 * comma is a decimal mark inside a quoted cell, or where tabs or semicolons separate the cells. */
GStrv sl_split_cells (const char *line);

/* Whether the line starts with a missing-value marker such as #N/A, #DIV/0! or n/a. Such a line is
 * data, not a comment or a title. */
gboolean sl_starts_with_missing_value (const char *line);
