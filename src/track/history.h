/* The first pictures of a stream, kept until the background and the animals in them are known. */
#pragma once

#include "track/scene/grid.h"
#include "track/target.h"

typedef struct SlHistory SlHistory;

/* `pictures` are the grids of the two parities, or the same one twice. They are read when a picture
 * is added, and written when one is restored. The more targets, the fewer pictures are kept, since
 * their rows must fit in memory too. Returns NULL if the pool fails. */
SlHistory *sl_history_new (SlPool *pool, const SlGrid *const pictures[2], int n_targets);

typedef struct {
  SlStamp stamp;
  int parity;
  gboolean has_picture;
} SlHistoryEntry;

/* Parts that have changed by less than `tolerance` are not stored again. Returns FALSE once the
 * history is full, which still counts this picture. */
gboolean sl_history_add (SlHistory *history, const SlHistoryEntry *entry, float tolerance);

guint sl_history_length (const SlHistory *history);

/* Entries must be restored in order, from 0. `has_changed` says whether the grid was written to. */
const SlHistoryEntry *sl_history_restore (
    const SlHistory *history, guint index, gboolean *has_changed);
