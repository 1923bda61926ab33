/* Scores one target's positions over time.
 *
 * A target's zones and contacts are held from one picture to the next. Movement and stillness need
 * two positions, and count for the time between them. */
#include "track/measure/behaviour.h"

#include <math.h>

#include "track/measure/motion.h"
#include "track/measure/timeline.h"

/* The minimum duration of a bout of immobility, in seconds. */
#define MIN_REST 1.0

/* The allowance for rounded timestamps, in seconds. */
#define TOLERANCE 1e-6

typedef struct {
  gboolean is_open;
  SlBout bout;
  double counted_until; /* equal to the bout's start until the bout is long enough to count */
} OpenBout;

typedef struct {
  gboolean is_open;
  SlPoint last_inside; /* NaN while the target is hidden there */
} Visit;

struct SlBehaviour {
  const SlPosition *position;
  SlScoring scoring;

  gboolean has_path;
  double rest_start, last_found;
  SlMotion motion;
  SlPoint rest_at;
  OpenBout bouts[SL_N_BOUT_KINDS];
  SlSwingFinder swings;
  Visit visits[];
};

SlBehaviour *
sl_behaviour_new (const SlPosition *position, const SlScoring *scoring)
{
  SlBehaviour *self =
      g_malloc0 (sizeof (SlBehaviour) + position->arena->zones->len * sizeof (Visit));

  self->position = position;
  self->scoring = *scoring;
  return self;
}

void
sl_behaviour_free (SlBehaviour *self)
{
  g_free (self);
}

static void
add_time (const SlBehaviour *self, SlSum sum, SlPeriod period)
{
  sl_ledger_add_time (self->scoring.ledger, self->position->number, sum, period);
}

/* A bout counts from its start, once it has lasted long enough. */
static void
extend_bout (SlBehaviour *self, SlBoutKind kind, SlPeriod period)
{
  static const SlSum sums[] = { SL_SUM_IMMOBILE_TIME, SL_SUM_FROZEN_TIME, SL_SUM_CONTACT_TIME };
  const double min_durations[] = { MIN_REST, self->scoring.settings->freeze_min_duration, 0 };
  OpenBout *open = &self->bouts[kind];

  if (!open->is_open)
    *open = (OpenBout){ TRUE,
      { kind, period, kind == SL_BOUT_CONTACT ? self->position->partner : -1 }, period.from };
  open->bout.period.to = period.to;
  if (period.to - open->bout.period.from >= min_durations[kind] - TOLERANCE) {
    add_time (self, sums[kind], (SlPeriod){ open->counted_until, period.to });
    open->counted_until = period.to;
  }
}

static gboolean
is_counted (const OpenBout *open)
{
  return open->is_open && open->counted_until > open->bout.period.from;
}

static void
end_bout (SlBehaviour *self, SlBoutKind kind)
{
  OpenBout *open = &self->bouts[kind];

  if (is_counted (open))
    self->scoring.bout (self->scoring.data, self->position, &open->bout);
  open->is_open = FALSE;
}

static void
break_path (SlBehaviour *self)
{
  for (SlBoutKind kind = 0; kind < SL_N_BOUT_KINDS; kind++)
    end_bout (self, kind);
  self->has_path = FALSE;
}

void
sl_behaviour_hold (SlBehaviour *self, double shown_until, double next_time)
{
  const SlPosition *position = self->position;
  const SlTarget *target = &position->target;
  /* An animal in a shelter is there until it is seen to come out, with or without pictures. */
  const SlPeriod shown = { position->stamp.time, target->shelter ? next_time : shown_until };

  if (!target->found)
    add_time (self, target->shelter ? SL_SUM_HIDDEN_TIME : SL_SUM_LOST_TIME, shown);
  add_time (self, SL_SUM_LOST_TIME, (SlPeriod){ shown.to, next_time });
  for (guint i = 0; i < position->arena->zones->len; i++) {
    if (position->is_inside[i])
      sl_ledger_add_stay (self->scoring.ledger, position->number, i, shown);
  }
  if (position->nearest >= 0) {
    sl_ledger_add (self->scoring.ledger, position->number, SL_SUM_DISTANCE, shown,
        position->distance * (shown.to - shown.from));
    add_time (self, SL_SUM_DISTANCE_TIME, shown);
  }
  if (!isnan (position->contact))
    add_time (self, SL_SUM_CONTACT_KNOWN_TIME, shown);
  if (position->partner >= 0)
    extend_bout (self, SL_BOUT_CONTACT, shown);
}

