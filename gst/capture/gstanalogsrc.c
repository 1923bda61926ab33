/* analogsrc: captures analog video from a V4L2 grabber, and keeps running if the signal is lost.
 *
 *   gst-launch-1.0 analogsrc input=composite ! fielddeint ! videoconvert ! videoscale ! \
 *       autovideosink
 */
#include <errno.h>

#include "capture/gstanalogconnection.h"
#include "common/gstscanlinebus.h"
#include "common/gstscanlineelements.h"
#include "common/gstscanlinepads.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlinepool.h"
#include "common/gstscanlineprops.h"

/* A frame is output at most this many frame periods after it began. */
#define LATENCY_FRAMES 2

G_DEFINE_TYPE (GstAnalogSrc, gst_analog_src, GST_TYPE_PUSH_SRC);
GST_ELEMENT_REGISTER_DEFINE (analogsrc, "analogsrc", GST_RANK_NONE, gst_analog_src_get_type ());

#define PARENT GST_BASE_SRC_CLASS (gst_analog_src_parent_class)

/* The current format is kept unless downstream no longer accepts it. */
static gboolean
gst_analog_src_negotiate (GstBaseSrc *src)
{
  GstAnalogSrc *self = GST_ANALOG_SRC (src);
  g_autoptr (GError) error = NULL;

  if (self->device && !self->is_negotiated && !gst_analog_src_choose_format (self, &error)) {
    gst_analog_src_post_error (self, error);
    return FALSE;
  }

  g_autoptr (GstCaps) caps = gst_video_info_to_caps (&self->frames.format.info);

  if (self->stream && !gst_pad_peer_query_accept_caps (GST_BASE_SRC_PAD (self), caps)) {
    gst_analog_src_close_device (self);
    self->next_check = 0;
    return TRUE;
  }
  return gst_base_src_set_caps (src, caps);
}

static gboolean
gst_analog_src_decide_allocation (GstBaseSrc *src, GstQuery *query)
{
  GstAnalogSrc *self = GST_ANALOG_SRC (src);

  self->frames.supports_video_meta =
      gst_query_find_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  gst_scanline_require_pool (query, self->frames.format.info.size);
  return PARENT->decide_allocation (src, query);
}

static SlSignal
current_signal (GstAnalogSrc *self)
{
  const double seconds_since_frame = (double) (gst_analog_now () - self->last_frame) / GST_SECOND;

  if (self->device_status == SL_SIGNAL_LOCKED &&
      seconds_since_frame > GST_SCANLINE_READ (self, properties.stall_timeout))
    return SL_SIGNAL_STALLED;
  return self->device_status;
}

static GstFlowReturn
report_signal (GstAnalogSrc *self, SlSignal signal)
{
  const v4l2_std_id standard = self->device ? self->device->standard : self->reported_standard;
  const char *name = gst_analog_signal_name (signal),
             *standard_name = gst_analog_standard_name (standard);

  GST_OBJECT_LOCK (self);
  const gboolean changed = !self->has_reported || signal != self->properties.signal ||
      standard != self->reported_standard;
  /* A decoder chip takes a moment to lock. */
  const gboolean is_settling = (signal == SL_SIGNAL_NO_SIGNAL || signal == SL_SIGNAL_NO_LOCK) &&
      (double) (gst_analog_now () - self->stream_start) <
          self->properties.stall_timeout * GST_SECOND;
  const gboolean is_fatal = signal != SL_SIGNAL_LOCKED && !is_settling &&
      self->properties.on_loss == GST_ANALOG_LOSS_ERROR;
  self->properties.signal = signal;
  GST_OBJECT_UNLOCK (self);

  if (changed) {
    GstStructure *s = gst_structure_new ("analogsrc", "signal", G_TYPE_STRING, name, NULL);

    if (standard_name)
      gst_structure_set (s, "standard", G_TYPE_STRING, standard_name, NULL);
    self->has_reported = TRUE;
    self->reported_standard = standard;
    g_object_notify (G_OBJECT (self), "signal");
    gst_scanline_post (self, s);
  }
  if (is_fatal)
    GST_ELEMENT_ERROR (self, RESOURCE, READ,
        ("There is no picture from \"%s\": %s. With on-loss=fill, capture would go on.", self->path,
            name),
        (NULL));
  return is_fatal ? GST_FLOW_ERROR : GST_FLOW_OK;
}

static void
stamp (GstAnalogSrc *self, GstBuffer *buffer, GstClockTime pts, gboolean is_gap)
{
  GST_BUFFER_PTS (buffer) = pts;
  GST_BUFFER_DURATION (buffer) = gst_analog_frames_period (&self->frames);
  GST_BUFFER_FLAG_SET (buffer,
      (is_gap ? GST_BUFFER_FLAG_GAP : 0) | (self->is_discont ? GST_BUFFER_FLAG_DISCONT : 0));
  self->is_discont = FALSE;
  self->next_pts = pts + GST_BUFFER_DURATION (buffer);
}

