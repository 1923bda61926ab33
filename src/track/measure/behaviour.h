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
  double freeze_threshold; /* the most activity that is still freezing */
  double freeze_min_duration;
} SlBehaviourSettings;

/* The rules of scoring, and where the scores go. Each callback is for something that has ended. */
typedef struct {
  const SlBehaviourSettings *settings;
  const SlCalibration *calibration;
  SlLedger *ledger;
  void (*swing) (gpointer data, const SlPosition *of, const SlSwing *swing);
  void (*bout) (gpointer data, const SlPosition *of, const SlBout *bout);
  gpointer data;
} SlScoring;

typedef struct SlBehaviour SlBehaviour;

/* It reads `position` at each call, so that must outlive it. */
SlBehaviour *sl_behaviour_new (const SlPosition *position, const SlScoring *scoring);
void sl_behaviour_free (SlBehaviour *behaviour);

/* Call this before the position changes. It was shown until `shown_until`, and from then until
 * `next_time` there was no picture. */
void sl_behaviour_hold (SlBehaviour *behaviour, double shown_until, double next_time);

/* Call this after the position changes. */
void sl_behaviour_update (SlBehaviour *behaviour);

/* Ends the bouts that are open, for the end of the run. */
void sl_behaviour_finish (SlBehaviour *behaviour, double end);

/* How many seconds before a picture the scores that come with it can start. */
double sl_behaviour_max_delay (const SlBehaviourSettings *settings, const SlStamp *stamp);

const char *sl_bout_kind_name (SlBoutKind kind);
