/* spottrack's properties, and turning them into what the code in src/ takes. */
#include "track/gstspotproperties.h"

#include <math.h>
#include <string.h>

#include "common/gstscanlineprops.h"
#include "common/gstscanlineutils.h"
#include "draw/picturefile.h"
#include "file/file.h"

/* A run's files must mean the same from their first row to their last. */
#define AT_START GST_SCANLINE_PARAM_AT_START
#define LIVE GST_SCANLINE_PARAM

#define FAIL(error, ...) \
  (g_set_error (error, GST_LIBRARY_ERROR, GST_LIBRARY_ERROR_SETTINGS, __VA_ARGS__), FALSE)

#define STRINGS(p) \
  { \
    &(p)->mask_location, &(p)->background_location, &(p)->unit, &(p)->zones_location, \
        &(p)->locations[0], &(p)->locations[1], &(p)->locations[2], &(p)->plot_location, \
        &(p)->osc_host, &(p)->osc_address \
  }

GST_SCANLINE_DEFINE_ENUM (mode_get_type, "GstSpotTrackMode",
    { SL_TRACK_PEAK, "The brightest spot", "peak" },
    { SL_TRACK_FIRST, "The first pixel over the threshold", "first" },
    { SL_TRACK_BLOB, "A body that differs from the background", "blob" })
GST_SCANLINE_DEFINE_ENUM (polarity_get_type, "GstSpotTrackPolarity",
    { SL_POLARITY_BRIGHT, "Brighter than its surroundings", "bright" },
    { SL_POLARITY_DARK, "Darker than its surroundings", "dark" })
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
  BIND (setup.n_targets,
      g_param_spec_uint (
          "targets", "Targets", "How many to follow", 1, SL_MAX_TARGETS, 1, AT_START));
  BIND (live.tuning.threshold,
      g_param_spec_int ("threshold", "Threshold",
          "The code that a spot passes, or its difference from a background (-1 = automatic)", -1,
          G_MAXUINT16, -1, LIVE));
  BIND (live.tuning.search_radius,
      g_param_spec_double ("search-radius", "Search radius",
          "Pixels around the predicted position (0 = anywhere)", 0, G_MAXUINT16, 50, LIVE));
  BIND (live.tuning.least_area,
      g_param_spec_double (
          "min-area", "Least area", "A thing of fewer pixels is no target", 0, G_MAXINT, 0, LIVE));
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
      g_param_spec_double (
          "scale-x", "Horizontal scale", "Units in a pixel's width", 1e-12, 1e12, 1, AT_START));
  BIND (scale_y,
      g_param_spec_double (
          "scale-y", "Vertical scale", "Units in a pixel's height", 1e-12, 1e12, 1, AT_START));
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
  BIND (dead_band,
      g_param_spec_double ("dead-band", "Dead band", "Movement under this many pixels is jitter", 0,
          G_MAXUINT16, 3, AT_START));
  BIND (swings.axis,
      g_param_spec_enum ("swing-axis", "Swing axis", "The line along which reversals count",
          axis_get_type (), SL_SWING_AXIS_X, AT_START));
  BIND (swings.least_distance,
      g_param_spec_double ("swing-min-distance", "Least swing distance",
          "Leave out shorter swings, in units", 0, 1e12, 0, AT_START));
  BIND (swings.least_duration,
      g_param_spec_double ("swing-min-duration", "Least swing duration",
          "Leave out quicker swings, in seconds", 0, 1e12, 0, AT_START));
  BIND (swings.greatest_tilt,
      g_param_spec_double ("swing-max-tilt", "Greatest swing tilt",
          "Leave out steeper swings, in degrees from the x axis", 0, 90, 90, AT_START));
  BIND (zones_location,
      g_param_spec_string (
          "zones-location", "Zones location", "A key file of named zones", NULL, AT_START));
  BIND (bin_duration,
      g_param_spec_double ("bin-duration", "Bin duration",
          "Also summarize each stretch of this many seconds (0 = off)", 0, 1e12, 0, AT_START));
}

