/* cvbsparse: finds the sample format and rate of a headerless composite video capture.
 *
 *   gst-launch-1.0 -m filesrc location=capture.u8 ! cvbsparse ! fakesink
 */
#include "cvbs/gstcvbsparse.h"

#include "common/gstcvbscaps.h"
#include "common/gstscanlinebus.h"
#include "common/gstscanlineelements.h"
#include "common/gstscanlinepads.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlineprops.h"
#include "composite/receiver/probe.h"
#include "cvbs/gstcvbsadvice.h"

/* The property's values are SlSampleFormat's plus one. */
#define FORMAT_AUTO 0

/* GstBaseParse merges all its pending input for every probe attempt, so attempts are this many
 * bytes apart. */
#define PROBE_STEP (1 << 20)

/* Limits an output buffer, in bytes, so that the input held for probing is not copied again in one
 * piece. */
#define MAX_BUFFER_SIZE (1 << 20)

#define EMPTY_INPUT \
  "The input is empty, so it holds no video signal. Check the file or the capture device."

typedef struct {
  int format;
  int rate; /* 0 to detect the rate */
} Settings;

struct _GstCvbsParse {
  GstCaptureParse parent;

  /* Under the object lock. */
  Settings properties;
  GstCvbsInfo info; /* the rate is 0 until the format is known */

  Settings upstream; /* from the sink caps */
  Settings applied; /* the settings behind `info` and `probe` */
  SlProbe probe;
  gsize discarded; /* bytes with no signal that were dropped at a discontinuity */
  gboolean had_bytes, has_sent_caps, at_eos, timed_input;

  guint64 aligned_offset; /* a byte offset at which a sample is known to start */
  /* Timestamps count samples from byte `origin_offset`, whose time is `origin`. */
  GstClockTime origin, next_time;
  guint64 origin_offset, next_offset;
};

G_DEFINE_TYPE (GstCvbsParse, gst_cvbs_parse, GST_TYPE_CAPTURE_PARSE);
GST_ELEMENT_REGISTER_DEFINE (cvbsparse, "cvbsparse", GST_RANK_NONE, gst_cvbs_parse_get_type ());

#define PARENT GST_BASE_PARSE_CLASS (gst_cvbs_parse_parent_class)

GST_SCANLINE_DEFINE_ENUM (gst_cvbs_parse_format_get_type, "GstCvbsParseFormat",
    { FORMAT_AUTO, "Find it from the samples", "auto" }, { SL_SAMPLE_U8 + 1, "U8", "u8" },
    { SL_SAMPLE_S8 + 1, "S8", "s8" }, { SL_SAMPLE_U16 + 1, "U16LE", "u16le" },
    { SL_SAMPLE_S16 + 1, "S16LE", "s16le" }, { SL_SAMPLE_F32 + 1, "F32LE", "f32le" })

static void
set_info (GstCvbsParse *self, GstCvbsInfo info)
{
  GST_SCANLINE_LOCK (self);
  self->info = info;
}

static void
restart_probe (GstCvbsParse *self)
{
  const GstCaptureAudio audio = gst_capture_parse_get_audio (&self->parent);

  self->probe = (SlProbe){ 0 };
  /* Captures stored as audio may be signed or unsigned, so only the sample size is trusted. */
  for (SlSampleFormat format = 0; format < SL_SAMPLE_N_FORMATS; format++) {
    if (self->applied.format ? self->applied.format == (int) format + 1
                             : !audio.rate || audio.sample_size == sl_sample_size (format))
      self->probe.formats |= 1U << format;
  }
  gst_base_parse_set_min_frame_size (GST_BASE_PARSE (self), 1);
}

static void
apply_settings (GstCvbsParse *self)
{
  const Settings given = GST_SCANLINE_READ (self, properties);
  const Settings settings = {
    given.format ? given.format : self->upstream.format,
    given.rate ? given.rate : self->upstream.rate,
  };

  if (settings.format != self->applied.format || settings.rate != self->applied.rate) {
    self->applied = settings;
    self->origin = self->next_time;
    self->origin_offset = self->next_offset;
    set_info (self, (GstCvbsInfo){ 0 });
    restart_probe (self);
  }
}

