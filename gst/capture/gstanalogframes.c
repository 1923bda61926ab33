/* Turns the driver's buffers into whole, interleaved frames. */
#include "capture/gstanalogframes.h"

#include <string.h>

#include "common/gstscanlinevideo.h"

/* The frame rate that is assumed if the driver reports none. */
#define FALLBACK_FPS 25

GstClockTime
gst_analog_frames_period (const GstAnalogFrames *self)
{
  const GstVideoInfo *info = &self->format.info;

  return info->fps_n > 0 ? gst_util_uint64_scale_int (GST_SECOND, info->fps_d, info->fps_n)
                         : GST_SECOND / FALLBACK_FPS;
}

static int
first_parity (const GstAnalogFrames *self)
{
  return GST_VIDEO_INFO_FIELD_ORDER (&self->format.info) ==
      GST_VIDEO_FIELD_ORDER_BOTTOM_FIELD_FIRST;
}

static void
flag_fields (const GstAnalogFrames *self, GstBuffer *buffer)
{
  if (GST_VIDEO_INFO_IS_INTERLACED (&self->format.info))
    GST_BUFFER_FLAG_SET (buffer,
        GST_VIDEO_BUFFER_FLAG_INTERLACED | (first_parity (self) ? 0 : GST_VIDEO_BUFFER_FLAG_TFF));
}

static gboolean
has_plain_layout (const GstAnalogFormat *format)
{
  return memcmp (format->info.stride, format->layout.stride, sizeof format->info.stride) == 0 &&
      memcmp (format->info.offset, format->layout.offset, sizeof format->info.offset) == 0 &&
      format->info.size == format->layout.size;
}

static gboolean
can_lend (const GstAnalogFrames *self, const SlV4l2Frame *frame)
{
  const guint32 field = self->format.pix.field;

  return frame->may_keep && field != V4L2_FIELD_ALTERNATE && !V4L2_FIELD_IS_SEQUENTIAL (field) &&
      (self->supports_video_meta || has_plain_layout (&self->format));
}

/* Wraps the driver's memory without copying. The buffer is read-only, because stopping the stream
 * replaces that memory with a copy, which could lose a write. */
static GstBuffer *
lend (GstAnalogFrames *self, SlV4l2Frame *frame)
{
  GstVideoInfo *layout = &self->format.layout;
  GstBuffer *buffer = gst_buffer_new_wrapped_full (GST_MEMORY_FLAG_READONLY, frame->data,
      frame->size, 0, layout->size, frame, (GDestroyNotify) sl_v4l2_frame_release);

  gst_buffer_add_video_meta_full (buffer, GST_VIDEO_FRAME_FLAG_NONE, GST_VIDEO_INFO_FORMAT (layout),
      layout->width, layout->height, GST_VIDEO_INFO_N_PLANES (layout), layout->offset,
      layout->stride);
  return buffer;
}

/* Copies the field or fields in the driver's buffer to their rows of the frame. */
static gboolean
weave (const GstAnalogFrames *self, GstBuffer *buffer, const SlV4l2Frame *frame)
{
  const guint32 field = self->format.pix.field;
  GstVideoFrame source = { .info = self->format.layout };
  g_auto (GstVideoFrame) mapped = { 0 };

  if (!gst_video_frame_map (&mapped, &self->format.info, buffer, GST_MAP_WRITE))
    return FALSE;
  for (guint i = 0; i < GST_VIDEO_INFO_N_PLANES (&source.info); i++)
    source.data[i] = frame->data + source.info.offset[i];

  const SlPlanes out = gst_scanline_planes (&mapped), in = gst_scanline_planes (&source);

  for (int i = 0; i < out.n_planes; i++) {
    for (int parity = 0; parity < 2; parity++) {
      const SlPlane to = sl_plane_field (out.planes[i], parity);
      const SlPlane from = field == V4L2_FIELD_ALTERNATE ? in.planes[i]
          : V4L2_FIELD_IS_SEQUENTIAL (field)
          ? sl_plane_stacked_field (in.planes[i], parity, field == V4L2_FIELD_SEQ_BT)
          : sl_plane_field (in.planes[i], parity);

      if (field != V4L2_FIELD_ALTERNATE || parity == (frame->field == V4L2_FIELD_BOTTOM))
        sl_plane_copy (&to, &from);
    }
  }
  return TRUE;
}

