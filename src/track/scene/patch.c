/* Finds 4-connected components by flood fill. A "patch" is one component, stored as row spans. */
#include "track/scene/patch.h"

SlPatch
sl_patch_new (SlPool *pool, int width, int height, int capacity)
{
  return (SlPatch){ width, height, SL_POOL_NEW (pool, guint8, (gsize) width * height),
    SL_POOL_NEW (pool, SlSpan, capacity), .capacity = capacity };
}

void
sl_patch_empty (SlPatch *self)
{
  self->n_spans = self->count = 0;
  self->left = self->top = G_MAXINT;
  self->right = self->bottom = -1;
}

void
sl_patch_unmark (const SlPatch *self)
{
  for (const SlSpan *span = self->spans; span < self->spans + self->n_spans; span++)
    memset (sl_patch_mark (self, span->x, span->y), 0, span->end - span->x);
}

gboolean
sl_patch_add_span (SlPatch *self, int x, int end, int y)
{
  if (self->count + end - x > self->capacity)
    return FALSE;
  memset (sl_patch_mark (self, x, y), 1, end - x);
  self->spans[self->n_spans++] = (SlSpan){ (guint16) x, (guint16) end, (guint16) y };
  self->count += end - x;
  self->left = MIN (self->left, x);
  self->right = MAX (self->right, end - 1);
  self->top = MIN (self->top, y);
  self->bottom = MAX (self->bottom, y);
  return TRUE;
}
