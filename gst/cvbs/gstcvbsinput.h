/* Turns an element's input, of samples or of stored fields, into fields on the grid. */
#pragma once

#include "common/gstcvbscaps.h"
#include "common/gststreamtransform.h"
#include "composite/receiver.h"
#include "cvbs/gstcvbsfields.h"

#define GST_CVBS_INPUT_CAPS GST_CVBS_CAPS "; " GST_CVBS_FIELDS_MEDIA_TYPE

/* Start at zero. */
typedef struct {
  gboolean has_fields;
  GstCvbsInfo samples;
  SlStoredFormat fields;
  gboolean has_had_data, has_given_field;

  /* The current run. */
  gboolean is_running;
  SlReceiver *receiver;
  GstClockTime origin;
  guint64 progress; /* bytes of samples, or nanoseconds of fields */
  GstBuffer *buffer;
  GstMapInfo map;
  gsize used;
} GstCvbsInput;

gboolean gst_cvbs_input_set_caps (GstCvbsInput *input, const GstCaps *caps);

/* What the caps say of the signal. Its scan is NULL if they say nothing. */
SlRaster gst_cvbs_input_raster_in_caps (const GstCaps *caps);

/* These serve the methods of GstStreamTransform with the same names. `expected` and `fill` hold for
 * a new run. */
void gst_cvbs_input_reset (GstCvbsInput *input);
gboolean gst_cvbs_input_breaks (const GstCvbsInput *input, const GstBuffer *buffer);
GstFlowReturn gst_cvbs_input_accept (GstCvbsInput *input, GstStreamTransform *element,
    GstBuffer *buffer, SlRaster expected, SlFieldFill fill);
void gst_cvbs_input_finish (const GstCvbsInput *input, GstStreamTransform *element);

/* Takes no more of the buffer than the next field needs, so memory is not the size of a buffer. */
gboolean gst_cvbs_input_next (GstCvbsInput *input, SlField *field, SlStandardId standard,
    gboolean draining, SlSlices *slices);

/* Of a field's `start` or `end`. */
GstClockTime gst_cvbs_input_time (const GstCvbsInput *input, double position);

/* The most lines from a field's start until it can be had. */
int gst_cvbs_input_delay (const GstCvbsInput *input, const SlScan *scan);
