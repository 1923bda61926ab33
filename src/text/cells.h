/* Splits lines as people and spreadsheets write them. */
#pragma once

#include <glib.h>

/* Cells are split by white space, or by a mark that may leave one empty. Where a spreadsheet has
 * put tabs or semicolons between them, or quotes around one, a comma is a decimal mark. */
GStrv sl_split_cells (const char *line);
