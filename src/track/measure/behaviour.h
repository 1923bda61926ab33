/* Scores one target's positions over time: path, rest, freezing, contact, swings and visits. */
#pragma once

#include "track/measure/ledger.h"
#include "track/measure/position.h"
#include "track/measure/swings.h"

typedef enum {
  SL_BOUT_IMMOBILE,
  SL_BOUT_FROZEN,
  SL_BOUT_CONTACT,
  SL_N_BOUT_KINDS
} SlBoutKind;

/* An unbroken stretch of one behaviour. */
typedef struct {
  SlBoutKind kind;
  SlPeriod period;
  int partner; /* the target that a contact began with, or -1 */
} SlBout;

typedef struct {
  double dead_band; /* pixels */
  SlSwingSettings swings;
  double freeze_threshold; /* the maximum activity that counts as freezing */
  double freeze_min_duration;
} SlBehaviourSettings;

/* The scoring settings, and where the scores go. A callback runs when a swing or a bout ends. */
typedef struct {
  const SlBehaviourSettings *settings;
  const SlCalibration *calibration;
  SlLedger *ledger;
  void (*swing) (gpointer data, const SlPosition *of, const SlSwing *swing);
  void (*bout) (gpointer data, const SlPosition *of, const SlBout *bout);
  gpointer data;
} SlScoring;

typedef struct SlBehaviour SlBehaviour;

/* `position` is read at each later call, so it must outlive the result. */
SlBehaviour *sl_behaviour_new (const SlPosition *position, const SlScoring *scoring);
void sl_behaviour_free (SlBehaviour *behaviour);

/* Call this before the position changes. The old position counts until `shown_until`. From then
 * until `next_time` there was no picture. */
void sl_behaviour_hold (SlBehaviour *behaviour, double shown_until, double next_time);

/* Call this after the position changes. */
void sl_behaviour_update (SlBehaviour *behaviour);

/* Ends the bouts that are open, for the end of the run. */
void sl_behaviour_finish (SlBehaviour *behaviour, double end);

/* Returns how many seconds back a new picture can still change the scores. */
double sl_behaviour_max_delay (const SlBehaviourSettings *settings, const SlStamp *stamp);

const char *sl_bout_kind_name (SlBoutKind kind);
