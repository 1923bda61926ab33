/* A GstBaseTransform whose output buffers do not match its input buffers one for one.
 *
 * The class adds draining, pooled output, latency reporting, and clipping and QoS on the output. A
 * "run" is a continuous stretch of input. A discontinuity, new caps, a new segment or stream, a gap
 * or EOS ends the run, and the element is then drained.
 *
 * GstVideoDecoder does not fit. Its output must be raw video, whereas these elements also output
 * samples and stored fields. It also ties each output frame to one input frame and its timestamp,
 * whereas a receiver finds the fields and their times in the signal itself. */
#pragma once

#include <gst/base/gstbasetransform.h>

#define GST_TYPE_STREAM_TRANSFORM (gst_stream_transform_get_type ())
G_DECLARE_DERIVABLE_TYPE (
    GstStreamTransform, gst_stream_transform, GST, STREAM_TRANSFORM, GstBaseTransform)

struct _GstStreamTransformClass {
  GstBaseTransformClass parent_class;

  /* Takes ownership of an input buffer. Called only when `produce` has no more output. */
  GstFlowReturn (*accept) (GstStreamTransform *self, GstBuffer *buffer);
  /* Sets `buffer` to the next output, or leaves it NULL. `draining` means that the run has
   * ended. */
  GstFlowReturn (*produce) (GstStreamTransform *self, gboolean draining, GstBuffer **buffer);
  /* Discards the state of the run. `hard` is FALSE after a drain, and TRUE on a flush or a stop. */
  void (*reset) (GstStreamTransform *self, gboolean hard);
  /* Optional: returns whether a buffer starts a new run. By default, a DISCONT buffer does. */
  gboolean (*breaks) (GstStreamTransform *self, GstBuffer *buffer);
  /* Optional: called at EOS, after the drain. */
  void (*finish) (GstStreamTransform *self);

  /* The input needed on each side of a range of output. Seeks are widened by this much. */
  GstClockTime seek_margin;
  /* Set if the first output caps are only a guess. They are then held back from downstream until
   * the subclass calls gst_stream_transform_renegotiate(). */
  gboolean holds_caps;
};

/* Call from set_caps. `output_size` is the maximum size of an output buffer, in bytes. */
void gst_stream_transform_configure (
    GstStreamTransform *self, gsize output_size, GstClockTime latency);

/* Call from `produce`, when the output needs other caps. */
gboolean gst_stream_transform_renegotiate (GstStreamTransform *self);

/* Returns the time to assume for input with no timestamp: the end of the last output in this
 * segment, or else the segment's start. */
GstClockTime gst_stream_transform_position (GstStreamTransform *self);

/* Acquires an output buffer with no clipping or QoS, for output that must be continuous. */
GstFlowReturn gst_stream_transform_acquire (GstStreamTransform *self, GstBuffer **buffer);

/* Acquires an output buffer, sets its times, and updates the controlled properties. Returns no
 * buffer and GST_BASE_TRANSFORM_FLOW_DROPPED if the output would be late or outside the segment, or
 * GST_FLOW_EOS once a forward segment is over. */
GstFlowReturn gst_stream_transform_begin (
    GstStreamTransform *self, GstClockTime pts, GstClockTime duration, GstBuffer **buffer);
