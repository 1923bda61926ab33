/* Adapts GStreamer's video frames to the image types of src/, and holds the video filters' shared
 * helpers. */
#include "common/gstscanlinevideo.h"

#include "common/gstscanlinepads.h"

/* The height up to which a whole frame may fit in GstVideoConverter's row cache. */
#define MAX_CACHED_ROWS 16

/* The converter needs a row of every plane in each field, which takes four rows in 4:2:0. */
#define MIN_INTERLACED_HEIGHT 4

SlImage
gst_scanline_image (const GstVideoFrame *frame)
{
  const GstVideoInfo *info = &frame->info;
  SlImage image = {
    .kind = GST_VIDEO_INFO_IS_RGB (info) ? SL_IMAGE_RGB
        : GST_VIDEO_INFO_IS_YUV (info)   ? SL_IMAGE_YUV
                                         : SL_IMAGE_GREY,
    .n_planes = (int) GST_VIDEO_FRAME_N_COMPONENTS (frame),
    .interlaced = GST_VIDEO_FRAME_IS_INTERLACED (frame) &&
        info->interlace_mode != GST_VIDEO_INTERLACE_MODE_ALTERNATE,
  };

  for (int c = 0; c < image.n_planes; c++) {
    image.planes[c] = (SlPlane){
      .data = GST_VIDEO_FRAME_COMP_DATA (frame, c),
      .stride = GST_VIDEO_FRAME_COMP_STRIDE (frame, c),
      .step = GST_VIDEO_FRAME_COMP_PSTRIDE (frame, c),
      .width = GST_VIDEO_FRAME_COMP_WIDTH (frame, c),
      .height = GST_VIDEO_FRAME_COMP_HEIGHT (frame, c),
      .bits = (int) GST_VIDEO_FRAME_COMP_DEPTH (frame, c),
    };
  }
  return image;
}

SlPlanes
gst_scanline_planes (const GstVideoFrame *frame)
{
  SlPlanes result = { .n_planes = (int) GST_VIDEO_FRAME_N_PLANES (frame) };

  for (guint c = 0; c < GST_VIDEO_FRAME_N_COMPONENTS (frame); c++) {
    const guint index = GST_VIDEO_FRAME_COMP_PLANE (frame, c);
    const int bits = (int) GST_VIDEO_FRAME_COMP_DEPTH (frame, c), step = (bits + 7) / 8;
    const int samples =
        GST_VIDEO_FRAME_COMP_WIDTH (frame, c) * GST_VIDEO_FRAME_COMP_PSTRIDE (frame, c) / step;
    SlPlane *plane = &result.planes[index];

    *plane = (SlPlane){ GST_VIDEO_FRAME_PLANE_DATA (frame, index),
      GST_VIDEO_FRAME_PLANE_STRIDE (frame, index), step, MAX (plane->width, samples),
      GST_VIDEO_FRAME_COMP_HEIGHT (frame, c), bits };
  }
  return result;
}

void
gst_scanline_copy_frame (GstVideoFrame *out, const GstVideoFrame *in)
{
  const SlPlanes to = gst_scanline_planes (out), from = gst_scanline_planes (in);

  for (int i = 0; i < to.n_planes; i++)
    sl_plane_copy (&to.planes[i], &from.planes[i]);
}

SlPlane
gst_scanline_pixels (const GstVideoFrame *frame)
{
  return (SlPlane){ GST_VIDEO_FRAME_PLANE_DATA (frame, 0), GST_VIDEO_FRAME_PLANE_STRIDE (frame, 0),
    GST_VIDEO_FRAME_COMP_PSTRIDE (frame, 0), GST_VIDEO_FRAME_WIDTH (frame),
    GST_VIDEO_FRAME_HEIGHT (frame), 8 };
}

static gboolean
is_too_short_to_interlace (const GstVideoInfo *info)
{
  return info->height < MIN_INTERLACED_HEIGHT &&
      info->interlace_mode != GST_VIDEO_INTERLACE_MODE_ALTERNATE;
}

static GstVideoConverter *
converter_new (const GstVideoInfo *in, const GstVideoInfo *out)
{
  return gst_video_converter_new (in, out,
      gst_structure_new ("options", GST_VIDEO_CONVERTER_OPT_DITHER_METHOD,
          GST_TYPE_VIDEO_DITHER_METHOD, GST_VIDEO_DITHER_NONE, NULL));
}

