/* The columns of the three tables. */
#include "measure/tables.h"

#include <math.h>

#define TIME_DECIMALS 6
#define PIXEL_DECIMALS 3

char *
sl_table_heading (SlTable table, SlCsvFormat format, int n_targets)
{
  static const char *const headings[] = {
    "frame,field,time,target,x,y,world_x,world_y,unit,area,confidence,heading,zone\n",
    "target,start,duration,dx,dy,distance,speed,angle,unit\n",
    "target,bin,start,duration,path_length,mean_speed,top_speed,time_immobile,lost_fraction,unit,"
    "zone,entries,time_inside,latency\n",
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

gboolean
sl_table_positions (SlCsv *csv, SlCsvFormat format, guint64 index, const SlPosition *positions,
    int n_targets, const char *unit, GError **error)
{
  if (format == SL_CSV_DEEPLABCUT) {
    sl_csv_number (csv, (double) index, 0);
    for (const SlPosition *p = positions; p < positions + n_targets; p++) {
      put_pixel (csv, &p->target);
      sl_csv_number (csv, p->target.confidence, 3);
    }
    sl_csv_end_row (csv);
    return TRUE;
  }

  for (const SlPosition *p = positions; p < positions + n_targets; p++) {
    sl_csv_number (csv, (double) p->stamp.frame, 0);
    sl_csv_number (csv, p->stamp.field, 0);
    sl_csv_number (csv, p->stamp.time, TIME_DECIMALS);
    sl_csv_number (csv, p->number, 0);
    put_pixel (csv, &p->target);
    sl_csv_measure (csv, p->world.x);
    sl_csv_measure (csv, p->world.y);
    sl_csv_text (csv, unit);
    sl_csv_number (csv, p->target.found ? p->target.area : NAN, 1);
    sl_csv_number (csv, p->target.confidence, 3);
    sl_csv_number (csv, p->heading, 2);
    sl_csv_text (csv, p->zones);
    sl_csv_end_row (csv);
  }
  return TRUE;
}

gboolean
sl_table_swing (SlCsv *csv, int number, const SlSwing *swing, const char *unit, GError **error)
{
  sl_csv_number (csv, number, 0);
  sl_csv_number (csv, swing->from.time, TIME_DECIMALS);
  sl_csv_number (csv, swing->duration, TIME_DECIMALS);
  sl_csv_measure (csv, swing->dx);
  sl_csv_measure (csv, swing->dy);
  sl_csv_measure (csv, swing->distance);
  sl_csv_measure (csv, swing->speed);
  sl_csv_number (csv, swing->angle, 2);
  sl_csv_text (csv, unit);
  sl_csv_end_row (csv);
  return TRUE;
}

gboolean
sl_table_summary (
    SlCsv *csv, const SlSummary *summary, const GArray *zones, const char *unit, GError **error)
{
  const SlTotals *totals = summary->totals;

  for (int zone = -1; zone < (int) zones->len; zone++) {
    sl_csv_number (csv, summary->number, 0);
    if (summary->bin < 0)
      sl_csv_text (csv, "all");
    else
      sl_csv_number (csv, (double) summary->bin, 0);
    sl_csv_number (csv, totals->start, TIME_DECIMALS);
    sl_csv_number (csv, totals->duration, TIME_DECIMALS);
    if (zone < 0) {
      sl_csv_measure (csv, totals->path);
      sl_csv_measure (csv, summary->mean_speed);
      sl_csv_measure (csv, summary->top_speed);
      sl_csv_number (csv, totals->time_immobile, 3);
      sl_csv_number (csv, summary->lost_fraction, 5);
      sl_csv_text (csv, unit);
      sl_csv_empty_cells (csv, 4);
    } else {
      sl_csv_empty_cells (csv, 6);
      sl_csv_text (csv, g_array_index (zones, SlZone, zone).name);
      sl_csv_number (csv, totals->zones[zone].entries, 0);
      sl_csv_number (csv, totals->zones[zone].time_inside, 3);
      sl_csv_number (csv, totals->zones[zone].latency, 3);
    }
    sl_csv_end_row (csv);
  }
  return TRUE;
}
