/* cvbsdec: decodes sampled composite video to BT.601 frames.
 *
 *   gst-launch-1.0 filesrc location=capture.u8 ! cvbsparse ! cvbsdec ! videoconvert ! autovideosink
 */
#include "common/gstcvbscaps.h"
#include "common/gstscanlineelements.h"
#include "common/gstscanlineprops.h"
#include "common/gstscanlineutils.h"
#include "common/gstscanlinevideo.h"
#include "common/gststreamtransform.h"
#include "composite/decoder.h"
#include "composite/receiver.h"
#include "cvbs/gstcvbsraster.h"
#include "cvbs/gstcvbsstandard.h"
#include "cvbs/gstcvbsstatus.h"

/* A DISCONT buffer stamped this close to where the last one ended has lost nothing. */
#define CONTINUITY_TOLERANCE (10 * GST_USECOND)

typedef enum {
  NO_SIGNAL_RAW,
  NO_SIGNAL_HOLD,
  NO_SIGNAL_BLUE,
} NoSignal;

G_DECLARE_FINAL_TYPE (GstCvbsDec, gst_cvbs_dec, GST, CVBS_DEC, GstStreamTransform)

struct _GstCvbsDec {
  GstStreamTransform parent;

  SlStandardId standard;
  SlDemodSettings settings;
  guint n_threads;
  NoSignal no_signal;
  GstCvbsStatus status; /* under the object lock */

  GstCvbsInfo in_info;
  GstVideoInfo out_info;
  SlRaster raster; /* of the last frame; its scan is NULL before the first */
  SlSlices *slices;
  gboolean had_samples, had_frame, was_unlocked;
  GstBuffer *held; /* a copy of the last whole picture, for no-signal=hold */

  /* The current run of samples. */
  SlReceiver *receiver;
  SlDecoder *decoder;
  GstClockTime origin;
  guint64 bytes_fed;
  GstBuffer *input;
  GstMapInfo input_map;
  gsize input_used;
};

G_DEFINE_TYPE (GstCvbsDec, gst_cvbs_dec, GST_TYPE_STREAM_TRANSFORM);
GST_ELEMENT_REGISTER_DEFINE (cvbsdec, "cvbsdec", GST_RANK_PRIMARY, gst_cvbs_dec_get_type ());

GST_SCANLINE_DEFINE_ENUM (gst_cvbs_comb_get_type, "GstCvbsComb",
    { SL_COMB_NOTCH, "A band-stop filter within each line", "notch" },
    { SL_COMB_2D, "An adaptive comb over three lines", "2d" },
    { SL_COMB_3D, "A comb over three frames too, which follows motion", "3d" })

GST_SCANLINE_DEFINE_ENUM (gst_cvbs_no_signal_get_type, "GstCvbsNoSignal",
    { NO_SIGNAL_RAW, "Whatever is on the wire", "raw" },
    { NO_SIGNAL_HOLD, "The last whole picture", "hold" },
    { NO_SIGNAL_BLUE, "A blue screen", "blue" })

static GstClockTime
sample_time (const GstCvbsDec *self, double position)
{
  return self->origin + (GstClockTime) (MAX (position, 0) * GST_SECOND / self->in_info.rate);
}

static void
release_input (GstCvbsDec *self)
{
  if (self->input) {
    gst_buffer_unmap (self->input, &self->input_map);
    gst_clear_buffer (&self->input);
  }
}

static void
gst_cvbs_dec_reset (GstStreamTransform *trans, gboolean afresh)
{
  GstCvbsDec *self = GST_CVBS_DEC (trans);

  release_input (self);
  g_clear_pointer (&self->decoder, sl_decoder_free);
  g_clear_pointer (&self->receiver, sl_receiver_free);
  if (afresh)
    gst_clear_buffer (&self->held);
}

static GstClockTime
next_sample_time (const GstCvbsDec *self)
{
  return self->origin +
      gst_cvbs_info_time (&self->in_info, self->bytes_fed / sl_sample_size (self->in_info.format));
}

static gboolean
gst_cvbs_dec_breaks (GstStreamTransform *trans, GstBuffer *buffer)
{
  GstCvbsDec *self = GST_CVBS_DEC (trans);

  return GST_BUFFER_IS_DISCONT (buffer) && self->decoder && GST_BUFFER_PTS_IS_VALID (buffer) &&
      ABS (GST_CLOCK_DIFF (next_sample_time (self), GST_BUFFER_PTS (buffer))) >
      CONTINUITY_TOLERANCE;
}

