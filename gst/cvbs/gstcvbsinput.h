/* The base class of elements that work on fields, from an input of samples or of stored fields. */
#pragma once

#include "common/gstcvbscaps.h"
#include "common/gststreamtransform.h"
#include "composite/receiver/receiver.h"
#include "cvbs/gstcvbsfields.h"

#define GST_CVBS_INPUT_CAPS GST_CVBS_CAPS "; " GST_CVBS_FIELDS_MEDIA_TYPE

typedef struct {
  GstStreamTransform parent;

  /* A subclass binds its properties to these members. */
  SlStandardId standard;
  guint n_threads;

  /* A subclass may read these members. */
  gboolean has_fields;
  GstCvbsInfo samples;
  SlStoredFormat fields;
  SlSlices *slices;
  gboolean has_had_data;

  const SlStandard *last_standard; /* NULL before the first field that locked */
  gboolean has_output_field;

  /* The current run. */
  gboolean is_running;
  SlReceiver *receiver;
  GstClockTime origin;
  guint64 n_bytes; /* bytes fed to the receiver */
  guint64 fields_end_ns; /* where the latest stored field ended */
  GstBuffer *buffer;
  GstMapInfo map;
  gsize used;
} GstCvbsInput;

/* A subclass that overrides start, stop, set_caps or reset must chain up. */
typedef struct {
  GstStreamTransformClass parent_class;
} GstCvbsInputClass;

GType gst_cvbs_input_get_type (void);
#define GST_TYPE_CVBS_INPUT (gst_cvbs_input_get_type ())
#define GST_CVBS_INPUT(object) \
  G_TYPE_CHECK_INSTANCE_CAST (object, GST_TYPE_CVBS_INPUT, GstCvbsInput)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (GstCvbsInput, gst_object_unref)

/* Returns the raster that the caps announce. Its scan is NULL if they announce none. */
SlRaster gst_cvbs_input_raster_in_caps (const GstCaps *caps);

/* Call from `accept`. `expected` and `fill` are used only if the buffer starts a new run. */
GstFlowReturn gst_cvbs_input_accept (
    GstCvbsInput *self, GstBuffer *buffer, SlRaster expected, SlFieldFill fill);

/* Gets the next field, or returns FALSE if more input is needed. Only as much of the buffer is
 * consumed as that field needs, so memory use does not depend on the buffer's size. */
gboolean gst_cvbs_input_next (GstCvbsInput *self, SlField *field, gboolean draining);

/* Converts a field's `start_ns` or `end_ns` to a timestamp. */
GstClockTime gst_cvbs_input_time (const GstCvbsInput *self, double ns);

/* Calls gst_stream_transform_begin() for output that spans these field times. */
GstFlowReturn gst_cvbs_input_begin (
    GstCvbsInput *self, double start_ns, double end_ns, GstBuffer **buffer);

/* Sets the output size and the latency. `lines` is the subclass's own delay from the start of a
 * field, to which the receiver's delay is added. */
void gst_cvbs_input_configure (
    GstCvbsInput *self, gsize output_size, const SlScan *scan, int lines);
