/* Widens seeks on their way upstream, and narrows the segments that come back. */
#include "common/gstseekmargins.h"

#include "common/gstscanlineprops.h"
#include "common/gstscanlineseek.h"

static void
count_from_start (GstSeekType *type, gint64 *time, gint64 duration)
{
  if (*type == GST_SEEK_TYPE_END) {
    *type = GST_SEEK_TYPE_SET;
    *time = duration + CLAMP (*time, -duration, 0);
  }
}

static void
widen (GstSeekMargins *self, GstScanlineSeek *seek, gint64 margin)
{
  if (seek->start_type == GST_SEEK_TYPE_SET) {
    self->start = MAX (seek->start, 0);
    self->awaits_segment = TRUE;
    seek->start = MAX (seek->start - margin, 0);
    /* The margin already makes the seek accurate. With this flag, a parser would read from the
     * start of the file. */
    seek->flags &= ~GST_SEEK_FLAG_ACCURATE;
  }
  if (seek->stop_type == GST_SEEK_TYPE_SET) {
    const gboolean has_stop = seek->stop >= 0 && seek->stop < G_MAXINT64 - margin;

    self->stop = has_stop ? (GstClockTime) seek->stop : GST_CLOCK_TIME_NONE;
    seek->stop += has_stop ? margin : 0;
  }
}

gboolean
gst_seek_margins_seek (
    GstSeekMargins *self, GstPad *sinkpad, GstScanlineSeek seek, GstClockTime margin)
{
  GstObject *owner = GST_OBJECT_PARENT (sinkpad);
  gint64 duration;

  if (seek.format == GST_FORMAT_TIME &&
      (seek.start_type == GST_SEEK_TYPE_END || seek.stop_type == GST_SEEK_TYPE_END)) {
    if (!gst_pad_peer_query_duration (sinkpad, seek.format, &duration) || duration < 0)
      return FALSE;
    count_from_start (&seek.start_type, &seek.start, duration);
    count_from_start (&seek.stop_type, &seek.stop, duration);
  }

  GST_OBJECT_LOCK (owner);
  const GstSeekMargins before = *self;
  if (seek.format == GST_FORMAT_TIME && seek.rate > 0)
    widen (self, &seek, (gint64) margin);
  else
    *self = GST_SEEK_MARGINS_INIT;
  GST_OBJECT_UNLOCK (owner);

  if (gst_scanline_seek_push (&seek, sinkpad))
    return TRUE;
  GST_SCANLINE_LOCK (owner);
  *self = before;
  return FALSE;
}

gboolean
gst_seek_margins_narrow (GstSeekMargins *self, GstSegment *segment, GstClockTime margin)
{
  /* A segment that does not start shortly before the requested time was sent before the seek. */
  if (self->awaits_segment && self->start - segment->start <= 2 * margin) {
    self->awaits_segment = FALSE;
    self->wide_start = segment->start;
  }
  if (GST_CLOCK_TIME_IS_VALID (self->start)) {
    if (self->awaits_segment || segment->start != self->wide_start)
      return FALSE;

    const GstClockTime lead = self->start - segment->start;

    segment->time += lead;
    segment->offset -= MIN (segment->offset, lead);
    segment->start = self->start;
    segment->position = MAX (segment->position, segment->start);
  } else if (!GST_CLOCK_TIME_IS_VALID (self->stop)) {
    return FALSE;
  }
  segment->stop = MAX (MIN (segment->stop, self->stop), segment->start);
  return TRUE;
}
