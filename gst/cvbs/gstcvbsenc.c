/* cvbsenc: encodes raw video as a sampled NTSC or PAL composite signal.
 *
 *   gst-launch-1.0 videotestsrc num-buffers=90 ! cvbsenc ! video/x-cvbs,format=U8,rate=28636363 ! \
 *       filesink location=capture.u8
 */
#include <math.h>
#include <string.h>

#include "common/gstcvbscaps.h"
#include "common/gstscanlinebus.h"
#include "common/gstscanlineelements.h"
#include "common/gstscanlinepads.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlineprops.h"
#include "common/gstscanlinevideo.h"
#include "common/gststreamtransform.h"
#include "composite/encoder/cadence.h"
#include "composite/encoder/videosource.h"
#include "cvbs/gstcvbsdata.h"
#include "cvbs/gstcvbsstandard.h"

/* Timestamps that jump further than this start a new signal, even with no DISCONT flag. */
#define MAX_FILLED_GAP (10 * GST_SECOND)

/* The same limit after a discontinuity or a change of caps, in fields. */
#define MAX_RESUME_GAP_FIELDS 1.5

G_DECLARE_FINAL_TYPE (GstCvbsEnc, gst_cvbs_enc, GST, CVBS_ENC, GstStreamTransform)

struct _GstCvbsEnc {
  GstStreamTransform parent;

  SlEncoderSettings settings;

  GstVideoInfo in_info;
  GstCvbsInfo out_info;
  SlEncoder *encoder;
  SlEncoderSettings applied; /* the settings that `encoder` was made with */
  GstScanlineConversion picture; /* the last input, in the form that the encoder reads */

  GstCvbsDataQueue data;
  SlCadence cadence;
  gboolean running; /* `origin` and `first_field` are valid */
  gboolean interrupted; /* the run ended, so the next frame may not be continuous */
  GstClockTime origin; /* the timestamp of the start of `first_field` */
  gint64 first_field;
};

G_DEFINE_TYPE (GstCvbsEnc, gst_cvbs_enc, GST_TYPE_STREAM_TRANSFORM);
GST_ELEMENT_REGISTER_DEFINE (cvbsenc, "cvbsenc", GST_RANK_NONE, gst_cvbs_enc_get_type ());

static double
in_fields (const GstCvbsEnc *self, GstClockTimeDiff time)
{
  return (double) time * sl_encoder_field_rate (&self->applied) / GST_SECOND;
}

static gboolean
is_alternate (const GstCvbsEnc *self)
{
  return self->in_info.interlace_mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE;
}

static SlCadenceFrame
describe_frame (const GstCvbsEnc *self, const GstVideoFrame *frame)
{
  const GstVideoInfo *info = &self->in_info;
  /* If the caps have no frame rate, a frame lasts two fields. */
  SlCadenceFrame described = { .period = info->fps_n > 0
        ? sl_encoder_field_rate (&self->applied) * info->fps_d / info->fps_n
        : 2 };

  if (is_alternate (self))
    described.period /= 2;
  described.length = GST_BUFFER_DURATION_IS_VALID (frame->buffer)
      ? in_fields (self, (GstClockTimeDiff) GST_BUFFER_DURATION (frame->buffer))
      : described.period;
  /* A repeated field marks film, whose two fields are one picture. */
  if (!GST_VIDEO_FRAME_IS_INTERLACED (frame) || is_alternate (self) ||
      GST_VIDEO_FRAME_IS_RFF (frame))
    described.first_parity = SL_BOTH_FIELDS;
  else
    described.first_parity = !GST_VIDEO_FRAME_IS_TFF (frame);
  return described;
}

static void
schedule (GstCvbsEnc *self, const GstVideoFrame *frame)
{
  const GstClockTime pts = GST_BUFFER_PTS (frame->buffer);
  SlCadenceFrame next = describe_frame (self, frame);

  next.start = self->cadence.frame.start + self->cadence.frame.length;
  if (self->running && GST_CLOCK_TIME_IS_VALID (pts)) {
    next.start = (double) self->first_field + in_fields (self, GST_CLOCK_DIFF (self->origin, pts));
    self->running = fabs (next.start - (double) self->cadence.next_field) <
        (self->interrupted ? MAX_RESUME_GAP_FIELDS : in_fields (self, MAX_FILLED_GAP));
  }
  if (!self->running) {
    self->origin = GST_CLOCK_TIME_IS_VALID (pts)
        ? pts
        : gst_stream_transform_position (GST_STREAM_TRANSFORM (self));
    /* Bottom-first video starts on the signal's second field, so that no row moves. */
    self->first_field =
        is_alternate (self) ? GST_VIDEO_FRAME_IS_BOTTOM_FIELD (frame) : next.first_parity == 1;
    self->cadence = (SlCadence){ .next_field = self->first_field };
    next.start = (double) self->first_field;
  }
  self->running = TRUE;
  self->interrupted = FALSE;
  self->cadence.frame = next;
}

