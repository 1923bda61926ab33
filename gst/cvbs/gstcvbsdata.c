/* Converts between vertical interval data (captions and timecode) and metas on video buffers. */
#include "cvbs/gstcvbsdata.h"

#include <string.h>

/* The first byte of a SMPTE 334-1 triplet holds a first-field flag and a line offset from one of
 * these base lines. */
#define FIRST_FIELD_FLAG 0x80
#define BASE_LINE_525 9
#define BASE_LINE_625 5

/* Bits of a CEA-708 triplet's first byte. With CC_TYPE_DTVCC clear, the triplet holds CEA-608 data
 * and bit 0 is its field. */
#define CC_VALID 0x04
#define CC_TYPE_DTVCC 0x02

/* A CEA-608 null byte, with its odd parity bit. */
#define PADDING 0x80

void
gst_cvbs_data_add_metas (GstBuffer *buffer, const SlScan *scan, const SlVbi data[2])
{
  const int offset =
      scan->caption_line + 1 - (scan == &sl_scan_625 ? BASE_LINE_625 : BASE_LINE_525);
  const SlVbi *timed = data[0].has_timecode ? &data[0] : &data[1];
  guint8 triplets[6];
  gsize size = 0;

  for (int parity = 0; parity < 2; parity++) {
    if (data[parity].has_caption) {
      triplets[size++] = (guint8) (offset | (parity ? 0 : FIRST_FIELD_FLAG));
      triplets[size++] = data[parity].caption[0];
      triplets[size++] = data[parity].caption[1];
    }
  }
  if (size > 0)
    gst_buffer_add_video_caption_meta (
        buffer, GST_VIDEO_CAPTION_TYPE_CEA608_S334_1A, triplets, size);
  if (timed->has_timecode) {
    const SlTimecode *time = &timed->timecode;
    GstVideoTimeCode code;

    gst_video_time_code_init (&code, scan->fps_n, scan->fps_d, NULL,
        GST_VIDEO_TIME_CODE_FLAGS_INTERLACED |
            (time->drops_frames ? GST_VIDEO_TIME_CODE_FLAGS_DROP_FRAME : 0),
        time->hours, time->minutes, time->seconds, time->frames, 1);
    if (gst_video_time_code_is_valid (&code))
      gst_buffer_add_video_time_code_meta (buffer, &code);
  }
}

/* Video whose frame rate differs from the signal's brings more or fewer byte pairs than there are
 * fields. Padding is not queued, which makes room for the surplus. */
static void
push_pair (GstCvbsDataQueue *self, int parity, const guint8 *pair)
{
  __auto_type queue = &self->captions[parity];

  queue->is_in_use = TRUE;
  if ((pair[0] | pair[1]) & ~PADDING && queue->count < GST_CVBS_QUEUE_LENGTH)
    memcpy (queue->pairs[(queue->first + queue->count++) % GST_CVBS_QUEUE_LENGTH], pair, 2);
}

static void
push_captions (GstCvbsDataQueue *self, const GstVideoCaptionMeta *meta)
{
  const gsize step = meta->caption_type == GST_VIDEO_CAPTION_TYPE_CEA608_RAW ? 2 : 3;

  for (const guint8 *at = meta->data; at + step <= meta->data + meta->size; at += step) {
    if (meta->caption_type == GST_VIDEO_CAPTION_TYPE_CEA608_RAW)
      push_pair (self, 0, at);
    else if (meta->caption_type == GST_VIDEO_CAPTION_TYPE_CEA608_S334_1A)
      push_pair (self, !(at[0] & FIRST_FIELD_FLAG), at + 1);
    else if (meta->caption_type == GST_VIDEO_CAPTION_TYPE_CEA708_RAW &&
        (at[0] & (CC_VALID | CC_TYPE_DTVCC)) == CC_VALID)
      push_pair (self, at[0] & 1, at + 1);
  }
}

void
gst_cvbs_data_queue_push (GstCvbsDataQueue *self, GstBuffer *buffer, const SlScan *scan)
{
  const GstVideoTimeCodeMeta *timed = gst_buffer_get_video_time_code_meta (buffer);
  const GstMeta *meta;
  gpointer state = NULL;

  while (
      (meta = gst_buffer_iterate_meta_filtered (buffer, &state, GST_VIDEO_CAPTION_META_API_TYPE)))
    push_captions (self, (const GstVideoCaptionMeta *) meta);

  /* A deinterlacer gives every second frame no timecode, so a timecode stays valid for one more
   * buffer. */
  if (timed && timed->tc.config.fps_n > 0 && gst_video_time_code_is_valid (&timed->tc)) {
    const GstVideoTimeCode *code = &timed->tc;
    const guint64 own_rate = gst_util_uint64_scale_ceil (1, code->config.fps_n, code->config.fps_d);
    const guint64 rate = gst_util_uint64_scale_ceil (1, scan->fps_n, scan->fps_d);

    self->n_untimed = 0;
    self->latest.has_timecode = TRUE;
    self->latest.timecode = (SlTimecode){ (int) code->hours, (int) code->minutes,
      (int) code->seconds, (int) (code->frames * rate / own_rate),
      scan == &sl_scan_525 && (code->config.flags & GST_VIDEO_TIME_CODE_FLAGS_DROP_FRAME) };
  } else if (++self->n_untimed > 1) {
    self->latest.has_timecode = FALSE;
  }
}

SlVbi
gst_cvbs_data_queue_pop (GstCvbsDataQueue *self, int parity)
{
  __auto_type queue = &self->captions[parity];

  /* Both fields of a frame have one timecode. */
  if (parity == 0 || !self->sent.has_timecode)
    self->sent = self->latest;

  SlVbi data = self->sent;

  data.has_caption = queue->is_in_use;
  data.caption[0] = data.caption[1] = PADDING;
  if (queue->count > 0) {
    memcpy (data.caption, queue->pairs[queue->first], 2);
    queue->first = (queue->first + 1) % GST_CVBS_QUEUE_LENGTH;
    queue->count--;
  }
  return data;
}
