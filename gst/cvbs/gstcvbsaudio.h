/* Makes samples that were stored as sound, in FLAC or WAV, look like a plain file to a parser. */
#pragma once

#include <gst/gst.h>

/* What the sink pad's caps say, if they are audio. The rate is the header's. */
typedef struct {
  int sample_size, rate, channels;
} GstCvbsAudio;

/* FALSE if they are not audio. The size is 0 for a format that holds no capture. */
gboolean gst_cvbs_audio_from_caps (GstCvbsAudio *audio, const GstCaps *caps);

/* While the pad has audio, its segments, seeks and durations are in bytes on the element's side.
 * It must send no seek in time. */
void gst_cvbs_audio_adapt_pad (GstPad *sinkpad);

/* FLAC's header has no room for such rates, so people put kilohertz there. This is what the header
 * means, if the signal's own rate bears it out, or else that rate. */
int gst_cvbs_audio_true_rate (const GstCvbsAudio *audio, int signal_rate);
