/* The whole tracker: prepares each picture for the mode's detector, and follows what that finds. */
#include "track/tracker.h"

#include <math.h>

#include "image/bt601.h"
#include "track/blob.h"
#include "track/follower.h"
#include "track/history.h"

/* A dot that is gone must not be replaced by a glint, but a hand must soon give way to a mouse. */
#define SPOT_MEMORY 60.0
#define BODY_MEMORY 0.3

/* Each parity has its own background, since fine detail differs between the two. */
typedef struct {
  SlScene scene, background;
  SlPeakFinder *peaks;
  SlBlobFinder *blobs;
  float seen_level;
  gboolean was_busy;
} Field;

struct SlTracker {
  SlTrackerSetup setup;
  gboolean is_dark;
  guint8 *allowed;
  double open_share;
  int n_fields;
  Field fields[2];
  SlFollower follower;

  gboolean has_left_start, has_seen, history_is_full;
  SlHistory *history;
};

static guint8 *
map_allowed (const SlTrackerStage *stage)
{
  const SlRect roi =
      stage->roi.width > 0 ? stage->roi : (SlRect){ 0, 0, stage->width, stage->height };

  if (!stage->mask && stage->roi.width == 0)
    return NULL;

  guint8 *allowed = g_malloc0 ((gsize) stage->width * stage->height), *next = allowed;
  SlScene mask = sl_scene_new (stage->width, stage->height, 1, 0);

  if (stage->mask)
    sl_scene_load (&mask, stage->mask, 0);
  for (int y = 0; y < stage->height; y++) {
    for (int x = 0; x < stage->width; x++)
      *next++ = x >= roi.x && x - roi.x < roi.width && y >= roi.y && y - roi.y < roi.height &&
          (!stage->mask || sl_scene_row (&mask, y)[x] >= 128);
  }
  sl_scene_clear (&mask);
  return allowed;
}

static double
share_allowed (const guint8 *allowed, gsize size)
{
  gsize count = 0;

  if (!allowed)
    return 1;
  for (gsize i = 0; i < size; i++)
    count += allowed[i];
  return (double) count / (double) size;
}

/* Puts a picture file on the video's scale. */
static void
load_background (const SlTracker *self, SlScene *scene, const SlTrackerStage *stage)
{
  const gboolean squeezed = stage->studio_range && !self->setup.colour;
  const double most = (1 << stage->bits) - 1, unit = (most + 1) / 256;

  sl_scene_load (scene, stage->background, self->setup.colour);
  scene->most = (int) most;
  for (guint16 *value = scene->values; value < sl_scene_row (scene, scene->height); value++)
    *value = (guint16) lround (
        squeezed ? (SL_BLACK_CODE + *value * SL_LUMA_CODES / 255.0) * unit : *value * most / 255);
  if (self->setup.mode == SL_TRACK_BLOB)
    sl_scene_hide (scene, self->allowed, 0);
  else if (self->is_dark)
    sl_scene_invert (scene);
}

SlTracker *
sl_tracker_new (const SlTrackerSetup *setup, const SlTrackerStage *stage, gboolean revises)
{
  SlTracker *self = g_new0 (SlTracker, 1);

  self->setup = *setup;
  self->is_dark = setup->polarity == SL_POLARITY_DARK && !setup->colour;
  self->allowed = map_allowed (stage);
  self->open_share = share_allowed (self->allowed, (gsize) stage->width * stage->height);
  self->n_fields = stage->n_fields;
  for (int parity = 0; parity < stage->n_fields; parity++) {
    Field *field = &self->fields[parity];

    field->scene = sl_scene_new (stage->width, stage->height, stage->n_fields, parity);
    if (stage->background) {
      field->background = sl_scene_new (stage->width, stage->height, stage->n_fields, parity);
      load_background (self, &field->background, stage);
    }
    if (setup->mode == SL_TRACK_PEAK)
      field->peaks = sl_peak_finder_new (&field->scene);
    if (setup->mode == SL_TRACK_BLOB)
      field->blobs = sl_blob_finder_new (
          &field->scene, stage->background ? &field->background : NULL, self->is_dark);
  }
  if (revises && setup->mode == SL_TRACK_BLOB && !stage->background)
    self->history = sl_history_new ();
  return self;
}

