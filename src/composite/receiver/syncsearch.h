/* Sync acquisition: finds horizontal sync in a signal of unknown level and phase. */
#pragma once

#include "composite/signal/samples.h"

/* One search covers this many lines, so a run of line syncs fits beside a vertical interval. */
#define SL_SEARCH_LINES 32

/* The capture range: the fraction by which the line period may differ from the one searched for. */
#define SL_PERIOD_TOLERANCE 0.06

/* A lock needs this many consecutive pulses. Equalizing pulses look like line sync at half the
 * sample rate, but their runs are shorter than this. */
#define SL_LOCK_PULSES 8

/* The line period of every standard is within 1% of this, which is close enough for placing
 * windows on pulses and porches. */
#define SL_LINE_US 63.556

typedef struct {
  double edge; /* 0H of the first pulse, to within about 0.2 us */
  double period;
  int sign; /* -1 if sync is the highest level */
  double tip, porch; /* multiplied by `sign` */
  gboolean has_burst;
} SlSyncLock;

typedef struct SlSyncSearch SlSyncSearch;

SlSyncSearch *sl_sync_search_new (double max_period);
void sl_sync_search_free (SlSyncSearch *search);

/* The number of samples that sl_sync_search_load() reads. */
int sl_sync_search_length (const SlSyncSearch *search);

/* Loads the samples that start at `from`. Any number of searches may follow one load. */
void sl_sync_search_load (SlSyncSearch *search, const SlSamples *samples, gint64 from);
gboolean sl_sync_search_find (SlSyncSearch *search, double period, int sign, SlSyncLock *lock);

/* Chooses between two locks of opposite polarity. A vertical white bar can look like inverted sync,
 * but the bar has no burst and is absent from the lines after vertical sync. So the lock with a
 * burst wins, or else `candidate` wins if it starts much earlier. */
gboolean sl_sync_lock_is_better (const SlSyncLock *candidate, const SlSyncLock *current);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlSyncSearch, sl_sync_search_free)
