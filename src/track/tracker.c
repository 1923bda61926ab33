/* Passes each picture to the spot or body tracker, watches the shelters, and stores the first
 * pictures for a revision. */
#include "track/tracker.h"

#include "track/backlog.h"
#include "track/body/body-tracker.h"
#include "track/history.h"
#include "track/shelter.h"
#include "track/spot/spot-tracker.h"
#include "track/stage.h"

/* Video with no timing is tracked as if it had this many frames a second. */
#define ASSUMED_RATE 30.0

struct SlTracker {
  SlPool pool;
  guint32 colour;
  const GArray *arenas;
  guint8 *allowed;
  gboolean takes_luma_as_it_is;
  SlScene scenes[2], backgrounds[2];
  SlSpotTracker *spots; /* Either `spots` or `bodies` is NULL. */
  SlBodyTracker *bodies;
  SlShelterWatch *watches;
  SlSighting sighting;
  SlBacklog *backlog;
  SlTrackerWarnings warnings;

  SlPool history_pool;
  SlHistory *history;
  gboolean has_seen, history_is_full;
};

static void
make_parts (SlTracker *self, const SlTrackerSetup *setup, const SlTrackerStage *stage)
{
  SlPool *pool = &self->pool;
  const SlScene *backgrounds = stage->background ? self->backgrounds : NULL;
  const gboolean is_blob = setup->mode == SL_TRACK_BLOB;

  self->sighting.n_targets = sl_arenas_count_targets (stage->arenas);
  self->sighting.targets = SL_POOL_NEW (pool, SlTarget, self->sighting.n_targets);
  self->watches = SL_POOL_NEW (pool, SlShelterWatch, self->sighting.n_targets);
  /* Only bodies that share an arena can be in contact. */
  self->backlog = sl_backlog_new (pool, self->sighting.n_targets,
      is_blob && self->sighting.n_targets > (int) stage->arenas->len);
  /* The blob finder masks the arenas cell by cell, which saves a pass over the pixels. */
  self->allowed = sl_stage_map_allowed (pool, stage, !is_blob);
  for (int parity = 0; parity < stage->n_fields; parity++) {
    SlScene *background = &self->backgrounds[parity];

    self->scenes[parity] =
        sl_scene_new (pool, stage->width, stage->height, stage->n_fields, parity);
    if (backgrounds)
      *background = sl_scene_new (pool, stage->width, stage->height, stage->n_fields, parity);
    if (pool->has_failed)
      return;
    if (backgrounds)
      sl_stage_load_background (stage, setup->colour, background);
    if (backgrounds && is_blob)
      sl_scene_hide (background, self->allowed, 0);
  }
  if (is_blob)
    self->bodies = sl_body_tracker_new (pool, setup->polarity, stage, self->scenes, backgrounds,
        sl_stage_allowed_fraction (stage, self->allowed));
  else
    self->spots =
        sl_spot_tracker_new (pool, setup, stage, self->scenes, backgrounds, self->allowed);
  self->takes_luma_as_it_is = !setup->colour && !self->allowed &&
      (is_blob ||
          (setup->mode == SL_TRACK_PEAK && setup->polarity == SL_POLARITY_BRIGHT && !backgrounds));
}

SlTracker *
sl_tracker_new (
    const SlTrackerSetup *setup, const SlTrackerStage *stage, gboolean revises, GError **error)
{
  SlTracker *self = g_new0 (SlTracker, 1);

  self->colour = setup->colour;
  self->arenas = stage->arenas;
  /* With a target colour, the scene holds a hue score, in which the target is always bright. */
  make_parts (self,
      &(SlTrackerSetup){
          setup->mode, setup->colour ? SL_POLARITY_BRIGHT : setup->polarity, setup->colour },
      stage);
  if (revises && self->bodies)
    self->history = sl_history_new (&self->history_pool,
        (const SlGrid *[]){ sl_body_tracker_picture (self->bodies, 0),
            sl_body_tracker_picture (self->bodies, stage->n_fields - 1) },
        self->sighting.n_targets);
  if (!self->pool.has_failed && !self->history_pool.has_failed)
    return self;
  g_set_error (error, G_FILE_ERROR, G_FILE_ERROR_NOMEM,
      "There is not enough memory to track %dx%d video. Make it smaller with videoscale",
      stage->width, stage->height);
  sl_tracker_free (self);
  return NULL;
}

static void
drop_history (SlTracker *self)
{
  self->history = NULL;
  sl_pool_clear (&self->history_pool);
}

void
sl_tracker_free (SlTracker *self)
{
  drop_history (self);
  sl_pool_clear (&self->pool);
  g_free (self);
}

static SlStamp
with_times (const SlStamp *stamp)
{
  return stamp->interval > 0
      ? *stamp
      : (SlStamp){ .time = ((double) stamp->frame + stamp->field / 2.0) / ASSUMED_RATE,
          .interval = 1 / ASSUMED_RATE };
}

static void
note_incident (SlIncidents *incidents, int number, const SlStamp *stamp)
{
  if (incidents->count++ == 0)
    *incidents = (SlIncidents){ 1, number, stamp->stream_time };
}

static void
complete_sighting (SlTracker *self, const SlStamp *stamp)
{
  SlTarget *targets = self->sighting.targets;

  self->sighting.stamp = *stamp;
  SL_FOR_EACH_ARENA (self->arenas, arena) {
    for (int i = arena->first_target; i < arena->first_target + arena->n_targets; i++) {
      self->has_seen |= targets[i].found;
      if (!sl_shelter_watch_update (&self->watches[i], arena, stamp->interval, &targets[i]))
        note_incident (&self->warnings.escapes, i, stamp);
    }
  }
  if (self->bodies)
    sl_body_tracker_note_shelters (self->bodies, targets);
  sl_backlog_add (self->backlog, &self->sighting);
}

