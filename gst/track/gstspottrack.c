/* spottrack: follows a bright spot or an animal, and measures how it moves.
 *
 *   gst-launch-1.0 cvbstestsrc pattern=spot ! cvbsdec ! \
 *       spottrack location=track.csv overlay=true ! videoconvert ! videoscale ! autovideosink
 */
#include <math.h>

#include "common/gstinputfiles.h"
#include "common/gstscanlinebus.h"
#include "common/gstscanlineelements.h"
#include "common/gstscanlinepads.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlineprops.h"
#include "common/gstscanlineseek.h"
#include "common/gstscanlinevideo.h"
#include "draw/track/overlay.h"
#include "draw/track/plot.h"
#include "track/gstspotresults.h"
#include "track/gstspotsetup.h"
#include "track/gstspotwarnings.h"
#include "track/measure/osc.h"

G_DECLARE_FINAL_TYPE (GstSpotTrack, gst_spot_track, GST, SPOT_TRACK, GstBaseTransform)

struct _GstSpotTrack {
  GstBaseTransform parent;

  GstSpotProperties properties;

  /* These members are valid from start to stop. */
  GstSpotProperties *run, *current; /* the properties at the start of the run, and now */
  SlReport *report;
  SlOsc *osc;
  gboolean osc_has_failed, is_finished, are_files_checked;
  gint has_played; /* atomic */
  SlTimeline timeline;

  GstVideoInfo info;
  GstVideoOrientationMethod tagged_direction;
  GstSpotGeometry geometry; /* of the latest frame */
  SlTracker *tracker;
  SlPen *pen;
  GstBuffer *buffer; /* the buffer that is being processed */
};

G_DEFINE_TYPE (GstSpotTrack, gst_spot_track, GST_TYPE_BASE_TRANSFORM);
GST_ELEMENT_REGISTER_DEFINE (spottrack, "spottrack", GST_RANK_NONE, gst_spot_track_get_type ());

#define PARENT GST_BASE_TRANSFORM_CLASS (gst_spot_track_parent_class)

static void
post_error (GstSpotTrack *self, const GError *error)
{
  gst_scanline_fail (self, GST_RESOURCE_ERROR_FAILED, error);
}

static void
post (GstSpotTrack *self, GstStructure *structure)
{
  if (self->current->live.post_messages)
    gst_scanline_post (self, structure);
  else
    gst_structure_free (structure);
}

/* Open Ephys's tracking plugin takes x and y as fractions of the frame, then the frame's size. */
static void
send_osc (GstSpotTrack *self, const SlPosition *position)
{
  const float width = (float) self->geometry.width, height = (float) self->geometry.height;
  const float values[] = { (float) position->target.at.x / width,
    (float) position->target.at.y / height, width, height };
  g_autoptr (GError) error = NULL;

  /* A network failure gives one warning, and does not stop the recording. */
  if (!sl_osc_send (self->osc, position->number, values, &error) && !self->osc_has_failed) {
    GST_ELEMENT_WARNING (
        self, RESOURCE, WRITE, ("Could not send to osc-host: %s.", error->message), (NULL));
    self->osc_has_failed = TRUE;
  }
}

static void
on_position (gpointer data, const SlPosition *position)
{
  GstSpotTrack *self = data;
  GstStructure *structure = gst_spot_position_structure (position);

  if (self->osc && position->target.found)
    send_osc (self, position);
  if (self->current->live.post_messages)
    gst_scanline_post (self, gst_structure_copy (structure));
  gst_spot_results_attach_position (self->buffer, structure);
}

static void
on_swing (gpointer data, const SlPosition *of, const SlSwing *swing)
{
  post (data, gst_spot_swing_structure (of, swing));
}

static void
on_bout (gpointer data, const SlPosition *of, const SlBout *bout)
{
  post (data, gst_spot_bout_structure (of, bout));
}

static void
on_summary (gpointer data, const SlSummary *summary)
{
  post (data, gst_spot_summary_structure (summary));
  for (guint i = 0; i < summary->arena->zones->len; i++)
    post (data, gst_spot_zone_structure (summary, i));
}