/* Frames with no signal yet should be like those around them. */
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

  /* Some is left only if downstream refused a frame. */
  if (self->input)
    gst_cvbs_dec_reset (trans, FALSE);
  if (!gst_buffer_map (buffer, &self->input_map, GST_MAP_READ)) {
    gst_buffer_unref (buffer);
    return gst_scanline_fail_to_map (self);
  }
  self->input = buffer;
  self->input_used = 0;
  self->had_samples |= self->input_map.size > 0;

  if (!self->decoder) {
    self->receiver =
        sl_receiver_new (first_raster (self), self->in_info.format, self->in_info.rate);
    self->decoder = sl_decoder_new ();
    self->origin = GST_BUFFER_PTS_IS_VALID (buffer) ? GST_BUFFER_PTS (buffer)
                                                    : gst_stream_transform_position (trans);
    self->bytes_fed = 0;
  }
  return GST_FLOW_OK;
}

/* Feeds the decoder only until it has a frame, so its memory is not the size of a buffer. */
static gboolean
next_frame (GstCvbsDec *self, gboolean draining, SlFrameInfo *frame)
{
  SlReceiver *receiver = self->receiver;

  sl_slices_set_threads (self->slices, GST_SCANLINE_READ (self, n_threads));
  sl_decoder_set_comb (self->decoder, GST_SCANLINE_READ (self, settings.comb));
  sl_receiver_set_standard (receiver, GST_SCANLINE_READ (self, standard));
  while (!sl_decoder_next (self->decoder, FALSE, frame)) {
    if (sl_receiver_next (receiver, sl_decoder_vacant (self->decoder), self->slices)) {
      sl_decoder_add (self->decoder);
    } else if (self->input && self->input_used < self->input_map.size) {
      const gsize taken = sl_receiver_feed (receiver, self->input_map.data + self->input_used,
          self->input_map.size - self->input_used);

      self->input_used += taken;
      self->bytes_fed += taken;
    } else if (draining && !sl_receiver_is_finished (receiver)) {
      sl_receiver_finish (receiver);
    } else {
      release_input (self);
      return draining && sl_decoder_next (self->decoder, TRUE, frame);
    }
  }
  return TRUE;
}

/* Until there is a signal, it goes by the caps. */
static void
update_latency (GstCvbsDec *self)
{
  const SlScan *scan = gst_cvbs_raster_from_info (&self->out_info).scan;
  const SlStandard *found = GST_SCANLINE_READ (self, status.standard);
  const SlStandard *standard = found && found->scan == scan ? found : sl_standard_usual (scan);
  const int lines = sl_decoder_delay (standard, GST_SCANLINE_READ (self, settings.comb)) +
      sl_receiver_delay (scan);

  gst_stream_transform_configure (GST_STREAM_TRANSFORM (self), self->out_info.size,
      (GstClockTime) (lines / sl_scan_line_rate (scan) * GST_SECOND));
}

static GstFlowReturn
follow_raster (GstCvbsDec *self, const SlFrameInfo *frame)
{
  GstBaseTransform *trans = GST_BASE_TRANSFORM (self);
  const SlRaster raster = { frame->standard->scan, frame->mode };
  const SlRaster before = gst_cvbs_raster_from_info (&self->out_info);
  const gboolean was_refused = self->raster.scan == raster.scan && self->raster.mode == raster.mode;

  self->raster = raster;
  if (before.scan == raster.scan && (before.mode == raster.mode || was_refused))
    return GST_FLOW_OK;
  gst_base_transform_reconfigure_src (trans);
  if (!gst_base_transform_reconfigure (trans))
    return gst_scanline_negotiation_flow (trans->srcpad);

  const SlRaster after = gst_cvbs_raster_from_info (&self->out_info);

  if (after.scan == raster.scan && (after.mode == raster.mode || after.mode == SL_INTERLACED))
    return GST_FLOW_OK;
  GST_ELEMENT_ERROR (self, CORE, NEGOTIATION,
      ("This %s signal gives pictures of 720x%d, which the next element does not take. Put "
       "videoscale and videorate after cvbsdec, or take the size out of the caps.",
          frame->standard->name, sl_scan_height (raster.scan, raster.mode)),
      (NULL));
  return GST_FLOW_ERROR;
}

