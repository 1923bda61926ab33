/* spottrack's properties. */
#include "track/gstspotproperties.h"

#include <string.h>

#include "common/gstscanlineprops.h"

/* Properties that affect the tables are fixed at the start, so that all rows mean the same. */
#define AT_START GST_SCANLINE_PARAM_AT_START
#define LIVE GST_SCANLINE_PARAM

#define STRINGS(p) \
  { \
    &(p)->mask_location, &(p)->background_location, &(p)->unit, &(p)->zones_location, \
        &(p)->locations[0], &(p)->locations[1], &(p)->locations[2], &(p)->locations[3], \
        &(p)->subject, &(p)->plot_location, &(p)->osc_host, &(p)->osc_address \
  }

GST_SCANLINE_DEFINE_ENUM (mode_get_type, "GstSpotTrackMode",
    { SL_TRACK_PEAK, "The brightest spot", "peak" },
    { SL_TRACK_FIRST, "The first pixel over the threshold", "first" },
    { SL_TRACK_BLOB, "A body that differs from the background", "blob" })
GST_SCANLINE_DEFINE_ENUM (polarity_get_type, "GstSpotTrackPolarity",
    { SL_POLARITY_BRIGHT, "Brighter than its surroundings", "bright" },
    { SL_POLARITY_DARK, "Darker than its surroundings", "dark" },
    { SL_POLARITY_EITHER, "Brighter or darker, for mode=blob", "either" })
GST_SCANLINE_DEFINE_ENUM (view_get_type, "GstSpotTrackView",
    { GST_SPOT_VIEW_VIDEO, "The video", "video" },
    { GST_SPOT_VIEW_THRESHOLD, "What the detector sees", "threshold" })
GST_SCANLINE_DEFINE_ENUM (axis_get_type, "GstSpotTrackSwingAxis",
    { SL_SWING_AXIS_X, "Left and right", "x" },
    { SL_SWING_AXIS_PRINCIPAL, "The way that the target moves most", "principal" })
GST_SCANLINE_DEFINE_ENUM (csv_format_get_type, "GstSpotTrackCsvFormat",
    { SL_CSV_SCANLINE, "A row for each target", "scanline" },
    { SL_CSV_DEEPLABCUT, "As DeepLabCut writes it", "deeplabcut" })

#define BIND(member, pspec) GST_SCANLINE_BIND_AT (klass, offset, GstSpotProperties, member, pspec)

static void
install_finding (GObjectClass *klass, gsize offset)
{
  BIND (setup.mode,
      g_param_spec_enum (
          "mode", "Mode", "What the target is", mode_get_type (), SL_TRACK_PEAK, LIVE));
  BIND (setup.polarity,
      g_param_spec_enum ("polarity", "Polarity", "How the target differs", polarity_get_type (),
          SL_POLARITY_BRIGHT, LIVE));
  BIND (setup.colour,
      g_param_spec_uint ("target-color", "Target colour",
          "Follow this hue, as 0xRRGGBB (0 = go by brightness)", 0, G_MAXUINT32, 0, LIVE));
  BIND (n_targets,
      g_param_spec_uint ("targets", "Targets", "How many to follow in each arena", 1,
          SL_MAX_TARGETS, 1, AT_START));
  BIND (live.tuning.threshold,
      g_param_spec_int ("threshold", "Threshold",
          "The code that a spot passes, or its difference from a background (-1 = automatic)", -1,
          G_MAXUINT16, -1, LIVE));
  BIND (live.tuning.search_radius,
      g_param_spec_double ("search-radius", "Search radius",
          "Pixels around the predicted position (0 = anywhere)", 0, G_MAXUINT16, 50, LIVE));
  BIND (live.tuning.min_area,
      g_param_spec_double (
          "min-area", "Least area", "A thing of fewer pixels is no target", 0, G_MAXINT, 0, LIVE));
  BIND (live.tuning.max_area,
      g_param_spec_double ("max-area", "Greatest area",
          "A thing of more pixels is no target (0 = any size)", 0, G_MAXINT, 0, LIVE));
  BIND (direction,
      g_param_spec_enum ("video-direction", "Video direction",
          "How to turn the picture before measuring it (auto = as its tag says)",
          GST_TYPE_VIDEO_ORIENTATION_METHOD, GST_VIDEO_ORIENTATION_AUTO, AT_START));
  BIND (roi,
      gst_scanline_param_spec_numbers (
          "roi", "Region of interest", "Where to look: x, y, width and height, in pixels"));
  BIND (mask_location,
      g_param_spec_string ("mask-location", "Mask location",
          "A BMP or PNG that is white where to look", NULL, LIVE));
  BIND (background_location,
      g_param_spec_string ("background-location", "Background location",
          "A BMP or PNG of the empty arena", NULL, LIVE));
}

