/* Turns a run's sightings into measures, and writes them to the tables. */
#include "track/measure/report.h"

#include <math.h>

#include "track/measure/timeline.h"

/* This many seconds of allowance keep a rounded timestamp on the right side of the trial's ends. */
#define TOLERANCE 1e-6

typedef struct {
  SlCalibration calibration;
  SlBehaviour *behaviour; /* NULL while nothing is being summed */
  SlTrace trace;
  double lost_fraction; /* in the latest summary of a whole run */
} Record;

struct SlReport {
  SlReportSettings settings;
  SlReportListener listener;
  SlCsv *tables[SL_N_TABLES];
  int n_targets, longer_side;
  gboolean is_revising;

  SlPosition *positions, *published; /* each target's latest added and latest published position */
  Record *records;
  SlOccupancy occupancy;
  SlLedger *ledger; /* NULL while nothing is being summed */
  double origin; /* the time of the run's first picture */
  double trial_end, trial_time; /* NaN until the trial starts */
};

static void
stop_summing (SlReport *self)
{
  for (int i = 0; i < self->n_targets; i++)
    g_clear_pointer (&self->records[i].behaviour, sl_behaviour_free);
  g_clear_pointer (&self->ledger, sl_ledger_free);
}

static void
start_run (SlReport *self)
{
  stop_summing (self);
  for (int i = 0; i < self->n_targets; i++) {
    sl_trace_clear (&self->records[i].trace);
    sl_trace_init (&self->records[i].trace, self->n_targets);
  }
  self->occupancy = (SlOccupancy){ 0 };
  self->origin = self->trial_end = self->trial_time = NAN;
}

/* Every table is flushed, even if an earlier one fails. */
static gboolean
flush (SlReport *self, GError **error)
{
  gboolean good = TRUE;

  for (SlTable table = 0; table < SL_N_TABLES; table++)
    good &= sl_csv_flush (self->tables[table], good ? error : NULL);
  return good;
}

SlReport *
sl_report_new (const SlReportSettings *settings, const SlReportListener *listener, GError **error)
{
  g_autoptr (SlReport) self = g_new0 (SlReport, 1);

  self->settings = *settings;
  self->settings.unit = g_strdup (settings->unit);
  g_array_ref (settings->zones);
  g_array_ref (settings->arenas);
  self->listener = *listener;
  self->n_targets = sl_arenas_count_targets (settings->arenas);
  self->positions = g_new (SlPosition, self->n_targets);
  self->published = g_new (SlPosition, self->n_targets);
  self->records = g_new0 (Record, self->n_targets);
  SL_FOR_EACH_ARENA (settings->arenas, arena) {
    for (int i = arena->first_target; i < arena->first_target + arena->n_targets; i++) {
      sl_position_init (&self->positions[i], i, arena);
      sl_position_init (&self->published[i], i, arena);
    }
  }
  start_run (self);

  for (SlTable table = 0; table < SL_N_TABLES; table++) {
    g_autofree char *heading = sl_table_heading (table, settings->csv_format, self->n_targets);

    if (settings->paths[table] &&
        !(self->tables[table] =
                sl_csv_open (settings->paths[table], heading, settings->csv, error)))
      return NULL;
  }
  return g_steal_pointer (&self);
}

void
sl_report_free (SlReport *self)
{
  for (SlTable table = 0; table < SL_N_TABLES; table++)
    sl_csv_free (self->tables[table]);
  stop_summing (self);
  for (int i = 0; i < self->n_targets; i++) {
    sl_trace_clear (&self->records[i].trace);
    sl_position_clear (&self->positions[i]);
    sl_position_clear (&self->published[i]);
  }
  g_free (self->records);
  g_free (self->positions);
  g_free (self->published);
  g_array_unref (self->settings.arenas);
  g_array_unref (self->settings.zones);
  g_free ((char *) self->settings.unit);
  g_free (self);
}

const SlReportSettings *
sl_report_settings (const SlReport *self)
{
  return &self->settings;
}

int
sl_report_count_targets (const SlReport *self)
{
  return self->n_targets;
}

const SlArena *
sl_report_arena (const SlReport *self, int number)
{
  return self->positions[number].arena;
}