static void
release_format (GstCvbsEnc *self)
{
  g_clear_pointer (&self->encoder, sl_encoder_free);
  gst_scanline_conversion_clear (&self->picture);
}

static gboolean
set_up_picture (GstCvbsEnc *self)
{
  const gboolean deep = GST_VIDEO_INFO_COMP_DEPTH (&self->in_info, 0) > 8;
  GstVideoInfo info;

  gst_video_info_set_format (&info, deep ? GST_VIDEO_FORMAT_Y444_10LE : GST_VIDEO_FORMAT_Y444,
      SL_PICTURE_WIDTH,
      sl_scan_height (sl_standard (self->applied.standard)->scan, self->applied.mode));
  gst_video_colorimetry_from_string (&info.colorimetry, GST_VIDEO_COLORIMETRY_BT601);
  return gst_scanline_conversion_set_up (&self->picture, &self->in_info, &info);
}

/* Recreates the encoder if the properties have changed. A change of field timing starts a new
 * signal. */
static gboolean
follow_settings (GstCvbsEnc *self)
{
  const SlEncoderSettings settings = GST_SCANLINE_READ (self, settings);

  if (self->encoder && memcmp (&settings, &self->applied, sizeof settings) == 0)
    return TRUE;
  release_format (self);
  self->running = self->running && sl_encoder_same_timing (&settings, &self->applied);
  self->applied = settings;
  self->encoder = sl_encoder_new (&settings, self->out_info.format, self->out_info.rate);

  /* The latency is one field: if the frame rates differ, a field can start before the frame that it
   * shows. */
  gst_stream_transform_configure (GST_STREAM_TRANSFORM (self),
      sl_encoder_max_field_size (self->out_info.format, self->out_info.rate),
      (GstClockTime) (GST_SECOND / sl_encoder_field_rate (&settings)));
  return set_up_picture (self);
}

static GstFlowReturn
gst_cvbs_enc_accept (GstStreamTransform *trans, GstBuffer *input)
{
  GstCvbsEnc *self = GST_CVBS_ENC (trans);
  g_autoptr (GstBuffer) buffer = input;
  GstVideoFrame frame;

  if (!follow_settings (self))
    return GST_FLOW_NOT_NEGOTIATED;
  if (!gst_video_frame_map (&frame, &self->in_info, buffer, GST_MAP_READ))
    return gst_scanline_fail_to_map (self);
  schedule (self, &frame);
  gst_cvbs_data_queue_push (&self->data, buffer, sl_standard (self->applied.standard)->scan);
  gst_scanline_conversion_run (&self->picture, &frame);
  gst_video_frame_unmap (&frame);
  return GST_FLOW_OK;
}

static gboolean
write_field (GstCvbsEnc *self, GstBuffer *buffer, gint64 field, int source_parity)
{
  SlVideoSource source = {
    .height = GST_VIDEO_FRAME_HEIGHT (&self->picture.frame),
    .bits = (int) GST_VIDEO_FRAME_COMP_DEPTH (&self->picture.frame, 0),
    .field = is_alternate (self) ? GST_VIDEO_FRAME_IS_BOTTOM_FIELD (&self->picture.frame)
                                 : source_parity,
    .only_field = is_alternate (self),
  };
  GstMapInfo map;

  for (int plane = 0; plane < 3; plane++) {
    source.planes[plane] = GST_VIDEO_FRAME_PLANE_DATA (&self->picture.frame, plane);
    source.strides[plane] = GST_VIDEO_FRAME_PLANE_STRIDE (&self->picture.frame, plane);
  }
  if (!gst_buffer_map (buffer, &map, GST_MAP_WRITE))
    return FALSE;

  const SlVbi data = gst_cvbs_data_queue_pop (&self->data, (int) (field % 2));

  sl_encoder_set_data (self->encoder, &data);

  const gsize size =
      sl_encoder_write_field (self->encoder, map.data, field, sl_video_source_row, &source);

  gst_buffer_unmap (buffer, &map);
  gst_buffer_set_size (buffer, (gssize) size);
  return TRUE;
}

