/* The base class of parsers that take a capture either as raw bytes or as decoded audio.
 *
 * People store captures in FLAC or WAV files. Those headers have no room for a rate of megahertz,
 * so the rate is often given in kilohertz, and upstream's timestamps are then a thousand times too
 * long. This class uses them only to count samples. A subclass therefore sees audio as it sees a
 * file: in buffers with no timestamps, in a segment of bytes.
 *
 * The subclass's `convert` gives the true time of a byte, and this class uses that to seek and to
 * answer queries. A subclass that has its own start, set_sink_caps or event functions chains up. */
#pragma once

#include <gst/base/gstbaseparse.h>

/* What the sink caps say of audio. All are 0 for any other input. */
typedef struct {
  int rate; /* the header's, which need not be the true one */
  int channels;
  int sample_size; /* in bytes, or 0 for a format that cannot hold a capture */
} GstCaptureAudio;

#define GST_TYPE_CAPTURE_PARSE (gst_capture_parse_get_type ())
G_DECLARE_DERIVABLE_TYPE (GstCaptureParse, gst_capture_parse, GST, CAPTURE_PARSE, GstBaseParse)

struct _GstCaptureParseClass {
  GstBaseParseClass parent_class;
};

/* Any thread may call these. */
GstCaptureAudio gst_capture_parse_get_audio (GstCaptureParse *self);
gboolean gst_capture_parse_query_size (GstCaptureParse *self, gint64 *bytes);
