/* The base class of the band elements: their formats, and the metas that carry the original image
 * and the classes. */
#include "display/gstbandfilter.h"

#include <scanline/bands.h>

#include "common/gstinputfiles.h"
#include "common/gstscanlinebus.h"
#include "common/gstscanlinepads.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlinepool.h"
#include "common/gstscanlineprops.h"
#include "common/gstscanlinevideo.h"

/* RGBA comes first in the caps, so that a converter upstream keeps the fourth band. */
#define DEEP_FORMATS "{ RGBA64_LE, RGBA64_BE, ARGB64, GRAY16_BE }"
#define SINK_CAPS \
  GST_VIDEO_CAPS_MAKE ("RGBA") \
  "; " GST_VIDEO_CAPS_MAKE (GST_SCANLINE_IMAGE_FORMATS) "; " GST_VIDEO_CAPS_MAKE (DEEP_FORMATS)

/* Private fields of the class meta: the unpainted picture, and the SlClassView. They are dropped
 * when the meta is copied to a new buffer. */
#define UNDER "under"
#define VIEW "view"

typedef struct {
  GstVideoInfo info; /* the input format that `conversion` is set up for */
  GstScanlineConversion conversion;
} Reader;

typedef struct {
  Reader readers[2]; /* of the picture, and of the original */
  SlCpuLevel level;
  GstScanlinePool copies;
  gboolean has_had_frame;
} GstBandFilterPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (GstBandFilter, gst_band_filter, GST_TYPE_VIDEO_FILTER);

static GstStructure *
meta_of (GstBuffer *buffer, const char *name)
{
  GstCustomMeta *meta = gst_buffer_get_custom_meta (buffer, name);

  return meta ? gst_custom_meta_get_structure (meta) : NULL;
}

static GstStructure *
replace_meta (GstBuffer *buffer, const char *name)
{
  GstCustomMeta *old = gst_buffer_get_custom_meta (buffer, name);

  if (old)
    gst_buffer_remove_meta (buffer, &old->meta);
  return gst_custom_meta_get_structure (gst_buffer_add_custom_meta (buffer, name));
}

static gboolean
copy_field (GQuark name, const GValue *value, gpointer copy)
{
  gst_structure_id_set_value (copy, name, value);
  return TRUE;
}

static gboolean
copy_class_meta (GstBuffer *to, GstCustomMeta *meta, GstBuffer *from, GQuark type, gpointer data,
    gpointer unused)
{
  GstStructure *copy = replace_meta (to, SCANLINE_BAND_CLASS_META);

  gst_structure_foreach (gst_custom_meta_get_structure (meta), copy_field, copy);
  gst_structure_remove_fields (copy, UNDER, VIEW, NULL);
  return TRUE;
}

/* Maps the picture in a meta's field, if that picture exists and has the same size as `like`. */
static gboolean
map_sample (
    GstVideoFrame *frame, const GstStructure *meta, const char *field, const GstVideoInfo *like)
{
  g_autoptr (GstSample) sample = NULL;
  GstVideoInfo info;

  return meta && gst_structure_get (meta, field, GST_TYPE_SAMPLE, &sample, NULL) &&
      gst_video_info_from_caps (&info, gst_sample_get_caps (sample)) && info.width == like->width &&
      info.height == like->height &&
      gst_video_frame_map (frame, &info, gst_sample_get_buffer (sample), GST_MAP_READ);
}

static gboolean
has_bounded_pool (const GstBuffer *buffer)
{
  g_autoptr (GstStructure) config = buffer->pool ? gst_buffer_pool_get_config (buffer->pool) : NULL;
  guint max_buffers = 0;

  return config && gst_buffer_pool_config_get_params (config, NULL, NULL, NULL, &max_buffers) &&
      max_buffers > 0;
}

/* Returns a buffer for a meta to hold for as long as the output lives. A buffer from a bounded pool
 * is copied, because holding it could stall the source. */
static GstBuffer *
keep (GstBandFilter *self, GstBuffer *buffer)
{
  GstBandFilterPrivate *priv = gst_band_filter_get_instance_private (self);
  g_auto (GstBufferMapInfo) map = { 0 };

  if (!has_bounded_pool (buffer) || !gst_buffer_map (buffer, &map, GST_MAP_READ))
    return gst_buffer_ref (buffer);

  GstBuffer *copy = gst_scanline_pool_acquire (&priv->copies, map.size);
  const GstVideoMeta *layout = gst_buffer_get_video_meta (buffer);

  gst_buffer_fill (copy, 0, map.data, map.size);
  gst_buffer_copy_into (copy, buffer, GST_BUFFER_COPY_FLAGS | GST_BUFFER_COPY_TIMESTAMPS, 0, -1);
  if (layout)
    gst_buffer_add_video_meta_full (copy, layout->flags, layout->format, layout->width,
        layout->height, layout->n_planes, (gsize *) layout->offset, (gint *) layout->stride);
  return copy;
}

