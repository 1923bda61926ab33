/* Everything that is worked out from a run's sightings. */
#include "measure/report.h"

#include <math.h>
#include <string.h>

/* Nothing is measured across a gap of more than this many seconds and this many pictures. */
#define LONGEST_GAP 0.25
#define LONGEST_GAP_PICTURES 2.5

typedef struct {
  double last_found;
  SlSwingFinder swings;
  SlMotion motion;
  SlTrace trace;
} Subject;

/* Totals for each target over a stretch of time. */
typedef struct {
  gint64 number; /* -1 for the whole run */
  double end;
  SlTotals totals[];
} Bin;

struct SlReport {
  SlReportSettings settings;
  SlReportListener listener;
  SlCsv *tables[SL_N_TABLES];
  GString *zone_names[SL_MAX_TARGETS];
  int longer_side;
  gboolean is_revising;

  guint64 n_sightings;
  Bin *whole; /* NULL until there is something to sum */
  GQueue bins; /* the last is open, and the others wait to hear of rests that began in them */
  Subject *subjects;
};

static void
drop_totals (SlReport *self)
{
  g_clear_pointer (&self->whole, g_free);
  g_queue_clear_full (&self->bins, g_free);
}

static void
start (SlReport *self)
{
  const SlReportSettings *settings = &self->settings;

  self->n_sightings = 0;
  drop_totals (self);
  memset (self->subjects, 0, settings->n_targets * sizeof (Subject));
}

/* One table's failure does not keep the rows from the others. */
static gboolean
flush (SlReport *self, GError **error)
{
  gboolean good = TRUE;

  for (SlTable table = 0; table < SL_N_TABLES && !self->is_revising; table++)
    good &= sl_csv_flush (self->tables[table], good ? error : NULL);
  return good;
}

SlReport *
sl_report_new (const SlReportSettings *settings, const SlReportListener *listener, GError **error)
{
  g_autoptr (SlReport) self = g_new0 (SlReport, 1);

  self->settings = *settings;
  self->settings.unit = g_strdup (settings->unit);
  self->settings.zones = g_array_ref (settings->zones);
  self->listener = *listener;
  self->subjects = g_new (Subject, settings->n_targets);
  for (int i = 0; i < settings->n_targets; i++)
    self->zone_names[i] = g_string_new (NULL);

  for (SlTable table = 0; table < SL_N_TABLES; table++) {
    g_autofree char *heading = sl_table_heading (table, settings->csv_format, settings->n_targets);

    if (settings->paths[table] &&
        !(self->tables[table] =
                sl_csv_open (settings->paths[table], heading, settings->csv, error)))
      return NULL;
  }
  start (self);
  return g_steal_pointer (&self);
}

void
sl_report_free (SlReport *self)
{
  for (SlTable table = 0; table < SL_N_TABLES; table++)
    sl_csv_free (self->tables[table]);
  for (int i = 0; i < self->settings.n_targets; i++)
    g_string_free (self->zone_names[i], TRUE);
  g_array_unref (self->settings.zones);
  g_free ((char *) self->settings.unit);
  drop_totals (self);
  g_free (self->subjects);
  g_free (self);
}

const SlReportSettings *
sl_report_settings (const SlReport *self)
{
  return &self->settings;
}

const SlTrace *
sl_report_trace (const SlReport *self, int number)
{
  return &self->subjects[number].trace;
}

void
sl_report_stop_waiting (SlReport *self)
{
  for (SlTable table = 0; table < SL_N_TABLES; table++)
    sl_csv_stop_waiting (self->tables[table]);
}

void
sl_report_set_frame_size (SlReport *self, int width, int height)
{
  self->longer_side = MAX (width, height);
}

