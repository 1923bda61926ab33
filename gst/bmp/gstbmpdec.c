/* bmpdec: reads a BMP file, or several that follow each other.
 *
 *   gst-launch-1.0 filesrc location=picture.bmp ! bmpdec ! imagefreeze ! videoconvert ! \
 *       videoscale ! autovideosink
 */
#include <string.h>

#include "bmp/read.h"
#include "common/gstscanlinebus.h"
#include "common/gstscanlineelements.h"
#include "common/gstscanlinepads.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlinepool.h"
#include "common/gstscanlinevideo.h"

#define DOS_END_OF_FILE 0x1a

G_DECLARE_FINAL_TYPE (GstBmpDec, gst_bmp_dec, GST, BMP_DEC, GstVideoDecoder)

struct _GstBmpDec {
  GstVideoDecoder parent;

  int fps_n, fps_d; /* from the input caps; all other output caps come from the file */
  gboolean had_bytes;
  guint n_images;
  SlBmpHeader header;
  gboolean has_header; /* `header` belongs to an image that is still arriving */
  gsize trailer; /* bytes still to come after the last image's pixels, by its header */
};

G_DEFINE_TYPE (GstBmpDec, gst_bmp_dec, GST_TYPE_VIDEO_DECODER);
/* The rank is below the stock decoders', so that decodebin still chooses them. */
GST_ELEMENT_REGISTER_DEFINE (bmpdec, "bmpdec", GST_RANK_NONE, gst_bmp_dec_get_type ());

static GstFlowReturn
fail (GstBmpDec *self, guint number, const char *fault)
{
  g_autofree char *which =
      number > 1 ? g_strdup_printf ("BMP image %u", number) : g_strdup ("the BMP file");

  GST_ELEMENT_ERROR (self, STREAM, DECODE, ("Could not read %s: %s.", which, fault), (NULL));
  return GST_FLOW_ERROR;
}

static gsize
image_size (const SlBmpHeader *header)
{
  return header->pixel_offset + header->pixel_size;
}

/* Skips the bytes between two images: padding, or a trailer such as a colour profile that the
 * earlier header declared. Returns whether any bytes were skipped. */
static gboolean
skip_trailer (GstBmpDec *self, GstAdapter *adapter)
{
  const gsize available = gst_adapter_available (adapter);
  gsize count = MIN (self->trailer, available);
  guint8 byte = 0;

  for (; !self->trailer && self->n_images > 0 && count < available; count++) {
    gst_adapter_copy (adapter, &byte, count, 1);
    if (byte != 0 && byte != DOS_END_OF_FILE && !g_ascii_isspace (byte))
      break;
  }
  gst_adapter_flush (adapter, count);
  self->trailer -= MIN (self->trailer, count);
  return count > 0;
}

static GstFlowReturn
read_header (GstBmpDec *self, GstAdapter *adapter, gboolean at_eos)
{
  guint8 bytes[SL_BMP_MAX_HEADER_SIZE];
  const gsize size = MIN (gst_adapter_available (adapter), sizeof bytes);
  g_autoptr (GError) error = NULL;

  gst_adapter_copy (adapter, bytes, 0, size);
  self->has_header = sl_bmp_header_read (&self->header, bytes, size, &error);
  if (self->has_header)
    return GST_FLOW_OK;
  if (error->code == SL_BMP_ERROR_SHORT && !at_eos)
    return GST_VIDEO_DECODER_FLOW_NEED_DATA;
  if (self->n_images > 0 && memcmp (bytes, "BM", MIN (size, 2)) != 0)
    return fail (self, self->n_images,
        "what follows it is not a BMP, so it is truncated or has stray bytes at its end");
  return fail (self, self->n_images + 1, error->message);
}

static GstFlowReturn
gst_bmp_dec_parse (
    GstVideoDecoder *decoder, GstVideoCodecFrame *frame, GstAdapter *adapter, gboolean at_eos)
{
  GstBmpDec *self = GST_BMP_DEC (decoder);
  const gsize available = gst_adapter_available (adapter);

  if (available == 0)
    return GST_VIDEO_DECODER_FLOW_NEED_DATA;
  self->had_bytes = TRUE;
  if (!self->has_header) {
    if (skip_trailer (self, adapter))
      return GST_FLOW_OK;

    const GstFlowReturn flow = read_header (self, adapter, at_eos);

    if (flow != GST_FLOW_OK)
      return flow;
  }

  const gsize size = image_size (&self->header);

  if (available < size && !at_eos)
    return GST_VIDEO_DECODER_FLOW_NEED_DATA;
  if (available < size) {
    g_autofree char *fault =
        g_strdup_printf ("it is truncated: %dx%d pixels need %zu bytes, and it ends after %zu",
            self->header.width, self->header.height, size, available);

    return fail (self, self->n_images + 1, fault);
  }
  self->has_header = FALSE;
  self->trailer = MAX (self->header.file_size, size) - size;
  self->n_images++;
  GST_VIDEO_CODEC_FRAME_SET_SYNC_POINT (frame);
  gst_video_decoder_add_to_frame (decoder, (int) size);
  return gst_video_decoder_have_frame (decoder);
}

