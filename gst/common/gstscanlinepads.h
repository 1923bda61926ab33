/* Pad templates and caps negotiation. */
#pragma once

#include <gst/gst.h>

/* Raw video, also as one field a buffer. */
#define GST_SCANLINE_CAPS_WITH_ALTERNATE(formats) \
  GST_VIDEO_CAPS_MAKE (formats) \
  "; " GST_VIDEO_CAPS_MAKE_WITH_FEATURES ( \
      GST_CAPS_FEATURE_FORMAT_INTERLACED, formats) ", interlace-mode = (string) alternate"

/* Adds an always pad, whose name is its direction. */
void gst_scanline_add_pad_template (
    gpointer element_class, GstPadDirection direction, const char *caps);

/* Takes `caps`, and applies a caps query's filter, which may be NULL. */
GstCaps *gst_scanline_filter_caps (GstCaps *caps, GstCaps *filter);

/* Makes the pad name the missing element if bytes come with no caps. */
void gst_scanline_expect_caps (GstPad *sinkpad);

/* What to return when negotiation fails, as it also does during a flush. */
static inline GstFlowReturn
gst_scanline_negotiation_flow (GstPad *srcpad)
{
  return GST_PAD_IS_FLUSHING (srcpad) ? GST_FLOW_FLUSHING : GST_FLOW_NOT_NEGOTIATED;
}
