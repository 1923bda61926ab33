/* Plumbing that several elements repeat. */
#include "common/gstscanlineutils.h"

#include <gst/video/video.h>

#include "common/gstcvbscaps.h"

GST_DEBUG_CATEGORY (gst_scanline_debug);

void
gst_scanline_add_pad_template (gpointer element_class, GstPadDirection direction, const char *caps)
{
  g_autoptr (GstCaps) parsed = gst_caps_from_string (caps);

  GST_MINI_OBJECT_FLAG_SET (parsed, GST_MINI_OBJECT_FLAG_MAY_BE_LEAKED);
  gst_element_class_add_pad_template (element_class,
      gst_pad_template_new (
          direction == GST_PAD_SRC ? "src" : "sink", direction, GST_PAD_ALWAYS, parsed));
}

void
gst_scanline_require_pool (GstQuery *query, gsize size)
{
  g_autoptr (GstBufferPool) pool = NULL;
  guint offered_size = 0, min = 0, max = 0;
  GstCaps *caps;

  gst_query_parse_allocation (query, &caps, NULL);
  if (gst_query_get_n_allocation_pools (query) == 0)
    gst_query_add_allocation_pool (query, NULL, 0, 0, 0);
  gst_query_parse_nth_allocation_pool (query, 0, &pool, &offered_size, &min, &max);

  const gboolean is_video =
      gst_structure_has_name (gst_caps_get_structure (caps, 0), "video/x-raw");

  if (!pool)
    pool = is_video ? gst_video_buffer_pool_new () : gst_buffer_pool_new ();
  size = MAX (size, offered_size);
  if (is_video && gst_query_find_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL)) {
    GstStructure *config = gst_buffer_pool_get_config (pool);

    gst_buffer_pool_config_set_params (config, caps, size, min, max);
    gst_buffer_pool_config_add_option (config, GST_BUFFER_POOL_OPTION_VIDEO_META);
    /* The base class configures the pool again, and deals with a refusal. */
    gst_buffer_pool_set_config (pool, config);
  }
  gst_query_set_nth_allocation_pool (query, 0, pool, size, min, max);
}

gboolean
gst_scanline_configure_pool (GstBufferPool *pool, GstCaps *caps, gsize size, guint min, guint max)
{
  GstStructure *config = gst_buffer_pool_get_config (pool);

  gst_buffer_pool_config_set_params (config, caps, size, min, max);
  return gst_buffer_pool_set_config (pool, config);
}

GstBuffer *
gst_scanline_pool_acquire (GstScanlinePool *self, gsize size)
{
  GstBuffer *buffer = NULL;

  if (size != self->size) {
    gst_scanline_pool_clear (self);
    *self = (GstScanlinePool){ gst_buffer_pool_new (), size };
    gst_scanline_configure_pool (self->pool, NULL, size, 0, 0);
    gst_buffer_pool_set_active (self->pool, TRUE);
  }
  /* With no upper limit it never waits or fails. */
  gst_buffer_pool_acquire_buffer (self->pool, &buffer, NULL);
  return buffer;
}

void
gst_scanline_pool_clear (GstScanlinePool *self)
{
  if (self->pool)
    gst_buffer_pool_set_active (self->pool, FALSE);
  gst_clear_object (&self->pool);
  self->size = 0;
}

GstCaps *
gst_scanline_filter_caps (GstCaps *caps, GstCaps *filter)
{
  g_autoptr (GstCaps) owned = caps;

  return filter ? gst_caps_intersect_full (filter, owned, GST_CAPS_INTERSECT_FIRST)
                : g_steal_pointer (&owned);
}

GstEvent *
gst_scanline_replace_segment (GstEvent *event, const GstSegment *segment)
{
  GstEvent *replacement = gst_event_new_segment (segment);

  gst_event_set_seqnum (replacement, gst_event_get_seqnum (event));
  gst_event_unref (event);
  return replacement;
}

