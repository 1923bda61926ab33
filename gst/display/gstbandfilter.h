/* The base class of the band elements. Each element outputs its result as BGRx and attaches the
 * original image as a meta, so that later elements can still measure the original values. */
#pragma once

#include <gst/video/gstvideofilter.h>

#include "bands/classes.h"

#define GST_TYPE_BAND_FILTER (gst_band_filter_get_type ())
G_DECLARE_DERIVABLE_TYPE (GstBandFilter, gst_band_filter, GST, BAND_FILTER, GstVideoFilter)

typedef struct {
  SlBands picture; /* the input */
  SlBands original; /* the input of the first band element in the pipeline */
  SlPlane out; /* a screen, or grey */
  GstBuffer *input, *output;
} GstBandFrame;

struct _GstBandFilterClass {
  GstVideoFilterClass parent_class;

  /* If set, `picture` is the input as it was before any classes were painted on it. */
  gboolean wants_unpainted;
  /* Optional: called for each frame before its caps are negotiated. */
  void (*prepare) (GstBandFilter *self);
  GstFlowReturn (*render) (GstBandFilter *self, const GstBandFrame *frame);
};

/* `formats` lists the output formats. */
void gst_band_filter_add_pad_templates (gpointer klass, const char *formats);

/* Attaches the class meta to the output. Takes ownership of `classes`. */
void gst_band_frame_add_classes (
    const GstBandFrame *frame, GstBandFilter *filter, GstBuffer *classes, const SlClassView *view);

/* Paints the input's classes on the output. An element that sets `wants_unpainted` calls this
 * last. */
void gst_band_frame_repaint (const GstBandFrame *frame);

/* Adds the frame's timestamp and posts the message. Takes ownership of `structure`. */
void gst_band_filter_post (GstBandFilter *self, const GstBandFrame *frame, GstStructure *structure);

void gst_band_filter_warn_of_roi (
    GstBandFilter *filter, const char *property, const SlBands *bands);
