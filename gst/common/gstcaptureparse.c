/* The base class of parsers that take a capture either as raw bytes or as decoded audio. */
#include "common/gstcaptureparse.h"

#include "common/gstscanlineplugin.h"
#include "common/gstscanlineprops.h"
#include "common/gstscanlineseek.h"
#include "composite/signal/samples.h"

/* A longer gap is more likely to be a wrong timestamp than lost data. */
#define MAX_GAP_BYTES (1 << 30)
#define FILLER_SIZE (1 << 20)

typedef struct {
  GstCaptureAudio audio; /* under the object lock */
  gint64 next_offset; /* where the last buffer of audio ended, in bytes, or -1 */
  GstPadChainFunction parent_chain;
} Private;

static GstBaseParseClass *parent_class;
static int private_offset;

static Private *
get_private (gpointer self)
{
  return G_STRUCT_MEMBER_P (self, private_offset);
}

GstCaptureAudio
gst_capture_parse_get_audio (GstCaptureParse *self)
{
  GST_SCANLINE_LOCK (self);
  return get_private (self)->audio;
}

/* Returns whether the input is audio that can hold a capture. */
static gboolean
get_usable_audio (gpointer self, GstCaptureAudio *audio)
{
  *audio = gst_capture_parse_get_audio (self);
  return audio->rate > 0 && audio->sample_size > 0;
}

/* Converts between bytes and upstream's time, which is based on the audio header's rate. */
static gint64
to_bytes (const GstCaptureAudio *audio, gint64 time)
{
  return time < 0 ? -1
                  : (gint64) gst_util_uint64_scale_int_round (time, audio->rate, GST_SECOND) *
          audio->sample_size;
}

static gint64
to_upstream_time (const GstCaptureAudio *audio, gint64 bytes)
{
  return bytes < 0 ? -1
                   : (gint64) gst_util_uint64_scale_int_ceil (
                         bytes / audio->sample_size, GST_SECOND, audio->rate);
}

static GstEvent *
segment_in_bytes (const GstCaptureAudio *audio, GstEvent *event)
{
  GstSegment given, segment;

  gst_event_copy_segment (event, &given);
  if (given.format != GST_FORMAT_TIME)
    return event;
  gst_segment_init (&segment, GST_FORMAT_BYTES);
  segment.flags = given.flags;
  segment.rate = given.rate;
  segment.start = segment.time = segment.position = to_bytes (audio, (gint64) given.start);
  segment.stop = to_bytes (audio, (gint64) given.stop);
  return gst_scanline_replace_segment (event, &segment);
}

gboolean
gst_capture_parse_query_size (GstCaptureParse *self, gint64 *bytes)
{
  GstPad *sinkpad = GST_BASE_PARSE_SINK_PAD (self);
  GstCaptureAudio audio;
  gint64 duration;

  if (!get_usable_audio (self, &audio))
    return gst_pad_peer_query_duration (sinkpad, GST_FORMAT_BYTES, bytes) && *bytes > 0;
  if (!gst_pad_peer_query_duration (sinkpad, GST_FORMAT_TIME, &duration) || duration <= 0)
    return FALSE;
  *bytes = to_bytes (&audio, duration);
  return TRUE;
}

/* An audio decoder skips damaged data. Filling the gap with zeros keeps the later samples at their
 * correct times. */
static void
fill_gap (GstPad *pad, GstObject *self, gint64 size)
{
  GstFlowReturn flow = GST_FLOW_OK;
  g_autofree char *amount = g_format_size (size);

  GST_ELEMENT_WARNING (self, STREAM, DECODE,
      ("The file is damaged: %s of samples are missing, and count as a loss of signal.", amount),
      (NULL));
  for (; size > 0 && flow == GST_FLOW_OK; size -= FILLER_SIZE) {
    const gsize piece = MIN (size, FILLER_SIZE);

    flow = get_private (self)->parent_chain (
        pad, self, gst_buffer_new_wrapped (g_malloc0 (piece), piece));
  }
}