void
sl_tracker_free (SlTracker *self)
{
  for (Field *field = self->fields; field < self->fields + self->n_fields; field++) {
    g_clear_pointer (&field->peaks, sl_peak_finder_free);
    g_clear_pointer (&field->blobs, sl_blob_finder_free);
    sl_scene_clear (&field->background);
    sl_scene_clear (&field->scene);
  }
  g_clear_pointer (&self->history, sl_history_free);
  g_free (self->allowed);
  g_free (self);
}

static SlFollowerSettings
follower_settings (const SlTracker *self, const SlTrackerTuning *tuning)
{
  const gboolean is_blob = self->setup.mode == SL_TRACK_BLOB;

  /* Counter hardware knows nothing of the picture before. */
  return (SlFollowerSettings){ (int) self->setup.n_targets,
    self->setup.mode == SL_TRACK_FIRST ? 0 : tuning->search_radius,
    is_blob ? BODY_MEMORY : SPOT_MEMORY, tuning->least_area };
}

static void
look_for_spots (SlTracker *self, Field *field, const SlTrackerTuning *tuning, SlSighting *sighting)
{
  const SlFollowerSettings settings = follower_settings (self, tuning);
  const SlSearch search = sl_follower_search (&self->follower, &settings, sighting->stamp.time);
  const SlScene *scene = &field->scene;
  SlPeakLevels levels = { .threshold = tuning->threshold };
  SlCandidates found = { 0 };

  if (self->is_dark)
    sl_scene_invert (scene);
  if (field->background.values)
    sl_scene_subtract (scene, &field->background);
  else if (self->is_dark && levels.threshold >= 0)
    levels.threshold = MAX (scene->most - levels.threshold, 0);
  sl_scene_measure (scene, self->allowed, &levels.median, &levels.noise);
  /* Black there would make the edges of the opening stand out. */
  sl_scene_hide (scene, self->allowed, field->peaks ? (int) levels.median : 0);

  field->seen_level = field->peaks
      ? sl_peak_finder_run (field->peaks, scene, &levels, &search, &found)
      : sl_find_first (scene, &levels, &found);
  sl_follower_assign (&self->follower, &settings, &found, sighting);
}

static void
remember (
    SlTracker *self, const SlStamp *stamp, int parity, const SlGrid *picture, gboolean changed)
{
  if (self->history)
    self->history_is_full = !sl_history_add (self->history, stamp, parity, picture, changed);
  if (self->history_is_full && !self->has_seen)
    g_clear_pointer (&self->history, sl_history_free);
}

static void
look_for_bodies (SlTracker *self, Field *field, const SlTrackerTuning *tuning, SlSighting *sighting)
{
  const SlFollowerSettings settings = follower_settings (self, tuning);
  const SlScene *scene = &field->scene;
  SlCandidates found = { 0 };

  sl_scene_hide (scene, self->allowed, 0);
  sl_blob_finder_load (field->blobs, scene);

  const gboolean is_relit =
      !self->has_left_start && sl_blob_finder_restart_if_lit (field->blobs, self->open_share);

  sl_blob_finder_run (field->blobs, scene, tuning->threshold,
      self->has_left_start ? SL_BLOB_LEARN : SL_BLOB_UNCOVER, &found);
  sl_follower_assign (&self->follower, &settings, &found, sighting);

  const gboolean is_busy = sl_blob_finder_learn (field->blobs, scene, sighting) || found.count > 0;

  self->has_seen |= is_busy;
  self->has_left_start |= sl_follower_all_have_left (&self->follower, settings.n_targets);
  remember (self, &sighting->stamp, scene->parity, sl_blob_finder_picture (field->blobs),
      is_busy || field->was_busy || is_relit);
  field->was_busy = is_busy;
}

static gboolean
takes_luma_as_it_is (const SlTracker *self, const Field *field)
{
  return !self->setup.colour && !self->allowed &&
      (field->blobs || (field->peaks && !self->is_dark && !field->background.values));
}

