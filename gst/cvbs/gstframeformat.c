/* Adds queries and seeks in frames (GST_FORMAT_DEFAULT) to a video pad that works in time. */
#include "cvbs/gstframeformat.h"

#include "common/gstscanlineseek.h"

/* Converts between frames and time, rounding to the nearest. Values may be negative, as in a seek
 * from the end. */
static gboolean
convert (GstPad *pad, GstFormat from, GstFormat to, gint64 *value)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  const gboolean to_time = from == GST_FORMAT_DEFAULT && to == GST_FORMAT_TIME;
  int n, d;

  if (!(to_time || (from == GST_FORMAT_TIME && to == GST_FORMAT_DEFAULT)) || !caps ||
      !gst_structure_get_fraction (gst_caps_get_structure (caps, 0), "framerate", &n, &d) || n == 0)
    return FALSE;

  const guint64 size = *value < 0 ? -(guint64) *value : (guint64) *value;
  const gint64 result = (gint64) (to_time ? gst_util_uint64_scale_round (size, d * GST_SECOND, n)
                                          : gst_util_uint64_scale_round (size, n, d * GST_SECOND));

  *value = *value < 0 ? -result : result;
  return TRUE;
}

gboolean
gst_frame_format_answer (GstPad *srcpad, GstQuery *query)
{
  const gboolean is_position = GST_QUERY_TYPE (query) == GST_QUERY_POSITION;
  GstFormat from, to;
  gint64 given, value;

  if (GST_QUERY_TYPE (query) == GST_QUERY_CONVERT) {
    gst_query_parse_convert (query, &from, &given, &to, NULL);
    value = given;
    if (given < 0 || !convert (srcpad, from, to, &value))
      return FALSE;
    gst_query_set_convert (query, from, given, to, value);
    return TRUE;
  }
  if (!is_position && GST_QUERY_TYPE (query) != GST_QUERY_DURATION)
    return FALSE;
  (is_position ? gst_query_parse_position : gst_query_parse_duration) (query, &to, NULL);
  if (to != GST_FORMAT_DEFAULT ||
      !(is_position ? gst_pad_query_position : gst_pad_query_duration) (
          srcpad, GST_FORMAT_TIME, &value) ||
      value < 0 || !convert (srcpad, GST_FORMAT_TIME, to, &value))
    return FALSE;
  (is_position ? gst_query_set_position : gst_query_set_duration) (query, to, value);
  return TRUE;
}

GstEvent *
gst_frame_format_seek_in_time (GstPad *srcpad, GstEvent *event)
{
  GstFormat format = GST_FORMAT_UNDEFINED;

  if (GST_EVENT_TYPE (event) == GST_EVENT_SEEK)
    gst_event_parse_seek (event, NULL, &format, NULL, NULL, NULL, NULL, NULL);
  if (format != GST_FORMAT_DEFAULT)
    return event;

  GstScanlineSeek seek = gst_scanline_seek_take (event);
  const gboolean is_endless = seek.stop == -1 && seek.stop_type != GST_SEEK_TYPE_END;

  seek.format = GST_FORMAT_TIME;
  return convert (srcpad, format, seek.format, &seek.start) &&
          (is_endless || convert (srcpad, format, seek.format, &seek.stop))
      ? gst_scanline_seek_to_event (&seek)
      : NULL;
}
