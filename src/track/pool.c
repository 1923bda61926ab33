/* Allocates the buffers whose size depends on the frame's, and frees them all at once. */
#include "track/pool.h"

#define ALIGNMENT 64

gpointer
sl_pool_take (SlPool *self, gsize count, gsize size)
{
  guint8 *block = self->has_failed ? NULL : g_try_malloc0 (count * size + ALIGNMENT);

  self->has_failed = !block;
  if (!block)
    return NULL;
  self->blocks = g_slist_prepend (self->blocks, block);
  return block + -(guintptr) block % ALIGNMENT;
}

void
sl_pool_clear (SlPool *self)
{
  g_clear_slist (&self->blocks, g_free);
}
