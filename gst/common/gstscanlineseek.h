/* Seek events and segments. */
#pragma once

#include <gst/gst.h>

/* Returns an event for `segment` with the sequence number of `event`, which is consumed. */
GstEvent *gst_scanline_replace_segment (GstEvent *event, const GstSegment *segment);

/* The fields of a seek event, in editable form. */
typedef struct {
  gdouble rate;
  GstFormat format;
  GstSeekFlags flags;
  GstSeekType start_type, stop_type;
  gint64 start, stop;
  guint32 seqnum;
} GstScanlineSeek;

GstScanlineSeek gst_scanline_seek_take (GstEvent *event);

/* Returns NULL if the seek's stop is before its start. */
GstEvent *gst_scanline_seek_to_event (const GstScanlineSeek *seek);
gboolean gst_scanline_seek_push (const GstScanlineSeek *seek, GstPad *sinkpad);

/* An element must refuse a reverse seek in its event function, because the base classes flush
 * before they ask whether the element can seek. */
gboolean gst_scanline_is_reverse_seek (GstEvent *event);

/* Returns GST_CLOCK_TIME_NONE if the segment is not in time, as when it comes straight from
 * filesrc. */
static inline GstClockTime
gst_scanline_stream_time (const GstSegment *segment, GstClockTime pts)
{
  return segment->format == GST_FORMAT_TIME
      ? gst_segment_to_stream_time (segment, GST_FORMAT_TIME, pts)
      : GST_CLOCK_TIME_NONE;
}
