/* bmpenc: writes each frame as a BMP file.
 *
 *   gst-launch-1.0 videotestsrc ! propquant ! bmpenc depth=4 snapshot=true ! \
 *       filesink location=grey.bmp
 */
#include "bmp/write.h"
#include "common/gstscanlinebus.h"
#include "common/gstscanlineelements.h"
#include "common/gstscanlinepads.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlinepool.h"
#include "common/gstscanlineprops.h"
#include "common/gstscanlinevideo.h"

#define DEPTH_AUTO 0

/* RGB8P comes last, because a stock scaler upstream would accept it and lose its colours. */
#define SINK_CAPS \
  GST_VIDEO_CAPS_MAKE ("BGR") \
  "; " GST_VIDEO_CAPS_MAKE (GST_SCANLINE_IMAGE_FORMATS) "; " GST_VIDEO_CAPS_MAKE ("RGB8P")

typedef struct {
  int depth;
  gboolean rle, snapshot;
} Settings;

G_DECLARE_FINAL_TYPE (GstBmpEnc, gst_bmp_enc, GST, BMP_ENC, GstVideoEncoder)

struct _GstBmpEnc {
  GstVideoEncoder parent;

  Settings settings;
  GArray *greys;

  GstVideoInfo info;
  GstScanlineConversion conversion;
  GstScanlinePool pool;
  GArray *good_greys; /* the last valid value of `greys` */
  gboolean has_encoded, warned;
};

G_DEFINE_TYPE (GstBmpEnc, gst_bmp_enc, GST_TYPE_VIDEO_ENCODER);
GST_ELEMENT_REGISTER_DEFINE (bmpenc, "bmpenc", GST_RANK_SECONDARY, gst_bmp_enc_get_type ());

GST_SCANLINE_DEFINE_ENUM (gst_bmp_enc_depth_get_type, "GstBmpEncDepth",
    { DEPTH_AUTO, "8 for grey or a palette, 32 with alpha, and otherwise 24", "auto" },
    { 1, "2 colours", "1" }, { 4, "16 colours", "4" }, { 8, "256 colours", "8" },
    { 24, "True colour", "24" }, { 32, "True colour, with any alpha", "32" })

static int
natural_depth (const GstVideoInfo *info)
{
  if (GST_VIDEO_INFO_IS_GRAY (info) || GST_VIDEO_INFO_FORMAT (info) == GST_VIDEO_FORMAT_RGB8P)
    return 8;
  return GST_VIDEO_INFO_HAS_ALPHA (info) ? 32 : 24;
}

/* Returns the pixel format that sl_bmp_write() needs at this depth. */
static GstVideoFormat
written_format (const GstVideoInfo *info, int depth)
{
  if (depth == 32)
    return natural_depth (info) == 32 ? GST_VIDEO_FORMAT_BGRA : GST_VIDEO_FORMAT_BGRx;
  if (depth <= 8 && GST_VIDEO_INFO_FORMAT (info) == GST_VIDEO_FORMAT_RGB8P)
    return GST_VIDEO_FORMAT_RGB8P;
  return depth == 24 || GST_VIDEO_INFO_IS_RGB (info) ? GST_VIDEO_FORMAT_BGR
                                                     : GST_VIDEO_FORMAT_GRAY8;
}

static const GstVideoFrame *
convert (GstBmpEnc *self, const GstVideoFrame *frame, GstVideoFormat format)
{
  const GstVideoInfo *in = &self->info;
  GstVideoInfo out;

  if (format == GST_VIDEO_INFO_FORMAT (in))
    return frame;
  if (!self->conversion.converter || GST_VIDEO_FRAME_FORMAT (&self->conversion.frame) != format) {
    gst_video_info_set_format (&out, format, in->width, in->height);
    /* Luma is not range-converted, so that a quantizer's codes reach the file unchanged. */
    if (format == GST_VIDEO_FORMAT_GRAY8)
      out.colorimetry = in->colorimetry;
    if (!gst_scanline_conversion_set_up (&self->conversion, in, &out))
      return NULL;
  }
  return gst_scanline_conversion_run (&self->conversion, frame);
}

#define BAD_GREYS "grey-palette needs two or more levels from 0 to 255, such as \"<0,0,255,255>\"."

