/* Makes samples that were stored as sound look like a plain file to a parser.
 *
 * Upstream's times go by the header's rate, which may be a thousandth of the true one. Turned into
 * bytes they are right whatever it is, and the parser then times them as it does a file's. */
#include "cvbs/gstcvbsaudio.h"

#include <math.h>

#include "common/gstscanlineplugin.h"
#include "common/gstscanlineseek.h"
#include "composite/receiver/probe.h"

/* A console's lines are this far off, and no two usual rates are this close. */
#define RATE_TOLERANCE 0.015
/* 17900 stands for 17,897,727. */
#define KILOHERTZ_TOLERANCE 0.0002

/* A longer gap is more likely a wrong time than a loss. */
#define LONGEST_GAP (1 << 30)
#define FILLER_SIZE (1 << 20)

gboolean
gst_cvbs_audio_from_caps (GstCvbsAudio *audio, const GstCaps *caps)
{
  const GstStructure *s = caps ? gst_caps_get_structure (caps, 0) : NULL;
  SlSampleFormat format;

  *audio = (GstCvbsAudio){ .channels = 1 };
  if (!s || !gst_structure_has_name (s, "audio/x-raw") ||
      !gst_structure_get_int (s, "rate", &audio->rate))
    return FALSE;
  gst_structure_get_int (s, "channels", &audio->channels);
  if (sl_sample_format_from_name (gst_structure_get_string (s, "format"), &format))
    audio->sample_size = sl_sample_size (format);
  return TRUE;
}

int
gst_cvbs_audio_true_rate (const GstCvbsAudio *audio, int signal_rate)
{
  const double meant = audio->rate < SL_MIN_RATE
      ? sl_probe_snap (1e3 * audio->rate, KILOHERTZ_TOLERANCE)
      : audio->rate;

  return fabs (meant / signal_rate - 1) < RATE_TOLERANCE && meant >= SL_MIN_RATE &&
          meant <= SL_MAX_RATE
      ? (int) meant
      : signal_rate;
}

static gint64
to_bytes (const GstCvbsAudio *audio, gint64 time)
{
  return time < 0 ? -1
                  : (gint64) gst_util_uint64_scale_int_round (time, audio->rate, GST_SECOND) *
          audio->sample_size;
}

static gint64
to_time (const GstCvbsAudio *audio, gint64 bytes)
{
  return bytes < 0 ? -1
                   : (gint64) gst_util_uint64_scale_int_ceil (
                         bytes / audio->sample_size, GST_SECOND, audio->rate);
}

static GstEvent *
segment_in_bytes (const GstCvbsAudio *audio, GstEvent *event)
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

static GstEvent *
seek_in_time (const GstCvbsAudio *audio, GstEvent *event)
{
  GstScanlineSeek seek = gst_scanline_seek_take (event);

  if (seek.format == GST_FORMAT_BYTES) {
    seek.format = GST_FORMAT_TIME;
    seek.flags &= ~(GST_SEEK_FLAG_KEY_UNIT | GST_SEEK_FLAG_SNAP_NEAREST);
    seek.start = to_time (audio, seek.start);
    seek.stop = to_time (audio, seek.stop);
  }
  return gst_scanline_seek_to_event (&seek);
}

/* Only questions in bytes get an answer. */
static gboolean
answer_in_bytes (const GstCvbsAudio *audio, GstPad *peer, GstQuery *query)
{
  g_autoptr (GstQuery) seeking = gst_query_new_seeking (GST_FORMAT_TIME);
  gboolean is_seekable = FALSE;
  GstFormat format;
  gint64 duration;

  if (!gst_pad_query_duration (peer, GST_FORMAT_TIME, &duration) || duration <= 0)
    return FALSE;
  if (GST_QUERY_TYPE (query) == GST_QUERY_DURATION) {
    gst_query_parse_duration (query, &format, NULL);
    gst_query_set_duration (query, format, to_bytes (audio, duration));
  } else if (GST_QUERY_TYPE (query) == GST_QUERY_SEEKING && gst_pad_query (peer, seeking)) {
    gst_query_parse_seeking (seeking, NULL, &is_seekable, NULL, NULL);
    gst_query_parse_seeking (query, &format, NULL, NULL, NULL);
    gst_query_set_seeking (query, format, is_seekable, 0, to_bytes (audio, duration));
  } else {
    return FALSE;
  }
  return format == GST_FORMAT_BYTES;
}

