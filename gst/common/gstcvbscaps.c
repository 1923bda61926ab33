/* The video/x-cvbs media type. */
#include "common/gstcvbscaps.h"

/* Keeps a whole rate from being truncated to the one below by floating-point error. */
#define RATE_EPSILON_HZ 0.001

gboolean
gst_cvbs_info_from_caps (GstCvbsInfo *info, const GstCaps *caps)
{
  const GstStructure *s = gst_caps_get_structure (caps, 0);
  int lines = 0;

  info->raster = (SlRaster){ 0 };
  if (gst_structure_get_int (s, "lines", &lines))
    info->raster = (SlRaster){ lines == sl_scan_625.lines ? &sl_scan_625 : &sl_scan_525,
      sl_scan_mode_named (gst_structure_get_string (s, "scan")) };
  return gst_structure_has_name (s, GST_CVBS_MEDIA_TYPE) &&
      sl_sample_format_from_name (gst_structure_get_string (s, "format"), &info->format) &&
      gst_structure_get_int (s, "rate", &info->rate);
}

GstCaps *
gst_cvbs_info_to_caps (const GstCvbsInfo *info)
{
  GstCaps *caps = gst_caps_new_simple (GST_CVBS_MEDIA_TYPE, "format", G_TYPE_STRING,
      sl_sample_format_name (info->format), "rate", G_TYPE_INT, info->rate, NULL);

  /* Caps with no `lines` field imply 525 interlaced lines. */
  if (info->raster.scan && sl_raster_half_lines (info->raster) != sl_scan_525.lines)
    gst_caps_set_simple (caps, "lines", G_TYPE_INT, info->raster.scan->lines, "scan", G_TYPE_STRING,
        sl_scan_mode_name (info->raster.mode), NULL);
  return caps;
}

void
gst_cvbs_info_stamp (
    const GstCvbsInfo *info, GstBuffer *buffer, GstClockTime origin, guint64 first, guint64 end)
{
  GST_BUFFER_PTS (buffer) = origin + gst_cvbs_info_time (info, first);
  GST_BUFFER_DTS (buffer) = GST_CLOCK_TIME_NONE;
  GST_BUFFER_DURATION (buffer) = gst_cvbs_info_time (info, end) - gst_cvbs_info_time (info, first);
  GST_BUFFER_OFFSET (buffer) = first;
  GST_BUFFER_OFFSET_END (buffer) = end;
}

GstCaps *
gst_cvbs_fixate_caps (GstCaps *caps, SlStandardId standard)
{
  const int rate = (int) (4 * sl_standard_subcarrier (sl_standard (standard)) + RATE_EPSILON_HZ);

  caps = gst_caps_make_writable (gst_caps_truncate (caps));
  gst_structure_fixate_field_nearest_int (gst_caps_get_structure (caps, 0), "rate", rate);
  return gst_caps_fixate (caps);
}
