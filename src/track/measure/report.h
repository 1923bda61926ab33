/* Turns a run's sightings into measures, and writes them to the tables. */
#pragma once

#include "track/measure/tables.h"
#include "track/measure/trace.h"

typedef struct {
  GArray *zones, *arenas;
  SlScale scale;
  const char *unit;
  SlBehaviourSettings behaviour;
  double contact_distance; /* in units, or 0 for bodies that touch */
  double bin_duration; /* 0 for no bins */
  /* The trial starts `trial_start` after the first picture. A duration of 0 is endless. */
  double trial_start, trial_duration;
  SlCsvFormat csv_format;
  SlCsvOptions csv;
  const char *paths[SL_N_TABLES]; /* each may be NULL; used only in sl_report_new() */
} SlReportSettings;

/* Callbacks for live results. A revision does not repeat them. Outside the trial, only `position`
 * is called. */
typedef struct {
  void (*position) (gpointer data, const SlPosition *position);
  void (*swing) (gpointer data, const SlPosition *of, const SlSwing *swing);
  void (*bout) (gpointer data, const SlPosition *of, const SlBout *bout);
  void (*summary) (gpointer data, const SlSummary *summary);
  gpointer data;
} SlReportListener;

typedef struct SlReport SlReport;

SlReport *sl_report_new (
    const SlReportSettings *settings, const SlReportListener *listener, GError **error);
void sl_report_free (SlReport *report);

const SlReportSettings *sl_report_settings (const SlReport *report);
int sl_report_count_targets (const SlReport *report);
const SlArena *sl_report_arena (const SlReport *report, int number);
const SlCalibration *sl_report_calibration (const SlReport *report, int number);
const SlTrace *sl_report_trace (const SlReport *report, int number);
const SlOccupancy *sl_report_occupancy (const SlReport *report);

/* Returns the lost fraction from the latest summary of a whole run. */
double sl_report_lost_fraction (const SlReport *report, int number);

/* How many seconds of the trial have been summarized, or NaN if it has not started. */
double sl_report_trial_time (const SlReport *report);

/* Cancels any present or future wait for a pipe's reader. Any thread may call this function. */
void sl_report_stop_waiting (SlReport *report);

/* Call this before the first sighting. `pixel_aspect` is a pixel's width over its height. */
void sl_report_set_frame (SlReport *report, int width, int height, double pixel_aspect);

/* Passes the current picture's positions to the listener, and extends the trails. */
void sl_report_publish (SlReport *report, const SlSighting *sighting);

/* Measures a settled sighting, which may come some time after it was published. Returns FALSE if a
 * table could not be written. */
gboolean sl_report_add (SlReport *report, const SlSighting *sighting, GError **error);

/* Sightings passed to sl_report_revise(), between begin and end, replace all earlier sightings. */
void sl_report_begin_revision (SlReport *report);
void sl_report_revise (gpointer report, const SlSighting *sighting);
gboolean sl_report_end_revision (SlReport *report, GError **error);

/* Writes the summary of any sightings that were added since the start or the last summary. */
gboolean sl_report_finish (SlReport *report, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlReport, sl_report_free)