/* A decoder skips what is damaged. Blank samples in its place keep all that follows on time. */
static void
fill_gap (GstPad *pad, gint64 size)
{
  GstFlowReturn flow = GST_FLOW_OK;
  g_autofree char *amount = g_format_size (size);

  GST_ELEMENT_WARNING (GST_PAD_PARENT (pad), STREAM, DECODE,
      ("The file is damaged: %s of samples are missing, and count as a loss of signal.", amount),
      (NULL));
  for (; size > 0 && flow == GST_FLOW_OK; size -= FILLER_SIZE) {
    const gsize piece = MIN (size, FILLER_SIZE);

    flow = gst_pad_chain (pad, gst_buffer_new_wrapped (g_malloc0 (piece), piece));
  }
}

/* `next` is where the last buffer ended, in bytes, or -1. */
static void
untime (const GstCvbsAudio *audio, GstPad *pad, GstBuffer *buffer, gint64 *next)
{
  if (GST_BUFFER_PTS_IS_VALID (buffer)) {
    const gint64 start = to_bytes (audio, (gint64) GST_BUFFER_PTS (buffer)), gap = start - *next;

    if (*next >= 0 && GST_BUFFER_IS_DISCONT (buffer) && gap > 0 && gap < LONGEST_GAP)
      fill_gap (pad, gap);
    *next = start + (gint64) gst_buffer_get_size (buffer);
  }
  GST_BUFFER_PTS (buffer) = GST_BUFFER_DTS (buffer) = GST_BUFFER_DURATION (buffer) =
      GST_CLOCK_TIME_NONE;
  GST_BUFFER_OFFSET (buffer) = GST_BUFFER_OFFSET_END (buffer) = GST_BUFFER_OFFSET_NONE;
}

static GstPadProbeReturn
adapt (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  gint64 *next = data;
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  GstCvbsAudio audio;

  if (!gst_cvbs_audio_from_caps (&audio, caps) || audio.sample_size == 0 || audio.rate <= 0)
    return GST_PAD_PROBE_OK;

  g_autoptr (GstPad) peer = gst_pad_get_peer (pad);

  if (info->type & GST_PAD_PROBE_TYPE_BUFFER) {
    info->data = gst_buffer_make_writable (info->data);
    untime (&audio, pad, info->data, next);
  } else if (info->type & GST_PAD_PROBE_TYPE_QUERY_UPSTREAM) {
    const GstQueryType type = GST_QUERY_TYPE (info->data);

    if (type == GST_QUERY_DURATION || type == GST_QUERY_SEEKING || type == GST_QUERY_POSITION)
      return peer && answer_in_bytes (&audio, peer, info->data) ? GST_PAD_PROBE_HANDLED
                                                                : GST_PAD_PROBE_DROP;
  } else if (GST_EVENT_TYPE (info->data) == GST_EVENT_SEGMENT) {
    *next = -1;
    info->data = segment_in_bytes (&audio, info->data);
  } else if (GST_EVENT_TYPE (info->data) == GST_EVENT_SEEK) {
    info->data = seek_in_time (&audio, info->data);
  }
  return GST_PAD_PROBE_OK;
}

void
gst_cvbs_audio_adapt_pad (GstPad *sinkpad)
{
  gst_pad_add_probe (sinkpad,
      GST_PAD_PROBE_TYPE_PUSH | GST_PAD_PROBE_TYPE_BUFFER | GST_PAD_PROBE_TYPE_EVENT_BOTH |
          GST_PAD_PROBE_TYPE_QUERY_UPSTREAM,
      adapt, g_memdup2 (&(gint64){ -1 }, sizeof (gint64)), g_free);
}
