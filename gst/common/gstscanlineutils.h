/* Plumbing that several elements repeat. */
#pragma once

#include <gst/gst.h>

#include "cpu/cpu.h"

/* Each plugin logs under its own name, so GST_DEBUG=scanline*:5 shows them all. */
GST_DEBUG_CATEGORY_EXTERN (gst_scanline_debug);
#define GST_CAT_DEFAULT gst_scanline_debug

#define GST_SCANLINE_AUTHOR "The Scanline developers"

#define GST_SCANLINE_DEFINE_PLUGIN(name, description, init) \
  static gboolean init_with_log (GstPlugin *plugin) \
  { \
    GST_DEBUG_CATEGORY_INIT (gst_scanline_debug, #name, 0, description); \
    GST_INFO ("using the %s kernels", sl_cpu_level_name (sl_cpu_level ())); \
    return init (plugin); \
  } \
  GST_PLUGIN_DEFINE (GST_VERSION_MAJOR, GST_VERSION_MINOR, name, description, init_with_log, \
      VERSION, "LGPL", PACKAGE, "Unknown package origin")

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

gboolean gst_scanline_configure_pool (
    GstBufferPool *pool, GstCaps *caps, gsize size, guint min, guint max);

/* A pool of an element's own, for what no query settles. Start at zero. */
typedef struct {
  GstBufferPool *pool;
  gsize size;
} GstScanlinePool;

/* The pool is made anew when the size changes. */
GstBuffer *gst_scanline_pool_acquire (GstScanlinePool *pool, gsize size);
void gst_scanline_pool_clear (GstScanlinePool *pool);

/* Takes `caps`, and applies a caps query's filter, which may be NULL. */
GstCaps *gst_scanline_filter_caps (GstCaps *caps, GstCaps *filter);

/* Takes a segment event, and gives one with its sequence number and this segment. */
GstEvent *gst_scanline_replace_segment (GstEvent *event, const GstSegment *segment);

/* A seek event in a form that can be changed. */
typedef struct {
  gdouble rate;
  GstFormat format;
  GstSeekFlags flags;
  GstSeekType start_type, stop_type;
  gint64 start, stop;
  guint32 seqnum;
} GstScanlineSeek;

GstScanlineSeek gst_scanline_seek_take (GstEvent *event);

/* NULL if it stops before it starts. */
GstEvent *gst_scanline_seek_to_event (const GstScanlineSeek *seek);
gboolean gst_scanline_seek_push (const GstScanlineSeek *seek, GstPad *sinkpad);

/* Base classes flush before they ask the element, so such a seek must be refused beforehand. */
gboolean gst_scanline_is_reverse_seek (GstEvent *event);

/* Posts an error from src/ as a sentence, and returns GST_FLOW_ERROR. A full disk has its own code,
 * and an error of GStreamer's keeps its own. */
GstFlowReturn gst_scanline_fail (gpointer element, GstResourceError code, const GError *error);

/* Makes the pad name the missing element if bytes come with no caps. */
void gst_scanline_expect_caps (GstPad *sinkpad);

/* Posts an element message, and takes the structure. */
void gst_scanline_post (gpointer element, GstStructure *structure);

/* Posts the error for a buffer that could not be mapped, and returns GST_FLOW_ERROR. */
GstFlowReturn gst_scanline_fail_to_map (gpointer element);

/* GST_CLOCK_TIME_NONE in a segment of bytes, as straight from a file. */
static inline GstClockTime
gst_scanline_stream_time (const GstSegment *segment, GstClockTime pts)
{
  return segment->format == GST_FORMAT_TIME
      ? gst_segment_to_stream_time (segment, GST_FORMAT_TIME, pts)
      : GST_CLOCK_TIME_NONE;
}

/* What to return when negotiation fails, as it also does during a flush. */
static inline GstFlowReturn
gst_scanline_negotiation_flow (GstPad *srcpad)
{
  return GST_PAD_IS_FLUSHING (srcpad) ? GST_FLOW_FLUSHING : GST_FLOW_NOT_NEGOTIATED;
}
