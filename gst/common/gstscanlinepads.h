/* Pad templates and caps negotiation. */
#pragma once

#include <gst/gst.h>

/* Raw video caps, both as frames and as one field per buffer. */
#define GST_SCANLINE_CAPS_WITH_ALTERNATE(formats) \
  GST_VIDEO_CAPS_MAKE (formats) \
  "; " GST_VIDEO_CAPS_MAKE_WITH_FEATURES ( \
      GST_CAPS_FEATURE_FORMAT_INTERLACED, formats) ", interlace-mode = (string) alternate"

/* Adds the template of an always pad, named "src" or "sink". */
void gst_scanline_add_pad_template (
    gpointer element_class, GstPadDirection direction, const char *caps);

/* Applies a caps query's filter, which may be NULL. Takes ownership of `caps`. */
GstCaps *gst_scanline_filter_caps (GstCaps *caps, GstCaps *filter);

/* If buffers arrive with no caps, the pad posts an error that names the parser or decoder to
 * add. */
void gst_scanline_expect_caps (GstPad *sinkpad);

/* Returns the flow for a failed negotiation. Negotiation also fails during a flush, which is not an
 * error. */
static inline GstFlowReturn
gst_scanline_negotiation_flow (GstPad *srcpad)
{
  return GST_PAD_IS_FLUSHING (srcpad) ? GST_FLOW_FLUSHING : GST_FLOW_NOT_NEGOTIATED;
}
