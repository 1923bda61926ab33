/* Stores the first pictures of a stream, so that a revision (see tracker.h) can replay them. */
#pragma once

#include "track/scene/grid.h"
#include "track/target.h"

typedef struct SlHistory SlHistory;

/* `pictures` are the grids of the two field parities, or the same grid twice. Adding an entry reads
 * a grid, and restoring an entry writes to it. With more targets, fewer pictures are kept, since
 * their table rows must fit in memory too. Returns NULL if the pool fails. */
SlHistory *sl_history_new (SlPool *pool, const SlGrid *const pictures[2], int n_targets);

typedef struct {
  SlStamp stamp;
  int parity;
  gboolean has_picture;
} SlHistoryEntry;

/* Tiles that have changed by less than `tolerance` are not stored again. Returns FALSE once the
 * history is full; the picture that filled it is still stored. */
gboolean sl_history_add (SlHistory *history, const SlHistoryEntry *entry, float tolerance);

guint sl_history_length (const SlHistory *history);

/* Entries must be restored in order, from 0. `has_changed` says whether the grid was written to. */
const SlHistoryEntry *sl_history_restore (
    const SlHistory *history, guint index, gboolean *has_changed);