static gboolean
take_greys (GstBmpEnc *self)
{
  GST_OBJECT_LOCK (self);
  g_autoptr (GArray) greys = self->greys ? g_array_ref (self->greys) : NULL;
  GST_OBJECT_UNLOCK (self);
  gboolean valid = !greys || greys->len > 1;

  for (guint i = 0; greys && i < greys->len; i++)
    valid &= g_array_index (greys, double, i) >= 0 && g_array_index (greys, double, i) <= 255;
  if (!valid && !self->has_encoded) {
    GST_ELEMENT_ERROR (self, LIBRARY, SETTINGS, (BAD_GREYS), (NULL));
    return FALSE;
  }
  gst_scanline_warn_of_settings (self, valid ? NULL : BAD_GREYS, GST_SCANLINE_KEEPS_SETTING);
  if (valid) {
    g_clear_pointer (&self->good_greys, g_array_unref);
    self->good_greys = g_steal_pointer (&greys);
  }
  self->has_encoded = TRUE;
  return TRUE;
}

static void
warn_of_rle (GstBmpEnc *self, const SlBmpSettings *settings)
{
  if (settings->rle && settings->depth != 4 && settings->depth != 8 && !self->warned) {
    GST_ELEMENT_WARNING (self, LIBRARY, SETTINGS,
        ("BMP has run-length coding only at depths 4 and 8, so these %d-bit files are not "
         "compressed.",
            settings->depth),
        (NULL));
    self->warned = TRUE;
  }
}

/* Returns the size of the file, or 0 after an error. */
static gsize
encode (GstBmpEnc *self, GstBuffer *output, GstBuffer *input, const SlBmpSettings *settings)
{
  const GstVideoFormat format = written_format (&self->info, settings->depth);
  g_auto (GstVideoFrame) mapped = { 0 };
  g_auto (GstBufferMapInfo) map = { 0 };
  const GstVideoFrame *frame;

  if (!gst_video_frame_map (&mapped, &self->info, input, GST_MAP_READ) ||
      !(frame = convert (self, &mapped, format)) || !gst_buffer_map (output, &map, GST_MAP_WRITE)) {
    gst_scanline_fail_to_map (self);
    return 0;
  }

  const SlBmpPicture picture = {
    .plane = gst_scanline_pixels (frame),
    .colours = format == GST_VIDEO_FORMAT_RGB8P ? GST_VIDEO_FRAME_PLANE_DATA (frame, 1) : NULL,
    .has_alpha = format == GST_VIDEO_FORMAT_BGRA,
    .par_n = self->info.par_n,
    .par_d = self->info.par_d,
  };
  const gsize size = sl_bmp_write (map.data, &picture, settings);

  if (size == 0)
    GST_ELEMENT_ERROR (self, STREAM, ENCODE,
        ("The picture has more than the %d colours that depth=%d holds. Use a greater depth, or "
         "give it grey video.",
            1 << MIN (settings->depth, 8), settings->depth),
        (NULL));
  return size;
}

static GstFlowReturn
gst_bmp_enc_handle_frame (GstVideoEncoder *encoder, GstVideoCodecFrame *frame)
{
  GstBmpEnc *self = GST_BMP_ENC (encoder);
  const gboolean is_good = take_greys (self);
  const Settings chosen = GST_SCANLINE_READ (self, settings);
  const GArray *greys = self->good_greys;
  const SlBmpSettings settings = {
    .depth = chosen.depth == DEPTH_AUTO ? natural_depth (&self->info) : chosen.depth,
    .rle = chosen.rle,
    .greys = greys ? (const double *) greys->data : NULL,
    .n_greys = greys ? greys->len : 0,
  };
  g_autoptr (GstBuffer) output = gst_scanline_pool_acquire (
      &self->pool, sl_bmp_max_size (self->info.width, self->info.height, &settings));
  const gsize size = is_good ? encode (self, output, frame->input_buffer, &settings) : 0;

  warn_of_rle (self, &settings);
  if (size > 0) {
    gst_buffer_set_size (output, (gssize) size);
    frame->output_buffer = g_steal_pointer (&output);
    GST_VIDEO_CODEC_FRAME_SET_SYNC_POINT (frame);
  }

  const GstFlowReturn flow = gst_video_encoder_finish_frame (encoder, frame);

  return size == 0 ? GST_FLOW_ERROR : flow == GST_FLOW_OK && chosen.snapshot ? GST_FLOW_EOS : flow;
}

