/* Converts between V4L2's formats and GStreamer's caps. */
#include "capture/gstanalogformat.h"

/* The pixel aspect ratio of BT.601 is 10:11 with 525 lines, and 12:11 with 625. */
#define PAR_N_525 10
#define PAR_N_625 12
#define PAR_D 11

static GstVideoFormat
video_format (guint32 fourcc)
{
  static const guint32 pairs[][2] = {
    { V4L2_PIX_FMT_YUYV, GST_VIDEO_FORMAT_YUY2 },
    { V4L2_PIX_FMT_UYVY, GST_VIDEO_FORMAT_UYVY },
    { V4L2_PIX_FMT_YVYU, GST_VIDEO_FORMAT_YVYU },
    { V4L2_PIX_FMT_YUV422P, GST_VIDEO_FORMAT_Y42B },
    { V4L2_PIX_FMT_YUV420, GST_VIDEO_FORMAT_I420 },
    { V4L2_PIX_FMT_YVU420, GST_VIDEO_FORMAT_YV12 },
    { V4L2_PIX_FMT_NV12, GST_VIDEO_FORMAT_NV12 },
    { V4L2_PIX_FMT_NV21, GST_VIDEO_FORMAT_NV21 },
    { V4L2_PIX_FMT_NV16, GST_VIDEO_FORMAT_NV16 },
    { V4L2_PIX_FMT_RGB24, GST_VIDEO_FORMAT_RGB },
    { V4L2_PIX_FMT_BGR24, GST_VIDEO_FORMAT_BGR },
    { V4L2_PIX_FMT_XBGR32, GST_VIDEO_FORMAT_BGRx },
    { V4L2_PIX_FMT_BGR32, GST_VIDEO_FORMAT_BGRx },
    { V4L2_PIX_FMT_GREY, GST_VIDEO_FORMAT_GRAY8 },
    { V4L2_PIX_FMT_Y16, GST_VIDEO_FORMAT_GRAY16_LE },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (pairs); i++) {
    if (pairs[i][0] == fourcc)
      return pairs[i][1];
  }
  return GST_VIDEO_FORMAT_UNKNOWN;
}

/* PAR = BT.601's PAR * (span / width) * (height / standard height), where span is the number of
 * BT.601 pixels that a row covers. */
static void
set_aspect (GstVideoInfo *info, const SlV4l2Device *device)
{
  const v4l2_std_id standard = device->standard;
  const gboolean is_525 = (standard & V4L2_STD_525_60) != 0;

  if (standard)
    gst_util_fraction_multiply ((is_525 ? PAR_N_525 : PAR_N_625) *
            (SL_V4L2_FULL_WIDTH % info->width == 0 ? SL_V4L2_FULL_WIDTH : device->line_width),
        PAR_D * info->width, info->height, is_525 ? SL_V4L2_HEIGHT_525 : SL_V4L2_HEIGHT_625,
        &info->par_n, &info->par_d);
}

static void
set_colorimetry (GstVideoInfo *info, const struct v4l2_pix_format *pix, v4l2_std_id standard)
{
  const gboolean is_rgb = GST_VIDEO_INFO_IS_RGB (info);
  const guint32 encoding =
      pix->ycbcr_enc ? pix->ycbcr_enc : V4L2_MAP_YCBCR_ENC_DEFAULT (pix->colorspace);
  const guint32 quantization = pix->quantization
      ? pix->quantization
      : V4L2_MAP_QUANTIZATION_DEFAULT (is_rgb, pix->colorspace, encoding);
  const gboolean is_hd = pix->colorspace == V4L2_COLORSPACE_REC709;

  gst_video_colorimetry_from_string (&info->colorimetry,
      standard    ? GST_VIDEO_COLORIMETRY_BT601
          : is_hd ? GST_VIDEO_COLORIMETRY_BT709
                  : GST_VIDEO_COLORIMETRY_SRGB);
  /* Drivers report SMPTE 170M for every standard, but 625-line television has its own primaries. */
  if (standard && !(standard & V4L2_STD_525_60))
    info->colorimetry.primaries = GST_VIDEO_COLOR_PRIMARIES_BT470BG;
  info->colorimetry.matrix = is_rgb    ? GST_VIDEO_COLOR_MATRIX_RGB
      : encoding == V4L2_YCBCR_ENC_709 ? GST_VIDEO_COLOR_MATRIX_BT709
                                       : GST_VIDEO_COLOR_MATRIX_BT601;
  info->colorimetry.range = quantization == V4L2_QUANTIZATION_FULL_RANGE
      ? GST_VIDEO_COLOR_RANGE_0_255
      : GST_VIDEO_COLOR_RANGE_16_235;
}

