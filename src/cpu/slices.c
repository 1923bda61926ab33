/* Runs one job on several threads, each taking a range of rows. */
#include "cpu/slices.h"

/* A thread spins for this long before it sleeps, because waking it takes as long as a small job,
 * and jobs come in quick succession. */
#define SPIN_US 400

struct SlSlices {
  guint requested;
  int n_workers;
  GThread *workers[SL_MAX_THREADS];

  GMutex lock;
  GCond work, done;
  gboolean quit;
  SlSliceFunc func;
  gpointer job;
  int n_rows, n_slices;
  int taken, finished;
  gint n_started, n_done; /* counts of jobs, read without the lock */
};

/* Runs slices until none is left. The caller holds the lock, which is released during each
 * slice. */
static void
run_untaken (SlSlices *self)
{
  while (self->taken < self->n_slices) {
    const gint64 slice = self->taken++;
    const int first = (int) (slice * self->n_rows / self->n_slices);
    const int end = (int) ((slice + 1) * self->n_rows / self->n_slices);

    g_mutex_unlock (&self->lock);
    self->func (self->job, first, end);
    g_mutex_lock (&self->lock);
    if (++self->finished == self->n_slices) {
      g_atomic_int_inc (&self->n_done);
      g_cond_signal (&self->done);
    }
  }
}

/* Waits until `count` changes or `cond` is signalled. The caller holds the lock. */
static void
await (SlSlices *self, gint *count, GCond *cond)
{
  const gint seen = g_atomic_int_get (count);
  const gint64 deadline = g_get_monotonic_time () + SPIN_US;

  g_mutex_unlock (&self->lock);
  while (g_atomic_int_get (count) == seen && g_get_monotonic_time () < deadline)
    g_thread_yield ();
  g_mutex_lock (&self->lock);
  if (g_atomic_int_get (count) == seen && !self->quit)
    g_cond_wait (cond, &self->lock);
}

static gpointer
work (gpointer data)
{
  SlSlices *self = data;

  g_mutex_lock (&self->lock);
  for (run_untaken (self); !self->quit; run_untaken (self))
    await (self, &self->n_started, &self->work);
  g_mutex_unlock (&self->lock);
  return NULL;
}

static void
stop_workers (SlSlices *self)
{
  g_mutex_lock (&self->lock);
  self->quit = TRUE;
  g_cond_broadcast (&self->work);
  g_mutex_unlock (&self->lock);
  while (self->n_workers > 0)
    g_thread_join (self->workers[--self->n_workers]);
  self->quit = FALSE;
}

SlSlices *
sl_slices_new (void)
{
  SlSlices *self = g_new0 (SlSlices, 1);

  self->requested = 1;
  g_mutex_init (&self->lock);
  g_cond_init (&self->work);
  g_cond_init (&self->done);
  return self;
}

void
sl_slices_free (SlSlices *self)
{
  stop_workers (self);
  g_cond_clear (&self->done);
  g_cond_clear (&self->work);
  g_mutex_clear (&self->lock);
  g_free (self);
}

void
sl_slices_set_threads (SlSlices *self, guint n_threads)
{
  if (n_threads == self->requested)
    return;

  const int count = (int) MIN (n_threads ? n_threads : g_get_num_processors (), SL_MAX_THREADS);

  self->requested = n_threads;
  stop_workers (self);
  while (self->n_workers < count - 1) {
    GThread *worker = g_thread_try_new ("scanline-slice", work, self, NULL);

    /* Fewer threads give the same result. */
    if (!worker)
      break;
    self->workers[self->n_workers++] = worker;
  }
}

void
sl_slices_run (SlSlices *self, SlSliceFunc func, gpointer job, int n_rows)
{
  g_mutex_lock (&self->lock);
  self->func = func;
  self->job = job;
  self->n_rows = n_rows;
  self->n_slices = MIN (self->n_workers + 1, n_rows);
  self->taken = self->finished = 0;
  if (self->n_slices > 1) {
    g_atomic_int_inc (&self->n_started);
    g_cond_broadcast (&self->work);
  }
  run_untaken (self);
  while (self->finished < self->n_slices)
    await (self, &self->n_done, &self->done);
  g_mutex_unlock (&self->lock);
}
