/* Converts between V4L2's formats and GStreamer's caps. */
#pragma once

#include <gst/video/video.h>

#include "v4l2/device.h"

#define GST_ANALOG_CAPS \
  GST_VIDEO_CAPS_MAKE ("{ YUY2, UYVY, YVYU, Y42B, I420, YV12, NV12, NV21, NV16, RGB, BGR, BGRx, " \
                       "GRAY8, GRAY16_LE }")

typedef enum {
  GST_ANALOG_ORDER_AUTO,
  GST_ANALOG_ORDER_TFF,
  GST_ANALOG_ORDER_BFF,
} GstAnalogOrder;

typedef struct {
  struct v4l2_pix_format pix;
  gboolean is_emulated;
  GstVideoInfo info; /* of the output frames */
  GstVideoInfo layout; /* of one of the driver's buffers */
} GstAnalogFormat;

/* Returns the device's formats at its native size, best first. */
GstCaps *gst_analog_device_caps (const SlV4l2Device *device);

/* Sets the device to the best format that `wanted` allows. */
gboolean gst_analog_format_choose (GstAnalogFormat *format, const SlV4l2Device *device,
    GstCaps *wanted, GstAnalogOrder order, GError **error);
