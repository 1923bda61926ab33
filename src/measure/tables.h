/* The columns of the three tables. Files that users keep depend on them: add only at the end. */
#pragma once

#include "measure/totals.h"
#include "text/csv.h"

typedef enum {
  SL_TABLE_POSITIONS,
  SL_TABLE_SWINGS,
  SL_TABLE_SUMMARY,
  SL_N_TABLES
} SlTable;

typedef enum {
  SL_CSV_SCANLINE,
  SL_CSV_DEEPLABCUT,
} SlCsvFormat;

/* One target in one picture. What is not known is NaN. */
typedef struct {
  SlStamp stamp;
  int number;
  SlTarget target;
  SlPoint world;
  double heading;
  const char *zones; /* the names of those that it is in, with | between them */
} SlPosition;

/* One target over the whole run, or over one bin of it. */
typedef struct {
  int number;
  gint64 bin; /* negative for the whole run */
  const SlTotals *totals;
  double mean_speed, top_speed, lost_fraction;
} SlSummary;

char *sl_table_heading (SlTable table, SlCsvFormat format, int n_targets);

/* `index` counts pictures. */
gboolean sl_table_positions (SlCsv *csv, SlCsvFormat format, guint64 index,
    const SlPosition *positions, int n_targets, const char *unit, GError **error);

gboolean sl_table_swing (
    SlCsv *csv, int number, const SlSwing *swing, const char *unit, GError **error);

gboolean sl_table_summary (
    SlCsv *csv, const SlSummary *summary, const GArray *zones, const char *unit, GError **error);
