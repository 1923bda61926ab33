/* Validates spottrack's properties, and builds the report and the tracker from them. */
#include "track/gstspotsetup.h"

#include "draw/track/picturefile.h"
#include "file/file.h"
#include "track/measure/zonefile.h"

#define FAIL(error, ...) \
  (g_set_error (error, GST_LIBRARY_ERROR, GST_LIBRARY_ERROR_SETTINGS, __VA_ARGS__), FALSE)

static gboolean
calibrate (const GstSpotProperties *self, SlScale *scale, GError **error)
{
  const GArray *corners = self->arena_corners;

  *scale = (SlScale){ self->has_scale_x ? self->scale_x : 0, self->has_scale_y ? self->scale_y : 0,
    .has_corners = corners != NULL };
  if (!corners && self->arena_width == 0 && self->arena_height == 0)
    return TRUE;
  if (!corners || corners->len != 8 || self->arena_width == 0 || self->arena_height == 0)
    return FAIL (error,
        "Correcting perspective needs arena-width, arena-height, and eight numbers in "
        "arena-corners");
  return sl_calibration_from_corners (&scale->from_corners, (const double *) corners->data,
             self->arena_width, self->arena_height) ||
      FAIL (error,
          "arena-corners must go round the arena: top left, top right, bottom right, bottom left");
}

static GArray *
load_zones (const char *location, GError **error)
{
  if (!location)
    return sl_zones_new ();

  g_autoptr (GBytes) contents = sl_file_read (location, SL_MAX_ZONE_FILE_BYTES, error);
  GArray *zones = contents ? sl_zones_parse (contents, error) : NULL;

  g_prefix_error (error, "Could not read the zones \"%s\": ", location);
  return zones;
}

/* Opening an output truncates it, so no other property may name the same file. */
static gboolean
check_outputs (const GstSpotProperties *self, GError **error)
{
  const char *outputs[] = { self->locations[0], self->locations[1], self->locations[2],
    self->locations[3], self->plot_location };
  const char *files[] = { outputs[0], outputs[1], outputs[2], outputs[3], outputs[4],
    self->zones_location, self->mask_location, self->background_location };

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
  /* The plot is written last, so its path is checked now and not after an hour's run. */
  return !self->plot_location || sl_file_check_writable (self->plot_location, error);
}

static gboolean
is_in_pixels (const GstSpotProperties *self)
{
  return self->scale_x == 1 && self->scale_y == 1 && !self->arena_corners;
}

/* A table has one unit, so calibrated arenas cannot be mixed with arenas in pixels. */
static gboolean
check_arenas (const GstSpotProperties *self, const GArray *arenas, GError **error)
{
  const SlArena *first = &g_array_index (arenas, SlArena, 0);

  SL_FOR_EACH_ARENA (arenas, arena) {
    if (is_in_pixels (self) && sl_arena_has_size (arena) != sl_arena_has_size (first))
      return FAIL (error,
          "Only one of the arenas %s and %s has a real-width or real-height, so the other would be "
          "in pixels. Give each its size, or set scale-x for the rest",
          first->zone->name, arena->zone->name);
  }
  return sl_arenas_count_targets (arenas) <= SL_MAX_TOTAL_TARGETS ||
      FAIL (error, "The arenas hold %d targets, and the limit is %d",
          sl_arenas_count_targets (arenas), SL_MAX_TOTAL_TARGETS);
}

SlReport *
gst_spot_make_report (
    const GstSpotProperties *self, const SlReportListener *listener, GError **error)
{
  g_autoptr (GArray) zones = load_zones (self->zones_location, error);

  if (!zones)
    return NULL;

  g_autoptr (GArray) arenas = sl_arenas_new (zones, (int) self->n_targets, self->subject);
  const gboolean has_units =
      !is_in_pixels (self) || sl_arena_has_size ((const SlArena *) arenas->data);
  SlReportSettings settings = {
    .zones = zones,
    .arenas = arenas,
    .unit = self->unit ? self->unit
        : has_units    ? ""
                       : "px",
    .behaviour = self->behaviour,
    .contact_distance = self->contact_distance,
    .bin_duration = self->bin_duration,
    .trial_start = self->trial_start,
    .trial_duration = self->trial_duration,
    .csv_format = self->csv_format,
    .csv = self->csv,
    .paths = { self->locations[0], self->locations[1], self->locations[2], self->locations[3] },
  };

  if (!check_arenas (self, arenas, error) || !calibrate (self, &settings.scale, error) ||
      !check_outputs (self, error))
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
load_picture (SlImage **image, const char *what, const char *location,
    const GstSpotGeometry *geometry, GError **error)
{
  *image =
      location ? sl_picture_file_load (location, geometry->width, geometry->height, error) : NULL;
  g_prefix_error (error, "Could not read the %s \"%s\": ", what, location);
  return *image || !location;
}

static gboolean
check_setup (const SlTrackerSetup *setup, const GstSpotGeometry *geometry, const GArray *arenas,
    GError **error)
{
  if (MAX (geometry->width, geometry->height) > SL_TRACKER_MAX_SIDE)
    return FAIL (error, "The video is over the limit of %d pixels a side", SL_TRACKER_MAX_SIDE);
  if (setup->colour && GST_VIDEO_FORMAT_INFO_IS_GRAY (geometry->format))
    return FAIL (error, "target-color needs colour video, and this is %s", geometry->format->name);
  if (setup->colour && setup->colour == (setup->colour & 0xff) * 0x010101)
    return FAIL (
        error, "target-color is a grey, which has no hue. Leave it at 0 to follow brightness");
  if (setup->polarity == SL_POLARITY_EITHER && setup->mode != SL_TRACK_BLOB && !setup->colour)
    return FAIL (error, "polarity=either needs mode=blob");
  return setup->mode != SL_TRACK_FIRST || sl_arenas_count_targets (arenas) == 1 ||
      FAIL (error, "mode=first finds only one target");
}

/* An arena outside the video was drawn on another picture, so the others are probably wrong too. */
static gboolean
check_arenas_are_in_view (const GArray *arenas, const GstSpotGeometry *geometry, GError **error)
{
  SL_FOR_EACH_ARENA (arenas, arena) {
    const SlPoint middle = arena->zone ? sl_zone_middle (arena->zone) : (SlPoint){ 0 };

    if (arena->zone &&
        (middle.x < 0 || middle.y < 0 || middle.x >= geometry->width ||
            middle.y >= geometry->height))
      return FAIL (error, "The middle of the arena %s is at %.0f, %.0f, outside the %dx%d video",
          arena->zone->name, middle.x, middle.y, geometry->width, geometry->height);
  }
  return TRUE;
}

SlTracker *
gst_spot_make_tracker (const GstSpotProperties *self, const GstSpotGeometry *geometry,
    const GArray *arenas, gboolean revises, GError **error)
{
  g_autoptr (SlImage) mask = NULL;
  g_autoptr (SlImage) background = NULL;
  SlTrackerStage stage = {
    .width = geometry->width,
    .height = geometry->height,
    .bits = (int) geometry->format->depth[0],
    .n_fields = geometry->n_fields,
    .studio_range = geometry->studio_range,
    .arenas = arenas,
  };

  if (!check_setup (&self->setup, geometry, arenas, error) ||
      !check_arenas_are_in_view (arenas, geometry, error) || !read_roi (self->roi, &stage, error) ||
      !load_picture (&mask, "mask", self->mask_location, geometry, error) ||
      !load_picture (&background, "background", self->background_location, geometry, error))
    return NULL;
  stage.mask = mask;
  stage.background = background;
  return sl_tracker_new (&self->setup, &stage, revises, error);
}