const SlCalibration *
sl_report_calibration (const SlReport *self, int number)
{
  return &self->records[number].calibration;
}

const SlTrace *
sl_report_trace (const SlReport *self, int number)
{
  return &self->records[number].trace;
}

const SlOccupancy *
sl_report_occupancy (const SlReport *self)
{
  return &self->occupancy;
}

double
sl_report_lost_fraction (const SlReport *self, int number)
{
  return self->records[number].lost_fraction;
}

double
sl_report_trial_time (const SlReport *self)
{
  return self->trial_time;
}

void
sl_report_stop_waiting (SlReport *self)
{
  for (SlTable table = 0; table < SL_N_TABLES; table++)
    sl_csv_stop_waiting (self->tables[table]);
}

void
sl_report_set_frame (SlReport *self, int width, int height, double pixel_aspect)
{
  self->longer_side = MAX (width, height);
  for (int i = 0; i < self->n_targets; i++)
    self->records[i].calibration =
        sl_calibration_of_arena (sl_report_arena (self, i), &self->settings.scale, pixel_aspect);
}

static void
on_swing (gpointer data, const SlPosition *of, const SlSwing *swing)
{
  SlReport *self = data;

  sl_trace_add_swing (&self->records[of->number].trace, swing);
  sl_table_swing (self->tables[SL_TABLE_SWINGS], of, swing, self->settings.unit);
  if (!self->is_revising)
    self->listener.swing (self->listener.data, of, swing);
}

static void
on_bout (gpointer data, const SlPosition *of, const SlBout *bout)
{
  const SlReport *self = data;

  sl_table_bout (self->tables[SL_TABLE_BOUTS], of, bout);
  if (!self->is_revising)
    self->listener.bout (self->listener.data, of, bout);
}

static void
summarize (SlReport *self, double ended_by)
{
  for (SlBin *bin; (bin = sl_ledger_take (self->ledger, ended_by)); g_free (bin)) {
    for (int i = 0; i < self->n_targets; i++) {
      const SlSummary summary = sl_summary_of (bin, sl_report_arena (self, i), i);

      if (bin->number < 0)
        self->records[i].lost_fraction = summary.lost_fraction;
      sl_table_summary (self->tables[SL_TABLE_SUMMARY], &summary, self->settings.unit);
      if (!self->is_revising)
        self->listener.summary (self->listener.data, &summary);
    }
    if (bin->number < 0)
      self->trial_time += bin->end - bin->start;
  }
}

static void
start_summing (SlReport *self, double time)
{
  const SlReportSettings *settings = &self->settings;

  if (isnan (self->trial_end)) {
    self->trial_end = settings->trial_duration > 0 ? time + settings->trial_duration : INFINITY;
    self->trial_time = 0;
  }
  self->ledger = sl_ledger_new (settings->arenas, time, settings->bin_duration);
  for (int i = 0; i < self->n_targets; i++)
    self->records[i].behaviour = sl_behaviour_new (&self->positions[i],
        &(SlScoring){ &settings->behaviour, &self->records[i].calibration, self->ledger, on_swing,
            on_bout, self });
}

/* Scores the latest positions as held until `next_time`, or for only one interval if the gap is
 * long. Returns the time at which the hold ends. */
static double
hold_positions (SlReport *self, double next_time, double max_gap)
{
  const SlStamp *stamp = &self->positions->stamp;

  /* A second field's time is an estimate, so the next frame can have an earlier time. */
  next_time = MAX (next_time, stamp->time);

  const double until =
      next_time - stamp->time <= max_gap ? next_time : stamp->time + stamp->interval;

  for (int i = 0; i < self->n_targets; i++) {
    const SlTarget *target = &self->positions[i].target;

    sl_behaviour_hold (self->records[i].behaviour, until, next_time);
    if (target->found)
      sl_occupancy_add (&self->occupancy, target->at, self->longer_side, until - stamp->time);
  }
  return until;
}

static void
finish_summing (SlReport *self, double end)
{
  sl_ledger_close (self->ledger, end);

  const double until = hold_positions (self, end, sl_stamp_max_gap (&self->positions->stamp));

  for (int i = 0; i < self->n_targets; i++)
    sl_behaviour_finish (self->records[i].behaviour, until);
  summarize (self, INFINITY);
  stop_summing (self);
}