static gboolean
gst_bmp_enc_set_format (GstVideoEncoder *encoder, GstVideoCodecState *state)
{
  GstBmpEnc *self = GST_BMP_ENC (encoder);
  g_autoptr (GError) error = NULL;

  if (!sl_bmp_size_is_allowed (state->info.width, state->info.height, &error)) {
    GST_ELEMENT_ERROR (
        self, STREAM, FORMAT, ("Cannot write this video as BMP: %s.", error->message), (NULL));
    return FALSE;
  }
  self->info = state->info;
  gst_scanline_conversion_clear (&self->conversion);
  gst_video_codec_state_unref (
      gst_video_encoder_set_output_state (encoder, gst_caps_new_empty_simple ("image/bmp"), state));
  return TRUE;
}

/* At depths that use a palette, GRAY8 and RGB8P are preferred, because they suit a palette best. */
static GstCaps *
gst_bmp_enc_getcaps (GstVideoEncoder *encoder, GstCaps *filter)
{
  const int depth = GST_SCANLINE_READ (GST_BMP_ENC (encoder), settings.depth);
  g_autoptr (GstCaps) formats = gst_caps_from_string (depth != DEPTH_AUTO && depth <= 8
          ? GST_VIDEO_CAPS_MAKE ("{ GRAY8, RGB8P }") "; " SINK_CAPS
          : SINK_CAPS);

  return gst_video_encoder_proxy_getcaps (encoder, formats, filter);
}

static gboolean
gst_bmp_enc_propose_allocation (GstVideoEncoder *encoder, GstQuery *query)
{
  gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  return GST_VIDEO_ENCODER_CLASS (gst_bmp_enc_parent_class)->propose_allocation (encoder, query);
}

static gboolean
gst_bmp_enc_stop (GstVideoEncoder *encoder)
{
  GstBmpEnc *self = GST_BMP_ENC (encoder);

  gst_scanline_conversion_clear (&self->conversion);
  gst_scanline_pool_clear (&self->pool);
  g_clear_pointer (&self->good_greys, g_array_unref);
  self->has_encoded = self->warned = FALSE;
  return TRUE;
}

static void
gst_bmp_enc_class_init (GstBmpEncClass *klass)
{
  GstVideoEncoderClass *encoder_class = GST_VIDEO_ENCODER_CLASS (klass);

  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "BMP encoder",
      "Codec/Encoder/Image", "Writes frames as Windows bitmap files", GST_SCANLINE_AUTHOR);
  gst_scanline_add_pad_template (klass, GST_PAD_SINK, SINK_CAPS);
  gst_scanline_add_pad_template (klass, GST_PAD_SRC, "image/bmp");

  GST_SCANLINE_BIND (klass, GstBmpEnc, settings.depth,
      g_param_spec_enum ("depth", "Depth", "Bits a pixel", gst_bmp_enc_depth_get_type (),
          DEPTH_AUTO, GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstBmpEnc, settings.rle,
      g_param_spec_boolean (
          "rle", "Run-length coding", "Compress, at depths 4 and 8", FALSE, GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstBmpEnc, greys,
      gst_scanline_param_spec_numbers ("grey-palette", "Grey palette",
          "Levels from 0 to 255, spread over a grey file's palette to stretch its contrast"));
  GST_SCANLINE_BIND (klass, GstBmpEnc, settings.snapshot,
      g_param_spec_boolean (
          "snapshot", "Snapshot", "Send EOS after encoding a frame", FALSE, GST_SCANLINE_PARAM));

  encoder_class->getcaps = gst_bmp_enc_getcaps;
  encoder_class->set_format = gst_bmp_enc_set_format;
  encoder_class->handle_frame = gst_bmp_enc_handle_frame;
  encoder_class->propose_allocation = gst_bmp_enc_propose_allocation;
  encoder_class->stop = gst_bmp_enc_stop;
}

static void
gst_bmp_enc_init (GstBmpEnc *self)
{
  gst_scanline_set_defaults (self);
  GST_PAD_SET_ACCEPT_TEMPLATE (GST_VIDEO_ENCODER_SINK_PAD (self));
}