static void
install_measuring (GObjectClass *klass, gsize offset)
{
  BIND (scale_x,
      g_param_spec_double ("scale-x", "Horizontal scale",
          "Units in a pixel's width (unset = from scale-y)", 1e-12, 1e12, 1, AT_START));
  BIND (scale_y,
      g_param_spec_double ("scale-y", "Vertical scale",
          "Units in a pixel's height (unset = from scale-x)", 1e-12, 1e12, 1, AT_START));
  BIND (unit,
      g_param_spec_string (
          "unit", "Unit", "The name of the unit of length, for the results", NULL, AT_START));
  BIND (arena_corners,
      gst_param_spec_array ("arena-corners", "Arena corners",
          "x and y of the top left, top right, bottom right and bottom left, in place of the "
          "scales",
          NULL, AT_START));
  BIND (arena_width,
      g_param_spec_double ("arena-width", "Arena width", "Units between its left and right corners",
          0, 1e12, 0, AT_START));
  BIND (arena_height,
      g_param_spec_double ("arena-height", "Arena height",
          "Units between its top and bottom corners", 0, 1e12, 0, AT_START));
  BIND (behaviour.dead_band,
      g_param_spec_double ("dead-band", "Dead band", "Movement under this many pixels is jitter", 0,
          G_MAXUINT16, 3, AT_START));
  BIND (behaviour.swings.axis,
      g_param_spec_enum ("swing-axis", "Swing axis", "The line along which reversals count",
          axis_get_type (), SL_SWING_AXIS_X, AT_START));
  BIND (behaviour.swings.min_distance,
      g_param_spec_double ("swing-min-distance", "Least swing distance",
          "Leave out shorter swings, in units", 0, 1e12, 0, AT_START));
  BIND (behaviour.swings.min_duration,
      g_param_spec_double ("swing-min-duration", "Least swing duration",
          "Leave out quicker swings, in seconds", 0, 1e12, 0, AT_START));
  BIND (behaviour.swings.max_tilt,
      g_param_spec_double ("swing-max-tilt", "Greatest swing tilt",
          "Leave out steeper swings, in degrees from the x axis", 0, 90, 90, AT_START));
  BIND (zones_location,
      g_param_spec_string (
          "zones-location", "Zones location", "A key file of named zones", NULL, AT_START));
  BIND (bin_duration,
      g_param_spec_double ("bin-duration", "Bin duration",
          "Also summarize each stretch of this many seconds (0 = off)", 0, 1e12, 0, AT_START));
  BIND (trial_start,
      g_param_spec_double ("trial-start", "Trial start",
          "Measure from this many seconds after the first frame", 0, 1e12, 0, AT_START));
  BIND (trial_duration,
      g_param_spec_double ("trial-duration", "Trial duration",
          "Measure for this many seconds (0 = to the end)", 0, 1e12, 0, AT_START));
  BIND (behaviour.freeze_threshold,
      g_param_spec_double ("freeze-threshold", "Freezing threshold",
          "The most activity that is still freezing", 0, 10, 0.01, AT_START));
  BIND (behaviour.freeze_min_duration,
      g_param_spec_double ("freeze-min-duration", "Least freezing duration",
          "Shorter stillness is not freezing, in seconds", 0, 3600, 1, AT_START));
  BIND (contact_distance,
      g_param_spec_double ("contact-distance", "Contact distance",
          "Centres this many units apart are in contact (0 = bodies that touch)", 0, 1e12, 0,
          AT_START));
}

