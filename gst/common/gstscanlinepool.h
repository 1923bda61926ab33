/* Buffer pools for an element's output. */
#pragma once

#include <gst/gst.h>

/* Ensures that an allocation query has a pool whose buffers hold at least `size` bytes. */
void gst_scanline_require_pool (GstQuery *query, gsize size);

gboolean gst_scanline_configure_pool (
    GstBufferPool *pool, GstCaps *caps, gsize size, guint min, guint max);

/* A private pool, for buffers that are not negotiated by an allocation query. Initialize it to
 * zero. */
typedef struct {
  GstBufferPool *pool;
  gsize size;
} GstScanlinePool;

/* The pool is recreated whenever `size` changes. */
GstBuffer *gst_scanline_pool_acquire (GstScanlinePool *pool, gsize size);
void gst_scanline_pool_clear (GstScanlinePool *pool);