static GstFlowReturn
gst_cvbs_enc_produce (GstStreamTransform *trans, gboolean draining, GstBuffer **out)
{
  GstCvbsEnc *self = GST_CVBS_ENC (trans);
  const gint64 field = self->cadence.next_field;
  g_autoptr (GstBuffer) buffer = NULL;
  int source_parity;

  if (!self->running || self->interrupted || !sl_cadence_next (&self->cadence, &source_parity))
    return GST_FLOW_OK;

  const gint64 zero = sl_encoder_field_start (self->encoder, self->first_field);
  const guint64 first = sl_encoder_field_start (self->encoder, field) - zero;
  const guint64 end = sl_encoder_field_start (self->encoder, field + 1) - zero;
  const GstFlowReturn flow =
      gst_stream_transform_begin (trans, self->origin + gst_cvbs_info_time (&self->out_info, first),
          gst_cvbs_info_time (&self->out_info, end - first), &buffer);

  if (flow != GST_FLOW_OK)
    return flow;
  gst_cvbs_info_stamp (&self->out_info, buffer, self->origin, first, end);
  if (!write_field (self, buffer, field, source_parity))
    return gst_scanline_fail_to_map (self);
  *out = g_steal_pointer (&buffer);
  return GST_FLOW_OK;
}

/* The signal continues through a change of input caps, provided that the timestamps are
 * continuous. */
static void
gst_cvbs_enc_reset (GstStreamTransform *trans, gboolean hard)
{
  GstCvbsEnc *self = GST_CVBS_ENC (trans);

  self->interrupted = TRUE;
  self->running = self->running && !hard;
  if (hard)
    self->data = (GstCvbsDataQueue){ 0 };
}

static gboolean
gst_cvbs_enc_set_caps (GstBaseTransform *trans, GstCaps *incaps, GstCaps *outcaps)
{
  GstCvbsEnc *self = GST_CVBS_ENC (trans);

  release_format (self);
  return gst_video_info_from_caps (&self->in_info, incaps) &&
      gst_cvbs_info_from_caps (&self->out_info, outcaps) && follow_settings (self);
}

static GstCaps *
gst_cvbs_enc_fixate_caps (
    GstBaseTransform *trans, GstPadDirection direction, GstCaps *caps, GstCaps *othercaps)
{
  const SlStandardId standard = GST_SCANLINE_READ (GST_CVBS_ENC (trans), settings.standard);

  return direction == GST_PAD_SINK ? gst_cvbs_fixate_caps (othercaps, standard)
                                   : gst_caps_fixate (othercaps);
}

static gboolean
gst_cvbs_enc_stop (GstBaseTransform *trans)
{
  GstCvbsEnc *self = GST_CVBS_ENC (trans);

  release_format (self);
  return GST_BASE_TRANSFORM_CLASS (gst_cvbs_enc_parent_class)->stop (trans);
}

static void
gst_cvbs_enc_class_init (GstCvbsEncClass *klass)
{
  GstBaseTransformClass *trans_class = GST_BASE_TRANSFORM_CLASS (klass);
  GstStreamTransformClass *stream_class = GST_STREAM_TRANSFORM_CLASS (klass);

  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "Composite video encoder",
      "Codec/Encoder/Video", "Encodes video as a sampled NTSC or PAL composite signal",
      GST_SCANLINE_AUTHOR);
  gst_scanline_add_pad_template (
      klass, GST_PAD_SINK, GST_SCANLINE_CAPS_WITH_ALTERNATE (GST_VIDEO_FORMATS_ALL));
  gst_scanline_add_pad_template (klass, GST_PAD_SRC, GST_CVBS_CAPS);

  GST_SCANLINE_BIND (klass, GstCvbsEnc, settings.standard, gst_cvbs_param_spec_output_standard ());
  GST_SCANLINE_BIND (klass, GstCvbsEnc, settings.colour, gst_cvbs_param_spec_colour ());
  GST_SCANLINE_BIND (klass, GstCvbsEnc, settings.mode, gst_cvbs_param_spec_scan ());

  trans_class->fixate_caps = gst_cvbs_enc_fixate_caps;
  trans_class->set_caps = gst_cvbs_enc_set_caps;
  trans_class->stop = gst_cvbs_enc_stop;
  stream_class->accept = gst_cvbs_enc_accept;
  stream_class->produce = gst_cvbs_enc_produce;
  stream_class->reset = gst_cvbs_enc_reset;
}

static void
gst_cvbs_enc_init (GstCvbsEnc *self)
{
  gst_scanline_set_defaults (self);
}