GstScanlineSeek
gst_scanline_seek_take (GstEvent *event)
{
  GstScanlineSeek seek = { .seqnum = gst_event_get_seqnum (event) };

  gst_event_parse_seek (event, &seek.rate, &seek.format, &seek.flags, &seek.start_type, &seek.start,
      &seek.stop_type, &seek.stop);
  gst_event_unref (event);
  return seek;
}

GstEvent *
gst_scanline_seek_to_event (const GstScanlineSeek *seek)
{
  if (seek->start_type == GST_SEEK_TYPE_SET && seek->stop_type == GST_SEEK_TYPE_SET &&
      seek->stop != -1 && seek->stop < seek->start)
    return NULL;

  GstEvent *event = gst_event_new_seek (seek->rate, seek->format, seek->flags, seek->start_type,
      seek->start, seek->stop_type, seek->stop);

  if (event)
    gst_event_set_seqnum (event, seek->seqnum);
  return event;
}

gboolean
gst_scanline_seek_push (const GstScanlineSeek *seek, GstPad *sinkpad)
{
  GstEvent *event = gst_scanline_seek_to_event (seek);

  GST_DEBUG_OBJECT (sinkpad, "seeking upstream: %" GST_PTR_FORMAT, event);
  return event && gst_pad_push_event (sinkpad, event);
}

gboolean
gst_scanline_is_reverse_seek (GstEvent *event)
{
  gdouble rate = 1;

  if (GST_EVENT_TYPE (event) == GST_EVENT_SEEK)
    gst_event_parse_seek (event, &rate, NULL, NULL, NULL, NULL, NULL, NULL);
  return rate < 0;
}

GstFlowReturn
gst_scanline_fail (gpointer element, GstResourceError code, const GError *error)
{
  const gboolean is_native = error->domain == GST_LIBRARY_ERROR;

  if (g_error_matches (error, G_FILE_ERROR, G_FILE_ERROR_NOSPC))
    code = GST_RESOURCE_ERROR_NO_SPACE_LEFT;
  gst_element_message_full (element, GST_MESSAGE_ERROR,
      is_native ? error->domain : GST_RESOURCE_ERROR, is_native ? error->code : (int) code,
      g_strconcat (error->message, g_str_has_suffix (error->message, ".") ? "" : ".", NULL), NULL,
      __FILE__, GST_FUNCTION, __LINE__);
  return GST_FLOW_ERROR;
}

static GstPadProbeReturn
check_caps (GstPad *pad, GstPadProbeInfo *info, gpointer unused)
{
  /* Caps that were sent and refused are another matter. */
  g_autoptr (GstPad) peer = gst_pad_has_current_caps (pad) ? NULL : gst_pad_get_peer (pad);

  if (peer && !gst_pad_has_current_caps (peer)) {
    g_autoptr (GstCaps) taken = gst_pad_get_pad_template_caps (pad);
    const gboolean takes_samples =
        gst_structure_has_name (gst_caps_get_structure (taken, 0), GST_CVBS_MEDIA_TYPE);
    GstElement *element = GST_PAD_PARENT (pad);

    GST_ELEMENT_ERROR (element, CORE, NEGOTIATION,
        ("The input is bytes with no format. Put %s before %s.",
            takes_samples ? "cvbsparse" : "decodebin ! videoconvert",
            GST_OBJECT_NAME (gst_element_get_factory (element))),
        (NULL));
  }
  return GST_PAD_PROBE_OK;
}

void
gst_scanline_expect_caps (GstPad *sinkpad)
{
  gst_pad_add_probe (sinkpad, GST_PAD_PROBE_TYPE_BUFFER, check_caps, NULL, NULL);
}

void
gst_scanline_post (gpointer element, GstStructure *structure)
{
  GST_LOG_OBJECT (element, "posting %" GST_PTR_FORMAT, structure);
  gst_element_post_message (element, gst_message_new_element (element, structure));
}

GstFlowReturn
gst_scanline_fail_to_map (gpointer element)
{
  GST_ELEMENT_ERROR (element, STREAM, FORMAT,
      ("A buffer is smaller than its caps say, or its memory cannot be reached."), (NULL));
  return GST_FLOW_ERROR;
}
