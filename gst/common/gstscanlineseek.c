/* Seek events and segments. */
#include "common/gstscanlineseek.h"

#include "common/gstscanlineplugin.h"

GstEvent *
gst_scanline_replace_segment (GstEvent *event, const GstSegment *segment)
{
  GstEvent *replacement = gst_event_new_segment (segment);

  gst_event_set_seqnum (replacement, gst_event_get_seqnum (event));
  gst_event_unref (event);
  return replacement;
}

GstScanlineSeek
gst_scanline_seek_take (GstEvent *event)
{
  GstScanlineSeek seek = { .seqnum = gst_event_get_seqnum (event) };

  gst_event_parse_seek (event, &seek.rate, &seek.format, &seek.flags, &seek.start_type, &seek.start,
      &seek.stop_type, &seek.stop);
  gst_event_unref (event);
  return seek;
}

GstEvent *
gst_scanline_seek_to_event (const GstScanlineSeek *seek)
{
  if (seek->start_type == GST_SEEK_TYPE_SET && seek->stop_type == GST_SEEK_TYPE_SET &&
      seek->stop != -1 && seek->stop < seek->start)
    return NULL;

  GstEvent *event = gst_event_new_seek (seek->rate, seek->format, seek->flags, seek->start_type,
      seek->start, seek->stop_type, seek->stop);

  if (event)
    gst_event_set_seqnum (event, seek->seqnum);
  return event;
}

gboolean
gst_scanline_seek_push (const GstScanlineSeek *seek, GstPad *sinkpad)
{
  GstEvent *event = gst_scanline_seek_to_event (seek);

  GST_DEBUG_OBJECT (sinkpad, "seeking upstream: %" GST_PTR_FORMAT, event);
  return event && gst_pad_push_event (sinkpad, event);
}

gboolean
gst_scanline_is_reverse_seek (GstEvent *event)
{
  gdouble rate = 1;

  if (GST_EVENT_TYPE (event) == GST_EVENT_SEEK)
    gst_event_parse_seek (event, &rate, NULL, NULL, NULL, NULL, NULL, NULL);
  return rate < 0;
}