static gboolean
measure_settled (GstSpotTrack *self, gboolean at_end, GError **error)
{
  gboolean good = TRUE;

  for (const SlSighting *sighting; (sighting = sl_tracker_take_settled (self->tracker, at_end));)
    good &= sl_report_add (self->report, sighting, good ? error : NULL);
  return good;
}

static gboolean
revise (GstSpotTrack *self, gboolean at_end, GError **error)
{
  if (!sl_tracker_has_revision (self->tracker, at_end))
    return TRUE;
  sl_report_begin_revision (self->report);
  sl_tracker_revise (self->tracker, &self->current->live.tuning, sl_report_revise, self->report);
  return sl_report_end_revision (self->report, error);
}

/* Makes any pending revision, and measures every sighting that is still delayed. */
static gboolean
drain_tracker (GstSpotTrack *self, GError **error)
{
  if (!self->tracker)
    return TRUE;

  const gboolean is_revised = revise (self, TRUE, error);

  return measure_settled (self, TRUE, is_revised ? error : NULL) && is_revised;
}

static gboolean
retire_tracker (GstSpotTrack *self, GError **error)
{
  const gboolean good = drain_tracker (self, error);

  g_clear_pointer (&self->tracker, sl_tracker_free);
  return good;
}

/* A revision replaces every row, so only a run's first tracker may make one. */
static SlTracker *
make_tracker (const GstSpotTrack *self, GError **error)
{
  return gst_spot_make_tracker (self->current, &self->geometry,
      sl_report_settings (self->report)->arenas, self->timeline.n_frames == 0, error);
}

/* The tracker and its background survive a caps change that leaves the geometry the same. */
static gboolean
update_geometry (GstSpotTrack *self, GError **error)
{
  const gboolean follows_tag = self->run->direction == GST_VIDEO_ORIENTATION_AUTO;
  const GstSpotGeometry geometry = gst_spot_geometry_of (
      &self->info, follows_tag ? self->tagged_direction : self->run->direction);
  const gboolean is_alike = gst_spot_geometry_is_alike (&geometry, &self->geometry);

  if (is_alike && geometry.pixel_aspect == self->geometry.pixel_aspect)
    return TRUE;
  if (!is_alike) {
    g_clear_pointer (&self->pen, sl_pen_free);
    if (!retire_tracker (self, error))
      return FALSE;
  }
  if (!is_alike && follows_tag && self->tagged_direction != GST_VIDEO_ORIENTATION_IDENTITY)
    GST_ELEMENT_INFO (self, STREAM, FORMAT,
        ("The video is tagged to be turned, so positions and zones are in the %dx%d picture that a "
         "player shows. For the picture as it is stored, set video-direction=identity.",
            geometry.width, geometry.height),
        (NULL));
  if (!is_alike)
    gst_spot_warn_of_layout (
        GST_ELEMENT (self), self->run, self->report, geometry.width, geometry.height);
  self->geometry = geometry;
  sl_report_set_frame (self->report, geometry.width, geometry.height, geometry.pixel_aspect);
  return TRUE;
}

static gboolean
take_properties (GstSpotTrack *self, GError **error)
{
  g_autoptr (GstSpotProperties) before = self->current;
  g_autoptr (GError) fault = NULL;

  self->current = gst_spot_properties_copy (GST_OBJECT (self), &self->properties);

  SlTracker *tracker = self->tracker && !gst_spot_properties_track_alike (before, self->current)
      ? make_tracker (self, &fault)
      : NULL;

  gst_scanline_warn_of_settings (self, fault ? fault->message : NULL, GST_SCANLINE_KEEPS_SETTING);
  if (fault)
    gst_spot_properties_swap_tracking (before, self->current);
  if (!tracker)
    return TRUE;

  const gboolean good = retire_tracker (self, error);

  self->tracker = tracker;
  return good;
}