static void
set_sample (GstStructure *meta, const char *field, GstBandFilter *self, GstBuffer *buffer)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (GST_BASE_TRANSFORM_SINK_PAD (self));
  g_autoptr (GstBuffer) kept = keep (self, buffer);
  g_autoptr (GstSample) sample = gst_sample_new (kept, caps, NULL, NULL);

  gst_structure_set (meta, field, GST_TYPE_SAMPLE, sample, NULL);
}

/* YUV becomes red, green and blue, and big-endian words become little-endian ones. */
static gboolean
read_bands (SlBands *bands, Reader *reader, const GstVideoFrame *frame, SlCpuLevel level)
{
  const GstVideoInfo *in = &frame->info;
  const gboolean is_deep = GST_VIDEO_INFO_COMP_DEPTH (in, 0) > 8,
                 is_yuv = GST_VIDEO_INFO_IS_YUV (in);
  const GstVideoFormat format = GST_VIDEO_INFO_FORMAT (in);

  if (is_yuv || format == GST_VIDEO_FORMAT_RGBA64_BE || format == GST_VIDEO_FORMAT_GRAY16_BE) {
    GstVideoInfo out;

    gst_video_info_set_format (&out,
        GST_VIDEO_INFO_IS_GRAY (in) ? GST_VIDEO_FORMAT_GRAY16_LE
            : is_deep               ? GST_VIDEO_FORMAT_RGBA64_LE
                                    : GST_VIDEO_FORMAT_BGRx,
        in->width, in->height);
    if (!is_yuv)
      out.colorimetry = in->colorimetry;
    if ((!reader->conversion.converter || !gst_video_info_is_equal (in, &reader->info)) &&
        !gst_scanline_conversion_set_up (&reader->conversion, in, &out))
      return FALSE;
    reader->info = *in;
    frame = gst_scanline_conversion_run (&reader->conversion, frame);
  }

  SlImage image = gst_scanline_image (frame);

  image.n_planes = is_yuv ? 3 : image.n_planes;
  *bands = sl_bands_of (&image, GST_VIDEO_FRAME_PLANE_DATA (frame, 0), level);
  return TRUE;
}

/* Only pngdec outputs a PNG as ARGB64, and it does so by shifting the RGBA data by one 16-bit
 * word. */
static void
warn_of_deep_png (GstBandFilter *self, const GstVideoInfo *info)
{
  g_autofree char *path = GST_VIDEO_INFO_FORMAT (info) == GST_VIDEO_FORMAT_ARGB64
      ? gst_scanline_input_path (GST_BASE_TRANSFORM_SINK_PAD (self))
      : NULL;

  if (path && g_regex_match_simple ("\\.png$", path, G_REGEX_CASELESS, 0))
    GST_ELEMENT_WARNING (self, STREAM, DECODE,
        ("pngdec can put the bands of a 16-bit colour PNG in the wrong pixels. "
         "Give bandmerge a grey file for each band, or read the image as raw RGBA64."),
        (NULL));
}

static GstFlowReturn
gst_band_filter_transform_frame (
    GstVideoFilter *filter, GstVideoFrame *input, GstVideoFrame *output)
{
  GstBandFilter *self = GST_BAND_FILTER (filter);
  GstBandFilterPrivate *priv = gst_band_filter_get_instance_private (self);
  const GstBandFilterClass *klass = GST_BAND_FILTER_GET_CLASS (self);
  GstBandFrame frame = {
    .out = gst_scanline_pixels (output), .input = input->buffer, .output = output->buffer
  };
  g_auto (GstVideoFrame) under = { 0 };
  g_auto (GstVideoFrame) source = { 0 };

  if (!priv->has_had_frame)
    warn_of_deep_png (self, &input->info);
  priv->has_had_frame = TRUE;
  frame.out.bits = (int) GST_VIDEO_FRAME_COMP_DEPTH (output, 0);

  const gboolean has_under = klass->wants_unpainted &&
      map_sample (&under, meta_of (input->buffer, SCANLINE_BAND_CLASS_META), UNDER, &input->info);
  const gboolean has_source = map_sample (
      &source, meta_of (input->buffer, SCANLINE_BAND_SOURCE_META), "image", &input->info);

  if (!read_bands (&frame.picture, &priv->readers[0], has_under ? &under : input, priv->level))
    return GST_FLOW_NOT_NEGOTIATED;
  frame.original = frame.picture;
  if (has_source && !read_bands (&frame.original, &priv->readers[1], &source, priv->level))
    return GST_FLOW_NOT_NEGOTIATED;
  if (!has_source)
    set_sample (
        replace_meta (output->buffer, SCANLINE_BAND_SOURCE_META), "image", self, input->buffer);
  return klass->render (self, &frame);
}

void
gst_band_frame_add_classes (
    const GstBandFrame *frame, GstBandFilter *filter, GstBuffer *classes, const SlClassView *view)
{
  GstStructure *meta = replace_meta (frame->output, SCANLINE_BAND_CLASS_META);
  g_autoptr (GBytes) bytes = g_bytes_new (view, sizeof *view);

  gst_structure_set (meta, "classes", GST_TYPE_BUFFER, classes, "width", G_TYPE_INT,
      frame->out.width, VIEW, G_TYPE_BYTES, bytes, NULL);
  set_sample (meta, UNDER, filter, frame->input);
  gst_buffer_unref (classes);
}