static void
warn_of_standard (GstCvbsDec *self, const SlStandard *found)
{
  const SlStandardId wanted = GST_SCANLINE_READ (self, standard);

  if (found->system == SL_COLOUR_SECAM)
    GST_ELEMENT_WARNING (self, STREAM, CODEC_NOT_FOUND,
        ("This is a SECAM signal. Its colour cannot be decoded, so the picture is monochrome."),
        (NULL));
  else if (wanted != SL_STANDARD_AUTO && sl_standard (wanted)->scan != found->scan)
    GST_ELEMENT_WARNING (self, STREAM, DECODE,
        ("standard=%s has %d lines, but the signal has %d. It is decoded as %s.",
            sl_standard (wanted)->name, sl_standard (wanted)->scan->lines, found->scan->lines,
            found->name),
        (NULL));
}

static void
report_signal (GstCvbsDec *self, const SlFrameInfo *frame)
{
  if (!frame->locked && !self->was_unlocked)
    GST_ELEMENT_WARNING (self, STREAM, DECODE,
        ("No sync at %" GST_TIME_FORMAT ". If there should be a picture here, check that the "
         "samples are %s at %d a second.",
            GST_TIME_ARGS (sample_time (self, frame->start)),
            sl_sample_format_name (self->in_info.format), self->in_info.rate),
        (NULL));
  self->was_unlocked = !frame->locked;

  GST_OBJECT_LOCK (self);
  const SlStandard *before = self->status.standard;
  const gboolean changed = gst_cvbs_status_update (&self->status, frame);
  const GstCvbsStatus status = self->status;
  GST_OBJECT_UNLOCK (self);

  if (status.standard != before)
    warn_of_standard (self, status.standard);
  if (changed) {
    GstStructure *s = gst_cvbs_status_to_structure (&status);

    gst_structure_set (s, "timestamp", G_TYPE_UINT64, sample_time (self, frame->start), NULL);
    gst_element_post_message (GST_ELEMENT (self), gst_message_new_element (GST_OBJECT (self), s));
  }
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

  const SlPicture picture = gst_cvbs_picture (&frame);
  const SlDemodSettings settings = GST_SCANLINE_READ (self, settings);

  if (no_signal != NO_SIGNAL_HOLD)
    gst_clear_buffer (&self->held);
  if (info->lost_fields < info->n_fields || no_signal == NO_SIGNAL_RAW)
    sl_decoder_draw (self->decoder, &picture, &settings, self->slices);
  else if (self->held)
    return copy_held (self, &frame, FALSE);
  else
    sl_picture_fill_blue (&picture, self->out_info.height);
  return no_signal != NO_SIGNAL_HOLD || !info->is_whole || copy_held (self, &frame, TRUE);
}

static GstFlowReturn
gst_cvbs_dec_produce (GstStreamTransform *trans, gboolean draining, GstBuffer **out)
{
  GstCvbsDec *self = GST_CVBS_DEC (trans);
  g_autoptr (GstBuffer) buffer = NULL;
  SlFrameInfo frame;

  if (!self->decoder || !next_frame (self, draining, &frame))
    return GST_FLOW_OK;
  self->had_frame = TRUE;

  const GstClockTime pts = sample_time (self, frame.start);
  const GstClockTime duration = sample_time (self, frame.end) - pts;
  GstFlowReturn flow = follow_raster (self, &frame);

  if (flow != GST_FLOW_OK)
    return flow;
  if (sl_decoder_set_pairing (self->decoder,
          frame.mode == SL_PROGRESSIVE && GST_VIDEO_INFO_IS_INTERLACED (&self->out_info)))
    return GST_BASE_TRANSFORM_FLOW_DROPPED;
  report_signal (self, &frame);
  update_latency (self);
  flow = gst_stream_transform_admit (trans, pts, duration);
  if (flow == GST_FLOW_OK)
    flow = gst_stream_transform_acquire (trans, &buffer);
  if (flow != GST_FLOW_OK)
    return flow;

  GST_BUFFER_PTS (buffer) = pts;
  GST_BUFFER_DURATION (buffer) = duration;
  if (GST_VIDEO_INFO_IS_INTERLACED (&self->out_info))
    GST_BUFFER_FLAG_SET (buffer, GST_VIDEO_BUFFER_FLAG_INTERLACED | GST_VIDEO_BUFFER_FLAG_TFF);
  gst_scanline_sync_values (self, &GST_BASE_TRANSFORM (self)->segment, pts);
  if (!draw (self, buffer, &frame))
    return gst_scanline_fail_to_map (self);
  *out = g_steal_pointer (&buffer);
  return GST_FLOW_OK;
}