static gboolean
update_tracker (GstSpotTrack *self, GError **error)
{
  if (!update_geometry (self, error) ||
      (gst_scanline_take_change (self) && !take_properties (self, error)))
    return FALSE;
  if (!self->tracker)
    self->tracker = make_tracker (self, error);
  return self->tracker != NULL;
}

/* The sources cannot be asked what they read until video comes. */
static gboolean
check_files (GstSpotTrack *self, GError **error)
{
  GstPad *sinkpad = GST_BASE_TRANSFORM_SINK_PAD (self);

  if (self->are_files_checked)
    return TRUE;
  for (SlTable table = 0; table < SL_N_TABLES; table++) {
    if (!gst_scanline_check_not_input (sinkpad, self->run->locations[table], error))
      return FALSE;
  }
  self->are_files_checked = gst_scanline_check_not_input (sinkpad, self->run->plot_location, error);
  return self->are_files_checked;
}

static double
seconds_of (GstClockTime time)
{
  return GST_CLOCK_TIME_IS_VALID (time) ? (double) time / GST_SECOND : NAN;
}

static SlStamp
stamp_frame (GstSpotTrack *self, const GstBuffer *buffer)
{
  const GstSegment *segment = &GST_BASE_TRANSFORM (self)->segment;

  return sl_timeline_add (&self->timeline,
      (SlFrameTimes){ seconds_of (gst_scanline_stream_time (segment, GST_BUFFER_PTS (buffer))),
          seconds_of (GST_BUFFER_DURATION (buffer)),
          self->info.fps_n > 0 ? (double) self->info.fps_d / self->info.fps_n : NAN });
}

static gboolean
draw_overlay (GstSpotTrack *self, const SlImage *image, const SlSighting *sighting, GError **error)
{
  if (!self->pen && !(self->pen = sl_pen_new (self->geometry.width, self->geometry.height, error)))
    return FALSE;
  sl_overlay_draw (self->pen, image, self->report, sighting);
  return TRUE;
}

static gboolean
track_frame (GstSpotTrack *self, const GstVideoFrame *frame, GError **error)
{
  const GstSpotLive *live = &self->current->live;
  const SlImage stored = gst_scanline_image (frame),
                image = sl_image_turn (&stored, self->geometry.turn);
  const int n_fields = self->geometry.n_fields,
            first_parity = gst_spot_geometry_first_parity (&self->geometry, frame);
  const SlStamp frame_stamp = stamp_frame (self, frame->buffer);
  /* A gap buffer is a filler, and does not show the scene. */
  const gboolean is_gap = GST_BUFFER_FLAG_IS_SET (frame->buffer, GST_BUFFER_FLAG_GAP);
  const SlSighting *sighting = NULL;

  for (int field = 0; field < n_fields; field++) {
    const SlStamp stamp = sl_stamp_field (frame_stamp, field, n_fields);

    sighting = sl_tracker_look (
        self->tracker, is_gap ? NULL : &image, first_parity ^ field, &live->tuning, &stamp);
    if (!measure_settled (self, FALSE, error))
      return FALSE;
    sl_report_publish (self->report, sighting);
  }
  gst_spot_results_attach_regions (frame->buffer, sighting, &self->geometry);
  for (int parity = 0; parity < n_fields && live->view == GST_SPOT_VIEW_THRESHOLD && !is_gap;
       parity++)
    sl_tracker_show (self->tracker, &image, parity);
  return revise (self, FALSE, error) &&
      (!live->overlay || draw_overlay (self, &image, sighting, error));
}

static GstFlowReturn
gst_spot_track_transform_ip (GstBaseTransform *trans, GstBuffer *buffer)
{
  GstSpotTrack *self = GST_SPOT_TRACK (trans);
  g_auto (GstVideoFrame) frame = { 0 };
  g_autoptr (GError) error = NULL;

  if (update_tracker (self, &error) && check_files (self, &error)) {
    /* A read-only map avoids a copy. NO_REF keeps the buffer writable, so metas can be added. */
    const gboolean draws =
        self->current->live.overlay || self->current->live.view != GST_SPOT_VIEW_VIDEO;

    if (!gst_video_frame_map (&frame, &self->info, buffer,
            (draws ? GST_MAP_READWRITE : GST_MAP_READ) |
                (GstMapFlags) GST_VIDEO_FRAME_MAP_FLAG_NO_REF))
      return gst_scanline_fail_to_map (self);
    self->buffer = buffer;
    self->is_finished = FALSE;
    track_frame (self, &frame, &error);
  }
  if (error)
    post_error (self, error);
  return error ? GST_FLOW_ERROR : GST_FLOW_OK;
}