/* Leaves `out` NULL if there is no complete frame to output. */
static GstFlowReturn
take_frame (GstAnalogSrc *self, GstBuffer **out)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GstBuffer) buffer = NULL;
  SlV4l2Frame *frame = sl_v4l2_stream_take (self->stream, &error);
  gint64 start = 0;

  if (error && error->code == SL_V4L2_ERROR_BUSY && !self->has_captured)
    return gst_analog_src_post_error (self, error);
  if (error || (!frame && gst_poll_fd_has_error (self->poll, &self->poll_fd))) {
    self->device_status = sl_v4l2_device_signal (self->device) == SL_SIGNAL_UNPLUGGED
        ? SL_SIGNAL_UNPLUGGED
        : SL_SIGNAL_STALLED;
    gst_analog_src_close_device (self);
  }
  if (!frame)
    return GST_FLOW_OK;
  self->last_frame = gst_analog_now ();
  self->has_captured = TRUE;

  g_autoptr (GstBufferPool) pool = gst_base_src_get_buffer_pool (GST_BASE_SRC (self));
  const GstFlowReturn flow = gst_analog_frames_add (&self->frames, frame, pool, &buffer, &start);

  if (!buffer)
    return flow;

  const GstClockTimeDiff pts = gst_analog_src_running_time (self, start),
                         period = (GstClockTimeDiff) gst_analog_frames_period (&self->frames);
  const gboolean is_gap = self->device_status != SL_SIGNAL_LOCKED;

  /* A frame from before a pause, or from a time already filled with black, would make the
   * timestamps go backwards. */
  if (pts <= (GstClockTimeDiff) self->next_pts - period ||
      (is_gap && GST_SCANLINE_READ (self, properties.on_loss) != GST_ANALOG_LOSS_FILL)) {
    self->is_discont = TRUE;
    return GST_FLOW_OK;
  }
  /* Drops are also detected from timestamps, because many drivers number only the frames that they
   * deliver. Times from read() are rough, so their threshold is wider. */
  if (self->device->standard &&
      pts - (GstClockTimeDiff) self->next_pts >
          (self->frames.has_sequence ? period * 3 / 4 : 2 * period))
    self->is_discont = TRUE;
  stamp (self, buffer, MAX (pts, 0), is_gap);
  *out = g_steal_pointer (&buffer);
  return GST_FLOW_OK;
}

/* Returns the nanoseconds until a black filler frame is due. No filler is due while the driver is
 * still delivering frames. */
static GstClockTimeDiff
time_to_fill (GstAnalogSrc *self, SlSignal signal)
{
  const GstClockTimeDiff period = (GstClockTimeDiff) gst_analog_frames_period (&self->frames);
  const gint64 now = gst_analog_now ();

  if (signal == SL_SIGNAL_LOCKED ||
      GST_SCANLINE_READ (self, properties.on_loss) != GST_ANALOG_LOSS_FILL)
    return G_MAXINT64;
  return MAX (
      (GstClockTimeDiff) self->next_pts + period * 3 / 2 - gst_analog_src_running_time (self, now),
      self->stream ? self->last_frame + CHECK_INTERVAL - now : 0);
}

/* Time spent paused, or blocked by downstream, does not count towards the stall timeout. */
static void
discount_idle_time (GstAnalogSrc *self)
{
  self->last_frame += gst_analog_now () - self->idle_since;
}

static GstFlowReturn
wait_without_frame (GstAnalogSrc *self, SlSignal signal)
{
  const GstClockTimeDiff unfilled = gst_analog_src_running_time (self, gst_analog_now ()) -
      LATENCY_FRAMES * (GstClockTimeDiff) gst_analog_frames_period (&self->frames);

  /* Time that passes without filling is skipped, so that a later change to on-loss=fill does not
   * fill it. */
  if (signal != SL_SIGNAL_LOCKED &&
      GST_SCANLINE_READ (self, properties.on_loss) != GST_ANALOG_LOSS_FILL &&
      unfilled > (GstClockTimeDiff) self->next_pts) {
    self->next_pts = unfilled;
    self->is_discont = TRUE;
  }
  self->idle_since = gst_analog_now ();

  /* A change to PAUSED does not interrupt the capture loop, so the loop must block here. */
  const GstFlowReturn flow = gst_base_src_wait_playing (GST_BASE_SRC (self));

  discount_idle_time (self);
  return flow;
}

