/* Converts spottrack's results to structures, and to metas on a buffer. */
#include "track/gstspotresults.h"

#include <gst/video/video.h>
#include <math.h>

#include "scanline/spottrack.h"

void
gst_spot_results_register_meta (void)
{
  /* Positions are wrong once the picture is scaled, cropped or turned. */
  static const char *tags[] = { GST_META_TAG_VIDEO_STR, GST_META_TAG_VIDEO_SIZE_STR,
    GST_META_TAG_VIDEO_ORIENTATION_STR, NULL };

  if (!gst_meta_get_info (SCANLINE_SPOT_META))
    gst_meta_register_custom (SCANLINE_SPOT_META, tags, NULL, NULL, NULL);
}

static void
set_number (GstStructure *s, const char *name, double value)
{
  if (isfinite (value))
    gst_structure_set (s, name, G_TYPE_DOUBLE, value, NULL);
}

static void
set_text (GstStructure *s, const char *name, const char *text)
{
  if (text && *text)
    gst_structure_set (s, name, G_TYPE_STRING, text, NULL);
}

static void
set_target_number (GstStructure *s, const char *name, int number)
{
  if (number >= 0)
    gst_structure_set (s, name, G_TYPE_INT, number, NULL);
}

static GstStructure *
add_arena (GstStructure *s, const SlArena *arena)
{
  set_text (s, "arena", arena->zone ? arena->zone->name : NULL);
  set_text (s, "subject", arena->subject);
  return s;
}

GstStructure *
gst_spot_position_structure (const SlPosition *position)
{
  const SlTarget *target = &position->target;
  GstStructure *s = gst_structure_new (SCANLINE_SPOT_POSITION, "frame", G_TYPE_UINT64,
      position->stamp.frame, "field", G_TYPE_INT, position->stamp.field, "time", G_TYPE_DOUBLE,
      position->stamp.stream_time, "target", G_TYPE_INT, position->number, "found", G_TYPE_BOOLEAN,
      target->found, NULL);

  set_number (s, "x", target->found ? target->at.x : NAN);
  set_number (s, "y", target->found ? target->at.y : NAN);
  set_number (s, "world-x", position->world.x);
  set_number (s, "world-y", position->world.y);
  set_number (s, "area", target->found ? target->area : NAN);
  set_number (s, "confidence", target->confidence);
  set_number (s, "heading", position->heading);
  set_text (s, "zone", position->zones->str);
  set_number (s, "orientation", position->orientation);
  set_target_number (s, "nearest", position->nearest);
  set_number (s, "distance", position->distance);
  if (!isnan (position->contact))
    gst_structure_set (s, "contact", G_TYPE_BOOLEAN, position->contact > 0, NULL);
  gst_structure_set (s, "hidden", G_TYPE_BOOLEAN, target->shelter != NULL, NULL);
  set_number (s, "activity", target->activity_time > 0 ? target->activity : NAN);
  set_text (s, "identity", sl_identity_name (target->identity));
  return add_arena (s, position->arena);
}

GstStructure *
gst_spot_swing_structure (const SlPosition *of, const SlSwing *swing)
{
  GstStructure *s = gst_structure_new (SCANLINE_SPOT_SWING, "target", G_TYPE_INT, of->number, NULL);

  set_number (s, "start", swing->from.time);
  set_number (s, "duration", swing->duration);
  set_number (s, "dx", swing->dx);
  set_number (s, "dy", swing->dy);
  set_number (s, "distance", swing->distance);
  set_number (s, "speed", swing->speed);
  set_number (s, "angle", swing->angle);
  return add_arena (s, of->arena);
}

GstStructure *
gst_spot_bout_structure (const SlPosition *of, const SlBout *bout)
{
  GstStructure *s = gst_structure_new (SCANLINE_SPOT_BOUT, "target", G_TYPE_INT, of->number, NULL);

  set_text (s, "kind", sl_bout_kind_name (bout->kind));
  set_number (s, "start", bout->period.from);
  set_number (s, "duration", bout->period.to - bout->period.from);
  set_target_number (s, "partner", bout->partner);
  return add_arena (s, of->arena);
}

static GstStructure *
period_structure (const char *name, const SlSummary *summary)
{
  GstStructure *s = gst_structure_new (name, "target", G_TYPE_INT, summary->number, NULL);

  if (summary->bin >= 0)
    gst_structure_set (s, "bin", G_TYPE_INT64, summary->bin, NULL);
  set_number (s, "start", summary->start);
  set_number (s, "duration", summary->duration);
  return s;
}

GstStructure *
gst_spot_summary_structure (const SlSummary *summary)
{
  GstStructure *s = period_structure (SCANLINE_SPOT_SUMMARY, summary);

  set_number (s, "path-length", summary->path_length);
  set_number (s, "mean-speed", summary->mean_speed);
  set_number (s, "top-speed", summary->top_speed);
  set_number (s, "time-immobile", summary->time_immobile);
  set_number (s, "lost-fraction", summary->lost_fraction);
  gst_structure_set (s, "missing-frames", G_TYPE_INT64, summary->missing_frames, NULL);
  set_number (s, "time-frozen", summary->time_frozen);
  set_number (s, "time-hidden", summary->time_hidden);
  set_number (s, "time-in-contact", summary->time_in_contact);
  set_number (s, "mean-distance", summary->mean_distance);
  return add_arena (s, summary->arena);
}

GstStructure *
gst_spot_zone_structure (const SlSummary *summary, guint index)
{
  const SlZoneTotals *totals = &summary->zones[index];
  const SlZone *zone = summary->arena->zones->pdata[index];
  GstStructure *s = period_structure (SCANLINE_SPOT_ZONE, summary);

  gst_structure_set (
      s, "zone", G_TYPE_STRING, zone->name, "entries", G_TYPE_INT, (int) totals->entries, NULL);
  set_number (s, "time-inside", totals->time_inside);
  set_number (s, "latency", totals->latency);
  return add_arena (s, summary->arena);
}

void
gst_spot_results_attach_position (GstBuffer *buffer, GstStructure *position)
{
  GstCustomMeta *meta = gst_buffer_get_custom_meta (buffer, SCANLINE_SPOT_META);
  GstStructure *all = gst_custom_meta_get_structure (
      meta ? meta : gst_buffer_add_custom_meta (buffer, SCANLINE_SPOT_META));
  GValue value = G_VALUE_INIT;
  char name[32];

  g_snprintf (name, sizeof name, "position-%d", gst_structure_n_fields (all));
  g_value_take_boxed (g_value_init (&value, GST_TYPE_STRUCTURE), position);
  gst_structure_take_value (all, name, &value);
}

void
gst_spot_results_attach_regions (
    GstBuffer *buffer, const SlSighting *sighting, const GstSpotGeometry *geometry)
{
  for (int number = 0; number < sighting->n_targets; number++) {
    const SlRect box = sl_rect_turn_back (
        sighting->targets[number].box, geometry->turn, geometry->width, geometry->height);

    if (sighting->targets[number].found)
      gst_buffer_add_video_region_of_interest_meta (
          buffer, SCANLINE_SPOT_POSITION, box.x, box.y, box.width, box.height)
          ->id = number;
  }
}
