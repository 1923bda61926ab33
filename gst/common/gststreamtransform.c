/* A GstBaseTransform whose output buffers do not match its input buffers one for one. */
#include "common/gststreamtransform.h"

#include <gst/video/video.h>

#include "common/gstscanlinepads.h"
#include "common/gstscanlineplugin.h"
#include "common/gstscanlinepool.h"
#include "common/gstscanlineprops.h"
#include "common/gstscanlineseek.h"
#include "common/gstseekmargins.h"

/* The `quality` of a QoS message from an element that never degrades its output. */
#define QOS_FULL_QUALITY 1000000

typedef struct {
  gsize output_size; /* 0 until negotiated */
  gboolean discont, has_released_caps, has_ended_segment;
  GstClockTime position;
  guint64 processed, dropped;

  /* Under the object lock. */
  GstClockTime latency;
  GstClockTime earliest_time;
  gdouble proportion;
  GstSeekMargins margins;
} Private;

static gpointer parent_class;
static gint private_offset;

#define GET_CLASS GST_STREAM_TRANSFORM_GET_CLASS

static Private *
get_private (gpointer self)
{
  return G_STRUCT_MEMBER_P (self, private_offset);
}

void
gst_stream_transform_configure (GstStreamTransform *self, gsize output_size, GstClockTime latency)
{
  Private *priv = get_private (self);

  priv->output_size = output_size;
  GST_OBJECT_LOCK (self);
  const gboolean changed = latency != priv->latency;
  priv->latency = latency;
  GST_OBJECT_UNLOCK (self);
  if (changed)
    gst_element_post_message (GST_ELEMENT (self), gst_message_new_latency (GST_OBJECT (self)));
}

GstClockTime
gst_stream_transform_position (GstStreamTransform *self)
{
  return MAX (GST_BASE_TRANSFORM (self)->segment.start, get_private (self)->position);
}

GstFlowReturn
gst_stream_transform_acquire (GstStreamTransform *self, GstBuffer **buffer)
{
  g_autoptr (GstBufferPool) pool = gst_base_transform_get_buffer_pool (GST_BASE_TRANSFORM (self));

  if (!pool)
    return GST_FLOW_NOT_NEGOTIATED;
  if (!gst_buffer_pool_is_active (pool) && !gst_buffer_pool_set_active (pool, TRUE)) {
    GST_ELEMENT_ERROR (self, RESOURCE, SETTINGS, ("Could not allocate output buffers."), (NULL));
    return GST_FLOW_ERROR;
  }
  return gst_buffer_pool_acquire_buffer (pool, buffer, NULL);
}

static gboolean
drop_if_late (GstStreamTransform *self, GstClockTime pts, GstClockTime duration)
{
  GstBaseTransform *trans = GST_BASE_TRANSFORM (self);
  Private *priv = get_private (self);
  const GstClockTime running = gst_segment_to_running_time (&trans->segment, GST_FORMAT_TIME, pts);

  GST_OBJECT_LOCK (self);
  const GstClockTime earliest = priv->earliest_time;
  const gdouble proportion = priv->proportion;
  GST_OBJECT_UNLOCK (self);

  if (!gst_base_transform_is_qos_enabled (trans) || !GST_CLOCK_TIME_IS_VALID (running) ||
      !GST_CLOCK_TIME_IS_VALID (earliest) || running > earliest)
    return FALSE;

  GstMessage *message = gst_message_new_qos (GST_OBJECT (self), FALSE, running,
      gst_segment_to_stream_time (&trans->segment, GST_FORMAT_TIME, pts), pts, duration);

  gst_message_set_qos_values (
      message, GST_CLOCK_DIFF (running, earliest), proportion, QOS_FULL_QUALITY);
  gst_message_set_qos_stats (message, GST_FORMAT_BUFFERS, priv->processed, ++priv->dropped);
  gst_element_post_message (GST_ELEMENT (self), message);
  return TRUE;
}

