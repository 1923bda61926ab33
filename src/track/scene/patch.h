/* Finds 4-connected components by flood fill. A "patch" is one component, stored as row spans. */
#pragma once

#include <string.h>

#include "cpu/numeric.h"
#include "image/image.h"
#include "track/pool.h"

typedef struct {
  guint16 x, y;
} SlCell;

/* Columns `x` to `end` - 1 of a row. */
typedef struct {
  guint16 x, end, y;
} SlSpan;

typedef struct {
  int width, height;
  guint8 *marks; /* nonzero where a fill may not go */
  SlSpan *spans;
  int n_spans;
  int count, capacity; /* in cells */
  int left, top, right, bottom; /* inclusive */
} SlPatch;

#define SL_FOR_EACH_CELL(patch, column, row) \
  for (const SlSpan *span_ = (patch)->spans; span_ < (patch)->spans + (patch)->n_spans; span_++) \
    for (int column = span_->x, row = span_->y; column < span_->end; column++)

SlPatch sl_patch_new (SlPool *pool, int width, int height, int capacity);

/* Removes the patch's spans, but leaves its cells marked. */
void sl_patch_empty (SlPatch *patch);

static inline guint8 *
sl_patch_mark (const SlPatch *patch, int x, int y)
{
  return &patch->marks[(gsize) y * patch->width + x];
}

static inline SlRect
sl_patch_box (const SlPatch *patch)
{
  return (SlRect){ patch->left, patch->top, patch->right - patch->left + 1,
    patch->bottom - patch->top + 1 };
}

/* Clears the marks of the patch's cells, so that later fills can enter them. */
void sl_patch_unmark (const SlPatch *patch);

/* Returns FALSE, and adds nothing, if the span would exceed the capacity. */
gboolean sl_patch_add_span (SlPatch *patch, int x, int end, int y);

typedef gboolean (*SlInsideFunc) (gconstpointer data, int x, int y);

/* Adds the whole horizontal run that contains a cell. Returns the column after the run, or 0 if the
 * run would exceed the capacity. */
static inline __attribute__ ((always_inline)) int
sl_patch_add_run (SlPatch *self, int x, int y, SlInsideFunc inside, gconstpointer data)
{
  const guint8 *marks = sl_patch_mark (self, 0, y);
  int end = x + 1;

  while (x > 0 && !marks[x - 1] && inside (data, x - 1, y))
    x--;
  while (end < self->width && !marks[end] && inside (data, end, y))
    end++;
  return sl_patch_add_span (self, x, end, y) ? end : 0;
}

/* Returns the first unmarked column from `x` on, or `end`. Every mark is 1, so four can be tested
 * at once. Most runs of marks are too short to be worth a call to memchr(). */
static inline int
sl_patch_skip_marks (const guint8 *marks, int x, int end)
{
  while (x + 4 <= end && *(const SlUnaligned32 *) (marks + x) == 0x01010101)
    x += 4;
  while (x < end && marks[x])
    x++;
  return x;
}

/* Collects and marks the cells that are 4-connected to the seed and satisfy `inside`. Returns FALSE
 * if they exceed the capacity. The function is inlined so that `inside` is inlined too. */
static inline __attribute__ ((always_inline)) gboolean
sl_patch_fill (SlPatch *self, SlCell seed, SlInsideFunc inside, gconstpointer data)
{
  sl_patch_empty (self);
  if (!sl_patch_add_run (self, seed.x, seed.y, inside, data))
    return FALSE;

  for (int next = 0; next < self->n_spans; next++) {
    const SlSpan span = self->spans[next];

    for (int y = span.y > 0 ? span.y - 1 : 1; y <= span.y + 1 && y < self->height; y += 2) {
      const guint8 *marks = sl_patch_mark (self, 0, y);

      for (int x = sl_patch_skip_marks (marks, span.x, span.end); x < span.end;) {
        if (!marks[x] && inside (data, x, y) && !(x = sl_patch_add_run (self, x, y, inside, data)))
          return FALSE;
        x = sl_patch_skip_marks (marks, x + 1, span.end);
      }
    }
  }
  return TRUE;
}
