/* The video/x-cvbs-fields media type: one field of line-locked 4fsc samples per buffer. */
#pragma once

#include <gst/video/video.h>

#include "composite/signal/stored.h"

#define GST_CVBS_FIELDS_MEDIA_TYPE "video/x-cvbs-fields"

GstCaps *gst_cvbs_fields_to_caps (const SlStoredFormat *format);
gboolean gst_cvbs_fields_from_caps (SlStoredFormat *format, const GstCaps *caps);

/* Records the field's parity, and whether it had horizontal sync, in the buffer's flags. */
void gst_cvbs_fields_mark (GstBuffer *buffer, int parity, gboolean has_hsync);

static inline int
gst_cvbs_fields_parity (const GstBuffer *buffer)
{
  return GST_VIDEO_BUFFER_IS_BOTTOM_FIELD (buffer);
}

static inline gboolean
gst_cvbs_fields_have_hsync (const GstBuffer *buffer)
{
  return !GST_BUFFER_FLAG_IS_SET (buffer, GST_BUFFER_FLAG_CORRUPTED);
}