static void
finish (GstSpotTrack *self)
{
  g_autoptr (GError) error = NULL;

  if (self->is_finished)
    return;
  self->is_finished = TRUE;
  /* Every file is written, even if an earlier one fails. */
  drain_tracker (self, &error);
  sl_report_finish (self->report, error ? NULL : &error);
  if (self->run->plot_location)
    sl_plot_write (self->run->plot_location, self->report, self->geometry.width,
        self->geometry.height, error ? NULL : &error);
  gst_spot_warn_of_times (GST_ELEMENT (self), &self->timeline, self->report);
  if (self->tracker)
    gst_spot_warn_of_tracking (GST_ELEMENT (self), self->tracker, self->report);
  if (error)
    post_error (self, error);
}

/* A seek before playing chooses where the run starts, so the preroll's rows are discarded. */
static void
follow_seek (GstSpotTrack *self)
{
  g_autoptr (GError) error = NULL;

  if (g_atomic_int_get (&self->has_played)) {
    finish (self);
    sl_timeline_cut (&self->timeline);
    if (self->tracker)
      sl_tracker_cut (self->tracker);
    return;
  }
  g_clear_pointer (&self->tracker, sl_tracker_free);
  self->timeline = (SlTimeline){ 0 };
  self->is_finished = TRUE;
  /* Until a frame has come, an earlier run's files stay as they are. */
  if (!self->are_files_checked)
    return;
  sl_report_begin_revision (self->report);
  if (!sl_report_end_revision (self->report, &error))
    post_error (self, error);
}

static GstStateChangeReturn
gst_spot_track_change_state (GstElement *element, GstStateChange transition)
{
  if (transition == GST_STATE_CHANGE_READY_TO_PAUSED ||
      transition == GST_STATE_CHANGE_PAUSED_TO_PLAYING)
    g_atomic_int_set (
        &GST_SPOT_TRACK (element)->has_played, transition == GST_STATE_CHANGE_PAUSED_TO_PLAYING);
  /* Stopping waits for the streaming thread, which may be waiting for a pipe's reader. */
  if (transition == GST_STATE_CHANGE_PAUSED_TO_READY && GST_SPOT_TRACK (element)->report)
    sl_report_stop_waiting (GST_SPOT_TRACK (element)->report);
  return GST_ELEMENT_CLASS (gst_spot_track_parent_class)->change_state (element, transition);
}

static gboolean
gst_spot_track_sink_event (GstBaseTransform *trans, GstEvent *event)
{
  GstSpotTrack *self = GST_SPOT_TRACK (trans);

  if (GST_EVENT_TYPE (event) == GST_EVENT_EOS && !self->is_finished)
    gst_spot_warn_of_early_end (trans, &self->timeline);
  if (GST_EVENT_TYPE (event) == GST_EVENT_EOS)
    finish (self);
  else if (GST_EVENT_TYPE (event) == GST_EVENT_FLUSH_STOP && self->report)
    follow_seek (self);
  else if (GST_EVENT_TYPE (event) == GST_EVENT_STREAM_START)
    self->tagged_direction = GST_VIDEO_ORIENTATION_IDENTITY;
  else if (GST_EVENT_TYPE (event) == GST_EVENT_TAG)
    gst_spot_read_orientation (GST_BASE_TRANSFORM_SINK_PAD (self), event, &self->tagged_direction);
  return PARENT->sink_event (trans, event);
}

static gboolean
gst_spot_track_set_caps (GstBaseTransform *trans, GstCaps *incaps, GstCaps *outcaps)
{
  return gst_video_info_from_caps (&GST_SPOT_TRACK (trans)->info, incaps);
}

