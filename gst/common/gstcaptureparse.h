/* The base class of parsers that take a capture either as raw bytes or as decoded audio.
 *
 * Captures are often stored as FLAC or WAV. Their headers have no room for a rate of megahertz, so
 * the rate is often given in kilohertz, and upstream's timestamps are then a thousand times too
 * large. This class uses those timestamps only to count samples. A subclass therefore sees audio as
 * it sees a file: as buffers with no timestamps, in a byte segment.
 *
 * The subclass's `convert` gives the true time of a byte, which this class uses to seek and to
 * answer queries. A subclass that overrides start, set_sink_caps or an event function must chain
 * up. */
#pragma once

#include <gst/base/gstbaseparse.h>

/* The audio format from the sink caps. All members are 0 if the input is not audio. */
typedef struct {
  int rate; /* from the header; not always the true sample rate */
  int channels;
  int sample_size; /* in bytes, or 0 for a format that cannot hold a capture */
} GstCaptureAudio;

#define GST_TYPE_CAPTURE_PARSE (gst_capture_parse_get_type ())
G_DECLARE_DERIVABLE_TYPE (GstCaptureParse, gst_capture_parse, GST, CAPTURE_PARSE, GstBaseParse)

struct _GstCaptureParseClass {
  GstBaseParseClass parent_class;
};

/* Both functions are thread-safe. */
GstCaptureAudio gst_capture_parse_get_audio (GstCaptureParse *self);
gboolean gst_capture_parse_query_size (GstCaptureParse *self, gint64 *bytes);
