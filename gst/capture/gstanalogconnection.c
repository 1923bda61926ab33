/* Opens analogsrc's device, monitors it, and reconnects to it.
 *
 * Every failure, and every change of input or standard, is handled in the same way: the device is
 * closed, and then reopened as soon as possible. */
#include "capture/gstanalogconnection.h"

#include <string.h>

#include "common/gstscanlinebus.h"
#include "common/gstscanlinepads.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlineprops.h"

GstFlowReturn
gst_analog_src_post_error (GstAnalogSrc *self, const GError *error)
{
  static const GstResourceError codes[] = {
    [SL_V4L2_ERROR_MISSING] = GST_RESOURCE_ERROR_NOT_FOUND,
    [SL_V4L2_ERROR_BUSY] = GST_RESOURCE_ERROR_BUSY,
    [SL_V4L2_ERROR_FORBIDDEN] = GST_RESOURCE_ERROR_NOT_AUTHORIZED,
    [SL_V4L2_ERROR_NOT_CAPTURE] = GST_RESOURCE_ERROR_OPEN_READ,
    [SL_V4L2_ERROR_SETTINGS] = GST_RESOURCE_ERROR_SETTINGS,
    [SL_V4L2_ERROR_FAILED] = GST_RESOURCE_ERROR_FAILED,
  };

  return gst_scanline_fail (self, codes[error->code], error);
}

void
gst_analog_src_close_device (GstAnalogSrc *self)
{
  if (self->stream)
    gst_poll_remove_fd (self->poll, &self->poll_fd);
  g_clear_pointer (&self->stream, sl_v4l2_stream_stop);
  g_clear_pointer (&self->device, sl_v4l2_device_free);
  gst_clear_buffer (&self->frames.partial_frame);
  self->is_negotiated = FALSE;
  self->is_discont = TRUE;
}

static void
apply_controls (GstAnalogSrc *self)
{
  const char *refused =
      gst_analog_apply_controls (self->device, GST_OBJECT (self), &self->properties);

  if (refused)
    GST_ELEMENT_WARNING (
        self, RESOURCE, SETTINGS, ("\"%s\" has no %s control.", self->path, refused), (NULL));
}

gboolean
gst_analog_src_take_setup (GstAnalogSrc *self)
{
  GST_SCANLINE_LOCK (self);
  const char *input =
      self->properties.input && *self->properties.input ? self->properties.input : NULL;
  const gboolean changed = g_strcmp0 (input, self->input) != 0 ||
      memcmp (&self->setup, &self->properties.setup, sizeof self->setup) != 0;

  g_free (self->input);
  self->input = g_strdup (input);
  self->setup = self->properties.setup;
  return changed;
}

static gboolean
select_standard (GstAnalogSrc *self, SlV4l2Device *device, GError **error)
{
  const v4l2_std_id wanted = gst_analog_standard_id (self->setup.standard);

  /* A replugged device has lost its standard, and may be unable to detect it. */
  if (!wanted && self->card && self->standard && device->input == self->input_index)
    sl_v4l2_device_select_standard (device, self->standard, NULL);
  if (!sl_v4l2_device_select_standard (device, wanted, error))
    return FALSE;

  const v4l2_std_id refused = wanted ? 0 : sl_v4l2_device_other_standard (device);

  if (refused && refused != self->refused_standard)
    GST_ELEMENT_WARNING (self, RESOURCE, SETTINGS,
        ("\"%s\" will not change to the standard that is on the wire. Another program may be using "
         "it.",
            self->path),
        (NULL));
  self->refused_standard = refused;
  self->standard = device->standard;
  return TRUE;
}

gboolean
gst_analog_src_open_device (GstAnalogSrc *self, GError **error)
{
  g_autoptr (SlV4l2Device) device = self->card
      ? sl_v4l2_device_find (self->path, self->card, self->bus, error)
      : sl_v4l2_device_open (self->path, error);
  /* A replugged device has lost its input selection. */
  g_autofree char *last_input = self->card ? g_strdup_printf ("%u", self->input_index) : NULL;

  if (!device || !sl_v4l2_device_check_free (device, error) ||
      !sl_v4l2_device_select_input (device, self->input ? self->input : last_input, error) ||
      !select_standard (self, device, error))
    return FALSE;
  if (!self->card) {
    self->card = g_strdup (device->card);
    self->bus = g_strdup (device->bus);
  }
  self->input_index = device->input;
  GST_INFO_OBJECT (self, "opened %s, \"%s\" by %s, on input %u with standard %#llx", device->path,
      device->card, device->driver, device->input, (unsigned long long) device->standard);
  self->device = g_steal_pointer (&device);
  apply_controls (self);
  return TRUE;
}