const SlSighting *
sl_tracker_take_settled (SlTracker *self, gboolean at_end)
{
  const SlSighting *sighting = sl_backlog_take (self->backlog, at_end);

  for (int i = 0; sighting && i < sighting->n_targets; i++) {
    const SlIdentity identity = sighting->targets[i].identity;

    if (identity != SL_IDENTITY_KEPT)
      note_incident (&self->warnings.identities[identity], i, &sighting->stamp);
  }
  return sighting;
}

const SlSighting *
sl_tracker_look (SlTracker *self, const SlImage *frame, int parity, const SlTrackerTuning *tuning,
    const SlStamp *stamp)
{
  const SlStamp timed = with_times (stamp);
  SlScene *scene = &self->scenes[parity];
  SlTarget *targets = self->sighting.targets;
  float threshold = 0;

  if (frame && (!self->takes_luma_as_it_is || !sl_scene_borrow (scene, frame)))
    sl_scene_load (scene, frame, self->colour);
  if (frame && self->bodies)
    sl_scene_hide (scene, self->allowed, 0);
  if (self->bodies)
    threshold = sl_body_tracker_look (self->bodies, frame ? parity : -1, tuning, &timed, targets);
  else
    sl_spot_tracker_look (self->spots, frame ? parity : -1, tuning, &timed, targets);
  complete_sighting (self, stamp);

  if (self->history)
    self->history_is_full = !sl_history_add (
        self->history, &(SlHistoryEntry){ *stamp, parity, frame != NULL }, threshold / 2);
  if (self->history_is_full && !self->has_seen)
    drop_history (self);
  return &self->sighting;
}

void
sl_tracker_cut (SlTracker *self)
{
  if (self->bodies)
    sl_body_tracker_cut (self->bodies);
  else
    sl_spot_tracker_cut (self->spots);
  memset (self->watches, 0, self->sighting.n_targets * sizeof (SlShelterWatch));
  self->warnings = (SlTrackerWarnings){ 0 };
  sl_backlog_clear (self->backlog);
  drop_history (self);
}

static int
shown_level (const SlTracker *self, int parity, int x, int y)
{
  const SlScene *scene = &self->scenes[parity];

  if (self->allowed && !self->allowed[(gsize) (y * scene->row_step + parity) * scene->width + x])
    return scene->max_value / 4;
  return scene->max_value *
      (self->bodies ? sl_body_tracker_sees (self->bodies, parity, x, y)
                    : sl_spot_tracker_sees (self->spots, parity, x, y));
}

void
sl_tracker_show (const SlTracker *self, const SlImage *frame, int parity)
{
  const SlScene *scene = &self->scenes[parity];
  guint16 run[SL_RUN];

  for (int y = 0; y < scene->height; y++) {
    for (int x = 0; x < scene->width; x += SL_RUN) {
      const int count = MIN (SL_RUN, scene->width - x);

      for (int i = 0; i < count; i++)
        run[i] = (guint16) shown_level (self, parity, x + i, y);
      for (int plane = 0; plane < (frame->kind == SL_IMAGE_RGB ? 3 : 1); plane++)
        sl_plane_write (
            &frame->planes[plane], scene->pixels, run, x, y * scene->row_step + parity, count);
    }
  }
  for (int plane = 1; plane < 3 && frame->kind == SL_IMAGE_YUV; plane++)
    sl_plane_fill (&frame->planes[plane], scene->pixels, (scene->max_value + 1) / 2);
}

gboolean
sl_tracker_has_revision (const SlTracker *self, gboolean at_end)
{
  return self->history && self->has_seen &&
      (at_end || self->history_is_full || sl_body_tracker_is_established (self->bodies));
}

static void
replay (SlTracker *self, const SlTrackerTuning *tuning, SlSightingFunc func, gpointer data)
{
  sl_body_tracker_rewind (self->bodies);
  sl_backlog_clear (self->backlog);
  self->warnings = (SlTrackerWarnings){ 0 };
  for (guint i = 0; i < sl_history_length (self->history); i++) {
    gboolean has_changed;
    const SlHistoryEntry *entry = sl_history_restore (self->history, i, &has_changed);
    const SlStamp timed = with_times (&entry->stamp);

    sl_body_tracker_look_again (self->bodies, entry->has_picture ? entry->parity : -1, has_changed,
        tuning, &timed, self->sighting.targets);
    complete_sighting (self, &entry->stamp);
    for (const SlSighting *settled; (settled = sl_tracker_take_settled (self, FALSE));) {
      if (func)
        func (data, settled);
    }
  }
}

void
sl_tracker_revise (
    SlTracker *self, const SlTrackerTuning *tuning, SlSightingFunc func, gpointer data)
{
  sl_body_tracker_begin_revision (self->bodies);
  memset (self->watches, 0, self->sighting.n_targets * sizeof (SlShelterWatch));
  /* A first pass finds out which animals start in a shelter. */
  if (sl_arenas_have_shelters (self->arenas)) {
    replay (self, tuning, NULL, NULL);
    for (int i = 0; i < self->sighting.n_targets; i++)
      sl_shelter_watch_rewind (&self->watches[i]);
  }
  replay (self, tuning, func, data);
  sl_body_tracker_end_revision (self->bodies);
  drop_history (self);
}

SlTrackerWarnings
sl_tracker_warnings (const SlTracker *self)
{
  return self->warnings;
}

SlStanding
sl_tracker_standing (const SlTracker *self, int number)
{
  return self->bodies ? sl_body_tracker_standing (self->bodies, number) : SL_STANDING_GOOD;
}