gboolean
gst_scanline_conversion_set_up (
    GstScanlineConversion *self, const GstVideoInfo *in, const GstVideoInfo *out)
{
  GstVideoInfo from = *in, to;

  gst_scanline_conversion_clear (self);
  if (is_too_short_to_interlace (in))
    from.interlace_mode = GST_VIDEO_INTERLACE_MODE_PROGRESSIVE;
  gst_video_info_set_interlaced_format (
      &to, GST_VIDEO_INFO_FORMAT (out), from.interlace_mode, out->width, out->height);
  to.colorimetry = out->colorimetry;
  to.fps_n = in->fps_n;
  to.fps_d = in->fps_d;

  g_autoptr (GstBuffer) buffer = gst_buffer_new_allocate (NULL, to.size, NULL);

  self->in_info = from;
  self->converter = converter_new (&from, &to);
  return self->converter && gst_video_frame_map (&self->frame, &to, buffer, GST_MAP_READWRITE);
}

const GstVideoFrame *
gst_scanline_conversion_run (GstScanlineConversion *self, const GstVideoFrame *in)
{
  GstVideoFrame from = *in;

  if (is_too_short_to_interlace (&in->info))
    from.flags = GST_VIDEO_FRAME_FLAG_NONE;
  /* GStreamer 1.22's converter repeats the previous frame if all its rows fit in the row cache. */
  if (self->in_info.height <= MAX_CACHED_ROWS) {
    gst_video_converter_free (self->converter);
    self->converter = converter_new (&self->in_info, &self->frame.info);
  }
  self->frame.flags = from.flags;
  gst_video_converter_frame (self->converter, &from, &self->frame);
  return &self->frame;
}

void
gst_scanline_conversion_clear (GstScanlineConversion *self)
{
  g_clear_pointer (&self->converter, gst_video_converter_free);
  if (self->frame.buffer)
    gst_video_frame_unmap (&self->frame);
  self->frame.buffer = NULL;
}

void
gst_scanline_init_filter (GstBaseTransform *trans)
{
  gst_base_transform_set_gap_aware (trans, TRUE);
  gst_scanline_expect_caps (trans->sinkpad);
}

gboolean
gst_scanline_keeps_meta (
    GstBaseTransform *trans, GstBuffer *output, GstMeta *meta, GstBuffer *input)
{
  static const char *const harmless[] = { GST_META_TAG_VIDEO_STR, GST_META_TAG_VIDEO_SIZE_STR,
    GST_META_TAG_VIDEO_ORIENTATION_STR, NULL };
  const char *const *tags = gst_meta_api_type_get_tags (meta->info->api);

  for (; tags && *tags; tags++) {
    if (!g_strv_contains (harmless, *tags))
      return FALSE;
  }
  return TRUE;
}

static gboolean
copy_meta (GstBuffer *from, GstMeta **meta, gpointer to)
{
  GstMetaTransformCopy whole = { FALSE, 0, -1 };

  if ((*meta)->info->transform_func && gst_scanline_keeps_meta (NULL, to, *meta, from))
    (*meta)->info->transform_func (
        to, *meta, from, g_quark_from_static_string ("gst-copy"), &whole);
  return TRUE;
}

void
gst_scanline_copy_metadata (GstBuffer *to, GstBuffer *from)
{
  gst_buffer_copy_into (to, from, GST_BUFFER_COPY_FLAGS | GST_BUFFER_COPY_TIMESTAMPS, 0, -1);
  gst_buffer_foreach_meta (from, copy_meta, to);
}

GstCaps *
gst_scanline_caps_in_formats (const GstCaps *caps, GstCaps *formats)
{
  g_autoptr (GstCaps) any_format = gst_caps_copy (caps);

  for (guint i = 0; i < gst_caps_get_size (any_format); i++)
    gst_structure_remove_fields (
        gst_caps_get_structure (any_format, i), "format", "colorimetry", "chroma-site", NULL);
  return gst_caps_intersect_full (any_format, formats, GST_CAPS_INTERSECT_FIRST);
}

GstCaps *
gst_scanline_caps_in_any_format (
    GstBaseTransform *trans, GstPadDirection direction, const GstCaps *caps)
{
  g_autoptr (GstCaps) formats =
      gst_pad_get_pad_template_caps (direction == GST_PAD_SINK ? trans->srcpad : trans->sinkpad);

  return gst_scanline_caps_in_formats (caps, formats);
}

GstCaps *
gst_scanline_fixate_in_colour (GstCaps *caps)
{
  g_autoptr (GstCaps) offered = caps;
  g_autoptr (GstCaps) grey =
      gst_caps_from_string ("video/x-raw, format = (string) { GRAY8, GRAY16_LE }");
  g_autoptr (GstCaps) each = gst_caps_normalize (gst_caps_copy (offered));

  for (guint i = 0; i < gst_caps_get_size (each); i++) {
    g_autoptr (GstCaps) one = gst_caps_copy_nth (each, i);

    if (!gst_caps_can_intersect (one, grey))
      return gst_caps_fixate (g_steal_pointer (&one));
  }
  return gst_caps_fixate (g_steal_pointer (&offered));
}
