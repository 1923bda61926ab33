/* cvbsdec: decodes sampled composite video to BT.601 frames.
 *
 *   gst-launch-1.0 filesrc location=capture.u8 ! cvbsparse ! cvbsdec ! videoconvert ! \
 *       videoscale ! autovideosink
 */
#include "common/gstscanlinebus.h"
#include "common/gstscanlineelements.h"
#include "common/gstscanlinepads.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlineprops.h"
#include "common/gstscanlinevideo.h"
#include "composite/decoder/decoder.h"
#include "cvbs/gstcvbsdata.h"
#include "cvbs/gstcvbsraster.h"
#include "cvbs/gstcvbsstandard.h"
#include "cvbs/gstcvbsstatus.h"
#include "cvbs/gstframeformat.h"

/* Four 625-line frames: the frame itself, two for PAL's 3D comb, and one to acquire lock. */
#define SEEK_MARGIN (160 * GST_MSECOND)

/* A frame belongs to the segment that contains its anchor, a point this long before the frame's
 * end. Adjacent segments therefore share no frame, even if they meet on a frame boundary, where
 * rounding could go either way. Frames end on multiples of 1/30 ms, so the extra 1/60 ms keeps an
 * anchor from falling exactly on a round time. */
#define ANCHOR_BEFORE_END (GST_MSECOND + GST_MSECOND / 60)

typedef enum {
  NO_SIGNAL_RAW,
  NO_SIGNAL_HOLD,
  NO_SIGNAL_BLUE,
} NoSignal;

G_DECLARE_FINAL_TYPE (GstCvbsDec, gst_cvbs_dec, GST, CVBS_DEC, GstCvbsInput)

struct _GstCvbsDec {
  GstCvbsInput input;

  SlRegion wanted_region;
  SlDemodSettings settings;
  NoSignal no_signal;
  GstCvbsStatus status; /* under the object lock */

  GstVideoInfo out_info;
  SlRegion region; /* `wanted_region` when the element started */
  SlRaster raster; /* of the last frame; its scan is NULL before the first */
  GstBuffer *held; /* a copy of the last whole picture, for no-signal=hold */
  SlDecoder *decoder; /* for the current run */
};

G_DEFINE_TYPE (GstCvbsDec, gst_cvbs_dec, GST_TYPE_CVBS_INPUT);
GST_ELEMENT_REGISTER_DEFINE (cvbsdec, "cvbsdec", GST_RANK_PRIMARY, gst_cvbs_dec_get_type ());

#define PARENT GST_BASE_TRANSFORM_CLASS (gst_cvbs_dec_parent_class)

GST_SCANLINE_DEFINE_ENUM (gst_cvbs_comb_get_type, "GstCvbsComb",
    { SL_COMB_NOTCH, "A band-stop filter within each line", "notch" },
    { SL_COMB_2D, "An adaptive comb over three lines", "2d" },
    { SL_COMB_3D, "A comb over three frames too, which follows motion", "3d" })

GST_SCANLINE_DEFINE_ENUM (gst_cvbs_no_signal_get_type, "GstCvbsNoSignal",
    { NO_SIGNAL_RAW, "Whatever is on the wire", "raw" },
    { NO_SIGNAL_HOLD, "The last whole picture", "hold" },
    { NO_SIGNAL_BLUE, "A blue screen", "blue" })

GST_SCANLINE_DEFINE_ENUM (gst_cvbs_region_get_type, "GstCvbsRegion",
    { SL_REGION_PICTURE, "480 or 576 lines", "picture" },
    { SL_REGION_ACTIVE, "486 or 576 lines", "active" },
    { SL_REGION_FULL, "All 525 or 625 lines, with their blanking", "full" })

static void
gst_cvbs_dec_reset (GstStreamTransform *trans, gboolean hard)
{
  GstCvbsDec *self = GST_CVBS_DEC (trans);

  GST_STREAM_TRANSFORM_CLASS (PARENT)->reset (trans, hard);
  g_clear_pointer (&self->decoder, sl_decoder_free);
  if (hard)
    gst_clear_buffer (&self->held);
}

/* Returns the raster to assume until a new run locks, so that its first frames match the earlier
 * output. */
static SlRaster
first_raster (const GstCvbsDec *self)
{
  const SlRaster negotiated = gst_cvbs_raster_from_info (&self->out_info);

  return self->raster.scan == negotiated.scan ? self->raster : negotiated;
}

static GstFlowReturn
gst_cvbs_dec_accept (GstStreamTransform *trans, GstBuffer *buffer)
{
  GstCvbsDec *self = GST_CVBS_DEC (trans);

  if (!self->decoder)
    self->decoder = sl_decoder_new (self->region);
  return gst_cvbs_input_accept (&self->input, buffer, first_raster (self),
      self->region == SL_REGION_FULL ? SL_FILL_ALL : SL_FILL_PICTURE);
}