static gboolean
summarize (SlReport *self, const Bin *bin, GError **error)
{
  for (int number = 0; number < self->settings.n_targets; number++) {
    const SlTotals *totals = &bin->totals[number];
    const SlSummary summary = { number, bin->number, totals, totals->path / totals->time_tracked,
      totals->time_tracked > 0 ? totals->top_speed : NAN,
      (double) totals->n_lost / (double) totals->n_pictures };

    if (!self->is_revising)
      self->listener.summary (self->listener.data, &summary);
    if (!sl_table_summary (self->tables[SL_TABLE_SUMMARY], &summary, self->settings.zones,
            self->settings.unit, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean
summarize_bins (SlReport *self, double ended_by, GError **error)
{
  while (self->bins.head && ((const Bin *) self->bins.head->data)->end <= ended_by) {
    g_autofree Bin *bin = g_queue_pop_head (&self->bins);

    if (!summarize (self, bin, error))
      return FALSE;
  }
  return TRUE;
}

static Bin *
bin_new (const SlReport *self, gint64 number, double start_time, double length)
{
  Bin *bin = g_malloc0 (sizeof (Bin) + self->settings.n_targets * sizeof (SlTotals));

  bin->number = number;
  bin->end = start_time + length;
  for (int i = 0; i < self->settings.n_targets; i++)
    sl_totals_start (&bin->totals[i], start_time);
  return bin;
}

/* Starts the totals, or a new bin of them, when a picture at this time calls for it. */
static gboolean
enter_bin (SlReport *self, double time, GError **error)
{
  const double length = self->settings.bin_duration;

  if (!self->whole)
    self->whole = bin_new (self, -1, time, INFINITY);
  if (length == 0)
    return TRUE;

  const double start_time = self->whole->totals[0].start;
  /* The microsecond keeps a rounded timestamp out of the bin before. */
  const gint64 number = (gint64) (MAX (time - start_time + 1e-6, 0) / length);
  const Bin *open = g_queue_peek_tail (&self->bins);

  /* Time that runs backwards would leave bins waiting for ever. */
  if (!summarize_bins (
          self, open && number < open->number ? INFINITY : time - SL_SHORTEST_REST, error))
    return FALSE;
  open = g_queue_peek_tail (&self->bins);
  if (!open || open->number != number)
    g_queue_push_tail (
        &self->bins, bin_new (self, number, start_time + (double) number * length, length));
  return TRUE;
}

static void
add_step (SlReport *self, int number, const SlStep *step)
{
  sl_totals_add (&self->whole->totals[number], step, self->settings.zones->len);
  sl_totals_add_rest (&self->whole->totals[number], step, INFINITY);
  for (const GList *link = self->bins.head; link; link = link->next) {
    Bin *bin = link->data;

    if (!link->next)
      sl_totals_add (&bin->totals[number], step, self->settings.zones->len);
    sl_totals_add_rest (&bin->totals[number], step, bin->end);
  }
}

static gboolean
find_swing (SlReport *self, int number, SlTimedPoint sample, GError **error)
{
  const SlReportSettings *settings = &self->settings;
  Subject *subject = &self->subjects[number];
  SlSwing swing;

  if (!sl_swing_finder_add (
          &subject->swings, sample, settings->swings.axis, settings->dead_band, &swing) ||
      !sl_swing_measure (&swing, &settings->calibration, &settings->swings))
    return TRUE;
  sl_trace_add_swing (&subject->trace, &swing);
  if (!self->is_revising)
    self->listener.swing (self->listener.data, number, &swing);
  return sl_table_swing (self->tables[SL_TABLE_SWINGS], number, &swing, settings->unit, error);
}

static gboolean
follow (SlReport *self, int number, const SlStamp *stamp, const SlTarget *target, GError **error)
{
  const SlReportSettings *settings = &self->settings;
  const SlMotionRules rules = { &settings->calibration, settings->zones, settings->dead_band };
  Subject *subject = &self->subjects[number];
  GString *names = g_string_truncate (self->zone_names[number], 0);
  const double gap = stamp->time - subject->last_found;
  SlStep step;

  if (target->found &&
      (gap <= 0 || gap > MAX (LONGEST_GAP, LONGEST_GAP_PICTURES * stamp->duration))) {
    memset (&subject->swings, 0, sizeof subject->swings);
    sl_motion_break (&subject->motion);
  }
  sl_motion_step (&subject->motion, &rules, stamp, target, &step);
  add_step (self, number, &step);
  sl_trace_add (&subject->trace, stamp, target, self->longer_side);

  for (guint i = 0; i < settings->zones->len; i++) {
    if (step.inside[i])
      g_string_append (g_string_append (names, names->len ? "|" : ""),
          g_array_index (settings->zones, SlZone, i).name);
  }
  if (!target->found)
    return TRUE;
  subject->last_found = stamp->time;
  return find_swing (self, number, (SlTimedPoint){ stamp->time, target->at }, error);
}

gboolean
sl_report_add (gpointer report, const SlSighting *sighting, GError **error)
{
  SlReport *self = report;
  const SlReportSettings *settings = &self->settings;
  SlPosition positions[SL_MAX_TARGETS];

  if (!enter_bin (self, sighting->stamp.time, error))
    return FALSE;
  for (int i = 0; i < sighting->n_targets; i++) {
    const SlTarget *target = &sighting->targets[i];

    if (!follow (self, i, &sighting->stamp, target, error))
      return FALSE;
    positions[i] = (SlPosition){ sighting->stamp, i, *target,
      target->found ? sl_calibrate (&settings->calibration, target->at) : (SlPoint){ NAN, NAN },
      NAN, self->zone_names[i]->str };
  }
  if (sighting->n_targets == 2)
    positions[0].heading = positions[1].heading =
        sl_direction (positions[1].world, positions[0].world);
  for (int i = 0; i < sighting->n_targets && !self->is_revising; i++)
    self->listener.position (self->listener.data, &positions[i]);
  return sl_table_positions (self->tables[SL_TABLE_POSITIONS], settings->csv_format,
             self->n_sightings++, positions, sighting->n_targets, settings->unit, error) &&
      flush (self, error);
}

gboolean
sl_report_begin_revision (SlReport *self, GError **error)
{
  self->is_revising = TRUE;
  for (SlTable table = 0; table < SL_N_TABLES; table++)
    sl_csv_begin_rewrite (self->tables[table]);
  start (self);
  return TRUE;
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
  const gboolean good = !self->whole ||
      (summarize_bins (self, INFINITY, error) && summarize (self, self->whole, error) &&
          flush (self, error));

  drop_totals (self);
  return good;
}