static void
announce (GstCvbsParse *self, GstCvbsInfo info)
{
  GstBaseParse *parse = GST_BASE_PARSE (self);
  GstStructure *found = gst_structure_new ("cvbsparse", "format", G_TYPE_STRING,
      sl_sample_format_name (info.format), "rate", G_TYPE_INT, info.rate, NULL);
  gint64 bytes;

  if (self->probe.measured_rate > 0)
    gst_structure_set (found, "measured-rate", G_TYPE_DOUBLE, self->probe.measured_rate, NULL);
  gst_scanline_post (self, found);

  gst_cvbs_advise_of_tbc (parse);
  set_info (self, info);
  gst_base_parse_set_min_frame_size (parse, sl_sample_size (info.format));
  if (gst_capture_parse_query_size (&self->parent, &bytes))
    gst_base_parse_set_duration (parse, GST_FORMAT_TIME,
        (gint64) gst_cvbs_info_time (&info, bytes / sl_sample_size (info.format)), 0);
  self->has_sent_caps = FALSE;
}

/* Sending fails during a flush, and is then tried again with the next frame. */
static gboolean
send_caps (GstCvbsParse *self)
{
  g_autoptr (GstCaps) caps = gst_cvbs_info_to_caps (&self->info);

  self->has_sent_caps = gst_pad_set_caps (GST_BASE_PARSE_SRC_PAD (self), caps);
  return self->has_sent_caps;
}

/* Runs the probe. Returns GST_FLOW_OK with `found` FALSE while the probe needs more input. */
static GstFlowReturn
search (GstCvbsParse *self, GstBuffer *buffer, gboolean *found, gint *skip)
{
  GstBaseParse *parse = GST_BASE_PARSE (self);
  /* GstBaseParse also drains before a discontinuity, so draining alone does not mean that the input
   * has ended. */
  const gboolean at_end = self->at_eos || GST_PAD_MODE (parse->sinkpad) == GST_PAD_MODE_PULL;
  GstFlowReturn flow = GST_FLOW_OK;
  GstMapInfo map;

  if (!gst_buffer_map (buffer, &map, GST_MAP_READ))
    return gst_scanline_fail_to_map (self);

  const SlProbeStatus status =
      sl_probe_run (&self->probe, map.data, map.size, GST_BASE_PARSE_DRAINING (parse));

  GST_DEBUG_OBJECT (self, "searched %zu of %zu bytes, and want %zu", self->probe.searched, map.size,
      self->probe.wanted);
  *found = status == SL_PROBE_FOUND;
  if (status == SL_PROBE_NEEDS_MORE) {
    gst_base_parse_set_min_frame_size (parse, GST_ROUND_UP_N (self->probe.wanted, PROBE_STEP));
  } else if (!*found && !at_end && self->discarded + map.size < SL_PROBE_MAX_BYTES) {
    self->discarded += map.size;
    *skip = (gint) map.size;
    restart_probe (self);
  } else if (!*found) {
    gst_cvbs_advise_of_no_signal (parse, &map, self->discarded + map.size);
    flow = GST_FLOW_ERROR;
  }
  gst_buffer_unmap (buffer, &map);
  return flow;
}

/* Determines the format and rate. Leaves `info` unset if more input is needed. */
static GstFlowReturn
identify (GstCvbsParse *self, const GstBaseParseFrame *frame, gint *skip)
{
  GstCvbsInfo info = { .format = self->applied.format - 1, .rate = self->applied.rate };

  if (info.rate && info.rate < SL_MIN_RATE) {
    GST_ELEMENT_ERROR (self, LIBRARY, SETTINGS,
        ("rate=%d is too low for video. Give it in samples a second, from %d to %d, or 0 to find "
         "it.",
            info.rate, SL_MIN_RATE, SL_MAX_RATE),
        (NULL));
    return GST_FLOW_ERROR;
  }
  if (!self->applied.format || !self->applied.rate) {
    gboolean found = FALSE;
    const GstFlowReturn flow = search (self, frame->buffer, &found, skip);

    if (!found)
      return flow;
    info = (GstCvbsInfo){ self->probe.format,
      info.rate ? info.rate
                : sl_probe_reconcile_rate (
                      gst_capture_parse_get_audio (&self->parent).rate, self->probe.rate),
      self->probe.raster };
    self->aligned_offset = frame->offset + self->probe.skip;
  } else if (self->timed_input) {
    self->aligned_offset = frame->offset;
  }
  announce (self, info);
  return GST_FLOW_OK;
}

/* After a discontinuity, timestamped input restarts from its own timestamp. Other input is timed by
 * its byte offset. */
