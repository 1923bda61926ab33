/* fielddeint: turns interlaced video into progressive frames, one for each field.
 *
 *   gst-launch-1.0 cvbstestsrc pattern=spot ! cvbsdec ! fielddeint ! videoconvert ! videoscale ! \
 *       autovideosink
 */
#include <string.h>

#include "common/gstscanlinebus.h"
#include "common/gstscanlineelements.h"
#include "common/gstscanlinepads.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlineprops.h"
#include "common/gstscanlinevideo.h"
#include "common/gststreamtransform.h"
#include "deinterlace/compensate.h"
#include "filters/gstdeinterlacecaps.h"
#include "filters/gstfieldqueue.h"

typedef enum {
  RATE_FIELD,
  RATE_FRAME,
} Rate;

typedef enum {
  MODE_AUTO,
  MODE_INTERLACED,
} Mode;

typedef enum {
  LAYOUT_INTERLEAVED,
  LAYOUT_STACKED,
} Layout;

/* The properties that caps and latency depend on. */
typedef struct {
  SlDeinterlaceMethod method;
  Rate rate;
  Mode mode;
  Layout layout;
} Settings;

G_DECLARE_FINAL_TYPE (GstFieldDeint, gst_field_deint, GST, FIELD_DEINT, GstStreamTransform)

struct _GstFieldDeint {
  GstStreamTransform parent;

  Settings wanted;
  Settings settings; /* in force; copied from `wanted` when the queue is reset */
  GstFieldOrder order;
  guint n_threads;

  GstVideoInfo in_info, out_info;
  GstFieldQueue queue;
  GstBuffer *passthrough_buffer;
  SlCpuLevel level;
  SlSlices *slices;
  SlCompensator *compensator; /* NULL until first needed */
};

G_DEFINE_TYPE (GstFieldDeint, gst_field_deint, GST_TYPE_STREAM_TRANSFORM);
GST_ELEMENT_REGISTER_DEFINE (fielddeint, "fielddeint", GST_RANK_NONE, gst_field_deint_get_type ());

#define PARENT GST_BASE_TRANSFORM_CLASS (gst_field_deint_parent_class)

GST_SCANLINE_DEFINE_ENUM (gst_field_deint_method_get_type, "GstFieldDeintMethod",
    { SL_DEINTERLACE_WEAVE, "Keep both fields of the frame", "weave" },
    { SL_DEINTERLACE_BOB, "Double each row", "bob" },
    { SL_DEINTERLACE_LINEAR, "Average the rows above and below", "linear" },
    { SL_DEINTERLACE_ADAPTIVE, "Weave what is still, and interpolate what moves", "adaptive" },
    { SL_DEINTERLACE_MOTION, "Follow what moves, and weave that too", "motion" })

GST_SCANLINE_DEFINE_ENUM (gst_field_deint_rate_get_type, "GstFieldDeintRate",
    { RATE_FIELD, "A frame for each field", "field" },
    { RATE_FRAME, "A frame for each frame, from its first field", "frame" })

GST_SCANLINE_DEFINE_ENUM (gst_field_deint_mode_get_type, "GstFieldDeintMode",
    { MODE_AUTO, "Leave progressive video alone", "auto" },
    { MODE_INTERLACED, "Deinterlace all video", "interlaced" })

GST_SCANLINE_DEFINE_ENUM (gst_field_deint_layout_get_type, "GstFieldDeintLayout",
    { LAYOUT_INTERLEAVED, "Rows alternate between the fields", "interleaved" },
    { LAYOUT_STACKED, "The earlier field lies above the later one", "stacked" })

GST_SCANLINE_DEFINE_ENUM (gst_field_deint_order_get_type, "GstFieldDeintFieldOrder",
    { GST_FIELD_ORDER_AUTO, "Trust the stream", "auto" },
    { GST_FIELD_ORDER_TFF, "Top field first", "tff" },
    { GST_FIELD_ORDER_BFF, "Bottom field first", "bff" },
    { GST_FIELD_ORDER_DETECT, "Find it from motion", "detect" })

/* Grabbers that stack their fields do not say that the video is interlaced. */
static gboolean
is_forced (const Settings *settings)
{
  return settings->mode == MODE_INTERLACED || settings->layout == LAYOUT_STACKED;
}

static gboolean
is_backwards (const GstFieldDeint *self)
{
  return ((const GstBaseTransform *) self)->segment.rate < 0;
}

/* Returns how many later fields must be queued before a field can be output. */
static int
look_ahead (GstFieldDeint *self)
{
  const gboolean is_alternate = self->in_info.interlace_mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE;

  if (self->settings.method >= SL_DEINTERLACE_ADAPTIVE ||
      GST_SCANLINE_READ (self, order) == GST_FIELD_ORDER_DETECT)
    return is_alternate ? GST_FIELD_QUEUE_REACH : SL_FIELD_REACH;
  return self->settings.method == SL_DEINTERLACE_WEAVE && is_alternate;
}