static gboolean
next_frame (GstCvbsDec *self, gboolean draining, SlFrameInfo *frame)
{
  sl_decoder_set_comb (self->decoder, GST_SCANLINE_READ (self, settings.comb));
  while (!sl_decoder_next (self->decoder, FALSE, frame)) {
    if (!gst_cvbs_input_next (&self->input, sl_decoder_spare_field (self->decoder), draining))
      return draining && sl_decoder_next (self->decoder, TRUE, frame);
    sl_decoder_add (self->decoder);
  }
  return TRUE;
}

/* Until the decoder has locked, the latency is that of the usual standard for the output caps. */
static void
update_latency (GstCvbsDec *self)
{
  const SlScan *scan = gst_cvbs_raster_from_info (&self->out_info).scan;
  const SlStandard *found = GST_SCANLINE_READ (self, status.standard);
  const SlStandard *standard = found && found->scan == scan ? found : sl_standard_usual (scan);

  gst_cvbs_input_configure (&self->input, self->out_info.size, scan,
      sl_decoder_delay (standard, GST_SCANLINE_READ (self, settings.comb)));
}

static GstFlowReturn
follow_raster (GstCvbsDec *self, const SlFrameInfo *frame)
{
  GstBaseTransform *trans = GST_BASE_TRANSFORM (self);
  const SlRaster raster = { frame->standard->scan, frame->mode };
  const SlRaster before = gst_cvbs_raster_from_info (&self->out_info);
  const gboolean is_first = !self->raster.scan;
  const gboolean was_refused = self->raster.scan == raster.scan && self->raster.mode == raster.mode;

  self->raster = raster;
  if (!is_first && before.scan == raster.scan && (before.mode == raster.mode || was_refused))
    return GST_FLOW_OK;
  if (!is_first && before.scan != raster.scan && !GST_SCANLINE_READ (self, status.standard))
    GST_ELEMENT_WARNING (self, STREAM, FORMAT,
        ("The signal has %d lines, and the frames before it were given %d. Muxers refuse such a "
         "change: to record it, set standard=%s.",
            raster.scan->lines, before.scan->lines, frame->standard->name),
        (NULL));
  if (!gst_stream_transform_renegotiate (GST_STREAM_TRANSFORM (self)))
    return gst_scanline_negotiation_flow (trans->srcpad);

  const SlRaster after = gst_cvbs_raster_from_info (&self->out_info);

  if (after.scan == raster.scan && (after.mode == raster.mode || after.mode == SL_INTERLACED))
    return GST_FLOW_OK;
  GST_ELEMENT_ERROR (self, CORE, NEGOTIATION,
      ("This %s signal gives pictures of %dx%d, which the next element does not take. Put "
       "videoscale and videorate after cvbsdec, or take the size out of the caps.",
          frame->standard->name, sl_frame_bounds (raster, self->region).width,
          sl_frame_bounds (raster, self->region).height),
      (NULL));
  return GST_FLOW_ERROR;
}

static void
get_status (gpointer element, GValue *value)
{
  const GstCvbsStatus status = GST_SCANLINE_READ (GST_CVBS_DEC (element), status);

  g_value_take_boxed (value, gst_cvbs_status_to_structure (&status));
}

/* Downstream may draw on its buffers, so the held picture is a copy. */
static gboolean
copy_held (GstCvbsDec *self, GstVideoFrame *frame, gboolean is_saving)
{
  g_auto (GstVideoFrame) held = { 0 };

  if (!self->held)
    self->held = gst_buffer_new_allocate (NULL, self->out_info.size, NULL);
  if (!gst_video_frame_map (&held, &self->out_info, self->held,
          GST_MAP_READWRITE | (GstMapFlags) GST_VIDEO_FRAME_MAP_FLAG_NO_REF))
    return FALSE;
  gst_scanline_copy_frame (is_saving ? &held : frame, is_saving ? frame : &held);
  return TRUE;
}

static gboolean
draw (GstCvbsDec *self, GstBuffer *buffer, const SlFrameInfo *info)
{
  const NoSignal no_signal = GST_SCANLINE_READ (self, no_signal);
  g_auto (GstVideoFrame) frame = { 0 };

  if (!gst_video_frame_map (&frame, &self->out_info, buffer, GST_MAP_WRITE))
    return FALSE;

  const SlPicture picture = gst_cvbs_picture (&frame, self->region);
  const SlDemodSettings settings = GST_SCANLINE_READ (self, settings);

  if (no_signal != NO_SIGNAL_HOLD)
    gst_clear_buffer (&self->held);
  if (info->lost_fields < info->n_fields || no_signal == NO_SIGNAL_RAW)
    sl_decoder_draw (self->decoder, &picture, &settings, self->input.slices);
  else if (self->held)
    return copy_held (self, &frame, FALSE);
  else
    sl_picture_fill_blue (&picture);
  return no_signal != NO_SIGNAL_HOLD || !info->is_complete || copy_held (self, &frame, TRUE);
}

