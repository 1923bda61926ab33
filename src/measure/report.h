/* Everything that is worked out from a run's sightings, and the files that it goes to. */
#pragma once

#include "measure/tables.h"
#include "measure/trace.h"

typedef struct {
  int n_targets;
  SlCalibration calibration;
  const char *unit;
  GArray *zones;
  double dead_band; /* pixels */
  SlSwingSettings swings;
  double bin_duration; /* 0 for no bins */
  SlCsvFormat csv_format;
  SlCsvOptions csv;
  const char *paths[SL_N_TABLES]; /* each may be NULL; not kept */
} SlReportSettings;

/* Results as they come. They are not told again in a revision. */
typedef struct {
  void (*position) (gpointer data, const SlPosition *position);
  void (*swing) (gpointer data, int number, const SlSwing *swing);
  void (*summary) (gpointer data, const SlSummary *summary);
  gpointer data;
} SlReportListener;

typedef struct SlReport SlReport;

SlReport *sl_report_new (
    const SlReportSettings *settings, const SlReportListener *listener, GError **error);
void sl_report_free (SlReport *report);

const SlReportSettings *sl_report_settings (const SlReport *report);
const SlTrace *sl_report_trace (const SlReport *report, int number);

/* Cuts short any wait for a pipe's reader, now or later. Any thread may call it. */
void sl_report_stop_waiting (SlReport *report);

/* Call this before the first sighting. */
void sl_report_set_frame_size (SlReport *report, int width, int height);

/* An SlSightingFunc. */
gboolean sl_report_add (gpointer report, const SlSighting *sighting, GError **error);

/* The sightings that are added between these two replace all before them. */
gboolean sl_report_begin_revision (SlReport *report, GError **error);
gboolean sl_report_end_revision (SlReport *report, GError **error);

/* Gives the summary of what has been added since the start or the last summary, if anything has. */
gboolean sl_report_finish (SlReport *report, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlReport, sl_report_free)
