/* Finds horizontal sync in a signal of unknown level and phase. */
#pragma once

#include "composite/signal/samples.h"

/* How many lines one search looks at: enough that vertical sync cannot hide every clean run. */
#define SL_SEARCH_LINES 32

/* How far the line period may be from the one searched for. */
#define SL_PERIOD_TOLERANCE 0.06

/* How many pulses in a row make a lock. A run of equalizing pulses, which looks just like line
 * sync at half the rate, has fewer. */
#define SL_LOCK_PULSES 8

/* The line period of every standard is within 1% of this, which is close enough for placing
 * windows on pulses and porches. */
#define SL_LINE_US 63.556

typedef struct {
  double edge; /* 0H of the first pulse, to within about 0.2 us */
  double period;
  int sign; /* -1 if sync is the highest level */
  double tip, porch; /* times the sign */
  gboolean has_burst;
} SlSyncLock;

typedef struct SlSyncSearch SlSyncSearch;

SlSyncSearch *sl_sync_search_new (double max_period);
void sl_sync_search_free (SlSyncSearch *search);

/* How many samples a load reads. */
int sl_sync_search_length (const SlSyncSearch *search);

/* One load serves any number of searches. */
void sl_sync_search_load (SlSyncSearch *search, const SlSamples *samples, gint64 from);
gboolean sl_sync_search_find (SlSyncSearch *search, double period, int sign, SlSyncLock *lock);

/* For locks of opposite sign. A white upright bar can look just like inverted sync, but it has no
 * burst, and it is absent from the lines that follow vertical sync. */
gboolean sl_sync_lock_is_better (const SlSyncLock *candidate, const SlSyncLock *current);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlSyncSearch, sl_sync_search_free)