/* GstBaseParse has no virtual function that sees a buffer before its timestamp is used. */
static GstFlowReturn
chain (GstPad *pad, GstObject *self, GstBuffer *buffer)
{
  Private *priv = get_private (self);
  GstCaptureAudio audio;

  if (!get_usable_audio (self, &audio))
    return priv->parent_chain (pad, self, buffer);
  if (GST_BUFFER_PTS_IS_VALID (buffer)) {
    const gint64 start = to_bytes (&audio, (gint64) GST_BUFFER_PTS (buffer));
    const gint64 gap = start - priv->next_offset;

    if (priv->next_offset >= 0 && GST_BUFFER_IS_DISCONT (buffer) && gap > 0 && gap < MAX_GAP_BYTES)
      fill_gap (pad, self, gap);
    priv->next_offset = start + (gint64) gst_buffer_get_size (buffer);
  }
  buffer = gst_buffer_make_writable (buffer);
  GST_BUFFER_PTS (buffer) = GST_BUFFER_DTS (buffer) = GST_BUFFER_DURATION (buffer) =
      GST_CLOCK_TIME_NONE;
  GST_BUFFER_OFFSET (buffer) = GST_BUFFER_OFFSET_END (buffer) = GST_BUFFER_OFFSET_NONE;
  return priv->parent_chain (pad, self, buffer);
}

static gboolean
sink_event (GstBaseParse *parse, GstEvent *event)
{
  GstCaptureAudio audio;

  if (GST_EVENT_TYPE (event) == GST_EVENT_SEGMENT && get_usable_audio (parse, &audio)) {
    get_private (parse)->next_offset = -1;
    event = segment_in_bytes (&audio, event);
  }
  return parent_class->sink_event (parse, event);
}

static gboolean
convert (GstBaseParse *parse, GstFormat from, gint64 value, GstFormat to, gint64 *result)
{
  return GST_BASE_PARSE_GET_CLASS (parse)->convert (parse, from, value, to, result);
}

/* Converts the seek from true time to upstream's time. GstBaseParse would send it unconverted. */
static gboolean
seek_in_audio (GstBaseParse *parse, const GstCaptureAudio *audio, GstScanlineSeek seek)
{
  if (!convert (parse, seek.format, seek.start, GST_FORMAT_BYTES, &seek.start) ||
      !convert (parse, seek.format, seek.stop, GST_FORMAT_BYTES, &seek.stop))
    return FALSE;
  seek.format = GST_FORMAT_TIME;
  seek.flags &= ~(GST_SEEK_FLAG_KEY_UNIT | GST_SEEK_FLAG_SNAP_NEAREST);
  seek.start = to_upstream_time (audio, seek.start);
  seek.stop = to_upstream_time (audio, seek.stop);
  return gst_scanline_seek_push (&seek, parse->sinkpad);
}

static gboolean
src_event (GstBaseParse *parse, GstEvent *event)
{
  GstCaptureAudio audio;

  if (gst_scanline_is_reverse_seek (event)) {
    gst_event_unref (event);
    return FALSE;
  }
  return GST_EVENT_TYPE (event) == GST_EVENT_SEEK && get_usable_audio (parse, &audio)
      ? seek_in_audio (parse, &audio, gst_scanline_seek_take (event))
      : parent_class->src_event (parse, event);
}

static gboolean
find_duration (GstBaseParse *parse, GstFormat format, gint64 *duration)
{
  gint64 bytes;

  return gst_capture_parse_query_size (GST_CAPTURE_PARSE (parse), &bytes) &&
      convert (parse, GST_FORMAT_BYTES, bytes, format, duration);
}

static gboolean
answer_duration (GstBaseParse *parse, GstQuery *query)
{
  GstFormat format;
  gint64 duration;

  gst_query_parse_duration (query, &format, NULL);
  if (!find_duration (parse, format, &duration))
    return FALSE;
  gst_query_set_duration (query, format, duration);
  return TRUE;
}

static gboolean
answer_seeking (GstBaseParse *parse, GstQuery *query)
{
  g_autoptr (GstQuery) upstream = gst_query_new_seeking (GST_FORMAT_TIME);
  gboolean is_seekable = FALSE;
  gint64 duration = -1;
  GstFormat format;

  gst_query_parse_seeking (query, &format, NULL, NULL, NULL);
  if (find_duration (parse, format, &duration) && gst_pad_peer_query (parse->sinkpad, upstream))
    gst_query_parse_seeking (upstream, NULL, &is_seekable, NULL, NULL);
  gst_query_set_seeking (query, format, is_seekable, 0, duration);
  return format == GST_FORMAT_TIME || duration >= 0;
}

