/* Writes a CSV file a row at a time, so that it is whole whenever the program stops. */
#pragma once

#include <glib.h>

typedef struct SlCsv SlCsv;

/* Every function takes NULL for a file that nobody asked for, and does nothing. */
SlCsv *sl_csv_open (const char *path, GError **error);
void sl_csv_free (SlCsv *csv);

/* A file that was there keeps its contents until this is called, and new rows wait. */
gboolean sl_csv_take_over (SlCsv *csv, GError **error);

/* A spreadsheet takes it for text, whatever it starts with. */
void sl_csv_text (SlCsv *csv, const char *text);

/* With a dot in every locale. What is not finite gives an empty cell. */
void sl_csv_number (SlCsv *csv, double value, int decimals);

/* To seven figures, for a unit of any size. */
void sl_csv_measure (SlCsv *csv, double value);

/* Cells that are already written out, with commas between them. */
void sl_csv_verbatim (SlCsv *csv, const char *cells);

gboolean sl_csv_end_row (SlCsv *csv, GError **error);

/* Between these two, rows replace all that the file holds, which is not touched until the second.
 * A pipe cannot take back its rows, and keeps them. */
void sl_csv_begin_rewrite (SlCsv *csv);
gboolean sl_csv_end_rewrite (SlCsv *csv, GError **error);