gboolean
gst_analog_src_choose_format (GstAnalogSrc *self, GError **error)
{
  g_autoptr (GstCaps) wanted = gst_pad_peer_query_caps (GST_BASE_SRC_PAD (self), NULL);
  GstAnalogFormat format;

  if (!gst_analog_format_choose (&format, self->device, wanted, self->setup.order, error))
    return FALSE;
  gst_analog_frames_clear (&self->frames);
  self->frames.format = format;
  self->is_negotiated = TRUE;

  const GstClockTime period = gst_analog_frames_period (&self->frames);

  GST_OBJECT_LOCK (self);
  const gboolean changed = period != self->period;
  self->period = period;
  GST_OBJECT_UNLOCK (self);
  if (changed)
    gst_element_post_message (GST_ELEMENT (self), gst_message_new_latency (GST_OBJECT (self)));
  return TRUE;
}

GstClockTimeDiff
gst_analog_src_running_time (GstAnalogSrc *self, gint64 monotonic)
{
  const GstClockTime now = gst_element_get_current_running_time (GST_ELEMENT (self));

  if (!GST_CLOCK_TIME_IS_VALID (now))
    return monotonic - self->start_time;
  return (GstClockTimeDiff) now - (gst_analog_now () - monotonic);
}

/* Opens the device if it is closed, and starts streaming. A failure is fatal on the first start, or
 * if a setting is wrong. After any other failure, the next check tries again. */
static GstFlowReturn
connect_device (GstAnalogSrc *self)
{
  g_autoptr (GError) error = NULL;

  if (!self->device && gst_analog_src_open_device (self, &error) &&
      gst_analog_src_choose_format (self, &error) && !gst_base_src_negotiate (GST_BASE_SRC (self)))
    return gst_scanline_negotiation_flow (GST_BASE_SRC_PAD (self));
  if (self->device && !error)
    self->stream = sl_v4l2_stream_start (self->device, &self->frames.format.pix,
        self->frames.format.is_emulated, self->setup.io, &error);
  if (error)
    GST_DEBUG_OBJECT (self, "could not start: %s", error->message);
  if (error && (!self->has_streamed || error->code == SL_V4L2_ERROR_SETTINGS))
    return gst_analog_src_post_error (self, error);
  if (error || !self->device) {
    self->device_status = g_error_matches (error, SL_V4L2_ERROR, SL_V4L2_ERROR_MISSING)
        ? SL_SIGNAL_UNPLUGGED
        : SL_SIGNAL_STALLED;
    if (error && self->device_status == SL_SIGNAL_STALLED && !self->has_warned)
      GST_ELEMENT_WARNING (self, RESOURCE, READ, ("%s.", error->message), (NULL));
    self->has_warned |= self->device_status == SL_SIGNAL_STALLED;
    gst_analog_src_close_device (self);
    return GST_FLOW_OK;
  }

  self->stream_start = gst_analog_now ();
  if (GST_SCANLINE_READ (self, properties.signal) != SL_SIGNAL_STALLED)
    self->last_frame = self->stream_start;
  /* The element may join a pipeline that is already running, and must not fill the time before it
   * joined. */
  if (!self->has_streamed)
    self->next_pts = MAX (gst_analog_src_running_time (self, self->stream_start), 0);
  self->device_status = sl_v4l2_device_signal (self->device);
  self->has_streamed = TRUE;
  self->has_warned = FALSE;
  self->poll_fd = (GstPollFD) GST_POLL_FD_INIT;
  self->poll_fd.fd = self->device->fd;
  gst_poll_add_fd (self->poll, &self->poll_fd);
  gst_poll_fd_ctl_read (self->poll, &self->poll_fd, TRUE);
  return GST_FLOW_OK;
}

GstFlowReturn
gst_analog_src_check_device (GstAnalogSrc *self)
{
  if (gst_scanline_take_change (self)) {
    if (gst_analog_src_take_setup (self)) {
      gst_analog_src_close_device (self);
      self->next_check = 0;
    } else if (self->device) {
      apply_controls (self);
    }
  }
  if (gst_analog_now () < self->next_check)
    return GST_FLOW_OK;
  self->next_check = gst_analog_now () + CHECK_INTERVAL;

  if (self->stream) {
    const v4l2_std_id other =
        self->setup.standard ? 0 : sl_v4l2_device_other_standard (self->device);

    self->device_status = sl_v4l2_device_signal (self->device);
    /* A new standard must be read twice in a row, since one reading can be wrong, as when a tape
     * starts. */
    if (self->device_status == SL_SIGNAL_UNPLUGGED ||
        (other && other == self->other_standard && other != self->refused_standard))
      gst_analog_src_close_device (self);
    self->other_standard = other;
  }
  return self->stream ? GST_FLOW_OK : connect_device (self);
}
