/* Sync acquisition: finds horizontal sync in a signal of unknown level and phase.
 *
 * Whatever the gain, offset or picture, the lowest few microseconds of a line are its sync tip. The
 * search locks to a run of such minima that are evenly spaced and have the width of line sync. */
#include "composite/receiver/syncsearch.h"

#include <math.h>

/* The sync tip is found by sliding a window of TIP_US along the line in steps of STEP_US. */
#define TIP_US 4.0
#define STEP_US 0.5
/* The resolution to which the pulse's edges are then found. */
#define EDGE_STEP_US 0.1
/* Left unsearched at each end, so that every window around a pulse lies in the loaded samples. */
#define MARGIN_US 8
/* Edges are found on a moving average of two subcarrier cycles, in which chroma cancels. */
#define SMOOTH_US 0.56
#define MIN_WIDTH_US 3.7
#define MAX_WIDTH_US 5.9
#define SPACING_TOLERANCE_US 0.5

/* The back porch window, timed from the centre of the sync pulse. */
#define PORCH_MIDDLE_US 4.6
#define PORCH_LENGTH_US 2.8

/* The centres of the sync tip and the burst, timed from 0H. */
#define TIP_MIDDLE_US 2.3
#define BURST_MIDDLE_US 6.6

/* Sync depth as a fraction of the line's range. A full-level signal gives 0.29, and the trough of a
 * sine wave gives 0.05. */
#define MIN_SYNC_FRACTION 0.12

/* The burst's mean absolute deviation is nominally 0.32 of the sync depth. A far higher ratio means
 * that signed samples are being read as unsigned. */
#define MIN_BURST_RATIO 0.08
#define MAX_BURST_RATIO 0.75

struct SlSyncSearch {
  int sign; /* polarity of the current search */
  gint64 first;
  int capacity, count;
  double sums[]; /* sums[i] is the sum of the first i samples */
};

typedef struct {
  double centre, edge;
  double tip, porch;
} Pulse;

SlSyncSearch *
sl_sync_search_new (double max_period)
{
  const int capacity = (int) ceil (SL_SEARCH_LINES * max_period);
  SlSyncSearch *self = g_malloc0 (sizeof (SlSyncSearch) + (capacity + 1) * sizeof (double));

  self->capacity = capacity;
  return self;
}

void
sl_sync_search_free (SlSyncSearch *self)
{
  g_free (self);
}

int
sl_sync_search_length (const SlSyncSearch *self)
{
  return self->capacity;
}

void
sl_sync_search_load (SlSyncSearch *self, const SlSamples *samples, gint64 from)
{
  float chunk[1024];
  double total = 0;

  self->first = MAX (from, samples->first);
  self->count = (int) CLAMP (samples->end - self->first, 0, self->capacity);
  for (int done = 0; done < self->count; done += G_N_ELEMENTS (chunk)) {
    const int count = MIN (self->count - done, (int) G_N_ELEMENTS (chunk));

    sl_samples_read (samples, chunk, self->first + done, count);
    for (int i = 0; i < count; i++) {
      total += chunk[i];
      self->sums[done + i + 1] = total;
    }
  }
}

static double
mean_around (const SlSyncSearch *self, double centre, double width)
{
  const int count = (int) (width + 1);
  const int from = (int) (centre - count / 2.0 + 1);

  return self->sign * (self->sums[from + count] - self->sums[from]) / count;
}

/* Steps outwards from inside a pulse until the signal crosses `level`, or until the pulse is too
 * wide to be sync. */
static double
find_side (
    const SlSyncSearch *self, double from, double direction, double level, double samples_per_us)
{
  double distance = 0;

  while (distance < TIP_US * samples_per_us &&
      mean_around (self, from + direction * distance, SMOOTH_US * samples_per_us) < level)
    distance += EDGE_STEP_US * samples_per_us;
  return from + direction * distance;
}

