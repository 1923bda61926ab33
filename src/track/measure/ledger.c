/* Adds up each target's measures, over a run and over each bin of it. */
#include "track/measure/ledger.h"

#include <math.h>

/* This many seconds of allowance keep a rounded timestamp out of the previous bin. */
#define TOLERANCE 1e-6

/* If more bins than this lie between two pictures they are left out, so that a wild timestamp
 * cannot make millions of rows. */
#define MAX_EMPTY_BINS 64

struct SlLedger {
  const GArray *arenas;
  double bin_duration;
  GPtrArray *bins; /* The whole run is first, and then come the open bins in order. */
};

static SlBin *
bin_at (const SlLedger *self, int index)
{
  return self->bins->pdata[index];
}

static int
last_index (const SlLedger *self)
{
  return (int) self->bins->len - 1;
}

/* The zones' totals follow the targets' in the same block. */
static void
open_bin (SlLedger *self, gint64 number, double start, double duration)
{
  const int n_targets = sl_arenas_count_targets (self->arenas);
  gsize n_zones = 0;

  SL_FOR_EACH_ARENA (self->arenas, arena)
    n_zones += (gsize) arena->n_targets * arena->zones->len;

  SlBin *bin =
      g_malloc0 (sizeof (SlBin) + n_targets * sizeof (SlTotals) + n_zones * sizeof (SlZoneTotals));
  SlZoneTotals *zones = (SlZoneTotals *) (bin->totals + n_targets);

  *bin = (SlBin){ .number = number, .start = start, .end = start + duration };
  for (gsize i = 0; i < n_zones; i++)
    zones[i].latency = NAN;
  SL_FOR_EACH_ARENA (self->arenas, arena) {
    for (int i = 0; i < arena->n_targets; i++, zones += arena->zones->len)
      bin->totals[arena->first_target + i].zones = zones;
  }
  g_ptr_array_add (self->bins, bin);
}

SlLedger *
sl_ledger_new (const GArray *arenas, double start, double bin_duration)
{
  SlLedger *self = g_new0 (SlLedger, 1);

  *self = (SlLedger){ arenas, bin_duration, g_ptr_array_new_with_free_func (g_free) };
  open_bin (self, -1, start, INFINITY);
  return self;
}

void
sl_ledger_free (SlLedger *self)
{
  g_ptr_array_unref (self->bins);
  g_free (self);
}

/* Steps from the latest bin back through those that end after `time`, then to the whole run. */
static int
step_back (const SlLedger *self, int index, double time)
{
  return index > 1 && bin_at (self, index - 1)->end > time ? index - 1 : index > 0 ? 0 : -1;
}

#define FOR_EACH_BIN_SINCE(self, time, index) \
  for (int index = last_index (self); index >= 0; index = step_back (self, index, time))

void
sl_ledger_advance (SlLedger *self, const SlStamp *stamp)
{
  const double start = bin_at (self, 0)->start, duration = self->bin_duration;
  const gint64 due =
      duration > 0 ? (gint64) MIN ((stamp->time - start + TOLERANCE) / duration, 1e18) : -1;
  gint64 next = bin_at (self, last_index (self))->number + 1;

  for (next = due - next > MAX_EMPTY_BINS ? due : next; next <= due; next++)
    open_bin (self, next, start + (double) next * duration, duration);
  FOR_EACH_BIN_SINCE (self, INFINITY, i)
    bin_at (self, i)->n_missing += stamp->n_missing;
}

void
sl_ledger_close (SlLedger *self, double end)
{
  FOR_EACH_BIN_SINCE (self, INFINITY, i)
    bin_at (self, i)->end = MAX (end, bin_at (self, i)->start);
}

static double
overlap (const SlBin *bin, SlPeriod period)
{
  return MAX (MIN (period.to, bin->end) - MAX (period.from, bin->start), 0);
}

void
sl_ledger_add (SlLedger *self, int number, SlSum sum, SlPeriod period, double amount)
{
  const double duration = period.to - period.from;

  /* A period with no duration gets the whole amount, so video with no timing still has a path. */
  FOR_EACH_BIN_SINCE (self, period.from, i)
    bin_at (self, i)->totals[number].sums[sum] +=
        duration > 0 ? amount * overlap (bin_at (self, i), period) / duration : amount;
}

void
sl_ledger_add_time (SlLedger *self, int number, SlSum sum, SlPeriod period)
{
  if (period.to > period.from)
    sl_ledger_add (self, number, sum, period, period.to - period.from);
}

void
sl_ledger_add_stay (SlLedger *self, int number, guint zone, SlPeriod period)
{
  FOR_EACH_BIN_SINCE (self, period.from, i) {
    const SlBin *bin = bin_at (self, i);
    SlZoneTotals *totals = &bin->totals[number].zones[zone];

    totals->time_inside += overlap (bin, period);
    if (overlap (bin, period) > TOLERANCE && isnan (totals->latency))
      totals->latency = MAX (period.from - bin->start, 0);
  }
}

void
sl_ledger_add_entry (SlLedger *self, int number, guint zone)
{
  FOR_EACH_BIN_SINCE (self, INFINITY, i)
    bin_at (self, i)->totals[number].zones[zone].entries++;
}

void
sl_ledger_add_speed (SlLedger *self, int number, double speed)
{
  FOR_EACH_BIN_SINCE (self, INFINITY, i) {
    SlTotals *totals = &bin_at (self, i)->totals[number];

    totals->top_speed = MAX (totals->top_speed, speed);
  }
}

SlBin *
sl_ledger_take (SlLedger *self, double ended_by)
{
  const int oldest = MIN (last_index (self), 1);

  return oldest >= 0 && bin_at (self, oldest)->end <= ended_by
      ? g_ptr_array_steal_index (self->bins, oldest)
      : NULL;
}
