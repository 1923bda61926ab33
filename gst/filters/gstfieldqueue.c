/* The last few input buffers of a deinterlacer, seen as a run of fields in time order. */
#include "filters/gstfieldqueue.h"

#include <string.h>

static int
stated_first_parity (const GstVideoFrame *frame, GstFieldOrder order)
{
  if (frame->info.interlace_mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE)
    return GST_VIDEO_FRAME_IS_BOTTOM_FIELD (frame);
  if (order == GST_FIELD_ORDER_TFF || order == GST_FIELD_ORDER_BFF)
    return order == GST_FIELD_ORDER_BFF;
  /* An interlaced frame without the TFF flag is bottom field first. Other frames count as top
   * first. */
  return GST_VIDEO_FRAME_IS_INTERLACED (frame) && !GST_VIDEO_FRAME_IS_TFF (frame);
}

static void
split_fields (GstQueuedFrame *queued, gboolean stacked)
{
  const SlPlanes whole = gst_scanline_planes (&queued->frame);

  for (int parity = 0; parity < 2; parity++) {
    queued->fields[parity] = whole;
    for (int i = 0; i < whole.n_planes && queued->n_fields == 2; i++) {
      SlPlane *plane = &queued->fields[parity].planes[i];

      /* As in V4L2, the earlier field is stored first. */
      *plane = stacked ? sl_plane_stacked_field (*plane, parity, queued->first_parity)
                       : sl_plane_field (*plane, parity);
    }
  }
}

static void
drop_oldest (GstFieldQueue *self)
{
  self->current -= self->frames[0].n_fields;
  self->n_fields -= self->frames[0].n_fields;
  gst_video_frame_unmap (&self->frames[0].frame);
  memmove (self->frames, self->frames + 1, --self->n_frames * sizeof (GstQueuedFrame));
}

static void
detect_order (GstFieldQueue *self, SlCpuLevel level)
{
  if (self->n_frames >= 2) {
    const SlPlanes *a = self->frames[self->n_frames - 2].fields,
                   *b = self->frames[self->n_frames - 1].fields;

    sl_field_order_observe (&self->detected, (SlPlane[]){ a[0].planes[0], a[1].planes[0] },
        (SlPlane[]){ b[0].planes[0], b[1].planes[0] }, level);
  }
  /* The detected order also applies to the frames that are already queued. */
  for (int i = 0; i < self->n_frames && self->detected.decided; i++)
    self->frames[i].first_parity = self->detected.first_parity;
}

gboolean
gst_field_queue_push (GstFieldQueue *self, const GstVideoInfo *info, GstBuffer *buffer,
    const GstFieldRules *rules, SlCpuLevel level)
{
  /* Two-field buffers need one field less of history, because whole frames are kept. */
  const int history = self->n_fields == self->n_frames ? GST_FIELD_QUEUE_REACH : SL_FIELD_REACH;

  while (self->n_frames > 0 && self->current - self->frames[0].n_fields >= history)
    drop_oldest (self);
  g_return_val_if_fail (self->n_frames < GST_FIELD_QUEUE_LENGTH, FALSE);

  GstQueuedFrame *queued = &self->frames[self->n_frames];

  if (!gst_video_frame_map (&queued->frame, info, buffer, GST_MAP_READ))
    return FALSE;
  queued->n_fields = info->interlace_mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE ? 1 : 2;
  queued->first_parity = stated_first_parity (&queued->frame, rules->order);
  queued->progressive = !GST_VIDEO_FRAME_IS_INTERLACED (&queued->frame) && !rules->force;
  split_fields (queued, rules->stacked);
  queued->first_parity ^= rules->backwards && queued->n_fields == 2;
  self->n_frames++;
  self->n_fields += queued->n_fields;
  if (rules->order == GST_FIELD_ORDER_DETECT && queued->n_fields == 2)
    detect_order (self, level);
  return TRUE;
}

/* Returns the field with this number, or NULL if it is missing or has the wrong parity. */
static const SlPlanes *
find_field (const GstFieldQueue *self, int number, int parity)
{
  if (number < 0 || number >= self->n_fields)
    return NULL;

  const GstQueuedFrame *queued = &self->frames[number / self->frames[0].n_fields];
  const int index = number % queued->n_fields;

  /* A frame with the ONEFIELD flag has no second field. */
  if (GST_VIDEO_FRAME_IS_ONEFIELD (&queued->frame) && index == 1)
    return NULL;
  return queued->progressive || (queued->first_parity ^ index) == parity ? &queued->fields[parity]
                                                                         : NULL;
}

const GstQueuedFrame *
gst_field_queue_peek (
    const GstFieldQueue *self, gboolean seeks_motion, int *index, SlFieldWindow *window)
{
  const GstQueuedFrame *queued = &self->frames[self->current / self->frames[0].n_fields];
  const gboolean bottom_first =
      GST_VIDEO_INFO_FIELD_ORDER (&queued->frame.info) == GST_VIDEO_FIELD_ORDER_BOTTOM_FIELD_FIRST;

  *index = self->current % queued->n_fields;

  const int shown = GST_VIDEO_FRAME_IS_ONEFIELD (&queued->frame) ? 0 : *index;

  window->parity = queued->first_parity ^ shown;
  window->starts_frame = queued->n_fields == 2 ? shown == 0 : window->parity == bottom_first;
  for (int offset = -SL_FIELD_REACH; offset <= SL_FIELD_REACH; offset++) {
    const int now = self->current - *index + shown, parity = window->parity ^ (offset & 1);
    const SlPlanes *field = find_field (self, now + offset, parity);

    /* At the ends of a run, an adjacent field is missing. Detecting motion needs two different
     * fields of that parity, so the one three fields away on the other side is used. */
    if (!field && ABS (offset) == 1 && seeks_motion)
      field = find_field (self, now - 3 * offset, parity);
    window->fields[SL_FIELD_REACH + offset] = field;
  }
  return queued;
}

void
gst_field_queue_clear (GstFieldQueue *self)
{
  while (self->n_frames > 0)
    drop_oldest (self);
  self->current = 0;
}