static GstClockTime
field_time (const GstFieldDeint *self)
{
  const GstVideoInfo *info = &self->in_info;

  return info->fps_n > 0
      ? gst_util_uint64_scale (GST_SECOND, info->fps_d, 2 * (guint64) info->fps_n)
      : GST_CLOCK_TIME_NONE;
}

static void
update_latency (GstFieldDeint *self)
{
  const gboolean waits = GST_CLOCK_TIME_IS_VALID (field_time (self)) &&
      !gst_base_transform_is_passthrough (GST_BASE_TRANSFORM (self));

  gst_stream_transform_configure (GST_STREAM_TRANSFORM (self), self->out_info.size,
      waits ? look_ahead (self) * field_time (self) : 0);
}

static gboolean
gst_field_deint_breaks (GstStreamTransform *trans, GstBuffer *buffer)
{
  GstFieldDeint *self = GST_FIELD_DEINT (trans);
  const Settings wanted = GST_SCANLINE_READ (self, wanted);

  return GST_BUFFER_IS_DISCONT (buffer) || memcmp (&wanted, &self->settings, sizeof wanted) != 0;
}

static void
gst_field_deint_reset (GstStreamTransform *trans, gboolean hard)
{
  GstFieldDeint *self = GST_FIELD_DEINT (trans);

  gst_field_queue_clear (&self->queue);
  gst_clear_buffer (&self->passthrough_buffer);

  GST_OBJECT_LOCK (self);
  const gboolean changed = memcmp (&self->wanted, &self->settings, sizeof (Settings)) != 0;
  self->settings = self->wanted;
  GST_OBJECT_UNLOCK (self);
  if (changed)
    gst_base_transform_reconfigure_src (GST_BASE_TRANSFORM (self));
}

static GstFlowReturn
gst_field_deint_accept (GstStreamTransform *trans, GstBuffer *input)
{
  GstFieldDeint *self = GST_FIELD_DEINT (trans);
  g_autoptr (GstBuffer) buffer = input;
  const GstFieldRules rules = { GST_SCANLINE_READ (self, order), is_forced (&self->settings),
    self->settings.layout == LAYOUT_STACKED, is_backwards (self) };

  if (gst_base_transform_is_passthrough (GST_BASE_TRANSFORM (self))) {
    gst_buffer_replace (&self->passthrough_buffer, buffer);
    return GST_FLOW_OK;
  }
  update_latency (self);
  /* Skip any backlog of fields, which builds up only if downstream refused a frame. */
  self->queue.current = MAX (self->queue.current, self->queue.n_fields - GST_FIELD_QUEUE_REACH);
  if (!gst_field_queue_push (&self->queue, &self->in_info, buffer, &rules, self->level))
    return gst_scanline_fail_to_map (self);
  return GST_FLOW_OK;
}

static void
time_field (const GstFieldDeint *self, const GstQueuedFrame *queued, int index, GstClockTime *pts,
    GstClockTime *duration)
{
  const GstBuffer *buffer = queued->frame.buffer;
  GstClockTime whole = GST_BUFFER_DURATION (buffer);

  if (!GST_CLOCK_TIME_IS_VALID (whole) && GST_CLOCK_TIME_IS_VALID (field_time (self)))
    whole = field_time (self) * queued->n_fields;
  *pts = GST_BUFFER_PTS (buffer);
  *duration = whole;
  if (!GST_CLOCK_TIME_IS_VALID (whole)) {
    *pts = index == 0 ? *pts : GST_CLOCK_TIME_NONE;
  } else if (self->settings.rate == RATE_FRAME) {
    *duration = whole * 2 / queued->n_fields;
  } else if (queued->n_fields == 2) {
    index ^= is_backwards (self);
    *pts = GST_CLOCK_TIME_IS_VALID (*pts) ? *pts + index * (whole / 2) : *pts;
    *duration = index == 0 ? whole / 2 : whole - whole / 2;
  }
}