static void
install_results (GObjectClass *klass, gsize offset)
{
  BIND (locations[SL_TABLE_POSITIONS],
      g_param_spec_string ("location", "Location", "A CSV file for the positions", NULL, AT_START));
  BIND (csv_format,
      g_param_spec_enum ("csv-format", "CSV format", "The layout of that file",
          csv_format_get_type (), SL_CSV_SCANLINE, AT_START));
  BIND (subject,
      g_param_spec_string (
          "subject", "Subject", "Text for the tables' subject column", NULL, AT_START));
  BIND (csv.appends,
      g_param_spec_boolean ("append", "Append",
          "Add rows to tables that exist, and do not replace them", FALSE, AT_START));
  BIND (csv.decimal_comma,
      g_param_spec_boolean ("decimal-comma", "Decimal comma",
          "Write decimal commas, with semicolons between the cells", FALSE, AT_START));
  BIND (locations[SL_TABLE_SWINGS],
      g_param_spec_string (
          "swings-location", "Swings location", "A CSV file for the swings", NULL, AT_START));
  BIND (locations[SL_TABLE_SUMMARY],
      g_param_spec_string (
          "summary-location", "Summary location", "A CSV file for the summary", NULL, AT_START));
  BIND (locations[SL_TABLE_BOUTS],
      g_param_spec_string ("bouts-location", "Bouts location",
          "A CSV file for the bouts of freezing, immobility and contact", NULL, AT_START));
  BIND (plot_location,
      g_param_spec_string (
          "plot-location", "Plot location", "A PNG file for a plot of the run", NULL, AT_START));
  BIND (osc_host,
      g_param_spec_string ("osc-host", "OSC host",
          "Where to send positions over UDP (unset = nowhere)", NULL, AT_START));
  BIND (osc_port,
      g_param_spec_int (
          "osc-port", "OSC port", "That host's port", 1, G_MAXUINT16, 27020, AT_START));
  BIND (osc_address,
      g_param_spec_string ("osc-address", "OSC address",
          "The first target's; the others add /1, /2 and so on", "/red", AT_START));
  BIND (live.post_messages, gst_scanline_param_spec_post_messages ());
  BIND (live.overlay,
      g_param_spec_boolean (
          "overlay", "Overlay", "Draw the cross, the trail and the zones", FALSE, LIVE));
  BIND (live.view,
      g_param_spec_enum (
          "view", "View", "What the output shows", view_get_type (), GST_SPOT_VIEW_VIDEO, LIVE));
}

void
gst_spot_properties_install (GObjectClass *klass, gsize offset)
{
  install_finding (klass, offset);
  install_measuring (klass, offset);
  install_results (klass, offset);
}

GstSpotProperties *
gst_spot_properties_copy (GstObject *owner, const GstSpotProperties *properties)
{
  GST_SCANLINE_LOCK (owner);
  GstSpotProperties *copy = g_memdup2 (properties, sizeof *properties);
  char **strings[] = STRINGS (copy);

  for (gsize i = 0; i < G_N_ELEMENTS (strings); i++)
    *strings[i] = *strings[i] && **strings[i] ? g_strdup (*strings[i]) : NULL;
  copy->roi = copy->roi ? g_array_ref (copy->roi) : NULL;
  copy->arena_corners = copy->arena_corners ? g_array_ref (copy->arena_corners) : NULL;
  copy->has_scale_x = gst_scanline_was_set (owner, "scale-x");
  copy->has_scale_y = gst_scanline_was_set (owner, "scale-y");
  /* Other elements' colours have alpha in the top byte. */
  copy->setup.colour &= 0xffffff;
  return copy;
}

void
gst_spot_properties_free (GstSpotProperties *copy)
{
  char **strings[] = STRINGS (copy);

  for (gsize i = 0; i < G_N_ELEMENTS (strings); i++)
    g_free (*strings[i]);
  g_clear_pointer (&copy->roi, g_array_unref);
  g_clear_pointer (&copy->arena_corners, g_array_unref);
  g_free (copy);
}

gboolean
gst_spot_properties_track_alike (const GstSpotProperties *a, const GstSpotProperties *b)
{
  return memcmp (&a->setup, &b->setup, sizeof a->setup) == 0 && a->roi == b->roi &&
      g_strcmp0 (a->mask_location, b->mask_location) == 0 &&
      g_strcmp0 (a->background_location, b->background_location) == 0;
}

void
gst_spot_properties_swap_tracking (GstSpotProperties *a, GstSpotProperties *b)
{
  const GstSpotProperties was[] = { *b, *a };
  GstSpotProperties *const now[] = { a, b };

  for (int i = 0; i < 2; i++) {
    now[i]->setup = was[i].setup;
    now[i]->roi = was[i].roi;
    now[i]->mask_location = was[i].mask_location;
    now[i]->background_location = was[i].background_location;
  }
}