static GstFlowReturn
check_output_time (GstStreamTransform *self, GstClockTime pts, GstClockTime duration)
{
  const GstSegment *segment = &GST_BASE_TRANSFORM (self)->segment;
  Private *priv = get_private (self);

  if (GST_CLOCK_TIME_IS_VALID (pts)) {
    const GstClockTime end =
        GST_CLOCK_TIME_IS_VALID (duration) ? pts + duration : GST_CLOCK_TIME_NONE;

    /* Within the seek margin, output is dropped and the source is left to end by itself. An EOS
     * returned through a queue could reach the source after it has begun its next segment. */
    if (segment->rate > 0 && pts >= segment->stop)
      return pts - segment->stop < 2 * GET_CLASS (self)->seek_margin
          ? GST_BASE_TRANSFORM_FLOW_DROPPED
          : GST_FLOW_EOS;
    if (!gst_segment_clip (segment, GST_FORMAT_TIME, pts, end, NULL, NULL) ||
        drop_if_late (self, pts, duration)) {
      priv->discont = TRUE;
      return GST_BASE_TRANSFORM_FLOW_DROPPED;
    }
  }
  priv->processed++;
  return GST_FLOW_OK;
}

GstFlowReturn
gst_stream_transform_begin (
    GstStreamTransform *self, GstClockTime pts, GstClockTime duration, GstBuffer **buffer)
{
  GstFlowReturn flow = check_output_time (self, pts, duration);

  if (flow == GST_FLOW_OK)
    flow = gst_stream_transform_acquire (self, buffer);
  if (flow != GST_FLOW_OK) {
    GST_LOG_OBJECT (self, "no output for %" GST_TIME_FORMAT ": %s", GST_TIME_ARGS (pts),
        flow == GST_BASE_TRANSFORM_FLOW_DROPPED ? "late or clipped" : gst_flow_get_name (flow));
    return flow;
  }
  GST_BUFFER_PTS (*buffer) = pts;
  GST_BUFFER_DURATION (*buffer) = duration;
  gst_scanline_sync_values (self, &GST_BASE_TRANSFORM (self)->segment, pts);
  return GST_FLOW_OK;
}

static GstFlowReturn
produce (GstStreamTransform *self, gboolean draining, GstBuffer **buffer)
{
  Private *priv = get_private (self);
  GstFlowReturn flow;

  do {
    *buffer = NULL;
    flow = GET_CLASS (self)->produce (self, draining, buffer);
  } while (flow == GST_BASE_TRANSFORM_FLOW_DROPPED);

  if (*buffer && GST_BUFFER_PTS_IS_VALID (*buffer) && GST_BUFFER_DURATION_IS_VALID (*buffer))
    priv->position = GST_BUFFER_PTS (*buffer) + GST_BUFFER_DURATION (*buffer);
  if (*buffer && priv->discont) {
    *buffer = gst_buffer_make_writable (*buffer);
    GST_BUFFER_FLAG_SET (*buffer, GST_BUFFER_FLAG_DISCONT);
    priv->discont = FALSE;
  }
  return flow;
}

/* Discards all stream state, after a flush or on stopping. */
static void
hard_reset (GstStreamTransform *self)
{
  Private *priv = get_private (self);

  GET_CLASS (self)->reset (self, TRUE);
  priv->discont = TRUE;
  priv->position = priv->processed = priv->dropped = 0;
  GST_SCANLINE_LOCK (self);
  priv->earliest_time = GST_CLOCK_TIME_NONE;
}

static GstFlowReturn
drain (GstStreamTransform *self, gboolean at_eos)
{
  /* Downstream may already have returned EOS, as a snapshot encoder does after one frame. */
  GstFlowReturn flow =
      gst_pad_get_last_flow_return (GST_BASE_TRANSFORM_SRC_PAD (self)) == GST_FLOW_EOS && at_eos
      ? GST_FLOW_EOS
      : GST_FLOW_OK;
  GstBuffer *buffer;

  while (flow == GST_FLOW_OK && get_private (self)->output_size > 0 &&
      (flow = produce (self, TRUE, &buffer)) == GST_FLOW_OK && buffer)
    flow = gst_pad_push (GST_BASE_TRANSFORM_SRC_PAD (self), buffer);
  GST_DEBUG_OBJECT (self, "drained: %s", gst_flow_get_name (flow));
  GET_CLASS (self)->reset (self, FALSE);
  return flow;
}