/* Finds the minimum in one line period of signal, and returns whether it has the shape of sync. */
static gboolean
measure_lowest (const SlSyncSearch *self, double from, double samples_per_us, Pulse *pulse)
{
  double highest = -INFINITY;

  *pulse = (Pulse){ .tip = INFINITY };
  for (int step = 0; step < SL_LINE_US / STEP_US; step++) {
    const double centre = from + step * STEP_US * samples_per_us;
    const double level = mean_around (self, centre, TIP_US * samples_per_us);

    highest = MAX (highest, level);
    if (level < pulse->tip)
      *pulse = (Pulse){ .centre = centre, .tip = level };
  }
  pulse->porch = mean_around (
      self, pulse->centre + PORCH_MIDDLE_US * samples_per_us, PORCH_LENGTH_US * samples_per_us);

  const double depth = pulse->porch - pulse->tip, middle = pulse->tip + depth / 2;

  if (depth <= MIN_SYNC_FRACTION * (highest - pulse->tip))
    return FALSE;
  pulse->edge = find_side (self, pulse->centre, -1, middle, samples_per_us);

  const double width_us =
      (find_side (self, pulse->centre, 1, middle, samples_per_us) - pulse->edge) / samples_per_us;

  /* The sliding window may have overlapped an edge, so the tip is measured again at its centre. */
  pulse->tip =
      mean_around (self, pulse->edge + width_us / 2 * samples_per_us, TIP_US / 2 * samples_per_us);
  return width_us > MIN_WIDTH_US && width_us < MAX_WIDTH_US;
}

/* The mean absolute deviation of the samples in a window of 2 us. */
static double
mean_deviation (const SlSyncSearch *self, double centre, double samples_per_us)
{
  const double level = mean_around (self, centre, 2 * samples_per_us);
  const int count = (int) (2 * samples_per_us), from = (int) (centre - samples_per_us);
  double total = 0;

  for (int i = from; i < from + count; i++)
    total += fabs (mean_around (self, i, 0) - level);
  return total / count;
}

/* The deviation on the sync tip is only noise, and is subtracted from the deviation on the
 * burst. */
static gboolean
has_burst (const SlSyncSearch *self, const SlSyncLock *lock)
{
  const double samples_per_us = lock->period / SL_LINE_US;
  double excess = 0;

  for (int i = 0; i < SL_LOCK_PULSES; i++) {
    const double edge = lock->edge + i * lock->period;

    excess += mean_deviation (self, edge + BURST_MIDDLE_US * samples_per_us, samples_per_us) -
        mean_deviation (self, edge + TIP_MIDDLE_US * samples_per_us, samples_per_us);
  }

  const double ratio = excess / SL_LOCK_PULSES / (lock->porch - lock->tip);

  return ratio > MIN_BURST_RATIO && ratio < MAX_BURST_RATIO;
}

static gboolean
make_lock (const Pulse *pulses, double expected, SlSyncLock *lock)
{
  const double period = (pulses[SL_LOCK_PULSES - 1].edge - pulses[0].edge) / (SL_LOCK_PULSES - 1);

  if (fabs (period / expected - 1) > SL_PERIOD_TOLERANCE)
    return FALSE;
  *lock = (SlSyncLock){ .edge = pulses[0].edge, .period = period };
  for (int i = 0; i < SL_LOCK_PULSES; i++) {
    if (fabs (pulses[i].edge - pulses[0].edge - i * period) >
        SPACING_TOLERANCE_US / SL_LINE_US * period)
      return FALSE;
    lock->tip += pulses[i].tip / SL_LOCK_PULSES;
    lock->porch += pulses[i].porch / SL_LOCK_PULSES;
  }
  return TRUE;
}

gboolean
sl_sync_search_find (SlSyncSearch *self, double period, int sign, SlSyncLock *lock)
{
  const double samples_per_us = period / SL_LINE_US;
  const double margin = MARGIN_US * samples_per_us;
  const double last = MIN (self->count, SL_SEARCH_LINES * period) - period - margin;
  /* Each pulse is at least half a line after the one before. */
  Pulse pulses[2 * SL_SEARCH_LINES];
  double from = margin;

  self->sign = sign;
  for (int n = 0, run = 0; from < last; n++) {
    run = measure_lowest (self, from, samples_per_us, &pulses[n]) ? run + 1 : 0;
    if (run >= SL_LOCK_PULSES && make_lock (&pulses[n + 1 - SL_LOCK_PULSES], period, lock)) {
      lock->sign = sign;
      lock->has_burst = has_burst (self, lock);
      lock->edge += (double) self->first;
      return TRUE;
    }
    from = pulses[n].centre + period / 2;
  }
  return FALSE;
}

gboolean
sl_sync_lock_is_better (const SlSyncLock *candidate, const SlSyncLock *current)
{
  if (candidate->has_burst != current->has_burst)
    return candidate->has_burst;
  return current->edge - candidate->edge > SL_LOCK_PULSES * current->period;
}