static gboolean
is_bottom_first (guint32 field, v4l2_std_id standard, GstAnalogOrder order)
{
  if (order != GST_ANALOG_ORDER_AUTO)
    return order == GST_ANALOG_ORDER_BFF;
  if (field == V4L2_FIELD_INTERLACED || field == V4L2_FIELD_ALTERNATE)
    return (standard & V4L2_STD_525_60) != 0;
  return field == V4L2_FIELD_INTERLACED_BT || field == V4L2_FIELD_SEQ_BT;
}

/* V4L2's planes follow each other with no gap, and their strides scale with their widths. */
static void
set_layout (GstVideoInfo *layout, const struct v4l2_pix_format *pix)
{
  gsize offset = 0;

  gst_video_info_set_format (layout, video_format (pix->pixelformat), pix->width, pix->height);

  const int stride = pix->bytesperline ? (int) pix->bytesperline
                                       : layout->width * GST_VIDEO_INFO_COMP_PSTRIDE (layout, 0);

  for (guint plane = 0; plane < GST_VIDEO_INFO_N_PLANES (layout); plane++) {
    layout->offset[plane] = offset;
    layout->stride[plane] =
        gst_video_format_info_extrapolate_stride (layout->finfo, (int) plane, stride);
    offset += (gsize) layout->stride[plane] * GST_VIDEO_INFO_COMP_HEIGHT (layout, plane);
  }
  layout->size = offset;
}

/* Derives `info` and `layout` from `pix`. Returns FALSE if the format is not supported. */
static gboolean
describe (GstAnalogFormat *self, const SlV4l2Device *device, GstAnalogOrder order)
{
  const struct v4l2_pix_format *pix = &self->pix;
  const struct v4l2_fract period = sl_v4l2_device_frame_period (device);
  const gboolean alternates = pix->field == V4L2_FIELD_ALTERNATE,
                 interlaced = alternates || V4L2_FIELD_HAS_BOTH (pix->field);
  GstVideoInfo *info = &self->info;

  if (video_format (pix->pixelformat) == GST_VIDEO_FORMAT_UNKNOWN || pix->width == 0 ||
      pix->height == 0 ||
      !gst_video_info_set_interlaced_format (info, video_format (pix->pixelformat),
          interlaced ? GST_VIDEO_INTERLACE_MODE_INTERLEAVED : GST_VIDEO_INTERLACE_MODE_PROGRESSIVE,
          pix->width, pix->height << alternates))
    return FALSE;
  if (interlaced)
    GST_VIDEO_INFO_FIELD_ORDER (info) = is_bottom_first (pix->field, device->standard, order)
        ? GST_VIDEO_FIELD_ORDER_BOTTOM_FIELD_FIRST
        : GST_VIDEO_FIELD_ORDER_TOP_FIELD_FIRST;
  info->fps_n = period.numerator ? (int) period.denominator : 0;
  info->fps_d = period.numerator ? (int) period.numerator : 1;
  set_aspect (info, device);
  set_colorimetry (info, pix, device->standard);
  if (GST_VIDEO_INFO_IS_YUV (info))
    info->chroma_site = GST_VIDEO_CHROMA_SITE_MPEG2;
  set_layout (&self->layout, pix);
  self->pix.sizeimage = MAX (pix->sizeimage, self->layout.size);
  return TRUE;
}