/* Does not chain up, because the parent's QoS drops input buffers, which would break the run. */
static GstFlowReturn
submit_input_buffer (GstBaseTransform *trans, gboolean is_discont, GstBuffer *input)
{
  GstStreamTransform *self = GST_STREAM_TRANSFORM (trans);
  const GstStreamTransformClass *klass = GET_CLASS (self);
  g_autoptr (GstBuffer) buffer = input;

  if (klass->breaks ? klass->breaks (self, buffer) : GST_BUFFER_IS_DISCONT (buffer)) {
    const GstFlowReturn flow = drain (self, FALSE);

    if (flow != GST_FLOW_OK)
      return flow;
    get_private (self)->discont |= GST_BUFFER_IS_DISCONT (buffer);
  }
  if (!gst_base_transform_reconfigure (trans) || get_private (self)->output_size == 0)
    return gst_scanline_negotiation_flow (trans->srcpad);
  return klass->accept (self, g_steal_pointer (&buffer));
}

static GstFlowReturn
generate_output (GstBaseTransform *trans, GstBuffer **buffer)
{
  return produce (GST_STREAM_TRANSFORM (trans), FALSE, buffer);
}

/* This function is never called. Without it, the parent would work in place and set up no pool. */
static GstFlowReturn
transform (GstBaseTransform *trans, GstBuffer *input, GstBuffer *output)
{
  g_return_val_if_reached (GST_FLOW_ERROR);
}

/* Every output has a timestamp, even when the input comes in bytes. */
static GstEvent *
with_time_format (GstEvent *event)
{
  const GstSegment *given;
  GstSegment segment;

  gst_event_parse_segment (event, &given);
  if (given->format == GST_FORMAT_TIME)
    return event;
  gst_segment_init (&segment, GST_FORMAT_TIME);
  return gst_scanline_replace_segment (event, &segment);
}

/* After a non-flushing seek, makes the running time continue from the output so far. Upstream's
 * running time is wrong here, because it includes the seek margins. Without `has_new_start`, the
 * segment changes only the rate or the stop. */
static void
continue_running_time (
    GstSegment *segment, const GstSegment *last, GstClockTime position, gboolean has_new_start)
{
  position = CLAMP (position, last->start, last->stop);
  if (!has_new_start && segment->rate == last->rate) {
    segment->base = last->base;
    segment->offset = last->offset;
    return;
  }
  segment->base = gst_segment_to_running_time (
      last, GST_FORMAT_TIME, MAX (position, last->start + last->offset));
  segment->offset = has_new_start ? 0 : MAX (position, segment->start) - segment->start;
}

static GstEvent *
without_seek_margins (GstBaseTransform *trans, GstEvent *event)
{
  Private *priv = get_private (trans);
  GstSegment segment;

  GST_SCANLINE_LOCK (trans);
  gst_event_copy_segment (event, &segment);

  const gboolean awaited_segment = priv->margins.awaits_segment;

  if (!gst_seek_margins_narrow (&priv->margins, &segment, GET_CLASS (trans)->seek_margin))
    return event;
  if (trans->segment.format == GST_FORMAT_TIME)
    continue_running_time (
        &segment, &trans->segment, priv->position, awaited_segment || priv->has_ended_segment);
  return gst_scanline_replace_segment (event, &segment);
}

static void
forget_seeks (GstBaseTransform *trans)
{
  GST_SCANLINE_LOCK (trans);
  get_private (trans)->margins = GST_SEEK_MARGINS_INIT;
}

/* Holds back caps and the sticky events after them. A dropped sticky event stays on the pad, which
 * sends it again before the next buffer. */
static GstPadProbeReturn
hold_caps (GstPad *pad, GstPadProbeInfo *info, gpointer self)
{
  const GstEvent *event = GST_PAD_PROBE_INFO_EVENT (info);

  return GST_EVENT_IS_STICKY (event) && GST_EVENT_TYPE (event) != GST_EVENT_STREAM_START &&
          !get_private (self)->has_released_caps
      ? GST_PAD_PROBE_DROP
      : GST_PAD_PROBE_OK;
}