void
gst_band_frame_repaint (const GstBandFrame *frame)
{
  const GstStructure *meta = meta_of (frame->input, SCANLINE_BAND_CLASS_META);
  g_autoptr (GstBuffer) classes = NULL;
  g_autoptr (GBytes) view = NULL;
  SlPlane plane = { NULL, frame->out.width, 1, frame->out.width, frame->out.height, 8 };
  GstMapInfo map;

  if (!meta || frame->out.step != 4 ||
      !gst_structure_get (
          meta, "classes", GST_TYPE_BUFFER, &classes, VIEW, G_TYPE_BYTES, &view, NULL) ||
      gst_buffer_get_size (classes) != (gsize) plane.width * plane.height ||
      !gst_buffer_map (classes, &map, GST_MAP_READ))
    return;
  plane.data = map.data;
  sl_classes_paint (
      &frame->out, &plane, g_bytes_get_data (view, NULL), frame->picture.class_kernels);
  gst_buffer_unmap (classes, &map);
}

void
gst_band_filter_post (GstBandFilter *self, const GstBandFrame *frame, GstStructure *structure)
{
  gst_structure_set (structure, "timestamp", G_TYPE_UINT64, GST_BUFFER_PTS (frame->input), NULL);
  gst_scanline_post (self, structure);
}

void
gst_band_filter_warn_of_roi (GstBandFilter *self, const char *property, const SlBands *bands)
{
  GST_ELEMENT_WARNING (self, LIBRARY, SETTINGS,
      ("%s is not <x,y,width,height> with some of the %dx%d picture in it.", property, bands->width,
          bands->height),
      (NULL));
}

void
gst_band_filter_add_pad_templates (gpointer klass, const char *formats)
{
  g_autofree char *caps = g_strdup_printf (GST_VIDEO_CAPS_MAKE ("%s"), formats);

  gst_scanline_add_pad_template (klass, GST_PAD_SINK, SINK_CAPS);
  gst_scanline_add_pad_template (klass, GST_PAD_SRC, caps);
}

static GstCaps *
gst_band_filter_transform_caps (
    GstBaseTransform *trans, GstPadDirection direction, GstCaps *caps, GstCaps *filter)
{
  return gst_scanline_filter_caps (
      gst_scanline_caps_in_any_format (trans, direction, caps), filter);
}

/* This runs before the caps are negotiated for each buffer, so a property change can affect the
 * caps. */
static GstFlowReturn
gst_band_filter_submit_input_buffer (GstBaseTransform *trans, gboolean is_discont, GstBuffer *input)
{
  const GstBandFilterClass *klass = GST_BAND_FILTER_GET_CLASS (trans);

  gst_scanline_sync_values (trans, &trans->segment, GST_BUFFER_PTS (input));
  if (klass->prepare)
    klass->prepare (GST_BAND_FILTER (trans));
  return GST_BASE_TRANSFORM_CLASS (gst_band_filter_parent_class)
      ->submit_input_buffer (trans, is_discont, input);
}

static gboolean
gst_band_filter_start (GstBaseTransform *trans)
{
  GstBandFilterPrivate *priv = gst_band_filter_get_instance_private (GST_BAND_FILTER (trans));

  priv->level = sl_cpu_level ();
  priv->has_had_frame = FALSE;
  return TRUE;
}

static gboolean
gst_band_filter_stop (GstBaseTransform *trans)
{
  GstBandFilterPrivate *priv = gst_band_filter_get_instance_private (GST_BAND_FILTER (trans));

  for (int i = 0; i < 2; i++)
    gst_scanline_conversion_clear (&priv->readers[i].conversion);
  gst_scanline_pool_clear (&priv->copies);
  return TRUE;
}

static void
gst_band_filter_class_init (GstBandFilterClass *klass)
{
  static const char *tags[] = { GST_META_TAG_VIDEO_STR, GST_META_TAG_VIDEO_SIZE_STR,
    GST_META_TAG_VIDEO_ORIENTATION_STR, NULL };
  GstBaseTransformClass *trans_class = GST_BASE_TRANSFORM_CLASS (klass);

  gst_meta_register_custom (SCANLINE_BAND_SOURCE_META, tags, NULL, NULL, NULL);
  gst_meta_register_custom (SCANLINE_BAND_CLASS_META, tags, copy_class_meta, NULL, NULL);
  trans_class->transform_caps = gst_band_filter_transform_caps;
  trans_class->transform_meta = gst_scanline_keeps_meta;
  trans_class->submit_input_buffer = gst_band_filter_submit_input_buffer;
  trans_class->start = gst_band_filter_start;
  trans_class->stop = gst_band_filter_stop;
  GST_VIDEO_FILTER_CLASS (klass)->transform_frame = gst_band_filter_transform_frame;
  gst_type_mark_as_plugin_api (GST_TYPE_BAND_FILTER, 0);
}

static void
gst_band_filter_init (GstBandFilter *self)
{
  gst_scanline_init_filter (GST_BASE_TRANSFORM (self));
}