/* Scores the time since the latest picture. Returns whether the new picture is in the trial. */
static gboolean
pass_time (SlReport *self, const SlStamp *stamp)
{
  if (isnan (self->origin))
    self->origin = stamp->time;
  if (stamp->time - self->origin < self->settings.trial_start - TOLERANCE)
    return FALSE;
  if (stamp->time >= self->trial_end - TOLERANCE) {
    if (self->ledger)
      finish_summing (self, self->trial_end);
    return FALSE;
  }

  const gboolean is_first = !self->ledger;

  if (is_first)
    start_summing (self, stamp->time);
  sl_ledger_advance (self->ledger, stamp);
  if (!is_first)
    hold_positions (self, stamp->time, sl_stamp_max_gap (stamp));
  return TRUE;
}

/* DeepLabCut takes row N for frame N, so every frame has one row, which is its earlier field's. */
static void
write_positions (const SlReport *self, const SlSighting *sighting, gboolean is_in_trial)
{
  SlCsv *csv = self->tables[SL_TABLE_POSITIONS];

  if (self->settings.csv_format == SL_CSV_SCANLINE) {
    for (int i = 0; i < self->n_targets && is_in_trial && csv; i++)
      sl_table_position (csv, &self->positions[i], self->settings.unit);
  } else if (sighting->stamp.field == 0) {
    sl_table_deeplabcut (
        csv, sighting->stamp.frame, is_in_trial ? sighting->targets : NULL, self->n_targets);
  }
}

static void
update_positions (const SlReport *self, SlPosition *positions, const SlSighting *sighting)
{
  SL_FOR_EACH_ARENA (self->settings.arenas, arena)
    sl_positions_update (&positions[arena->first_target], sighting,
        sl_report_calibration (self, arena->first_target), self->settings.contact_distance);
}

static void
extend_trails (const SlReport *self, const SlSighting *sighting)
{
  for (int i = 0; i < self->n_targets; i++)
    sl_trace_extend_trail (&self->records[i].trace, &sighting->targets[i]);
}

void
sl_report_publish (SlReport *self, const SlSighting *sighting)
{
  update_positions (self, self->published, sighting);
  extend_trails (self, sighting);
  for (int i = 0; i < self->n_targets; i++)
    self->listener.position (self->listener.data, &self->published[i]);
}

static void
take_sighting (SlReport *self, const SlSighting *sighting)
{
  const SlReportSettings *settings = &self->settings;
  const SlStamp *stamp = &sighting->stamp;
  const gboolean is_in_trial = pass_time (self, stamp);

  update_positions (self, self->positions, sighting);
  for (int i = 0; i < self->n_targets && is_in_trial; i++) {
    sl_behaviour_update (self->records[i].behaviour);
    sl_trace_add (&self->records[i].trace, stamp->time, &sighting->targets[i]);
  }
  if (is_in_trial)
    summarize (self, stamp->time - sl_behaviour_max_delay (&settings->behaviour, stamp));
  write_positions (self, sighting, is_in_trial);
}

gboolean
sl_report_add (SlReport *self, const SlSighting *sighting, GError **error)
{
  take_sighting (self, sighting);
  return flush (self, error);
}

void
sl_report_begin_revision (SlReport *self)
{
  self->is_revising = TRUE;
  for (SlTable table = 0; table < SL_N_TABLES; table++)
    sl_csv_begin_rewrite (self->tables[table]);
  start_run (self);
}

void
sl_report_revise (gpointer report, const SlSighting *sighting)
{
  take_sighting (report, sighting);
  extend_trails (report, sighting);
}

gboolean
sl_report_end_revision (SlReport *self, GError **error)
{
  self->is_revising = FALSE;
  return flush (self, error);
}

gboolean
sl_report_finish (SlReport *self, GError **error)
{
  const SlStamp *last = &self->positions->stamp;

  if (!self->ledger)
    return TRUE;
  finish_summing (self, MIN (last->time + last->interval, self->trial_end));
  return flush (self, error);
}
