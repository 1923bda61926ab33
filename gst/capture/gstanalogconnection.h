/* analogsrc's state, and its connection to the device. */
#pragma once

#include <gst/base/gstpushsrc.h>

#include "capture/gstanalogframes.h"
#include "capture/gstanalogproperties.h"

/* The interval between polls of the signal status, and between attempts to reopen a lost device. */
#define CHECK_INTERVAL (250 * GST_MSECOND)

/* Returns the monotonic time in nanoseconds. The driver's timestamps use the same clock. */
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
  GstClockTime period; /* of a frame; 0 until negotiated */
  GstPoll *poll;

  /* The device's identity and settings, which are used to find and restore it after a replug. */
  char *path, *card, *bus, *input;
  guint input_index;
  v4l2_std_id standard;
  GstAnalogSetup setup;

  SlV4l2Device *device;
  SlV4l2Stream *stream;
  GstPollFD poll_fd;
  gboolean is_negotiated, has_streamed, has_captured, has_warned;
  GstAnalogFrames frames;

  SlSignal device_status; /* from the driver's input status, or from a failed call */
  gboolean has_reported;
  v4l2_std_id other_standard, refused_standard, reported_standard;
  /* Monotonic times, in nanoseconds. */
  gint64 next_check, last_frame, stream_start, idle_since, start_time;
  GstClockTime next_pts;
  gboolean is_discont;
};

GstFlowReturn gst_analog_src_post_error (GstAnalogSrc *self, const GError *error);
void gst_analog_src_close_device (GstAnalogSrc *self);

/* Copies the input and the setup from the properties. Returns whether either has changed. */
gboolean gst_analog_src_take_setup (GstAnalogSrc *self);

gboolean gst_analog_src_open_device (GstAnalogSrc *self, GError **error);
gboolean gst_analog_src_choose_format (GstAnalogSrc *self, GError **error);

/* Converts a monotonic time to running time. With no pipeline clock, running time counts from the
 * element's start. */
GstClockTimeDiff gst_analog_src_running_time (GstAnalogSrc *self, gint64 monotonic);

/* Applies changed properties, polls the signal and its standard, and tries to restart a stopped
 * stream. */
GstFlowReturn gst_analog_src_check_device (GstAnalogSrc *self);