/* Positions are in the picture that is shown, so upstream must do its own cropping. */
static gboolean
gst_spot_track_propose_allocation (GstBaseTransform *trans, GstQuery *decide_query, GstQuery *query)
{
  const gboolean is_answered = PARENT->propose_allocation (trans, decide_query, query);
  guint index;

  while (gst_query_find_allocation_meta (query, GST_VIDEO_CROP_META_API_TYPE, &index))
    gst_query_remove_nth_allocation_meta (query, index);
  return is_answered;
}

static gboolean
gst_spot_track_stop (GstBaseTransform *trans)
{
  GstSpotTrack *self = GST_SPOT_TRACK (trans);

  /* A run that is stopped by hand gets its summary and plot too. */
  finish (self);
  g_clear_pointer (&self->pen, sl_pen_free);
  g_clear_pointer (&self->tracker, sl_tracker_free);
  g_clear_pointer (&self->report, sl_report_free);
  g_clear_pointer (&self->osc, sl_osc_free);
  g_clear_pointer (&self->current, gst_spot_properties_free);
  g_clear_pointer (&self->run, gst_spot_properties_free);
  return TRUE;
}

static gboolean
gst_spot_track_start (GstBaseTransform *trans)
{
  GstSpotTrack *self = GST_SPOT_TRACK (trans);
  const SlReportListener listener = { on_position, on_swing, on_bout, on_summary, self };
  g_autoptr (GError) error = NULL;

  self->run = gst_spot_properties_copy (GST_OBJECT (self), &self->properties);
  self->current = gst_spot_properties_copy (GST_OBJECT (self), self->run);
  self->osc_has_failed = self->are_files_checked = FALSE;
  self->is_finished = TRUE;
  self->timeline = (SlTimeline){ 0 };
  self->geometry = (GstSpotGeometry){ 0 };

  if (self->run->osc_host &&
      !(self->osc = sl_osc_new (
            self->run->osc_host, self->run->osc_port, self->run->osc_address, &error)))
    g_prefix_error (&error, "Could not send OSC to \"%s\": ", self->run->osc_host);
  else
    self->report = gst_spot_make_report (self->run, &listener, &error);
  if (error) {
    post_error (self, error);
    gst_spot_track_stop (trans);
  } else {
    gst_spot_warn_of_calibration (GST_ELEMENT (self), self->run, self->report);
  }
  return error == NULL;
}

static void
gst_spot_track_class_init (GstSpotTrackClass *klass)
{
  GstBaseTransformClass *trans_class = GST_BASE_TRANSFORM_CLASS (klass);

  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "Spot tracker",
      "Filter/Analyzer/Video", "Follows a spot or an animal, and measures its movement",
      GST_SCANLINE_AUTHOR);
  gst_scanline_add_pad_template (
      klass, GST_PAD_SINK, GST_VIDEO_CAPS_MAKE (GST_SCANLINE_IMAGE_FORMATS));
  gst_scanline_add_pad_template (
      klass, GST_PAD_SRC, GST_VIDEO_CAPS_MAKE (GST_SCANLINE_IMAGE_FORMATS));
  gst_spot_properties_install (G_OBJECT_CLASS (klass), G_STRUCT_OFFSET (GstSpotTrack, properties));
  gst_spot_results_register_meta ();

  GST_ELEMENT_CLASS (klass)->change_state = gst_spot_track_change_state;
  trans_class->start = gst_spot_track_start;
  trans_class->stop = gst_spot_track_stop;
  trans_class->set_caps = gst_spot_track_set_caps;
  trans_class->propose_allocation = gst_spot_track_propose_allocation;
  trans_class->sink_event = gst_spot_track_sink_event;
  trans_class->transform_ip = gst_spot_track_transform_ip;
}

static void
gst_spot_track_init (GstSpotTrack *self)
{
  gst_scanline_set_defaults (self);
  gst_scanline_init_filter (GST_BASE_TRANSFORM (self));
}