static GstFlowReturn
gst_analog_src_create (GstPushSrc *src, GstBuffer **out)
{
  GstAnalogSrc *self = GST_ANALOG_SRC (src);
  GstFlowReturn flow = GST_FLOW_OK;

  discount_idle_time (self);
  for (*out = NULL; flow == GST_FLOW_OK && !*out;) {
    if ((flow = gst_analog_src_check_device (self)) != GST_FLOW_OK)
      break;

    const GstClockTimeDiff to_fill = time_to_fill (self, current_signal (self)),
                           to_check = self->next_check - gst_analog_now ();
    const int ready = gst_poll_wait (self->poll, MAX (MIN (to_fill, to_check), 0));

    if (ready < 0 && errno == EBUSY) {
      flow = GST_FLOW_FLUSHING;
      break;
    }
    if (ready > 0 && self->stream)
      flow = take_frame (self, out);

    const SlSignal signal = current_signal (self);

    /* Until the first frame, it is too early to call the signal locked. */
    if (flow == GST_FLOW_OK && (*out || signal != SL_SIGNAL_LOCKED))
      flow = report_signal (self, signal);
    if (flow == GST_FLOW_OK && !*out && time_to_fill (self, signal) <= 0) {
      *out = gst_analog_frames_black (&self->frames);
      stamp (self, *out, self->next_pts, TRUE);
    } else if (flow == GST_FLOW_OK && !*out) {
      flow = wait_without_frame (self, signal);
    }
  }
  if (flow != GST_FLOW_OK)
    gst_clear_buffer (out);
  self->idle_since = gst_analog_now ();
  return flow;
}

static gboolean
gst_analog_src_query (GstBaseSrc *src, GstQuery *query)
{
  if (GST_QUERY_TYPE (query) != GST_QUERY_LATENCY)
    return PARENT->query (src, query);

  const GstClockTime period = GST_SCANLINE_READ (GST_ANALOG_SRC (src), period);

  gst_query_set_latency (query, TRUE, LATENCY_FRAMES * period,
      period ? SL_V4L2_BUFFERS * period : GST_CLOCK_TIME_NONE);
  return TRUE;
}

static gboolean
set_flushing (GstBaseSrc *src, gboolean flushing)
{
  gst_poll_set_flushing (GST_ANALOG_SRC (src)->poll, flushing);
  return TRUE;
}

static gboolean
gst_analog_src_unlock (GstBaseSrc *src)
{
  return set_flushing (src, TRUE);
}

static gboolean
gst_analog_src_unlock_stop (GstBaseSrc *src)
{
  return set_flushing (src, FALSE);
}

static gboolean
gst_analog_src_stop (GstBaseSrc *src)
{
  GstAnalogSrc *self = GST_ANALOG_SRC (src);

  gst_analog_src_close_device (self);
  gst_analog_frames_clear (&self->frames);
  g_clear_pointer (&self->path, g_free);
  g_clear_pointer (&self->card, g_free);
  g_clear_pointer (&self->bus, g_free);
  g_clear_pointer (&self->input, g_free);
  GST_SCANLINE_LOCK (self);
  self->properties.signal = SL_SIGNAL_NO_SIGNAL;
  self->period = 0;
  return TRUE;
}

static gboolean
gst_analog_src_start (GstBaseSrc *src)
{
  GstAnalogSrc *self = GST_ANALOG_SRC (src);
  g_autoptr (GError) error = NULL;

  GST_OBJECT_LOCK (self);
  self->path = g_strdup (self->properties.device ? self->properties.device : "");
  GST_OBJECT_UNLOCK (self);
  gst_analog_src_take_setup (self);
  self->has_streamed = self->has_captured = self->has_reported = FALSE;
  self->refused_standard = 0;
  self->next_check = 0;
  self->next_pts = 0;
  self->idle_since = self->last_frame = gst_analog_now ();
  self->start_time = self->idle_since;
  if (gst_analog_src_open_device (self, &error))
    return TRUE;
  gst_analog_src_post_error (self, error);
  gst_analog_src_stop (src);
  return FALSE;
}

static void
gst_analog_src_finalize (GObject *object)
{
  gst_poll_free (GST_ANALOG_SRC (object)->poll);
  G_OBJECT_CLASS (gst_analog_src_parent_class)->finalize (object);
}

static void
gst_analog_src_class_init (GstAnalogSrcClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstBaseSrcClass *src_class = GST_BASE_SRC_CLASS (klass);

  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "Analog video source",
      "Source/Video/Hardware", "Captures analog video from a V4L2 grabber", GST_SCANLINE_AUTHOR);
  gst_scanline_add_pad_template (klass, GST_PAD_SRC, GST_ANALOG_CAPS);
  gst_analog_properties_install (object_class, G_STRUCT_OFFSET (GstAnalogSrc, properties));

  object_class->finalize = gst_analog_src_finalize;
  src_class->start = gst_analog_src_start;
  src_class->stop = gst_analog_src_stop;
  src_class->negotiate = gst_analog_src_negotiate;
  src_class->decide_allocation = gst_analog_src_decide_allocation;
  src_class->query = gst_analog_src_query;
  src_class->unlock = gst_analog_src_unlock;
  src_class->unlock_stop = gst_analog_src_unlock_stop;
  GST_PUSH_SRC_CLASS (klass)->create = gst_analog_src_create;
}

static void
gst_analog_src_init (GstAnalogSrc *self)
{
  gst_scanline_set_defaults (self);
  self->poll = gst_poll_new (TRUE);
  gst_base_src_set_live (GST_BASE_SRC (self), TRUE);
  gst_base_src_set_format (GST_BASE_SRC (self), GST_FORMAT_TIME);
}
