/* analogsrc's state, and its hold on the device. */
#pragma once

#include <gst/base/gstpushsrc.h>

#include "capture/gstanalogframes.h"
#include "capture/gstanalogproperties.h"

/* How often the signal is asked after, or a lost device is looked for. */
#define CHECK_INTERVAL (250 * GST_MSECOND)

/* Moments here are nanoseconds on the monotonic clock, as the driver's are. */
static inline gint64
gst_analog_now (void)
{
  return g_get_monotonic_time () * 1000;
}

G_DECLARE_FINAL_TYPE (GstAnalogSrc, gst_analog_src, GST, ANALOG_SRC, GstPushSrc)

struct _GstAnalogSrc {
  GstPushSrc parent;

  /* Under the object lock. */
  GstAnalogProperties properties;
  GstClockTime period; /* 0 until negotiated */
  GstPoll *poll;

  /* What the device was opened with, and is found again by. */
  char *path, *card, *bus, *input;
  guint input_index;
  v4l2_std_id standard;
  GstAnalogSetup setup;

  SlV4l2Device *device;
  SlV4l2Stream *stream;
  GstPollFD poll_fd;
  gboolean is_negotiated, has_streamed, has_captured, has_warned;
  GstAnalogFrames frames;

  SlSignal device_status; /* by the driver's status */
  gboolean has_reported;
  v4l2_std_id other_standard, refused_standard, reported_standard;
  gint64 next_check, last_frame, stream_start, idle_since, start_time;
  GstClockTime next_pts;
  gboolean is_discont;
};

GstFlowReturn gst_analog_src_post_error (GstAnalogSrc *self, const GError *error);
void gst_analog_src_close_device (GstAnalogSrc *self);

/* Returns whether the input or the setup has changed. */
gboolean gst_analog_src_take_setup (GstAnalogSrc *self);

gboolean gst_analog_src_open_device (GstAnalogSrc *self, GError **error);
gboolean gst_analog_src_choose_format (GstAnalogSrc *self, GError **error);

/* The running time of a moment on the monotonic clock. With no pipeline clock, it runs from the
 * start. */
GstClockTimeDiff gst_analog_src_running_time (GstAnalogSrc *self, gint64 monotonic);

/* Follows the properties and the wire, and starts the stream if it is stopped and can start. */
GstFlowReturn gst_analog_src_check_device (GstAnalogSrc *self);
