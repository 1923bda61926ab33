/* The tracker for bodies: finds them in each arena, follows them, and learns the background. */
#include "track/body/body-tracker.h"

#include "track/body/activity.h"
#include "track/body/body-follower.h"

/* Each parity has its own background, since fine detail differs between the two. */
typedef struct {
  SlBlobFinder *finder;
  SlActivity activity;
} Field;

struct SlBodyTracker {
  const GArray *arenas;
  int n_fields, n_targets;
  double open_share;
  Field fields[2];
  SlBodyFollower *followers; /* one for each arena */
  SlBodyTrack *rewound; /* a copy of every target from the start of the revision */
  SlBlobHold *holds;
  SlBodyMatcher matcher;
  gboolean has_travelled; /* An arena's targets have all travelled, so the lights are on. */
};

static const SlArena *
arena_at (const SlBodyTracker *self, guint index)
{
  return &g_array_index (self->arenas, SlArena, index);
}

SlBodyTracker *
sl_body_tracker_new (SlPool *pool, SlPolarity polarity, const SlTrackerStage *stage,
    const SlScene *scenes, const SlScene *backgrounds, double open_share)
{
  SlBodyTracker *self = SL_POOL_NEW (pool, SlBodyTracker, 1);

  if (!self)
    return NULL;
  self->arenas = stage->arenas;
  self->n_fields = stage->n_fields;
  self->n_targets = sl_arenas_count_targets (stage->arenas);
  self->open_share = open_share;
  self->followers = SL_POOL_NEW (pool, SlBodyFollower, self->arenas->len);
  self->rewound = SL_POOL_NEW (pool, SlBodyTrack, self->n_targets);
  self->holds = SL_POOL_NEW (pool, SlBlobHold, self->n_targets);
  for (guint i = 0; i < self->arenas->len && self->followers; i++)
    self->followers[i] = sl_body_follower_new (pool, arena_at (self, i)->n_targets);
  for (int parity = 0; parity < self->n_fields; parity++) {
    Field *field = &self->fields[parity];

    field->finder = sl_blob_finder_new (
        pool, &scenes[parity], backgrounds ? &backgrounds[parity] : NULL, self->arenas, polarity);
    if (field->finder)
      field->activity = sl_activity_new (pool, &scenes[parity],
          sl_blob_finder_picture (field->finder), sl_blob_finder_cell (field->finder));
  }
  return pool->has_failed ? NULL : self;
}

static gboolean
has_travelled (gconstpointer follower, const SlBody *body)
{
  return sl_body_follower_has_travelled (follower, body);
}

static SlBlobPass
pass_for (const SlBodyFollower *follower)
{
  if (follower->is_revising)
    return SL_BLOB_LOOK;
  return sl_body_follower_all_have_travelled (follower) ? SL_BLOB_LEARN : SL_BLOB_UNCOVER;
}

/* With a negative parity there is no picture, and nothing is found. */
static void
follow (SlBodyTracker *self, int parity, const SlTrackerTuning *tuning, const SlStamp *stamp,
    SlTarget *targets)
{
  SlBodyMatcher *matcher = &self->matcher;
  Field *field = &self->fields[MAX (parity, 0)];

  matcher->finder = field->finder;
  matcher->tuning = tuning;
  matcher->stamp = stamp;
  for (guint i = 0; i < self->arenas->len; i++) {
    SlBodyFollower *follower = &self->followers[i];

    matcher->bodies.count = 0;
    if (parity >= 0)
      sl_blob_finder_search (field->finder,
          &(SlBlobSearch){ (int) i, arena_at (self, i)->first_target, follower->n_targets,
              pass_for (follower), has_travelled, follower },
          &matcher->bodies);
    sl_body_follower_assign (follower, matcher, targets + arena_at (self, i)->first_target);
    self->has_travelled |= sl_body_follower_all_have_travelled (follower);
  }
  if (parity < 0)
    return;
  sl_activity_begin (&field->activity, stamp->time, sl_blob_finder_gain (field->finder));
  for (int i = 0; i < self->n_targets; i++)
    sl_activity_measure (&field->activity, &targets[i]);
  sl_activity_end (&field->activity);
}

