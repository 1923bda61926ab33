/* spottrack's properties. */
#pragma once

#include <gst/video/video.h>

#include "track/measure/report.h"
#include "track/tracker.h"

typedef enum {
  GST_SPOT_VIEW_VIDEO,
  GST_SPOT_VIEW_THRESHOLD,
} GstSpotView;

/* The properties that can change without rebuilding the tracker. */
typedef struct {
  SlTrackerTuning tuning;
  GstSpotView view;
  gboolean overlay, post_messages;
} GstSpotLive;

typedef struct {
  GstSpotLive live;

  SlTrackerSetup setup;
  GArray *roi;
  char *mask_location, *background_location;

  guint n_targets;
  GstVideoOrientationMethod direction;
  double scale_x, scale_y;
  gboolean has_scale_x, has_scale_y; /* set only in a copy */
  char *unit;
  GArray *arena_corners;
  double arena_width, arena_height;
  SlBehaviourSettings behaviour;
  double contact_distance, bin_duration, trial_start, trial_duration;
  char *zones_location;

  char *locations[SL_N_TABLES];
  SlCsvFormat csv_format;
  SlCsvOptions csv;
  char *subject, *plot_location;
  char *osc_host, *osc_address;
  int osc_port;
} GstSpotProperties;

/* `offset` is where an instance has its GstSpotProperties. */
void gst_spot_properties_install (GObjectClass *klass, gsize offset);

/* A copy, taken under the object lock, in which empty strings are NULL. */
GstSpotProperties *gst_spot_properties_copy (GstObject *owner, const GstSpotProperties *properties);
void gst_spot_properties_free (GstSpotProperties *copy);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (GstSpotProperties, gst_spot_properties_free)

/* Whether two sets of properties agree in everything that a tracker is built from. */
gboolean gst_spot_properties_track_alike (const GstSpotProperties *a, const GstSpotProperties *b);
/* Swaps the properties that gst_spot_properties_track_alike() compares. */
void gst_spot_properties_swap_tracking (GstSpotProperties *a, GstSpotProperties *b);