/* Stock scalers and mixers accept RGB8P but lose its colours. RGB8P is therefore preferred only if
 * downstream's first choice includes no true-colour format. */
static gboolean
asks_for_palette (const GstCaps *allowed)
{
  g_autoptr (GstCaps) first =
      gst_caps_get_size (allowed) > 0 ? gst_caps_copy_nth (allowed, 0) : gst_caps_new_empty ();
  g_autoptr (GstCaps) indexed = gst_caps_from_string ("video/x-raw, format=RGB8P");
  g_autoptr (GstCaps) colour =
      gst_caps_from_string ("video/x-raw, format={ BGR, RGB, BGRx, RGBx, BGRA, RGBA }");

  return gst_caps_can_intersect (first, indexed) && !gst_caps_can_intersect (first, colour);
}

/* Returns the first format that suits the file's pixels and that downstream accepts. */
static GstVideoFormat
choose_format (GstBmpDec *self)
{
  const SlBmpHeader *header = &self->header;
  g_autoptr (GstCaps) allowed = gst_pad_peer_query_caps (GST_VIDEO_DECODER_SRC_PAD (self), NULL);
  const gboolean alpha = header->masks[3] != 0;
  const struct {
    GstVideoFormat format;
    gboolean fits;
  } choices[] = {
    { GST_VIDEO_FORMAT_GRAY8, sl_bmp_is_grey (header) },
    { GST_VIDEO_FORMAT_RGB8P, header->depth <= 8 && asks_for_palette (allowed) },
    { GST_VIDEO_FORMAT_BGRA, alpha },
    { GST_VIDEO_FORMAT_RGBA, alpha },
    { GST_VIDEO_FORMAT_BGR, TRUE },
    { GST_VIDEO_FORMAT_RGB, TRUE },
    { GST_VIDEO_FORMAT_BGRx, TRUE },
    { GST_VIDEO_FORMAT_RGBx, TRUE },
    { GST_VIDEO_FORMAT_BGRA, TRUE },
    { GST_VIDEO_FORMAT_RGBA, TRUE },
    { GST_VIDEO_FORMAT_RGB8P, header->depth <= 8 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (choices); i++) {
    g_autoptr (GstCaps) caps = gst_caps_new_simple ("video/x-raw", "format", G_TYPE_STRING,
        gst_video_format_to_string (choices[i].format), NULL);

    if (choices[i].fits && gst_caps_can_intersect (allowed, caps))
      return choices[i].format;
  }
  return GST_VIDEO_FORMAT_BGR;
}

static gboolean
negotiate (GstBmpDec *self, GstVideoInfo *info)
{
  GstVideoDecoder *decoder = GST_VIDEO_DECODER (self);
  const SlBmpHeader *header = &self->header;
  const GstVideoFormat format = choose_format (self);
  g_autoptr (GstVideoCodecState) current = gst_video_decoder_get_output_state (decoder);

  if (current) {
    *info = current->info;
    if (GST_VIDEO_INFO_FORMAT (info) == format && info->width == header->width &&
        info->height == header->height && info->par_n == header->par_n &&
        info->par_d == header->par_d && info->fps_n == self->fps_n && info->fps_d == self->fps_d)
      return TRUE;
  }

  g_autoptr (GstVideoCodecState) state =
      gst_video_decoder_set_output_state (decoder, format, header->width, header->height, NULL);

  state->info.fps_n = self->fps_n;
  state->info.fps_d = self->fps_d;
  state->info.par_n = header->par_n;
  state->info.par_d = header->par_d;
  *info = state->info;
  return gst_video_decoder_negotiate (decoder);
}

static GstFlowReturn
decode (GstBmpDec *self, GstVideoCodecFrame *frame, const GstVideoInfo *info)
{
  const GstVideoFormat format = GST_VIDEO_INFO_FORMAT (info);
  const SlBmpTarget target = format == GST_VIDEO_FORMAT_RGB8P     ? SL_BMP_TO_INDICES
      : format == GST_VIDEO_FORMAT_GRAY8                          ? SL_BMP_TO_GREY
      : GST_VIDEO_INFO_COMP_POFFSET (info, GST_VIDEO_COMP_R) == 0 ? SL_BMP_TO_RGB
                                                                  : SL_BMP_TO_BGR;
  g_auto (GstVideoFrame) out = { 0 };
  g_auto (GstBufferMapInfo) in = { 0 };
  g_autoptr (GError) error = NULL;

  if (!gst_buffer_map (frame->input_buffer, &in, GST_MAP_READ) ||
      !gst_video_frame_map (&out, info, frame->output_buffer, GST_MAP_WRITE))
    return gst_scanline_fail_to_map (self);

  const SlPlane plane = gst_scanline_pixels (&out);

  if (target == SL_BMP_TO_INDICES)
    memcpy (
        GST_VIDEO_FRAME_PLANE_DATA (&out, 1), self->header.colours, sizeof self->header.colours);
  if (!sl_bmp_read (&plane, target, &self->header, in.data + self->header.pixel_offset, &error))
    return fail (self, self->n_images, error->message);
  return GST_FLOW_OK;
}

static GstFlowReturn
gst_bmp_dec_handle_frame (GstVideoDecoder *decoder, GstVideoCodecFrame *frame)
{
  GstBmpDec *self = GST_BMP_DEC (decoder);
  GstVideoInfo info;
  GstFlowReturn flow = negotiate (self, &info)
      ? gst_video_decoder_allocate_output_frame (decoder, frame)
      : gst_scanline_negotiation_flow (decoder->srcpad);

  if (flow == GST_FLOW_OK)
    flow = decode (self, frame, &info);
  if (flow == GST_FLOW_OK)
    return gst_video_decoder_finish_frame (decoder, frame);
  gst_video_decoder_release_frame (decoder, frame);
  return flow;
}

static GstFlowReturn
gst_bmp_dec_finish (GstVideoDecoder *decoder)
{
  GstBmpDec *self = GST_BMP_DEC (decoder);

  if (self->trailer > 0) {
    g_autofree char *fault =
        g_strdup_printf ("its pixels are whole, but it is truncated or its size is wrong: it "
                         "claims %zu bytes, and ends after %zu",
            self->header.file_size, self->header.file_size - self->trailer);

    return fail (self, self->n_images, fault);
  }
  return self->had_bytes ? GST_FLOW_OK : fail (self, 1, "it is empty");
}

static gboolean
gst_bmp_dec_set_format (GstVideoDecoder *decoder, GstVideoCodecState *state)
{
  GstBmpDec *self = GST_BMP_DEC (decoder);

  self->fps_n = state->info.fps_n;
  self->fps_d = state->info.fps_d;
  return TRUE;
}

static gboolean
gst_bmp_dec_flush (GstVideoDecoder *decoder)
{
  GstBmpDec *self = GST_BMP_DEC (decoder);

  self->has_header = FALSE;
  self->n_images = self->trailer = 0;
  return TRUE;
}

static gboolean
gst_bmp_dec_start (GstVideoDecoder *decoder)
{
  GstBmpDec *self = GST_BMP_DEC (decoder);

  self->had_bytes = FALSE;
  self->fps_n = 0;
  self->fps_d = 1;
  return gst_bmp_dec_flush (decoder);
}

static gboolean
gst_bmp_dec_decide_allocation (GstVideoDecoder *decoder, GstQuery *query)
{
  g_autoptr (GstVideoCodecState) state = gst_video_decoder_get_output_state (decoder);

  gst_scanline_require_pool (query, state->info.size);
  return GST_VIDEO_DECODER_CLASS (gst_bmp_dec_parent_class)->decide_allocation (decoder, query);
}

static void
gst_bmp_dec_class_init (GstBmpDecClass *klass)
{
  GstVideoDecoderClass *decoder_class = GST_VIDEO_DECODER_CLASS (klass);

  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "BMP decoder",
      "Codec/Decoder/Image", "Reads Windows and OS/2 bitmap files", GST_SCANLINE_AUTHOR);
  gst_scanline_add_pad_template (klass, GST_PAD_SINK, "image/bmp");
  gst_scanline_add_pad_template (klass, GST_PAD_SRC,
      GST_VIDEO_CAPS_MAKE ("{ BGR, RGB, BGRx, RGBx, BGRA, RGBA, RGB8P, GRAY8 }"));

  decoder_class->start = gst_bmp_dec_start;
  decoder_class->flush = gst_bmp_dec_flush;
  decoder_class->set_format = gst_bmp_dec_set_format;
  decoder_class->parse = gst_bmp_dec_parse;
  decoder_class->handle_frame = gst_bmp_dec_handle_frame;
  decoder_class->finish = gst_bmp_dec_finish;
  decoder_class->decide_allocation = gst_bmp_dec_decide_allocation;
}

static void
gst_bmp_dec_init (GstBmpDec *self)
{
  gst_video_decoder_set_packetized (GST_VIDEO_DECODER (self), FALSE);
  gst_video_decoder_set_use_default_pad_acceptcaps (GST_VIDEO_DECODER (self), TRUE);
  GST_PAD_SET_ACCEPT_TEMPLATE (GST_VIDEO_DECODER_SINK_PAD (self));
}