/* Motion-compensates luma, or R, G and B. Chroma and alpha have too little detail to benefit. */
static void
compensate (GstFieldDeint *self, const SlPlanes *out, const SlFieldWindow *window)
{
  const GstVideoInfo *info = &self->out_info;
  const int count = GST_VIDEO_INFO_IS_RGB (info) ? 3 : 1;
  SlComponent components[3];

  for (int i = 0; i < count; i++) {
    /* Motion is estimated on the first component, so green, the nearest to luma, goes first. */
    const int c = (i + 1) % count;

    components[i] = (SlComponent){ (int) GST_VIDEO_INFO_COMP_PLANE (info, c),
      (int) GST_VIDEO_INFO_COMP_POFFSET (info, c), GST_VIDEO_INFO_COMP_PSTRIDE (info, c) };
  }
  if (!self->compensator)
    self->compensator =
        sl_compensator_new (info->width, info->height, &sl_compensate_weights, self->level);
  sl_compensator_run (self->compensator, out, window, components, count, self->slices);
}

static gboolean
draw (GstFieldDeint *self, GstBuffer *buffer, const GstQueuedFrame *queued,
    const SlFieldWindow *window)
{
  g_auto (GstVideoFrame) frame = { 0 };

  if (!gst_video_frame_map (&frame, &self->out_info, buffer, GST_MAP_WRITE))
    return FALSE;
  if (queued->progressive) {
    gst_scanline_copy_frame (&frame, &queued->frame);
    return TRUE;
  }

  const SlPlanes out = gst_scanline_planes (&frame);

  sl_slices_set_threads (self->slices, GST_SCANLINE_READ (self, n_threads));
  sl_deinterlace (&out, window, self->settings.method, self->level, self->slices);
  if (self->settings.method == SL_DEINTERLACE_MOTION)
    compensate (self, &out, window);
  return TRUE;
}

static GstFlowReturn
gst_field_deint_produce (GstStreamTransform *trans, gboolean draining, GstBuffer **out)
{
  GstFieldDeint *self = GST_FIELD_DEINT (trans);
  g_autoptr (GstBuffer) buffer = NULL;
  GstClockTime pts, duration;
  SlFieldWindow window;
  int index;

  *out = g_steal_pointer (&self->passthrough_buffer);
  if (*out || self->queue.current + (draining ? 0 : look_ahead (self)) >= self->queue.n_fields)
    return GST_FLOW_OK;

  const GstQueuedFrame *queued = gst_field_queue_peek (
      &self->queue, self->settings.method >= SL_DEINTERLACE_ADAPTIVE, &index, &window);

  self->queue.current++;
  if (self->settings.rate == RATE_FRAME && (index == 1 || !window.starts_frame))
    return GST_BASE_TRANSFORM_FLOW_DROPPED;
  time_field (self, queued, index, &pts, &duration);

  const GstFlowReturn flow = gst_stream_transform_begin (trans, pts, duration, &buffer);

  if (flow != GST_FLOW_OK)
    return flow;

  /* Only a frame's first output gets its metas, so that captions are not duplicated. */
  if (index == 0)
    PARENT->copy_metadata (GST_BASE_TRANSFORM (self), queued->frame.buffer, buffer);
  GST_BUFFER_FLAG_UNSET (buffer,
      GST_VIDEO_BUFFER_FLAG_INTERLACED | GST_VIDEO_BUFFER_FLAG_TFF | GST_VIDEO_BUFFER_FLAG_RFF |
          GST_VIDEO_BUFFER_FLAG_ONEFIELD);
  GST_BUFFER_FLAG_SET (buffer,
      GST_BUFFER_FLAGS (queued->frame.buffer) & (GST_BUFFER_FLAG_GAP | GST_BUFFER_FLAG_CORRUPTED));
  GST_BUFFER_PTS (buffer) = pts;
  GST_BUFFER_DURATION (buffer) = duration;
  GST_BUFFER_DTS (buffer) = GST_CLOCK_TIME_NONE;
  GST_BUFFER_OFFSET (buffer) = GST_BUFFER_OFFSET_END (buffer) = GST_BUFFER_OFFSET_NONE;
  if (!draw (self, buffer, queued, &window))
    return gst_scanline_fail_to_map (self);
  *out = g_steal_pointer (&buffer);
  return GST_FLOW_OK;
}

static GstCaps *
gst_field_deint_transform_caps (
    GstBaseTransform *trans, GstPadDirection direction, GstCaps *caps, GstCaps *filter)
{
  GstFieldDeint *self = GST_FIELD_DEINT (trans);

  /* Once caps are negotiated, the settings in force apply, because fields may be queued under
   * them. */
  const Settings settings = gst_pad_has_current_caps (trans->srcpad)
      ? GST_SCANLINE_READ (self, settings)
      : GST_SCANLINE_READ (self, wanted);

  return gst_scanline_filter_caps (gst_deinterlace_transform_caps (direction, caps,
                                       is_forced (&settings), settings.rate == RATE_FIELD ? 2 : 1),
      filter);
}

