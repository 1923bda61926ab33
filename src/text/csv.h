/* Writes a CSV file in whole rows, so that it can be read whenever the program stops. */
#pragma once

#include <glib.h>

typedef struct {
  gboolean appends; /* add to an existing table with the same heading */
  gboolean decimal_comma; /* also separates the cells with semicolons */
} SlCsvOptions;

typedef struct SlCsv SlCsv;

/* `heading` holds the table's first lines. Each line has commas between its names, and ends in \n.
 * The other functions do nothing if `csv` is NULL, which suits an optional file. */
SlCsv *sl_csv_open (const char *path, const char *heading, SlCsvOptions options, GError **error);
void sl_csv_free (SlCsv *csv);

/* Writes text, escaped so that a spreadsheet cannot take it for a formula. NULL gives an empty
 * cell. */
void sl_csv_text (SlCsv *csv, const char *text);

/* Writes a number, independently of the locale. NaN or infinity gives an empty cell. */
void sl_csv_number (SlCsv *csv, double value, int decimals);

/* Writes seven significant figures, which suits a unit of any size. */
void sl_csv_measure (SlCsv *csv, double value);

void sl_csv_empty_cells (SlCsv *csv, int count);
void sl_csv_end_row (SlCsv *csv);

/* Writes the pending rows. An existing file keeps its contents until the first flush. After one
 * failure the table discards its rows without further errors, so that the run's other tables can
 * still be finished. */
gboolean sl_csv_flush (SlCsv *csv, GError **error);

/* The rows from here to the next flush replace all of this run's rows. A pipe cannot take back its
 * rows, and keeps them. */
void sl_csv_begin_rewrite (SlCsv *csv);

/* See sl_output_stop_waiting(). */
void sl_csv_stop_waiting (SlCsv *csv);