void
sl_tracker_look (SlTracker *self, const SlImage *frame, int parity, const SlTrackerTuning *tuning,
    SlSighting *sighting)
{
  Field *field = &self->fields[parity];

  if (!frame) {
    const SlFollowerSettings settings = follower_settings (self, tuning);

    sl_follower_assign (&self->follower, &settings, &(SlCandidates){ 0 }, sighting);
    remember (self, &sighting->stamp, parity, NULL, FALSE);
    return;
  }
  if (!takes_luma_as_it_is (self, field) || !sl_scene_borrow (&field->scene, frame))
    sl_scene_load (&field->scene, frame, self->setup.colour);
  if (field->blobs)
    look_for_bodies (self, field, tuning, sighting);
  else
    look_for_spots (self, field, tuning, sighting);
}

void
sl_tracker_cut (SlTracker *self)
{
  self->follower = (SlFollower){ 0 };
  g_clear_pointer (&self->history, sl_history_free);
}

void
sl_tracker_show (const SlTracker *self, const SlImage *frame, int parity)
{
  const Field *field = &self->fields[parity];
  const SlScene *scene = &field->scene;
  guint16 run[SL_RUN];

  for (int y = 0; y < scene->height; y++) {
    const int frame_y = y * scene->row_step + parity;

    for (int x = 0; x < scene->width; x += SL_RUN) {
      const int count = MIN (SL_RUN, scene->width - x);

      for (int i = 0; i < count; i++) {
        const gboolean seen = field->blobs ? sl_blob_finder_sees (field->blobs, scene, x + i, y)
                                           : sl_scene_at (scene, x + i, y) > field->seen_level;
        const gboolean masked =
            self->allowed && !self->allowed[(gsize) frame_y * scene->width + x + i];

        run[i] = (guint16) (masked ? scene->most / 4 : seen ? scene->most : 0);
      }
      for (int plane = 0; plane < (frame->kind == SL_IMAGE_RGB ? 3 : 1); plane++)
        sl_plane_write (&frame->planes[plane], scene->pixels, run, x, frame_y, count);
    }
  }
  for (int plane = 1; plane < 3 && frame->kind == SL_IMAGE_YUV; plane++)
    sl_plane_fill (&frame->planes[plane], scene->pixels, (scene->most + 1) / 2);
}

gboolean
sl_tracker_has_revision (const SlTracker *self, gboolean at_end)
{
  return self->history && self->has_seen &&
      (at_end || self->has_left_start || self->history_is_full);
}

gboolean
sl_tracker_revise (SlTracker *self, const SlTrackerTuning *tuning, SlSightingFunc func,
    gpointer data, GError **error)
{
  const SlFollowerSettings settings = follower_settings (self, tuning);
  g_autofree SlCandidates *found = g_new0 (SlCandidates, 2);
  const guint16 *searched[2] = { NULL };
  gboolean good = TRUE;

  for (int parity = 0; parity < self->n_fields && self->has_left_start; parity++)
    sl_blob_finder_drop_guess (self->fields[parity].blobs);
  self->follower = (SlFollower){ 0 };
  for (guint i = 0; good && i < sl_history_length (self->history); i++) {
    const SlHistoryEntry *entry = sl_history_entry (self->history, i);
    const Field *field = &self->fields[entry->parity];
    SlSighting sighting = { .stamp = entry->stamp };

    if (searched[entry->parity] != entry->picture) {
      searched[entry->parity] = entry->picture;
      found[entry->parity].count = 0;
      if (entry->picture) {
        sl_history_restore (entry, sl_blob_finder_picture (field->blobs));
        sl_blob_finder_run (
            field->blobs, &field->scene, tuning->threshold, SL_BLOB_LOOK, &found[entry->parity]);
      }
    }
    sl_follower_assign (&self->follower, &settings, &found[entry->parity], &sighting);
    good = func (data, &sighting, error);
  }
  g_clear_pointer (&self->history, sl_history_free);
  return good;
}