static void
install_results (GObjectClass *klass, gsize offset)
{
  BIND (locations[SL_TABLE_POSITIONS],
      g_param_spec_string ("location", "Location", "A CSV file for the positions", NULL, AT_START));
  BIND (csv_format,
      g_param_spec_enum ("csv-format", "CSV format", "The layout of that file",
          csv_format_get_type (), SL_CSV_SCANLINE, AT_START));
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

static gboolean
calibrate (const GstSpotProperties *self, SlCalibration *calibration, GError **error)
{
  const GArray *corners = self->arena_corners;

  *calibration = sl_calibration_scaled (self->scale_x, self->scale_y);
  if (!corners && self->arena_width == 0 && self->arena_height == 0)
    return TRUE;
  if (!corners || corners->len != 8 || self->arena_width == 0 || self->arena_height == 0)
    return FAIL (error,
        "Correcting perspective needs arena-width, arena-height, and eight numbers in "
        "arena-corners");
  return sl_calibration_from_corners (
             calibration, (const double *) corners->data, self->arena_width, self->arena_height) ||
      FAIL (error,
          "arena-corners must go round the arena: top left, top right, bottom right, bottom left");
}

static GArray *
load_zones (const char *location, GError **error)
{
  if (!location)
    return sl_zones_new ();

  g_autoptr (GBytes) contents = sl_file_read (location, SL_ZONE_FILE_LIMIT, error);
  GArray *zones = contents ? sl_zones_parse (contents, error) : NULL;

  g_prefix_error (error, "Could not read the zones \"%s\": ", location);
  return zones;
}

/* Opening an output empties it, so a slip of the keyboard must not make it an input as well. */
static gboolean
check_outputs (const GstSpotProperties *self, GError **error)
{
  const char *outputs[] = { self->locations[0], self->locations[1], self->locations[2],
    self->plot_location };
  const char *files[] = { outputs[0], outputs[1], outputs[2], outputs[3], self->zones_location,
    self->mask_location, self->background_location };

  for (gsize i = 0; i < G_N_ELEMENTS (outputs); i++) {
    for (gsize k = i + 1; k < G_N_ELEMENTS (files); k++) {
      if (outputs[i] && files[k] && sl_file_is_same (outputs[i], files[k]))
        return FAIL (error, "Two properties name the file \"%s\". Give each its own", outputs[i]);
    }
  }
  if (self->csv_format == SL_CSV_DEEPLABCUT && self->locations[SL_TABLE_POSITIONS] &&
      (self->csv.appends || self->csv.decimal_comma))
    return FAIL (error,
        "DeepLabCut reads one video to a file, with decimal points, so csv-format=deeplabcut "
        "cannot go with append or decimal-comma");
  /* Better now than after an hour's run. */
  return !self->plot_location || sl_file_check_writable (self->plot_location, error);
}

SlReport *
gst_spot_properties_make_report (
    const GstSpotProperties *self, const SlReportListener *listener, GError **error)
{
  const gboolean in_pixels = self->scale_x == 1 && self->scale_y == 1 && !self->arena_corners;
  g_autoptr (GArray) zones = load_zones (self->zones_location, error);
  SlReportSettings settings = {
    .n_targets = (int) self->setup.n_targets,
    .unit = self->unit ? self->unit
        : in_pixels    ? "px"
                       : "",
    .zones = zones,
    .dead_band = self->dead_band,
    .swings = self->swings,
    .bin_duration = self->bin_duration,
    .csv_format = self->csv_format,
    .csv = self->csv,
    .paths = { self->locations[0], self->locations[1], self->locations[2] },
  };

  if (!zones || !calibrate (self, &settings.calibration, error) || !check_outputs (self, error))
    return NULL;
  return sl_report_new (&settings, listener, error);
}

static gboolean
read_roi (const GArray *roi, SlTrackerStage *stage, GError **error)
{
  const double *n = roi ? (const double *) roi->data : NULL;

  if (!roi)
    return TRUE;
  if (roi->len != 4 ||
      !(n[0] >= 0 && n[1] >= 0 && n[0] < stage->width && n[1] < stage->height && n[2] >= 1 &&
          n[3] >= 1))
    return FAIL (error, "roi must be \"<x,y,width,height>\", and start inside the %dx%d video",
        stage->width, stage->height);
  stage->roi = (SlRect){ (int) n[0], (int) n[1], (int) MIN (n[2], stage->width),
    (int) MIN (n[3], stage->height) };
  return TRUE;
}

static gboolean
load_picture (SlImage **image, const char *what, const char *location, const GstVideoInfo *info,
    GError **error)
{
  *image = location ? sl_picture_file_load (location, info->width, info->height, error) : NULL;
  g_prefix_error (error, "Could not read the %s \"%s\": ", what, location);
  return *image || !location;
}

static gboolean
check_video (const SlTrackerSetup *setup, const GstVideoInfo *info, GError **error)
{
  if (MAX (info->width, info->height) > SL_TRACKER_MAX_SIDE)
    return FAIL (error, "The video is over the limit of %d pixels a side", SL_TRACKER_MAX_SIDE);
  if (setup->colour && GST_VIDEO_INFO_IS_GRAY (info))
    return FAIL (error, "target-color needs colour video, and this is %s", info->finfo->name);
  if (setup->colour && setup->colour == (setup->colour & 0xff) * 0x010101)
    return FAIL (
        error, "target-color is a grey, which has no hue. Leave it at 0 to follow brightness");
  return setup->mode != SL_TRACK_FIRST || setup->n_targets == 1 ||
      FAIL (error, "mode=first finds only one target");
}

SlTracker *
gst_spot_properties_make_tracker (const GstSpotProperties *self, const GstVideoInfo *info,
    int n_fields, gboolean revises, GError **error)
{
  g_autoptr (SlImage) mask = NULL;
  g_autoptr (SlImage) background = NULL;
  SlTrackerStage stage = {
    .width = info->width,
    .height = info->height,
    .bits = (int) GST_VIDEO_INFO_COMP_DEPTH (info, 0),
    .n_fields = n_fields,
    .studio_range = info->colorimetry.range == GST_VIDEO_COLOR_RANGE_16_235,
  };

  if (!check_video (&self->setup, info, error) || !read_roi (self->roi, &stage, error) ||
      !load_picture (&mask, "mask", self->mask_location, info, error) ||
      !load_picture (&background, "background", self->background_location, info, error))
    return NULL;
  stage.mask = mask;
  stage.background = background;
  return sl_tracker_new (&self->setup, &stage, revises);
}