static GstFlowReturn
begin_frame (GstCvbsDec *self, const SlFrameInfo *frame, GstBuffer **buffer)
{
  const GstSegment *segment = &GST_BASE_TRANSFORM (self)->segment;
  const GstClockTime pts = gst_cvbs_input_time (&self->input, frame->start_ns);
  const GstClockTime end = gst_cvbs_input_time (&self->input, frame->end_ns);
  const GstClockTime anchor = end - MIN (end - pts, ANCHOR_BEFORE_END);

  return anchor < segment->start || (pts < segment->stop && anchor >= segment->stop)
      ? GST_BASE_TRANSFORM_FLOW_DROPPED
      : gst_cvbs_input_begin (&self->input, frame->start_ns, frame->end_ns, buffer);
}

static GstFlowReturn
gst_cvbs_dec_produce (GstStreamTransform *trans, gboolean draining, GstBuffer **out)
{
  GstCvbsDec *self = GST_CVBS_DEC (trans);
  g_autoptr (GstBuffer) buffer = NULL;
  SlFrameInfo frame;

  if (!self->decoder || !next_frame (self, draining, &frame))
    return GST_FLOW_OK;

  GstFlowReturn flow = follow_raster (self, &frame);

  if (flow != GST_FLOW_OK)
    return flow;
  if (sl_decoder_set_pairing (self->decoder,
          frame.mode == SL_PROGRESSIVE && GST_VIDEO_INFO_IS_INTERLACED (&self->out_info)))
    return GST_BASE_TRANSFORM_FLOW_DROPPED;
  gst_cvbs_status_report (&self->status, &self->input, &frame);
  update_latency (self);
  flow = begin_frame (self, &frame, &buffer);
  if (flow != GST_FLOW_OK)
    return flow;

  if (GST_VIDEO_INFO_IS_INTERLACED (&self->out_info))
    GST_BUFFER_FLAG_SET (buffer, GST_VIDEO_BUFFER_FLAG_INTERLACED);
  if (GST_VIDEO_INFO_FIELD_ORDER (&self->out_info) == GST_VIDEO_FIELD_ORDER_TOP_FIELD_FIRST)
    GST_BUFFER_FLAG_SET (buffer, GST_VIDEO_BUFFER_FLAG_TFF);
  gst_cvbs_data_add_metas (buffer, frame.standard->scan, frame.data);
  if (!draw (self, buffer, &frame))
    return gst_scanline_fail_to_map (self);
  *out = g_steal_pointer (&buffer);
  return GST_FLOW_OK;
}

static gboolean
gst_cvbs_dec_set_caps (GstBaseTransform *trans, GstCaps *incaps, GstCaps *outcaps)
{
  GstCvbsDec *self = GST_CVBS_DEC (trans);

  if (!PARENT->set_caps (trans, incaps, outcaps) ||
      !gst_video_info_from_caps (&self->out_info, outcaps))
    return FALSE;
  gst_clear_buffer (&self->held);
  update_latency (self);
  return TRUE;
}

static GstCaps *
gst_cvbs_dec_transform_caps (
    GstBaseTransform *trans, GstPadDirection direction, GstCaps *caps, GstCaps *filter)
{
  GstCvbsDec *self = GST_CVBS_DEC (trans);

  if (direction == GST_PAD_SRC || gst_caps_is_empty (caps))
    return PARENT->transform_caps (trans, direction, caps, filter);
  return gst_scanline_filter_caps (gst_cvbs_region_caps (gst_pad_is_active (trans->srcpad)
                                           ? GST_SCANLINE_READ (self, region)
                                           : GST_SCANLINE_READ (self, wanted_region)),
      filter);
}

static GstCaps *
gst_cvbs_dec_fixate_caps (
    GstBaseTransform *trans, GstPadDirection direction, GstCaps *caps, GstCaps *othercaps)
{
  GstCvbsDec *self = GST_CVBS_DEC (trans);
  SlRaster expected = self->raster.scan ? self->raster : gst_cvbs_input_raster_in_caps (caps);

  if (!expected.scan)
    expected.scan = sl_standard (GST_SCANLINE_READ (self, input.standard))->scan;
  return gst_scanline_fixate_in_colour (gst_cvbs_raster_prefer (expected, self->region, othercaps));
}

