/* The base class of elements that work on fields, from an input of samples or of stored fields. */
#pragma once

#include "common/gstcvbscaps.h"
#include "common/gststreamtransform.h"
#include "composite/receiver/receiver.h"
#include "cvbs/gstcvbsfields.h"

#define GST_CVBS_INPUT_CAPS GST_CVBS_CAPS "; " GST_CVBS_FIELDS_MEDIA_TYPE

typedef struct {
  GstStreamTransform parent;

  /* For a subclass to bind its properties to. */
  SlStandardId standard;
  guint n_threads;

  /* For it to read. */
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
  guint64 n_bytes; /* of samples, given to the receiver */
  guint64 fields_end_ns; /* where the latest stored field ended */
  GstBuffer *buffer;
  GstMapInfo map;
  gsize used;
} GstCvbsInput;

/* A subclass that has its own start, stop, set_caps or reset chains up. */
typedef struct {
  GstStreamTransformClass parent_class;
} GstCvbsInputClass;

GType gst_cvbs_input_get_type (void);
#define GST_TYPE_CVBS_INPUT (gst_cvbs_input_get_type ())
#define GST_CVBS_INPUT(object) \
  G_TYPE_CHECK_INSTANCE_CAST (object, GST_TYPE_CVBS_INPUT, GstCvbsInput)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (GstCvbsInput, gst_object_unref)

/* What the caps say of the signal. Its scan is NULL if they say nothing. */
SlRaster gst_cvbs_input_raster_in_caps (const GstCaps *caps);

/* Call from `accept`. `expected` and `fill` hold for a new run. */
GstFlowReturn gst_cvbs_input_accept (
    GstCvbsInput *self, GstBuffer *buffer, SlRaster expected, SlFieldFill fill);

/* Takes no more of the buffer than the next field needs, so memory is not the size of a buffer. */
gboolean gst_cvbs_input_next (GstCvbsInput *self, SlField *field, gboolean draining);

/* The timestamp of a field's `start_ns` or `end_ns`. */
GstClockTime gst_cvbs_input_time (const GstCvbsInput *self, double ns);

/* gst_stream_transform_begin(), for what lies between two such times. */
GstFlowReturn gst_cvbs_input_begin (
    GstCvbsInput *self, double start_ns, double end_ns, GstBuffer **buffer);

/* For an element that itself waits so many lines after a field's start. */
void gst_cvbs_input_configure (
    GstCvbsInput *self, gsize output_size, const SlScan *scan, int lines);