/* Asks the driver for the size nearest to the native one that `wanted` allows. */
static gboolean
try_format (GstAnalogFormat *self, const SlV4l2Device *device, const struct v4l2_fmtdesc *offered,
    GstCaps *wanted, GstAnalogOrder order)
{
  const GstVideoFormat format = video_format (offered->pixelformat);

  if (format == GST_VIDEO_FORMAT_UNKNOWN)
    return FALSE;

  g_autoptr (GstCaps) any_size = gst_caps_new_simple ("video/x-raw", "format", G_TYPE_STRING,
      gst_video_format_to_string (format), "width", GST_TYPE_INT_RANGE, 1, G_MAXINT, "height",
      GST_TYPE_INT_RANGE, 1, G_MAXINT, NULL);
  g_autoptr (GstCaps) sizes =
      gst_caps_make_writable (gst_caps_intersect_full (wanted, any_size, GST_CAPS_INTERSECT_FIRST));

  for (guint i = 0; i < gst_caps_get_size (sizes); i++) {
    GstStructure *s = gst_caps_get_structure (sizes, i);

    *self = (GstAnalogFormat){ .pix = sl_v4l2_device_native_format (device),
      .is_emulated = (offered->flags & V4L2_FMT_FLAG_EMULATED) != 0 };
    self->pix.pixelformat = offered->pixelformat;
    gst_structure_fixate_field_nearest_int (s, "width", (int) self->pix.width);
    gst_structure_fixate_field_nearest_int (s, "height", (int) self->pix.height);
    gst_structure_get (
        s, "width", G_TYPE_INT, &self->pix.width, "height", G_TYPE_INT, &self->pix.height, NULL);
    self->pix.height >>= self->pix.field == V4L2_FIELD_ALTERNATE;
    if (!sl_v4l2_device_try_format (device, &self->pix) ||
        self->pix.pixelformat != offered->pixelformat || !describe (self, device, order))
      continue;

    g_autoptr (GstCaps) caps = gst_video_info_to_caps (&self->info);

    if (gst_caps_can_intersect (caps, wanted))
      return TRUE;
  }
  return FALSE;
}

/* Native formats come before emulated ones, and colour before grey, which some drivers list first.
 */
static int
rank (const struct v4l2_fmtdesc *format)
{
  const gboolean is_grey =
      format->pixelformat == V4L2_PIX_FMT_GREY || format->pixelformat == V4L2_PIX_FMT_Y16;

  return 2 * is_grey + ((format->flags & V4L2_FMT_FLAG_EMULATED) != 0);
}

static int
compare_ranks (gconstpointer a, gconstpointer b)
{
  return rank (a) - rank (b);
}

static GArray *
ranked_formats (const SlV4l2Device *device)
{
  GArray *formats = sl_v4l2_device_formats (device);

  g_array_sort (formats, compare_ranks);
  return formats;
}

GstCaps *
gst_analog_device_caps (const SlV4l2Device *device)
{
  g_autoptr (GArray) formats = ranked_formats (device);
  g_autoptr (GstCaps) any = gst_caps_new_any ();
  GstCaps *caps = gst_caps_new_empty ();
  GstAnalogFormat format;

  for (guint i = 0; i < formats->len; i++) {
    if (try_format (&format, device, &g_array_index (formats, struct v4l2_fmtdesc, i), any,
            GST_ANALOG_ORDER_AUTO))
      caps = gst_caps_merge (caps, gst_video_info_to_caps (&format.info));
  }
  return caps;
}

gboolean
gst_analog_format_choose (GstAnalogFormat *self, const SlV4l2Device *device, GstCaps *wanted,
    GstAnalogOrder order, GError **error)
{
  g_autoptr (GArray) formats = ranked_formats (device);

  for (guint i = 0; i < formats->len; i++) {
    if (!try_format (self, device, &g_array_index (formats, struct v4l2_fmtdesc, i), wanted, order))
      continue;
    if (!sl_v4l2_device_set_format (device, &self->pix, error))
      return FALSE;
    if (describe (self, device, order))
      return TRUE;
  }

  g_autoptr (GstCaps) own = gst_caps_truncate (gst_analog_device_caps (device));
  g_autofree char *text = gst_caps_to_string (own);

  g_set_error (error, SL_V4L2_ERROR,
      formats->len > 0 ? SL_V4L2_ERROR_SETTINGS : SL_V4L2_ERROR_MISSING,
      "\"%s\" cannot give what the next element asks for. Its own format is %s", device->path,
      text);
  return FALSE;
}