static gboolean
gst_field_deint_set_caps (GstBaseTransform *trans, GstCaps *incaps, GstCaps *outcaps)
{
  GstFieldDeint *self = GST_FIELD_DEINT (trans);

  if (!gst_video_info_from_caps (&self->in_info, incaps) ||
      !gst_video_info_from_caps (&self->out_info, outcaps))
    return FALSE;
  g_clear_pointer (&self->compensator, sl_compensator_free);
  gst_base_transform_set_passthrough (
      trans, !GST_VIDEO_INFO_IS_INTERLACED (&self->in_info) && !is_forced (&self->settings));
  update_latency (self);
  return TRUE;
}

static gboolean
gst_field_deint_propose_allocation (
    GstBaseTransform *trans, GstQuery *decide_query, GstQuery *query)
{
  const GstVideoInfo *info = &GST_FIELD_DEINT (trans)->in_info;

  /* A source with a small pool must know how many buffers this element holds. */
  if (decide_query)
    gst_query_add_allocation_pool (query, NULL, info->size,
        info->interlace_mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE ? GST_FIELD_QUEUE_LENGTH + 1 : 4,
        0);
  return PARENT->propose_allocation (trans, decide_query, query);
}

static gboolean
gst_field_deint_start (GstBaseTransform *trans)
{
  GstFieldDeint *self = GST_FIELD_DEINT (trans);

  self->level = sl_cpu_level ();
  self->slices = sl_slices_new ();
  self->queue.detected = (SlFieldOrder){ 0 };
  gst_field_deint_reset (GST_STREAM_TRANSFORM (self), TRUE);
  return TRUE;
}

static gboolean
gst_field_deint_stop (GstBaseTransform *trans)
{
  g_clear_pointer (&GST_FIELD_DEINT (trans)->slices, sl_slices_free);
  g_clear_pointer (&GST_FIELD_DEINT (trans)->compensator, sl_compensator_free);
  return PARENT->stop (trans);
}

static void
gst_field_deint_class_init (GstFieldDeintClass *klass)
{
  GstBaseTransformClass *trans_class = GST_BASE_TRANSFORM_CLASS (klass);
  GstStreamTransformClass *stream_class = GST_STREAM_TRANSFORM_CLASS (klass);

  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "Field deinterlacer",
      "Filter/Effect/Video/Deinterlace", "Makes a progressive frame of each field",
      GST_SCANLINE_AUTHOR);
  gst_scanline_add_pad_template (
      klass, GST_PAD_SINK, GST_SCANLINE_CAPS_WITH_ALTERNATE (GST_SCANLINE_IMAGE_FORMATS));
  gst_scanline_add_pad_template (
      klass, GST_PAD_SRC, GST_VIDEO_CAPS_MAKE (GST_SCANLINE_IMAGE_FORMATS));

  GST_SCANLINE_BIND (klass, GstFieldDeint, wanted.method,
      g_param_spec_enum ("method", "Method", "How missing rows are made",
          gst_field_deint_method_get_type (), SL_DEINTERLACE_ADAPTIVE, GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstFieldDeint, wanted.rate,
      g_param_spec_enum ("rate", "Rate", "How many frames come out",
          gst_field_deint_rate_get_type (), RATE_FIELD, GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstFieldDeint, wanted.mode,
      g_param_spec_enum ("mode", "Mode", "Which video is deinterlaced",
          gst_field_deint_mode_get_type (), MODE_AUTO, GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstFieldDeint, wanted.layout,
      g_param_spec_enum ("layout", "Layout", "How a frame holds its fields",
          gst_field_deint_layout_get_type (), LAYOUT_INTERLEAVED, GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstFieldDeint, order,
      g_param_spec_enum ("field-order", "Field order", "Which field of a frame is the earlier",
          gst_field_deint_order_get_type (), GST_FIELD_ORDER_AUTO, GST_SCANLINE_PARAM));
  GST_SCANLINE_BIND (klass, GstFieldDeint, n_threads, gst_scanline_param_spec_n_threads ());

  trans_class->transform_caps = gst_field_deint_transform_caps;
  trans_class->set_caps = gst_field_deint_set_caps;
  trans_class->propose_allocation = gst_field_deint_propose_allocation;
  trans_class->transform_meta = gst_scanline_keeps_meta;
  trans_class->start = gst_field_deint_start;
  trans_class->stop = gst_field_deint_stop;
  stream_class->breaks = gst_field_deint_breaks;
  stream_class->accept = gst_field_deint_accept;
  stream_class->produce = gst_field_deint_produce;
  stream_class->reset = gst_field_deint_reset;
}

static void
gst_field_deint_init (GstFieldDeint *self)
{
  gst_scanline_set_defaults (self);
  gst_base_transform_set_qos_enabled (GST_BASE_TRANSFORM (self), TRUE);
}
