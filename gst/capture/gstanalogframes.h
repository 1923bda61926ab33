/* Turns the driver's buffers into whole, interleaved frames. */
#pragma once

#include "capture/gstanalogformat.h"
#include "v4l2/stream.h"

/* Start at zero, and then set the format. */
typedef struct {
  GstAnalogFormat format;
  gboolean supports_video_meta; /* downstream reads GstVideoMeta */

  GstBuffer *partial_frame; /* a frame that has only its first field */
  SlV4l2Frame first_field; /* whose data is gone */
  gboolean has_sequence;
  guint32 sequence;
  gboolean has_dropped;
  GstBuffer *black;
} GstAnalogFrames;

/* Takes the driver's frame. Gives a buffer with its flags set, and the monotonic time at which it
 * began, or leaves it NULL if another field must come. */
GstFlowReturn gst_analog_frames_add (GstAnalogFrames *frames, SlV4l2Frame *frame,
    GstBufferPool *pool, GstBuffer **buffer, gint64 *start);

GstBuffer *gst_analog_frames_black (GstAnalogFrames *frames);

/* How long a frame lasts, or a guess if the driver cannot say. */
GstClockTime gst_analog_frames_period (const GstAnalogFrames *frames);

void gst_analog_frames_clear (GstAnalogFrames *frames);