static void
stamp (GstCvbsParse *self, const GstBaseParseFrame *frame, gsize count)
{
  GstBuffer *buffer = frame->buffer;
  const gsize sample_size = sl_sample_size (self->info.format);
  const gboolean moved =
      !GST_CLOCK_TIME_IS_VALID (self->origin) || frame->offset - self->next_offset >= sample_size;

  if (self->timed_input &&
      (moved || (GST_BUFFER_IS_DISCONT (buffer) && GST_BUFFER_PTS_IS_VALID (buffer)))) {
    self->origin = GST_BUFFER_PTS_IS_VALID (buffer) ? GST_BUFFER_PTS (buffer)
                                                    : GST_BASE_PARSE (self)->segment.start;
    self->origin_offset = frame->offset;
  } else if (moved) {
    self->origin = self->origin_offset = 0;
  }

  const guint64 first = (frame->offset - self->origin_offset) / sample_size;

  gst_cvbs_info_stamp (&self->info, buffer, self->origin, first, first + count);
  self->next_time = GST_BUFFER_PTS (buffer) + GST_BUFFER_DURATION (buffer);
  self->next_offset = frame->offset + count * sample_size;
}

static GstFlowReturn
gst_cvbs_parse_handle_frame (GstBaseParse *parse, GstBaseParseFrame *frame, gint *skip)
{
  GstCvbsParse *self = GST_CVBS_PARSE (parse);

  self->had_bytes = TRUE;
  apply_settings (self);
  if (!self->info.rate) {
    const GstFlowReturn flow = identify (self, frame, skip);

    if (flow != GST_FLOW_OK || !self->info.rate)
      return flow;
  } else if (self->timed_input && GST_BUFFER_IS_DISCONT (frame->buffer) && self->probe.skip == 0) {
    self->aligned_offset = frame->offset;
  }
  if (!self->has_sent_caps && !send_caps (self))
    return gst_scanline_negotiation_flow (parse->srcpad);

  const gsize sample_size = sl_sample_size (self->info.format);
  const gsize count = MIN (gst_buffer_get_size (frame->buffer), MAX_BUFFER_SIZE) / sample_size;

  /* A seek, or the start of the capture, can land inside a sample. */
  *skip = (gint) ((self->aligned_offset - frame->offset) % sample_size);
  if (*skip > 0 || count == 0)
    return GST_FLOW_OK;
  stamp (self, frame, count);
  return gst_base_parse_finish_frame (parse, frame, (gint) (count * sample_size));
}

static gboolean
gst_cvbs_parse_convert (
    GstBaseParse *parse, GstFormat from, gint64 value, GstFormat to, gint64 *result)
{
  const GstCvbsInfo info = GST_SCANLINE_READ (GST_CVBS_PARSE (parse), info);
  const gint64 sample_size = sl_sample_size (info.format);

  if (from == to || value <= 0)
    *result = value;
  else if (info.rate && from == GST_FORMAT_BYTES && to == GST_FORMAT_TIME)
    *result = (gint64) gst_cvbs_info_time (&info, value / sample_size);
  else if (info.rate && from == GST_FORMAT_TIME && to == GST_FORMAT_BYTES)
    *result = (gint64) gst_util_uint64_scale_int (value, info.rate, GST_SECOND) * sample_size;
  else
    return FALSE;
  return TRUE;
}

static gboolean
gst_cvbs_parse_set_sink_caps (GstBaseParse *parse, GstCaps *caps)
{
  GstCvbsParse *self = GST_CVBS_PARSE (parse);
  GstCvbsInfo info;

  self->upstream = gst_cvbs_info_from_caps (&info, caps) && info.rate <= SL_MAX_RATE
      ? (Settings){ (int) info.format + 1, info.rate }
      : (Settings){ 0 };
  PARENT->set_sink_caps (parse, caps);

  const GstCaptureAudio audio = gst_capture_parse_get_audio (&self->parent);

  if (audio.rate && (audio.channels != 1 || !audio.sample_size)) {
    GST_ELEMENT_ERROR (self, STREAM, FORMAT,
        ("A capture has one channel of 8-bit, 16-bit or float samples, and this has %d of %s. Put "
         "audioconvert ! audio/x-raw,format=S16LE,channels=1 before cvbsparse.",
            audio.channels, gst_structure_get_string (gst_caps_get_structure (caps, 0), "format")),
        (NULL));
    return FALSE;
  }
  if (!self->info.rate)
    restart_probe (self);
  return TRUE;
}

