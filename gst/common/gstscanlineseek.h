/* Seek events and segments. */
#pragma once

#include <gst/gst.h>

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

/* GST_CLOCK_TIME_NONE in a segment of bytes, as straight from a file. */
static inline GstClockTime
gst_scanline_stream_time (const GstSegment *segment, GstClockTime pts)
{
  return segment->format == GST_FORMAT_TIME
      ? gst_segment_to_stream_time (segment, GST_FORMAT_TIME, pts)
      : GST_CLOCK_TIME_NONE;
}
