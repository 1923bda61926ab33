/* Runs one job on several threads, each taking a range of rows.
 *
 * GThreadPool would allocate on every push and cannot wait for a batch. */
#pragma once

#include <glib.h>

#define SL_MAX_THREADS 64

typedef struct SlSlices SlSlices;

/* Processes rows [first, end). The range is never empty. */
typedef void (*SlSliceFunc) (gpointer job, int first, int end);

SlSlices *sl_slices_new (void);
void sl_slices_free (SlSlices *slices);

/* `n_threads` includes the caller, and 0 means one for each core. Repeating the same count is
 * cheap. */
void sl_slices_set_threads (SlSlices *slices, guint n_threads);

/* Returns when all `n_rows` are done. */
void sl_slices_run (SlSlices *slices, SlSliceFunc func, gpointer job, int n_rows);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlSlices, sl_slices_free)