/* Neither jitter on a zone's border nor a lost position ends a visit. */
static void
score_visits (SlBehaviour *self)
{
  const SlPosition *position = self->position;
  const SlTarget *target = &position->target;

  for (guint i = 0; i < position->arena->zones->len && (target->found || target->shelter); i++) {
    Visit *visit = &self->visits[i];

    if (position->is_inside[i] && !visit->is_open)
      sl_ledger_add_entry (self->scoring.ledger, position->number, i);
    /* The first position after leaving a shelter is taken as the shelter's doorway. */
    if (position->is_inside[i] || isnan (visit->last_inside.x))
      visit->last_inside = target->found ? target->at : (SlPoint){ NAN, NAN };
    visit->is_open = position->is_inside[i] ||
        (visit->is_open && target->found &&
            sl_distance (visit->last_inside, target->at) <= self->scoring.settings->dead_band);
  }
}

static void
score_stillness (SlBehaviour *self, SlPeriod step)
{
  const SlBehaviourSettings *settings = self->scoring.settings;
  const SlTarget *target = &self->position->target;

  if (sl_distance (self->rest_at, target->at) <= settings->dead_band) {
    extend_bout (self, SL_BOUT_IMMOBILE, step);
  } else {
    end_bout (self, SL_BOUT_IMMOBILE);
    end_bout (self, SL_BOUT_FROZEN);
    self->rest_at = target->at;
    self->rest_start = step.to;
  }
  if (target->activity_time > 0)
    add_time (self, SL_SUM_ACTIVITY_TIME, step);
  if (self->rest_start == step.to || target->activity_time == 0 ||
      target->activity > settings->freeze_threshold) {
    end_bout (self, SL_BOUT_FROZEN);
    return;
  }

  /* Low activity means that the body has been still since the reference picture. */
  const double earliest = MAX (self->rest_start, self->bouts[SL_BOUT_FROZEN].counted_until);
  const double since = MAX (step.to - target->activity_time, earliest);

  extend_bout (self, SL_BOUT_FROZEN, (SlPeriod){ MIN (since, step.from), step.to });
}

static void
score_step (SlBehaviour *self, SlTimedPoint now)
{
  const SlScoring *scoring = &self->scoring;
  const int number = self->position->number;
  const SlPeriod step = { self->last_found, now.time };

  sl_ledger_add (scoring->ledger, number, SL_SUM_PATH, step,
      sl_motion_extend_path (
          &self->motion, scoring->calibration, scoring->settings->dead_band, now.at));
  add_time (self, SL_SUM_PATH_TIME, step);
  sl_ledger_add_speed (
      scoring->ledger, number, sl_motion_measure_speed (&self->motion, scoring->calibration, now));
  score_stillness (self, step);
}

static void
find_swing (SlBehaviour *self, SlTimedPoint now)
{
  const SlScoring *scoring = &self->scoring;
  const SlBehaviourSettings *settings = scoring->settings;
  SlSwing swing;

  if (sl_swing_finder_add (
          &self->swings, now, settings->swings.axis, settings->dead_band, &swing) &&
      sl_swing_measure (&swing, scoring->calibration, &settings->swings))
    scoring->swing (scoring->data, self->position, &swing);
}

void
sl_behaviour_update (SlBehaviour *self)
{
  const SlPosition *position = self->position;
  const SlTimedPoint now = { position->stamp.time, position->target.at };

  if (position->stamp.follows_jump || sl_target_has_jumped (&position->target) ||
      now.time - self->last_found > sl_stamp_max_gap (&position->stamp))
    break_path (self);
  score_visits (self);
  if (!position->target.found)
    return;
  if (position->partner < 0)
    end_bout (self, SL_BOUT_CONTACT);
  if (self->has_path) {
    score_step (self, now);
  } else {
    sl_motion_start (&self->motion, now);
    sl_swing_finder_reset (&self->swings);
    self->rest_at = now.at;
    self->rest_start = now.time;
    self->has_path = TRUE;
  }
  self->last_found = now.time;
  find_swing (self, now);
}

void
sl_behaviour_finish (SlBehaviour *self, double end)
{
  for (SlBoutKind kind = 0; kind < SL_N_BOUT_KINDS && self->position->target.found; kind++) {
    if (is_counted (&self->bouts[kind]))
      extend_bout (self, kind, (SlPeriod){ self->last_found, end });
  }
  break_path (self);
}

double
sl_behaviour_max_delay (const SlBehaviourSettings *settings, const SlStamp *stamp)
{
  return MAX (MIN_REST, settings->freeze_min_duration) + sl_stamp_max_gap (stamp);
}

const char *
sl_bout_kind_name (SlBoutKind kind)
{
  static const char *const names[] = { "immobile", "frozen", "contact" };

  return names[kind];
}