static gboolean
gst_cvbs_dec_query (GstBaseTransform *trans, GstPadDirection direction, GstQuery *query)
{
  return (direction == GST_PAD_SRC && gst_frame_format_answer (trans->srcpad, query)) ||
      PARENT->query (trans, direction, query);
}

static gboolean
gst_cvbs_dec_src_event (GstBaseTransform *trans, GstEvent *event)
{
  event = gst_frame_format_seek_in_time (trans->srcpad, event);
  return event && PARENT->src_event (trans, event);
}

static gboolean
gst_cvbs_dec_start (GstBaseTransform *trans)
{
  GstCvbsDec *self = GST_CVBS_DEC (trans);

  self->raster = (SlRaster){ 0 };
  GST_SCANLINE_LOCK (self);
  self->region = self->wanted_region;
  self->status = (GstCvbsStatus){ 0 };
  return PARENT->start (trans);
}

static void
gst_cvbs_dec_class_init (GstCvbsDecClass *klass)
{
  GstBaseTransformClass *trans_class = GST_BASE_TRANSFORM_CLASS (klass);
  GstStreamTransformClass *stream_class = GST_STREAM_TRANSFORM_CLASS (klass);
  g_autoptr (GstCaps) src_caps = gst_cvbs_all_caps ();

  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "Composite video decoder",
      "Codec/Decoder/Video", "Decodes sampled NTSC and PAL composite video", GST_SCANLINE_AUTHOR);
  gst_scanline_add_pad_template (klass, GST_PAD_SINK, GST_CVBS_INPUT_CAPS);
  gst_element_class_add_pad_template (GST_ELEMENT_CLASS (klass),
      gst_pad_template_new ("src", GST_PAD_SRC, GST_PAD_ALWAYS, src_caps));

  GST_SCANLINE_BIND (klass, GstCvbsDec, input.standard, gst_cvbs_param_spec_input_standard ());
  GST_SCANLINE_BIND (klass, GstCvbsDec, settings.comb,
      g_param_spec_enum ("comb", "Comb", "How luma and chroma are separated",
          gst_cvbs_comb_get_type (), SL_COMB_2D, GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstCvbsDec, settings.brightness,
      g_param_spec_double ("brightness", "Brightness", "Added to luma, where black to white is 1",
          -1, 1, 0, GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstCvbsDec, settings.contrast,
      g_param_spec_double ("contrast", "Contrast", "Scales luma about black", 0, 2, 1,
          GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstCvbsDec, settings.saturation,
      g_param_spec_double (
          "saturation", "Saturation", "Scales chroma", 0, 2, 1, GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstCvbsDec, settings.hue,
      g_param_spec_double ("hue", "Hue", "Turns chroma, where 1 is 180 degrees", -1, 1, 0,
          GST_SCANLINE_PARAM_CONTROLLABLE));
  GST_SCANLINE_BIND (klass, GstCvbsDec, input.n_threads, gst_scanline_param_spec_n_threads ());
  GST_SCANLINE_BIND (klass, GstCvbsDec, no_signal,
      g_param_spec_enum ("no-signal", "No signal", "What frames show while there is no sync",
          gst_cvbs_no_signal_get_type (), NO_SIGNAL_RAW, GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstCvbsDec, wanted_region,
      g_param_spec_enum ("region", "Region", "How much of an interlaced raster the frames show",
          gst_cvbs_region_get_type (), SL_REGION_PICTURE, GST_SCANLINE_PARAM_AT_START));
  gst_scanline_bind_getter (klass, get_status,
      g_param_spec_boxed ("status", "Status", "The lock, and the signal's kind and quality",
          GST_TYPE_STRUCTURE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));

  trans_class->start = gst_cvbs_dec_start;
  trans_class->query = gst_cvbs_dec_query;
  trans_class->src_event = gst_cvbs_dec_src_event;
  trans_class->transform_caps = gst_cvbs_dec_transform_caps;
  trans_class->fixate_caps = gst_cvbs_dec_fixate_caps;
  trans_class->set_caps = gst_cvbs_dec_set_caps;
  stream_class->accept = gst_cvbs_dec_accept;
  stream_class->produce = gst_cvbs_dec_produce;
  stream_class->reset = gst_cvbs_dec_reset;
  stream_class->seek_margin = SEEK_MARGIN;
  stream_class->holds_caps = TRUE;
}

static void
gst_cvbs_dec_init (GstCvbsDec *self)
{
  gst_scanline_set_defaults (self);
  gst_base_transform_set_qos_enabled (GST_BASE_TRANSFORM (self), TRUE);
}
