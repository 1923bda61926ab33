/* What the band elements share. Each shows its result as BGRx, and sends the original values along
 * with it, so that the elements after it can still measure those. */
#pragma once

#include <gst/video/gstvideofilter.h>

#include "bands/classes.h"

#define GST_TYPE_BAND_FILTER (gst_band_filter_get_type ())
G_DECLARE_DERIVABLE_TYPE (GstBandFilter, gst_band_filter, GST, BAND_FILTER, GstVideoFilter)

typedef struct {
  SlBands picture; /* the input */
  SlBands original; /* as it came to the first band element */
  SlPlane out; /* a screen, or grey */
  GstBuffer *input, *output;
} GstBandFrame;

struct _GstBandFilterClass {
  GstVideoFilterClass parent_class;

  /* Whether `picture` is to be what lay under the classes that were painted on the input. */
  gboolean wants_unpainted;
  /* Optional: called for each frame before its caps are settled. */
  void (*prepare) (GstBandFilter *self);
  GstFlowReturn (*render) (GstBandFilter *self, const GstBandFrame *frame);
};

/* `formats` are the output's. */
void gst_band_filter_add_pad_templates (gpointer klass, const char *formats);

/* Sends classes along with the output. Takes the buffer. */
void gst_band_frame_add_classes (
    const GstBandFrame *frame, GstBandFilter *filter, GstBuffer *classes, const SlClassView *view);

/* Paints them again, if `picture` was taken from under them. */
void gst_band_frame_repaint (const GstBandFrame *frame);

/* Takes the structure, and adds the frame's timestamp. */
void gst_band_filter_post (GstBandFilter *self, const GstBandFrame *frame, GstStructure *structure);

void gst_band_filter_warn_of_roi (
    GstBandFilter *filter, const char *property, const SlBands *bands);
