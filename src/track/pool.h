/* Allocates the buffers whose size depends on the frame's, and frees them all at once. */
#pragma once

#include <glib.h>

/* Initialize with zeros. */
typedef struct {
  GSList *blocks;
  gboolean has_failed;
} SlPool;

/* Returns zeroed memory that is aligned for vectors, or NULL if there is not enough. After one
 * failure every later call fails too, so a run of calls needs only one check of `has_failed`. */
gpointer sl_pool_take (SlPool *pool, gsize count, gsize size);

#define SL_POOL_NEW(pool, Type, count) ((Type *) sl_pool_take (pool, count, sizeof (Type)))

void sl_pool_clear (SlPool *pool);
