/* Turns the driver's buffers into whole, interleaved frames. */
#pragma once

#include "capture/gstanalogformat.h"
#include "v4l2/stream.h"

/* Initialize it to zero, and then set the format. */
typedef struct {
  GstAnalogFormat format;
  gboolean supports_video_meta; /* downstream reads GstVideoMeta */

  GstBuffer *partial_frame; /* a frame that has only its first field */
  SlV4l2Frame first_field; /* of `partial_frame`; its `data` is no longer valid */
  gboolean has_sequence;
  guint32 sequence;
  gboolean has_dropped;
  GstBuffer *black;
} GstAnalogFrames;

/* Takes ownership of `frame`. Sets `buffer`, with its flags, and sets `start` to the monotonic time
 * at which the frame began. Leaves `buffer` NULL if another field is needed. */
GstFlowReturn gst_analog_frames_add (GstAnalogFrames *frames, SlV4l2Frame *frame,
    GstBufferPool *pool, GstBuffer **buffer, gint64 *start);

GstBuffer *gst_analog_frames_black (GstAnalogFrames *frames);

/* Returns the frame period, or that of 25 frames a second if the driver reports none. */
GstClockTime gst_analog_frames_period (const GstAnalogFrames *frames);

void gst_analog_frames_clear (GstAnalogFrames *frames);
