/* A GstBaseTransform whose output buffers do not match its input buffers one for one.
 *
 * It adds what such an element needs: draining before events that end a run of data, pooled
 * output, its own latency, and clipping and QoS on the output.
 *
 * GstVideoDecoder does not fit. It takes only raw video as output, where these elements also give
 * samples and stored fields. It also ties each output frame to one input frame and its timestamp,
 * where a receiver finds its fields, and their times, in the signal itself. */
#pragma once

#include <gst/base/gstbasetransform.h>

#define GST_TYPE_STREAM_TRANSFORM (gst_stream_transform_get_type ())
G_DECLARE_DERIVABLE_TYPE (
    GstStreamTransform, gst_stream_transform, GST, STREAM_TRANSFORM, GstBaseTransform)

struct _GstStreamTransformClass {
  GstBaseTransformClass parent_class;

  /* Takes a buffer. It is called only after `produce` has run dry. */
  GstFlowReturn (*accept) (GstStreamTransform *self, GstBuffer *buffer);
  /* Gives the next output, or leaves it NULL. When `draining`, no more input will join on. */
  GstFlowReturn (*produce) (GstStreamTransform *self, gboolean draining, GstBuffer **buffer);
  /* Forgets the run of data: after a drain, or, as `hard`, on a flush and on stopping. */
  void (*reset) (GstStreamTransform *self, gboolean hard);
  /* Optional: whether a buffer starts a new run. By default, one marked DISCONT does. */
  gboolean (*breaks) (GstStreamTransform *self, GstBuffer *buffer);
  /* Optional: called at EOS, after the drain. */
  void (*finish) (GstStreamTransform *self);

  /* How much input it needs on each side of a range of output. Seeks ask upstream for that too. */
  GstClockTime seek_margin;
  /* Its first output caps are a guess, so downstream gets none until it renegotiates. */
  gboolean holds_caps;
};

/* Call from set_caps, with the most bytes that an output buffer holds. */
void gst_stream_transform_configure (
    GstStreamTransform *self, gsize output_size, GstClockTime latency);

/* Call from `produce`, when the output needs other caps. */
gboolean gst_stream_transform_renegotiate (GstStreamTransform *self);

/* Where input with no timestamp carries on from: the end of the segment's last output. */
GstClockTime gst_stream_transform_position (GstStreamTransform *self);

/* A bare buffer, for output that must have no holes. */
GstFlowReturn gst_stream_transform_acquire (GstStreamTransform *self, GstBuffer **buffer);

/* Gives a buffer with these times, and sets the controlled properties for it, if it is worth
 * making. If not: GST_BASE_TRANSFORM_FLOW_DROPPED if it is late or outside the segment, or
 * GST_FLOW_EOS once a forward segment is over. */
GstFlowReturn gst_stream_transform_begin (
    GstStreamTransform *self, GstClockTime pts, GstClockTime duration, GstBuffer **buffer);
