/* Buffer pools for an element's output. */
#include "common/gstscanlinepool.h"

#include <gst/video/video.h>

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
  /* The pool has no maximum, so this call never waits or fails. */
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