static void
learn (SlBodyTracker *self, const Field *field, const SlStamp *stamp)
{
  int n_holds = 0;

  for (guint i = 0; i < self->arenas->len; i++)
    n_holds += sl_body_follower_list_holds (&self->followers[i], stamp, self->holds + n_holds);
  sl_blob_finder_learn (field->finder, self->holds, n_holds, stamp->interval * self->n_fields);
}

float
sl_body_tracker_look (SlBodyTracker *self, int parity, const SlTrackerTuning *tuning,
    const SlStamp *stamp, SlTarget *targets)
{
  if (parity < 0) {
    follow (self, parity, tuning, stamp, targets);
    return 0;
  }

  Field *field = &self->fields[parity];

  sl_blob_finder_load (field->finder);
  if (!self->has_travelled)
    sl_blob_finder_restart_if_lit (field->finder, self->open_share);

  const float threshold = sl_blob_finder_compare (field->finder, tuning->threshold);

  follow (self, parity, tuning, stamp, targets);
  learn (self, field, stamp);
  return threshold;
}

void
sl_body_tracker_note_shelters (SlBodyTracker *self, const SlTarget *targets)
{
  for (guint i = 0; i < self->arenas->len; i++) {
    for (int t = 0; t < self->followers[i].n_targets; t++)
      self->followers[i].targets[t].is_sheltered = targets++->shelter != NULL;
  }
}

static void
forget_pictures (SlBodyTracker *self)
{
  for (int parity = 0; parity < self->n_fields; parity++)
    sl_activity_forget (&self->fields[parity].activity);
}

void
sl_body_tracker_cut (SlBodyTracker *self)
{
  for (guint i = 0; i < self->arenas->len; i++)
    sl_body_follower_reset (&self->followers[i]);
  forget_pictures (self);
}

gboolean
sl_body_tracker_sees (const SlBodyTracker *self, int parity, int x, int y)
{
  return sl_blob_finder_sees (self->fields[parity].finder, x, y);
}

const SlGrid *
sl_body_tracker_picture (const SlBodyTracker *self, int parity)
{
  return sl_blob_finder_picture (self->fields[parity].finder);
}

gboolean
sl_body_tracker_is_established (const SlBodyTracker *self)
{
  for (guint i = 0; i < self->arenas->len; i++) {
    if (!sl_body_follower_is_established (&self->followers[i]))
      return FALSE;
  }
  return TRUE;
}

SlStanding
sl_body_tracker_standing (const SlBodyTracker *self, int number)
{
  const SlBodyFollower *follower = self->followers;

  for (; number >= follower->n_targets; follower++)
    number -= follower->n_targets;
  if (sl_body_track_is_vacant (&follower->targets[number]))
    return SL_STANDING_UNSEEN;
  if (!follower->targets[number].has_travelled)
    return SL_STANDING_UNMOVED;
  return follower->is_crowded ? SL_STANDING_CROWDED : SL_STANDING_GOOD;
}

void
sl_body_tracker_begin_revision (SlBodyTracker *self)
{
  for (guint i = 0; i < self->arenas->len; i++) {
    SlBodyFollower *follower = &self->followers[i];

    follower->is_revising = TRUE;
    memcpy (self->rewound + arena_at (self, i)->first_target, follower->targets,
        follower->n_targets * sizeof (SlBodyTrack));
  }
}

void
sl_body_tracker_rewind (SlBodyTracker *self)
{
  for (guint i = 0; i < self->arenas->len; i++) {
    SlBodyFollower *follower = &self->followers[i];

    memcpy (follower->targets, self->rewound + arena_at (self, i)->first_target,
        follower->n_targets * sizeof (SlBodyTrack));
    sl_body_follower_rewind (follower);
  }
  forget_pictures (self);
}

void
sl_body_tracker_look_again (SlBodyTracker *self, int parity, gboolean has_changed,
    const SlTrackerTuning *tuning, const SlStamp *stamp, SlTarget *targets)
{
  if (parity >= 0 && has_changed)
    sl_blob_finder_compare (self->fields[parity].finder, tuning->threshold);
  follow (self, parity, tuning, stamp, targets);
}

void
sl_body_tracker_end_revision (SlBodyTracker *self)
{
  for (guint i = 0; i < self->arenas->len; i++)
    self->followers[i].is_revising = FALSE;
}