/* Returns whether to keep a single field, and leaves `partial_frame` set only if this field
 * completes it. A field with no partner is dropped, because pairing it with the next field would
 * reverse the field order. */
static gboolean
pair_field (GstAnalogFrames *self, const SlV4l2Frame *frame)
{
  const gboolean is_first = (frame->field == V4L2_FIELD_BOTTOM) == first_parity (self);

  if (self->partial_frame && !is_first &&
      sl_v4l2_fields_follow (
          &self->first_field, frame, (gint64) gst_analog_frames_period (self) / 2))
    return TRUE;
  self->has_dropped |= self->partial_frame || !is_first;
  gst_clear_buffer (&self->partial_frame);
  return is_first;
}

GstFlowReturn
gst_analog_frames_add (
    GstAnalogFrames *self, SlV4l2Frame *frame, GstBufferPool *pool, GstBuffer **out, gint64 *start)
{
  const gboolean alternates = self->format.pix.field == V4L2_FIELD_ALTERNATE;
  const SlV4l2Frame given = *frame;
  g_autoptr (GstBuffer) buffer = NULL;
  GstFlowReturn flow = GST_FLOW_OK;

  self->has_dropped |= self->has_sequence && given.sequence - self->sequence > 1;
  self->has_sequence = given.has_sequence;
  self->sequence = given.sequence;

  if (can_lend (self, frame)) {
    buffer = lend (self, frame);
  } else {
    if (!alternates || pair_field (self, frame)) {
      buffer = self->partial_frame ? gst_buffer_ref (self->partial_frame) : NULL;
      flow = buffer ? GST_FLOW_OK : gst_buffer_pool_acquire_buffer (pool, &buffer, NULL);
    }

    const gboolean is_second = self->partial_frame != NULL;

    gst_clear_buffer (&self->partial_frame);
    if (buffer && !weave (self, buffer, frame))
      flow = GST_FLOW_ERROR;
    sl_v4l2_frame_release (frame);
    if (buffer && alternates && !is_second) {
      self->partial_frame = g_steal_pointer (&buffer);
      self->first_field = given;
    }
  }
  if (!buffer || flow != GST_FLOW_OK)
    return flow;

  const SlV4l2Frame *first = alternates ? &self->first_field : &given;

  *start = first->time -
      (first->time_is_start ? 0 : (gint64) gst_analog_frames_period (self) >> alternates);
  flag_fields (self, buffer);
  if (first->is_damaged || given.is_damaged)
    GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_CORRUPTED);
  if (self->has_dropped)
    GST_BUFFER_FLAG_SET (buffer, GST_BUFFER_FLAG_DISCONT);
  self->has_dropped = FALSE;
  *out = g_steal_pointer (&buffer);
  return GST_FLOW_OK;
}

static GstBuffer *
make_black (const GstVideoInfo *info)
{
  GstBuffer *buffer = gst_buffer_new_allocate (NULL, info->size, NULL);
  g_auto (GstVideoFrame) frame = { 0 };
  int offsets[GST_VIDEO_MAX_COMPONENTS], scales[GST_VIDEO_MAX_COMPONENTS];

  gst_buffer_memset (buffer, 0, 0, info->size);
  gst_video_color_range_offsets (info->colorimetry.range, info->finfo, offsets, scales);
  if (gst_video_frame_map (&frame, info, buffer, GST_MAP_WRITE)) {
    const SlImage image = gst_scanline_image (&frame);

    for (int i = 0; i < image.n_planes; i++)
      sl_plane_fill (&image.planes[i], sl_image_kernels (sl_cpu_level ()), offsets[i]);
  }
  return buffer;
}

GstBuffer *
gst_analog_frames_black (GstAnalogFrames *self)
{
  if (!self->black) {
    self->black = make_black (&self->format.info);
    flag_fields (self, self->black);
  }
  return gst_buffer_copy (self->black);
}

void
gst_analog_frames_clear (GstAnalogFrames *self)
{
  gst_clear_buffer (&self->partial_frame);
  gst_clear_buffer (&self->black);
  self->has_sequence = FALSE;
}