static gboolean
gst_cvbs_parse_sink_event (GstBaseParse *parse, GstEvent *event)
{
  GstCvbsParse *self = GST_CVBS_PARSE (parse);
  const GstEventType type = GST_EVENT_TYPE (event);
  const GstSegment *segment;
  gboolean timed = self->timed_input;

  if (type == GST_EVENT_SEGMENT) {
    gst_event_parse_segment (event, &segment);
    timed = segment->format == GST_FORMAT_TIME && !gst_capture_parse_get_audio (&self->parent).rate;
  }

  self->at_eos = type == GST_EVENT_EOS;
  if (self->at_eos && !timed && !self->had_bytes)
    GST_ELEMENT_ERROR (self, STREAM, WRONG_TYPE, (EMPTY_INPUT), (NULL));

  /* The parent drains the earlier input here, so the timing state is reset only afterwards. */
  const gboolean handled = PARENT->sink_event (parse, event);

  if (type == GST_EVENT_SEGMENT || type == GST_EVENT_FLUSH_STOP) {
    self->timed_input = timed;
    self->origin = self->next_time = GST_CLOCK_TIME_NONE;
    if (!self->info.rate)
      restart_probe (self);
  }
  return handled;
}

/* In pull mode, GstBaseParse reports empty input as "no valid frames". Replacing that message is
 * the only way to give a clearer one. */
static gboolean
gst_cvbs_parse_post_message (GstElement *element, GstMessage *message)
{
  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR && !GST_CVBS_PARSE (element)->had_bytes) {
    g_autoptr (GError) error = NULL;

    gst_message_parse_error (message, &error, NULL);
    if (g_error_matches (error, GST_STREAM_ERROR, GST_STREAM_ERROR_WRONG_TYPE)) {
      g_autoptr (GError) clearer = g_error_new_literal (error->domain, error->code, EMPTY_INPUT);

      gst_message_unref (message);
      message = gst_message_new_error (GST_OBJECT (element), clearer, NULL);
    }
  }
  return GST_ELEMENT_CLASS (gst_cvbs_parse_parent_class)->post_message (element, message);
}

static gboolean
gst_cvbs_parse_start (GstBaseParse *parse)
{
  GstCvbsParse *self = GST_CVBS_PARSE (parse);

  self->upstream = self->applied = (Settings){ 0 };
  PARENT->start (parse);
  self->had_bytes = self->at_eos = self->timed_input = FALSE;
  self->discarded = self->aligned_offset = 0;
  self->origin = self->next_time = GST_CLOCK_TIME_NONE;
  set_info (self, (GstCvbsInfo){ 0 });
  restart_probe (self);
  return TRUE;
}

static void
gst_cvbs_parse_class_init (GstCvbsParseClass *klass)
{
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseParseClass *parse_class = GST_BASE_PARSE_CLASS (klass);

  gst_element_class_set_static_metadata (element_class, "Composite video parser",
      "Codec/Parser/Video", "Finds the sample format and rate of a raw composite video capture",
      GST_SCANLINE_AUTHOR);
  gst_scanline_add_pad_template (klass, GST_PAD_SINK, "ANY");
  gst_scanline_add_pad_template (klass, GST_PAD_SRC, GST_CVBS_CAPS);

  GST_SCANLINE_BIND (klass, GstCvbsParse, properties.format,
      g_param_spec_enum ("format", "Format", "Sample format", gst_cvbs_parse_format_get_type (),
          FORMAT_AUTO, GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstCvbsParse, properties.rate,
      g_param_spec_int ("rate", "Rate", "Samples a second (0 = find it from the line period)", 0,
          SL_MAX_RATE, 0, GST_SCANLINE_PARAM));

  element_class->post_message = gst_cvbs_parse_post_message;
  parse_class->start = gst_cvbs_parse_start;
  parse_class->set_sink_caps = gst_cvbs_parse_set_sink_caps;
  parse_class->sink_event = gst_cvbs_parse_sink_event;
  parse_class->handle_frame = gst_cvbs_parse_handle_frame;
  parse_class->convert = gst_cvbs_parse_convert;
}

static void
gst_cvbs_parse_init (GstCvbsParse *self)
{
  gst_scanline_set_defaults (self);
}
