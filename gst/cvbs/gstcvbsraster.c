/* The shapes of picture that cvbsdec gives, as caps. */
#include "cvbs/gstcvbsraster.h"

#define COMMON_CAPS \
  "video/x-raw, format = (string) { Y42B, I420, UYVY, I422_10LE, GRAY8, GRAY16_LE }, " \
  "width = (int) 720, colorimetry = (string) bt601, chroma-site = (string) mpeg2"

static const SlRaster rasters[] = {
  { &sl_scan_525, SL_INTERLACED },
  { &sl_scan_625, SL_INTERLACED },
  { &sl_scan_525, SL_PROGRESSIVE },
  { &sl_scan_625, SL_PROGRESSIVE },
};

GstCaps *
gst_cvbs_raster_to_caps (SlRaster raster)
{
  const SlScan *scan = raster.scan;
  const int pictures = raster.mode == SL_PROGRESSIVE ? 2 : 1;
  GstCaps *caps = gst_caps_from_string (COMMON_CAPS);

  gst_caps_set_simple (caps, "height", G_TYPE_INT, sl_scan_height (scan, raster.mode), "framerate",
      GST_TYPE_FRACTION, pictures * scan->fps_n, scan->fps_d, "pixel-aspect-ratio",
      GST_TYPE_FRACTION, scan->par_n, pictures * scan->par_d, "interlace-mode", G_TYPE_STRING,
      raster.mode == SL_PROGRESSIVE ? "progressive" : "interleaved", NULL);
  if (raster.mode == SL_INTERLACED)
    gst_caps_set_simple (caps, "field-order", G_TYPE_STRING, "top-field-first", NULL);
  return caps;
}

GstCaps *
gst_cvbs_raster_all_caps (void)
{
  GstCaps *caps = gst_caps_new_empty ();

  for (gsize i = 0; i < G_N_ELEMENTS (rasters); i++)
    gst_caps_append (caps, gst_cvbs_raster_to_caps (rasters[i]));
  return caps;
}

SlRaster
gst_cvbs_raster_from_info (const GstVideoInfo *info)
{
  for (gsize i = 1; i < G_N_ELEMENTS (rasters); i++) {
    if (sl_scan_height (rasters[i].scan, rasters[i].mode) == info->height)
      return rasters[i];
  }
  return rasters[0];
}

GstCaps *
gst_cvbs_raster_prefer (SlRaster raster, GstCaps *caps)
{
  const SlScanMode modes[] = { raster.mode, SL_INTERLACED };

  for (gsize i = 0; i < G_N_ELEMENTS (modes); i++) {
    g_autoptr (GstCaps) own = gst_cvbs_raster_to_caps ((SlRaster){ raster.scan, modes[i] });
    g_autoptr (GstCaps) common = gst_caps_intersect_full (caps, own, GST_CAPS_INTERSECT_FIRST);

    if (!gst_caps_is_empty (common)) {
      gst_caps_unref (caps);
      return g_steal_pointer (&common);
    }
  }
  return caps;
}

static SlPictureFormat
picture_format (GstVideoFormat format)
{
  switch (format) {
    case GST_VIDEO_FORMAT_I420:
      return SL_PICTURE_I420;
    case GST_VIDEO_FORMAT_UYVY:
      return SL_PICTURE_UYVY;
    case GST_VIDEO_FORMAT_I422_10LE:
      return SL_PICTURE_I422_10;
    case GST_VIDEO_FORMAT_GRAY8:
      return SL_PICTURE_GRAY8;
    case GST_VIDEO_FORMAT_GRAY16_LE:
      return SL_PICTURE_GRAY16;
    default:
      return SL_PICTURE_Y42B;
  }
}

SlPicture
gst_cvbs_picture (const GstVideoFrame *frame)
{
  SlPicture picture = { .format = picture_format (GST_VIDEO_FRAME_FORMAT (frame)),
    .mode = gst_cvbs_raster_from_info (&frame->info).mode };

  for (guint plane = 0; plane < GST_VIDEO_FRAME_N_PLANES (frame); plane++) {
    picture.planes[plane] = GST_VIDEO_FRAME_PLANE_DATA (frame, plane);
    picture.strides[plane] = GST_VIDEO_FRAME_PLANE_STRIDE (frame, plane);
  }
  return picture;
}