static gboolean
answer_position (GstBaseParse *parse, GstQuery *query)
{
  GstFormat format;
  gint64 position;

  GST_OBJECT_LOCK (parse);
  const GstSegment segment = parse->segment;
  GST_OBJECT_UNLOCK (parse);

  const GstClockTime time = gst_scanline_stream_time (&segment,
      GST_CLOCK_TIME_IS_VALID (segment.position) ? MAX (segment.position, segment.start)
                                                 : segment.start);

  gst_query_parse_position (query, &format, NULL);
  if (!GST_CLOCK_TIME_IS_VALID (time) ||
      !convert (parse, GST_FORMAT_TIME, (gint64) time, format, &position))
    return FALSE;
  gst_query_set_position (query, format, position);
  return TRUE;
}

/* GstBaseParse would ask upstream first, and pass on an answer in upstream's time. */
static gboolean
src_query (GstBaseParse *parse, GstQuery *query)
{
  GstCaptureAudio audio;

  switch (get_usable_audio (parse, &audio) ? GST_QUERY_TYPE (query) : GST_QUERY_UNKNOWN) {
    case GST_QUERY_DURATION:
      return answer_duration (parse, query);
    case GST_QUERY_SEEKING:
      return answer_seeking (parse, query);
    case GST_QUERY_POSITION:
      return answer_position (parse, query);
    default:
      return parent_class->src_query (parse, query);
  }
}

static gboolean
set_sink_caps (GstBaseParse *parse, GstCaps *caps)
{
  const GstStructure *s = gst_caps_get_structure (caps, 0);
  GstCaptureAudio audio = { 0 };
  SlSampleFormat format;

  if (gst_structure_has_name (s, "audio/x-raw") && gst_structure_get_int (s, "rate", &audio.rate)) {
    if (!gst_structure_get_int (s, "channels", &audio.channels))
      audio.channels = 1;
    if (sl_sample_format_from_name (gst_structure_get_string (s, "format"), &format))
      audio.sample_size = sl_sample_size (format);
  }

  GST_SCANLINE_LOCK (parse);
  get_private (parse)->audio = audio;
  return TRUE;
}

static gboolean
start (GstBaseParse *parse)
{
  GST_SCANLINE_LOCK (parse);
  get_private (parse)->audio = (GstCaptureAudio){ 0 };
  get_private (parse)->next_offset = -1;
  return TRUE;
}

static void
class_init (gpointer klass, gpointer unused)
{
  GstBaseParseClass *parse_class = klass;

  parent_class = g_type_class_peek_parent (klass);
  g_type_class_adjust_private_offset (klass, &private_offset);
  parse_class->start = start;
  parse_class->set_sink_caps = set_sink_caps;
  parse_class->sink_event = sink_event;
  parse_class->src_event = src_event;
  parse_class->src_query = src_query;
}

static void
instance_init (GTypeInstance *instance, gpointer klass)
{
  GstPad *sinkpad = GST_BASE_PARSE_SINK_PAD (instance);

  get_private (instance)->parent_chain = GST_PAD_CHAINFUNC (sinkpad);
  gst_pad_set_chain_function (sinkpad, chain);
}

/* Each plugin links its own copy of this file, and type names must differ across a process. */
GType
gst_capture_parse_get_type (void)
{
  static gsize type;

  if (g_once_init_enter (&type)) {
    g_autofree char *name = g_strconcat ("GstCaptureParse_", gst_scanline_plugin_name, NULL);
    const GType registered =
        g_type_register_static_simple (GST_TYPE_BASE_PARSE, name, sizeof (GstCaptureParseClass),
            class_init, sizeof (GstCaptureParse), instance_init, G_TYPE_FLAG_ABSTRACT);

    private_offset = g_type_add_instance_private (registered, sizeof (Private));
    g_once_init_leave (&type, registered);
  }
  return type;
}