gboolean
gst_stream_transform_renegotiate (GstStreamTransform *self)
{
  GstBaseTransform *trans = GST_BASE_TRANSFORM (self);

  /* If caps are being held, two rounds are needed. The first replaces the held caps, and only in
   * the second can downstream offer a pool. */
  for (int round = get_private (self)->has_released_caps; round < 2; round++) {
    gst_base_transform_reconfigure_src (trans);
    if (!gst_base_transform_reconfigure (trans))
      return FALSE;
    get_private (self)->has_released_caps = TRUE;
  }
  return TRUE;
}

static gboolean
ends_run (GstBaseTransform *trans, GstEvent *event)
{
  switch (GST_EVENT_TYPE (event)) {
    case GST_EVENT_CAPS: {
      g_autoptr (GstCaps) current = gst_pad_get_current_caps (trans->sinkpad);
      GstCaps *caps;

      gst_event_parse_caps (event, &caps);
      return current && !gst_caps_is_equal (caps, current);
    }
    case GST_EVENT_SEGMENT: {
      const GstSegment *segment;

      gst_event_parse_segment (event, &segment);

      GstSegment current = trans->segment;

      current.position = segment->position;
      return !gst_segment_is_equal (segment, &current);
    }
    case GST_EVENT_STREAM_START:
    case GST_EVENT_GAP:
    case GST_EVENT_SEGMENT_DONE:
    case GST_EVENT_EOS:
      return TRUE;
    default:
      return FALSE;
  }
}

static gboolean
sink_event (GstBaseTransform *trans, GstEvent *event)
{
  GstStreamTransform *self = GST_STREAM_TRANSFORM (trans);
  const GstEventType type = GST_EVENT_TYPE (event);

  if (type == GST_EVENT_STREAM_START && gst_pad_has_current_caps (trans->sinkpad))
    forget_seeks (trans);
  if (type == GST_EVENT_SEGMENT)
    event = without_seek_margins (trans, with_time_format (event));

  if (type == GST_EVENT_FLUSH_STOP) {
    hard_reset (self);
  } else if (ends_run (trans, event)) {
    const GstFlowReturn flow = drain (self, type == GST_EVENT_EOS);

    if (type == GST_EVENT_SEGMENT)
      get_private (self)->position = 0;
    /* An event handler cannot return a flow, so the error is posted here. An element that returned
     * GST_FLOW_ERROR has already posted its own. */
    if (flow == GST_FLOW_NOT_NEGOTIATED)
      GST_ELEMENT_FLOW_ERROR (self, flow);
    if (type == GST_EVENT_EOS && flow == GST_FLOW_OK && GET_CLASS (self)->finish)
      GET_CLASS (self)->finish (self);
  }
  if (type == GST_EVENT_SEGMENT || type == GST_EVENT_SEGMENT_DONE)
    get_private (self)->has_ended_segment = type == GST_EVENT_SEGMENT_DONE;
  /* These events must follow caps, so held caps are released even if there has been no output. */
  if (type == GST_EVENT_EOS || type == GST_EVENT_GAP || type == GST_EVENT_SEGMENT_DONE)
    get_private (self)->has_released_caps = TRUE;
  return GST_BASE_TRANSFORM_CLASS (parent_class)->sink_event (trans, event);
}

static gboolean
src_event (GstBaseTransform *trans, GstEvent *event)
{
  if (GST_EVENT_TYPE (event) == GST_EVENT_SEEK && GET_CLASS (trans)->seek_margin > 0)
    return gst_seek_margins_seek (&get_private (trans)->margins, trans->sinkpad,
        gst_scanline_seek_take (event), GET_CLASS (trans)->seek_margin);
  if (GST_EVENT_TYPE (event) == GST_EVENT_QOS) {
    Private *priv = get_private (trans);
    GstClockTimeDiff lateness;
    GstClockTime time;

    GST_SCANLINE_LOCK (trans);
    gst_event_parse_qos (event, NULL, &priv->proportion, &lateness, &time);
    priv->earliest_time = GST_CLOCK_TIME_IS_VALID (time) ? time + lateness : GST_CLOCK_TIME_NONE;
  }
  return GST_BASE_TRANSFORM_CLASS (parent_class)->src_event (trans, event);
}

