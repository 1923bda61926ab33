/* Memory whose size follows the frame's. It may not be had, and it is all freed at once. */
#pragma once

#include <glib.h>

/* Start at zero. */
typedef struct {
  GSList *blocks;
  gboolean has_failed;
} SlPool;

/* Zeroed, and aligned for vectors. After a failure this and every later call give NULL, so one
 * look at `has_failed` does for a run of calls. */
gpointer sl_pool_take (SlPool *pool, gsize count, gsize size);

#define SL_POOL_NEW(pool, Type, count) ((Type *) sl_pool_take (pool, count, sizeof (Type)))

void sl_pool_clear (SlPool *pool);
