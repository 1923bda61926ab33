/* Buffer pools for an element's output. */
#pragma once

#include <gst/gst.h>

/* Makes an allocation query name a pool whose buffers hold `size` bytes. */
void gst_scanline_require_pool (GstQuery *query, gsize size);

gboolean gst_scanline_configure_pool (
    GstBufferPool *pool, GstCaps *caps, gsize size, guint min, guint max);

/* A pool of an element's own, for what no query settles. Start at zero. */
typedef struct {
  GstBufferPool *pool;
  gsize size;
} GstScanlinePool;

/* The pool is made anew when the size changes. */
GstBuffer *gst_scanline_pool_acquire (GstScanlinePool *pool, gsize size);
void gst_scanline_pool_clear (GstScanlinePool *pool);
