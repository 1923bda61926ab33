/* Writes a CSV file in whole rows, so that it can be read whenever the program stops. */
#pragma once

#include <glib.h>

typedef struct {
  gboolean appends; /* to a table that has the same heading */
  gboolean decimal_comma; /* which puts semicolons between the cells */
} SlCsvOptions;

typedef struct SlCsv SlCsv;

/* `heading` is the table's first lines, each with commas between its names and a \n at its end.
 * Every other function takes NULL for a file that nobody asked for, and does nothing. */
SlCsv *sl_csv_open (const char *path, const char *heading, SlCsvOptions options, GError **error);
void sl_csv_free (SlCsv *csv);

/* A spreadsheet takes it for text, whatever it starts with. NULL gives an empty cell. */
void sl_csv_text (SlCsv *csv, const char *text);

/* The same in every locale. What is not finite gives an empty cell. */
void sl_csv_number (SlCsv *csv, double value, int decimals);

/* To seven figures, for a unit of any size. */
void sl_csv_measure (SlCsv *csv, double value);

void sl_csv_empty_cells (SlCsv *csv, int count);
void sl_csv_end_row (SlCsv *csv);

/* Writes the rows so far. A file that was there keeps its contents until the first call. A table
 * fails only once and then drops its rows, so that the run's other tables can still be finished. */
gboolean sl_csv_flush (SlCsv *csv, GError **error);

/* The rows from here to the next flush replace all of this run's rows. A pipe cannot take back its
 * rows, and keeps them. */
void sl_csv_begin_rewrite (SlCsv *csv);

/* See sl_output_stop_waiting(). */
void sl_csv_stop_waiting (SlCsv *csv);
