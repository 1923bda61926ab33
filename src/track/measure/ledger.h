/* Adds up each target's measures, over a run and over each bin of it. */
#pragma once

#include "track/zone.h"

/* A name that ends in TIME is a sum of seconds. */
typedef enum {
  SL_SUM_PATH,
  SL_SUM_PATH_TIME, /* the time over which the path was measured */
  SL_SUM_LOST_TIME,
  SL_SUM_HIDDEN_TIME,
  SL_SUM_IMMOBILE_TIME,
  SL_SUM_FROZEN_TIME,
  SL_SUM_ACTIVITY_TIME, /* the time for which the activity was known */
  SL_SUM_CONTACT_TIME,
  SL_SUM_CONTACT_KNOWN_TIME,
  SL_SUM_DISTANCE, /* the integral over time of the distance to the nearest other target */
  SL_SUM_DISTANCE_TIME,
  SL_N_SUMS
} SlSum;

typedef struct {
  guint entries;
  double time_inside;
  double latency; /* from the bin's start to the first time inside; NaN if there was none */
} SlZoneTotals;

typedef struct {
  double sums[SL_N_SUMS];
  double top_speed;
  SlZoneTotals *zones; /* one for each zone of the target's arena */
} SlTotals;

typedef struct {
  gint64 number; /* -1 for the whole run */
  double start, end;
  gint64 n_missing; /* frames */
  SlTotals totals[]; /* one for each target */
} SlBin;

typedef struct SlLedger SlLedger;

/* `arenas` must outlive the ledger. A `bin_duration` of 0 means no bins. */
SlLedger *sl_ledger_new (const GArray *arenas, double start, double bin_duration);
void sl_ledger_free (SlLedger *ledger);

/* Opens the bins up to a picture's time. */
void sl_ledger_advance (SlLedger *ledger, const SlStamp *stamp);

/* Ends the run and its latest bin. Periods up to `end` may still be added. */
void sl_ledger_close (SlLedger *ledger, double end);

/* A span of time. The next three functions divide their amounts among the bins that it overlaps. */
typedef struct {
  double from, to;
} SlPeriod;

void sl_ledger_add (SlLedger *ledger, int number, SlSum sum, SlPeriod period, double amount);
void sl_ledger_add_time (SlLedger *ledger, int number, SlSum sum, SlPeriod period);
void sl_ledger_add_stay (SlLedger *ledger, int number, guint zone, SlPeriod period);

/* An entry or a speed counts in the bin of the latest picture. */
void sl_ledger_add_entry (SlLedger *ledger, int number, guint zone);
void sl_ledger_add_speed (SlLedger *ledger, int number, double speed);

/* Removes and returns the oldest bin if it has ended by `ended_by`, or else returns NULL. The whole
 * run is returned after the last bin. Free the result with g_free(). */
SlBin *sl_ledger_take (SlLedger *ledger, double ended_by);