static void
gst_cvbs_dec_finish (GstStreamTransform *trans)
{
  GstCvbsDec *self = GST_CVBS_DEC (trans);

  if (self->had_samples && !self->had_frame)
    GST_ELEMENT_ERROR (self, STREAM, DECODE,
        ("The capture ended before one whole field. At least 40 ms of signal is sure to hold one."),
        (NULL));
}

static gboolean
gst_cvbs_dec_set_caps (GstBaseTransform *trans, GstCaps *incaps, GstCaps *outcaps)
{
  GstCvbsDec *self = GST_CVBS_DEC (trans);

  if (!gst_cvbs_info_from_caps (&self->in_info, incaps) ||
      !gst_video_info_from_caps (&self->out_info, outcaps))
    return FALSE;
  gst_clear_buffer (&self->held);
  update_latency (self);
  return TRUE;
}

static GstCaps *
gst_cvbs_dec_fixate_caps (
    GstBaseTransform *trans, GstPadDirection direction, GstCaps *caps, GstCaps *othercaps)
{
  GstCvbsDec *self = GST_CVBS_DEC (trans);
  SlRaster expected = self->raster;
  GstCvbsInfo info;

  if (!expected.scan && gst_cvbs_info_from_caps (&info, caps))
    expected = info.raster;
  if (!expected.scan)
    expected.scan = sl_standard (GST_SCANLINE_READ (self, standard))->scan;
  return gst_scanline_fixate_in_colour (gst_cvbs_raster_prefer (expected, othercaps));
}

static gboolean
gst_cvbs_dec_start (GstBaseTransform *trans)
{
  GstCvbsDec *self = GST_CVBS_DEC (trans);

  self->had_samples = self->had_frame = self->was_unlocked = FALSE;
  self->raster = (SlRaster){ 0 };
  self->slices = sl_slices_new ();
  GST_SCANLINE_LOCK (self);
  self->status = (GstCvbsStatus){ 0 };
  return TRUE;
}

static gboolean
gst_cvbs_dec_stop (GstBaseTransform *trans)
{
  g_clear_pointer (&GST_CVBS_DEC (trans)->slices, sl_slices_free);
  return GST_BASE_TRANSFORM_CLASS (gst_cvbs_dec_parent_class)->stop (trans);
}

static void
gst_cvbs_dec_class_init (GstCvbsDecClass *klass)
{
  GstBaseTransformClass *trans_class = GST_BASE_TRANSFORM_CLASS (klass);
  GstStreamTransformClass *stream_class = GST_STREAM_TRANSFORM_CLASS (klass);
  g_autoptr (GstCaps) src_caps = gst_cvbs_raster_all_caps ();

  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "Composite video decoder",
      "Codec/Decoder/Video", "Decodes sampled NTSC and PAL composite video", GST_SCANLINE_AUTHOR);
  gst_scanline_add_pad_template (klass, GST_PAD_SINK, GST_CVBS_CAPS);
  gst_element_class_add_pad_template (GST_ELEMENT_CLASS (klass),
      gst_pad_template_new ("src", GST_PAD_SRC, GST_PAD_ALWAYS, src_caps));

  GST_SCANLINE_BIND (klass, GstCvbsDec, standard, gst_cvbs_param_spec_input_standard ());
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
  GST_SCANLINE_BIND (klass, GstCvbsDec, n_threads, gst_scanline_param_spec_n_threads ());
  GST_SCANLINE_BIND (klass, GstCvbsDec, no_signal,
      g_param_spec_enum ("no-signal", "No signal", "What frames show while there is no sync",
          gst_cvbs_no_signal_get_type (), NO_SIGNAL_RAW, GST_SCANLINE_PARAM));
  gst_scanline_bind_getter (klass, get_status,
      g_param_spec_boxed ("status", "Status", "The lock, and the signal's kind and quality",
          GST_TYPE_STRUCTURE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));

  trans_class->start = gst_cvbs_dec_start;
  trans_class->stop = gst_cvbs_dec_stop;
  trans_class->fixate_caps = gst_cvbs_dec_fixate_caps;
  trans_class->set_caps = gst_cvbs_dec_set_caps;
  stream_class->accept = gst_cvbs_dec_accept;
  stream_class->produce = gst_cvbs_dec_produce;
  stream_class->reset = gst_cvbs_dec_reset;
  stream_class->breaks = gst_cvbs_dec_breaks;
  stream_class->finish = gst_cvbs_dec_finish;
}

static void
gst_cvbs_dec_init (GstCvbsDec *self)
{
  gst_scanline_set_defaults (self);
  gst_base_transform_set_qos_enabled (GST_BASE_TRANSFORM (self), TRUE);
}
