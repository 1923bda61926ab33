/* Writes the headings and rows of the four tables. */
#include "track/measure/tables.h"

#include <math.h>

#define TIME_DECIMALS 6
#define PIXEL_DECIMALS 3

char *
sl_table_heading (SlTable table, SlCsvFormat format, int n_targets)
{
  static const char *const headings[] = {
    "frame,field,time,target,x,y,world_x,world_y,unit,area,confidence,heading,zone,arena,subject,"
    "orientation,nearest,distance,contact,hidden,activity,identity\n",
    "target,start,duration,dx,dy,distance,speed,angle,unit,arena,subject\n",
    "target,bin,start,duration,path_length,mean_speed,top_speed,time_immobile,lost_fraction,unit,"
    "zone,entries,time_inside,latency,arena,subject,missing_frames,time_frozen,time_hidden,"
    "time_in_contact,mean_distance\n",
    "target,kind,start,duration,partner,arena,subject\n",
  };

  if (table != SL_TABLE_POSITIONS || format == SL_CSV_SCANLINE)
    return g_strdup (headings[table]);

  GString *heading = g_string_new ("scorer");

  for (int column = 0; column < 3 * n_targets; column++)
    g_string_append (heading, ",scanline");
  g_string_append (heading, "\nbodyparts");
  for (int column = 0; column < 3 * n_targets; column++)
    g_string_append_printf (heading, ",target%d", column / 3);
  g_string_append (heading, "\ncoords");
  for (int number = 0; number < n_targets; number++)
    g_string_append (heading, ",x,y,likelihood");
  return g_string_free (g_string_append_c (heading, '\n'), FALSE);
}

static void
put_pixel (SlCsv *csv, const SlTarget *target)
{
  sl_csv_number (csv, target->found ? target->at.x : NAN, PIXEL_DECIMALS);
  sl_csv_number (csv, target->found ? target->at.y : NAN, PIXEL_DECIMALS);
}

static void
put_arena (SlCsv *csv, const SlArena *arena)
{
  sl_csv_text (csv, arena->zone ? arena->zone->name : NULL);
  sl_csv_text (csv, arena->subject);
}

static void
put_target_number (SlCsv *csv, int number)
{
  sl_csv_number (csv, number >= 0 ? (double) number : NAN, 0);
}

void
sl_table_position (SlCsv *csv, const SlPosition *p, const char *unit)
{
  sl_csv_number (csv, (double) p->stamp.frame, 0);
  sl_csv_number (csv, p->stamp.field, 0);
  sl_csv_number (csv, p->stamp.stream_time, TIME_DECIMALS);
  put_target_number (csv, p->number);
  put_pixel (csv, &p->target);
  sl_csv_measure (csv, p->world.x);
  sl_csv_measure (csv, p->world.y);
  sl_csv_text (csv, unit);
  sl_csv_number (csv, p->target.found ? p->target.area : NAN, 1);
  sl_csv_number (csv, p->target.confidence, 3);
  sl_csv_number (csv, p->heading, 2);
  sl_csv_text (csv, p->zones->str);
  put_arena (csv, p->arena);
  sl_csv_number (csv, p->orientation, 2);
  put_target_number (csv, p->nearest);
  sl_csv_measure (csv, p->distance);
  sl_csv_number (csv, p->contact, 0);
  sl_csv_number (csv, p->target.shelter != NULL, 0);
  sl_csv_number (csv, p->target.activity_time > 0 ? p->target.activity : NAN, 4);
  sl_csv_text (csv, sl_identity_name (p->target.identity));
  sl_csv_end_row (csv);
}

void
sl_table_deeplabcut (SlCsv *csv, guint64 frame, const SlTarget *targets, int n_targets)
{
  sl_csv_number (csv, (double) frame, 0);
  for (int i = 0; i < n_targets; i++) {
    put_pixel (csv, targets ? &targets[i] : &(SlTarget){ 0 });
    sl_csv_number (csv, targets ? targets[i].confidence : 0, 3);
  }
  sl_csv_end_row (csv);
}

void
sl_table_swing (SlCsv *csv, const SlPosition *of, const SlSwing *swing, const char *unit)
{
  put_target_number (csv, of->number);
  sl_csv_number (csv, swing->from.time, TIME_DECIMALS);
  sl_csv_number (csv, swing->duration, TIME_DECIMALS);
  sl_csv_measure (csv, swing->dx);
  sl_csv_measure (csv, swing->dy);
  sl_csv_measure (csv, swing->distance);
  sl_csv_measure (csv, swing->speed);
  sl_csv_number (csv, swing->angle, 2);
  sl_csv_text (csv, unit);
  put_arena (csv, of->arena);
  sl_csv_end_row (csv);
}

void
sl_table_bout (SlCsv *csv, const SlPosition *of, const SlBout *bout)
{
  put_target_number (csv, of->number);
  sl_csv_text (csv, sl_bout_kind_name (bout->kind));
  sl_csv_number (csv, bout->period.from, TIME_DECIMALS);
  sl_csv_number (csv, bout->period.to - bout->period.from, TIME_DECIMALS);
  put_target_number (csv, bout->partner);
  put_arena (csv, of->arena);
  sl_csv_end_row (csv);
}

static void
put_period (SlCsv *csv, const SlSummary *summary)
{
  put_target_number (csv, summary->number);
  if (summary->bin < 0)
    sl_csv_text (csv, "all");
  else
    sl_csv_number (csv, (double) summary->bin, 0);
  sl_csv_number (csv, summary->start, TIME_DECIMALS);
  sl_csv_number (csv, summary->duration, TIME_DECIMALS);
}

void
sl_table_summary (SlCsv *csv, const SlSummary *summary, const char *unit)
{
  const GPtrArray *zones = summary->arena->zones;

  put_period (csv, summary);
  sl_csv_measure (csv, summary->path_length);
  sl_csv_measure (csv, summary->mean_speed);
  sl_csv_measure (csv, summary->top_speed);
  sl_csv_number (csv, summary->time_immobile, 3);
  sl_csv_number (csv, summary->lost_fraction, 5);
  sl_csv_text (csv, unit);
  sl_csv_empty_cells (csv, 4);
  put_arena (csv, summary->arena);
  sl_csv_number (csv, (double) summary->missing_frames, 0);
  sl_csv_number (csv, summary->time_frozen, 3);
  sl_csv_number (csv, summary->time_hidden, 3);
  sl_csv_number (csv, summary->time_in_contact, 3);
  sl_csv_measure (csv, summary->mean_distance);
  sl_csv_end_row (csv);

  for (guint i = 0; i < zones->len; i++) {
    put_period (csv, summary);
    sl_csv_empty_cells (csv, 6);
    sl_csv_text (csv, ((const SlZone *) zones->pdata[i])->name);
    sl_csv_number (csv, summary->zones[i].entries, 0);
    sl_csv_number (csv, summary->zones[i].time_inside, 3);
    sl_csv_number (csv, summary->zones[i].latency, 3);
    put_arena (csv, summary->arena);
    sl_csv_empty_cells (csv, 5);
    sl_csv_end_row (csv);
  }
}
