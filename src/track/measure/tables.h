/* Writes the rows of the four tables. Users' files depend on the columns: add only at the end. */
#pragma once

#include "text/csv.h"
#include "track/measure/behaviour.h"
#include "track/measure/summary.h"

typedef enum {
  SL_TABLE_POSITIONS,
  SL_TABLE_SWINGS,
  SL_TABLE_SUMMARY,
  SL_TABLE_BOUTS,
  SL_N_TABLES
} SlTable;

typedef enum {
  SL_CSV_SCANLINE,
  SL_CSV_DEEPLABCUT,
} SlCsvFormat;

char *sl_table_heading (SlTable table, SlCsvFormat format, int n_targets);

void sl_table_position (SlCsv *csv, const SlPosition *position, const char *unit);

/* Writes a frame's row in DeepLabCut's layout. If `targets` is NULL, the positions are empty. */
void sl_table_deeplabcut (SlCsv *csv, guint64 frame, const SlTarget *targets, int n_targets);

void sl_table_swing (SlCsv *csv, const SlPosition *of, const SlSwing *swing, const char *unit);
void sl_table_bout (SlCsv *csv, const SlPosition *of, const SlBout *bout);
void sl_table_summary (SlCsv *csv, const SlSummary *summary, const char *unit);
