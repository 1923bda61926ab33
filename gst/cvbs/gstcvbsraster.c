/* Converts between cvbsdec's output rasters and video caps. */
#include "cvbs/gstcvbsraster.h"

#define CAPS(formats) \
  "video/x-raw, format = (string) { " formats ", UYVY, I422_10LE, GRAY8, GRAY16_LE }, " \
  "chroma-site = (string) mpeg2, colorimetry = (string) "

/* BT.601 has two sets of primaries, and GStreamer's bt601 means the 525-line set. 625-line caps
 * still list bt601 first, because vp9enc omits the matrix under any other name. The samples are the
 * same either way. */
#define COLORIMETRY_525 "bt601"
#define COLORIMETRY_625 "{ bt601, \"2:4:16:3\" }"

static const SlRaster rasters[] = {
  { &sl_scan_525, SL_INTERLACED },
  { &sl_scan_625, SL_INTERLACED },
  { &sl_scan_525, SL_PROGRESSIVE },
  { &sl_scan_625, SL_PROGRESSIVE },
};

static GstCaps *
raster_caps (SlRaster raster, SlRegion region)
{
  const SlScan *scan = raster.scan;
  const SlFrameBounds bounds = sl_frame_bounds (raster, region);
  const int pictures = raster.mode == SL_PROGRESSIVE ? 2 : 1;
  g_autofree char *text =
      g_strconcat (region == SL_REGION_PICTURE ? CAPS ("Y42B, I420") : CAPS ("Y42B"),
          scan == &sl_scan_625 ? COLORIMETRY_625 : COLORIMETRY_525, NULL);
  GstCaps *caps = gst_caps_from_string (text);

  gst_caps_set_simple (caps, "width", G_TYPE_INT, bounds.width, "height", G_TYPE_INT, bounds.height,
      "framerate", GST_TYPE_FRACTION, pictures * scan->fps_n, scan->fps_d, "pixel-aspect-ratio",
      GST_TYPE_FRACTION, scan->par_n, pictures * scan->par_d, "interlace-mode", G_TYPE_STRING,
      raster.mode == SL_PROGRESSIVE ? "progressive" : "interleaved", NULL);
  if (raster.mode == SL_INTERLACED)
    gst_caps_set_simple (caps, "field-order", G_TYPE_STRING,
        bounds.top % 2 ? "bottom-field-first" : "top-field-first", NULL);
  return caps;
}

GstCaps *
gst_cvbs_region_caps (SlRegion region)
{
  GstCaps *caps = gst_caps_new_empty ();

  for (gsize i = 0; i < G_N_ELEMENTS (rasters); i++)
    gst_caps_append (caps, raster_caps (rasters[i], region));
  return caps;
}

GstCaps *
gst_cvbs_all_caps (void)
{
  GstCaps *caps = gst_caps_new_empty ();

  for (SlRegion region = SL_REGION_PICTURE; region <= SL_REGION_FULL; region++)
    caps = gst_caps_merge (caps, gst_cvbs_region_caps (region));
  return caps;
}

SlRaster
gst_cvbs_raster_from_info (const GstVideoInfo *info)
{
  return (SlRaster){ info->fps_n % sl_scan_625.fps_n == 0 && info->fps_d == 1 ? &sl_scan_625
                                                                              : &sl_scan_525,
    GST_VIDEO_INFO_IS_INTERLACED (info) ? SL_INTERLACED : SL_PROGRESSIVE };
}

GstCaps *
gst_cvbs_raster_prefer (SlRaster raster, SlRegion region, GstCaps *caps)
{
  const SlScanMode modes[] = { raster.mode, SL_INTERLACED };

  for (gsize i = 0; i < G_N_ELEMENTS (modes); i++) {
    g_autoptr (GstCaps) own = raster_caps ((SlRaster){ raster.scan, modes[i] }, region);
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
gst_cvbs_picture (const GstVideoFrame *frame, SlRegion region)
{
  SlPicture picture = { .format = picture_format (GST_VIDEO_FRAME_FORMAT (frame)),
    .raster = gst_cvbs_raster_from_info (&frame->info),
    .region = region };

  for (guint plane = 0; plane < GST_VIDEO_FRAME_N_PLANES (frame); plane++) {
    picture.planes[plane] = GST_VIDEO_FRAME_PLANE_DATA (frame, plane);
    picture.strides[plane] = GST_VIDEO_FRAME_PLANE_STRIDE (frame, plane);
  }
  return picture;
}
