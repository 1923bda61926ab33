/* The video/x-cvbs-fields media type. */
#include "cvbs/gstcvbsfields.h"

/* White must be more than this many codes above blanking, which is one code per IRE. */
#define MIN_WHITE_CODES 100.0

GstCaps *
gst_cvbs_fields_to_caps (const SlStoredFormat *format)
{
  return gst_caps_new_simple (GST_CVBS_FIELDS_MEDIA_TYPE, "standard", G_TYPE_STRING,
      format->standard->name, "scan", G_TYPE_STRING, sl_scan_mode_name (format->mode), "width",
      G_TYPE_INT, format->standard->line_samples, "height", G_TYPE_INT, sl_stored_height (format),
      "blanking", G_TYPE_INT, format->blanking, "white", G_TYPE_INT, format->white,
      "separate-chroma", G_TYPE_BOOLEAN, format->has_separate_chroma, "modulation", G_TYPE_DOUBLE,
      format->modulation, NULL);
}

/* Every caps field but `standard` is optional. */
gboolean
gst_cvbs_fields_from_caps (SlStoredFormat *format, const GstCaps *caps)
{
  const GstStructure *s = gst_caps_get_structure (caps, 0);
  const SlStandard *standard = sl_standard_named (gst_structure_get_string (s, "standard"));

  if (!gst_structure_has_name (s, GST_CVBS_FIELDS_MEDIA_TYPE) || !standard)
    return FALSE;
  *format = sl_stored_format (standard, sl_scan_mode_named (gst_structure_get_string (s, "scan")));

  int width = standard->line_samples, height = sl_stored_height (format);

  gst_structure_get_int (s, "width", &width);
  gst_structure_get_int (s, "height", &height);
  gst_structure_get_int (s, "blanking", &format->blanking);
  gst_structure_get_int (s, "white", &format->white);
  gst_structure_get_boolean (s, "separate-chroma", &format->has_separate_chroma);
  gst_structure_get_double (s, "modulation", &format->modulation);
  return format->modulation > 0 && format->modulation <= 1 && width == standard->line_samples &&
      height == sl_stored_height (format) && format->blanking > -G_MAXUINT16 &&
      format->white <= 2 * G_MAXUINT16 && format->white - MIN_WHITE_CODES > format->blanking;
}

void
gst_cvbs_fields_mark (GstBuffer *buffer, int parity, gboolean has_hsync)
{
  GST_BUFFER_FLAG_SET (
      buffer, parity ? GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD : GST_VIDEO_BUFFER_FLAG_TOP_FIELD);
  if (!has_hsync)
    GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_CORRUPTED);
}