static gboolean
query (GstBaseTransform *trans, GstPadDirection direction, GstQuery *query)
{
  if (!GST_BASE_TRANSFORM_CLASS (parent_class)->query (trans, direction, query))
    return FALSE;

  if (direction == GST_PAD_SRC && GST_QUERY_TYPE (query) == GST_QUERY_LATENCY) {
    GstClockTime min, max;
    gboolean live;

    GST_SCANLINE_LOCK (trans);
    const GstClockTime own = get_private (trans)->latency;

    gst_query_parse_latency (query, &live, &min, &max);
    gst_query_set_latency (query, live, min + own, GST_CLOCK_TIME_IS_VALID (max) ? max + own : max);
  }
  return TRUE;
}

/* By default, the caps of the two pads are independent. */
static GstCaps *
transform_caps (GstBaseTransform *trans, GstPadDirection direction, GstCaps *caps, GstCaps *filter)
{
  GstPad *other = direction == GST_PAD_SINK ? trans->srcpad : trans->sinkpad;

  if (gst_caps_is_empty (caps))
    return gst_caps_new_empty ();
  return gst_scanline_filter_caps (gst_pad_get_pad_template_caps (other), filter);
}

static gboolean
decide_allocation (GstBaseTransform *trans, GstQuery *query)
{
  gst_scanline_require_pool (query, get_private (trans)->output_size);
  return GST_BASE_TRANSFORM_CLASS (parent_class)->decide_allocation (trans, query);
}

/* Subclasses map video input as frames, so any stride will do. */
static gboolean
propose_allocation (GstBaseTransform *trans, GstQuery *decide_query, GstQuery *query)
{
  if (!GST_BASE_TRANSFORM_CLASS (parent_class)->propose_allocation (trans, decide_query, query))
    return FALSE;
  if (decide_query)
    gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  return TRUE;
}

static gboolean
stop (GstBaseTransform *trans)
{
  hard_reset (GST_STREAM_TRANSFORM (trans));
  get_private (trans)->output_size = 0;
  get_private (trans)->has_released_caps = FALSE;
  forget_seeks (trans);
  return TRUE;
}

static void
class_init (gpointer klass, gpointer data)
{
  GstBaseTransformClass *trans_class = klass;

  parent_class = g_type_class_peek_parent (klass);
  g_type_class_adjust_private_offset (klass, &private_offset);
  trans_class->submit_input_buffer = submit_input_buffer;
  trans_class->generate_output = generate_output;
  trans_class->transform = transform;
  trans_class->sink_event = sink_event;
  trans_class->src_event = src_event;
  trans_class->query = query;
  trans_class->transform_caps = transform_caps;
  trans_class->decide_allocation = decide_allocation;
  trans_class->propose_allocation = propose_allocation;
  trans_class->stop = stop;
  gst_type_mark_as_plugin_api (G_TYPE_FROM_CLASS (klass), 0);
}

static void
instance_init (GTypeInstance *instance, gpointer klass)
{
  get_private (instance)->discont = TRUE;
  get_private (instance)->earliest_time = GST_CLOCK_TIME_NONE;
  get_private (instance)->margins = GST_SEEK_MARGINS_INIT;
  gst_scanline_expect_caps (GST_BASE_TRANSFORM_SINK_PAD (instance));
  if (GST_STREAM_TRANSFORM_CLASS (klass)->holds_caps)
    gst_pad_add_probe (GST_BASE_TRANSFORM_SRC_PAD (instance), GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM,
        hold_caps, instance, NULL);
}

/* Each plugin links its own copy of this file, and type names must differ across a process. */
GType
gst_stream_transform_get_type (void)
{
  static gsize type;

  if (g_once_init_enter (&type)) {
    g_autofree char *name = g_strconcat ("GstStreamTransform_", gst_scanline_plugin_name, NULL);
    const GType registered = g_type_register_static_simple (GST_TYPE_BASE_TRANSFORM, name,
        sizeof (GstStreamTransformClass), class_init, sizeof (GstStreamTransform), instance_init,
        G_TYPE_FLAG_ABSTRACT);

    private_offset = g_type_add_instance_private (registered, sizeof (Private));
    g_once_init_leave (&type, registered);
  }
  return type;
}
