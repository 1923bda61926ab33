/* Plumbing that several elements repeat. */
#pragma once

#include <gst/gst.h>

#define GST_SCANLINE_AUTHOR "The Scanline developers"

#define GST_SCANLINE_DEFINE_PLUGIN(name, description, init) \
  GST_PLUGIN_DEFINE (GST_VERSION_MAJOR, GST_VERSION_MINOR, name, description, init, VERSION, \
      "LGPL", PACKAGE, "Scanline")

/* Raw video, also as one field a buffer. */
#define GST_SCANLINE_CAPS_WITH_ALTERNATE(formats) \
  GST_VIDEO_CAPS_MAKE (formats) \
  "; " GST_VIDEO_CAPS_MAKE_WITH_FEATURES ( \
      GST_CAPS_FEATURE_FORMAT_INTERLACED, formats) ", interlace-mode = (string) alternate"

/* Holds the object's lock until the end of the block. */
#define GST_SCANLINE_LOCK(object) \
  G_GNUC_UNUSED g_autoptr (GMutexLocker) locker = g_mutex_locker_new (GST_OBJECT_GET_LOCK (object))

/* Adds an always pad, whose name is its direction. */
void gst_scanline_add_pad_template (
    gpointer element_class, GstPadDirection direction, const char *caps);

/* Makes an allocation query name a pool whose buffers hold `size` bytes. */
void gst_scanline_require_pool (GstQuery *query, gsize size);

/* Takes `caps`, and applies a caps query's filter, which may be NULL. */
GstCaps *gst_scanline_filter_caps (GstCaps *caps, GstCaps *filter);

/* Takes a segment event, and gives one with its sequence number and this segment. */
GstEvent *gst_scanline_replace_segment (GstEvent *event, const GstSegment *segment);

/* The same for a seek, which keeps its rate and its types of start and stop. */
GstEvent *gst_scanline_replace_seek (
    GstEvent *event, GstFormat format, GstSeekFlags flags, gint64 start, gint64 stop);

/* Base classes flush before they ask the element, so such a seek must be refused beforehand. */
gboolean gst_scanline_is_reverse_seek (GstEvent *event);

/* Posts an error from src/ as a sentence, and returns GST_FLOW_ERROR. A full disk has its own code,
 * and an error of GStreamer's keeps its own. */
GstFlowReturn gst_scanline_fail (gpointer element, GstResourceError code, const GError *error);

/* Posts an element message, and takes the structure. */
void gst_scanline_post (gpointer element, GstStructure *structure);

/* Posts the error for a buffer that could not be mapped, and returns GST_FLOW_ERROR. */
GstFlowReturn gst_scanline_fail_to_map (gpointer element);

/* What to return when negotiation fails, as it also does during a flush. */
static inline GstFlowReturn
gst_scanline_negotiation_flow (GstPad *srcpad)
{
  return GST_PAD_IS_FLUSHING (srcpad) ? GST_FLOW_FLUSHING : GST_FLOW_NOT_NEGOTIATED;
}
