/* Learns the background that bodies are found against. */
#include <math.h>
#include <string.h>

#include "track/blob-private.h"
#include "track/quantile.h"

/* Seconds for the background to follow drift, and to take in a thing that is not a target. */
#define DRIFT_TIME 10
#define ABSORB_TIME 30
#define REVEAL_RATE 0.5F

/* A background that is this many times too dark is too coarse to be scaled up. */
#define LIT_FACTOR 1.5F

#define SAMPLES 24

static void
start_background (SlBlobFinder *self)
{
  for (int y = 0; y < self->picture.height; y++) {
    const gsize size = self->picture.width * sizeof (float);

    memcpy (sl_grid_row (&self->first, y), sl_grid_row (&self->picture, y), size);
    memcpy (sl_grid_row (&self->background, y), sl_grid_row (&self->picture, y), size);
  }
  self->has_background = TRUE;
}

void
sl_blob_finder_drop_guess (SlBlobFinder *self)
{
  for (guint i = 0; i < self->guesses->len; i++) {
    const Guess *guess = &g_array_index (self->guesses, Guess, i);
    const float now = sl_grid_at (&self->picture, guess->cell.x, guess->cell.y) / self->gain;
    float *behind = &sl_grid_row (&self->background, guess->cell.y)[guess->cell.x];

    /* Where the body has moved off, the floor is in sight. */
    *behind = fabsf (now - *behind) < fabsf (now - guess->seen) ? now : guess->seen;
  }
  g_array_set_size (self->guesses, 0);
}

void
sl_blob_finder_load (SlBlobFinder *self, const SlScene *scene)
{
  sl_scene_reduce (scene, &self->picture, self->cell, 255.0F / scene->most);
  sl_blob_finder_drop_guess (self);
  if (!self->has_background)
    start_background (self);
}

static SlCell
sample_cell (const SlBlobFinder *self, int i)
{
  return (SlCell){ (guint16) ((2 * (i % SAMPLES) + 1) * self->picture.width / (2 * SAMPLES)),
    (guint16) ((2 * (i / SAMPLES) + 1) * self->picture.height / (2 * SAMPLES)) };
}

gboolean
sl_blob_finder_restart_if_lit (SlBlobFinder *self, double open_share)
{
  int lighter = 0;

  for (int i = 0; i < SAMPLES * SAMPLES && self->learns; i++) {
    const SlCell at = sample_cell (self, i);

    lighter += sl_grid_at (&self->picture, at.x, at.y) >
        LIT_FACTOR * sl_grid_at (&self->background, at.x, at.y) + LEAST_CODES / 2.0F;
  }
  if (lighter <= open_share * SAMPLES * SAMPLES / 2)
    return FALSE;
  start_background (self);
  return TRUE;
}

/* Black, as under a mask, says nothing. */
float
sl_blob_measure_light (SlBlobFinder *self)
{
  float now[SAMPLES * SAMPLES], before[SAMPLES * SAMPLES], work[SAMPLES * SAMPLES];
  int count = 0, lit = 0;

  for (int i = 0; i < SAMPLES * SAMPLES; i++) {
    const SlCell at = sample_cell (self, i);

    now[count] = sl_grid_at (&self->picture, at.x, at.y);
    before[count] = sl_grid_at (&self->background, at.x, at.y);
    if (before[count] > DARK_OFFSET)
      work[lit++] = now[count] / before[count];
    count += before[count] > 0;
  }
  self->gain = lit > count / 4 ? MAX (sl_quantile (work, lit, 0.5), 0.05F) : 1;
  for (int i = 0; i < count; i++)
    work[i] = fabsf (now[i] - self->gain * before[i]);
  /* 1.48 turns a median deviation into a standard one. The blur leaves about half of it. */
  return 1.48F * sl_quantile (work, count, 0.5) / 2;
}

static inline gboolean
looks_like_body (gconstpointer data, int x, int y)
{
  const SlBlobFinder *self = data;

  return self->sign * (sl_grid_row (&self->picture, y)[x] - self->level) > 0;
}

/* Whether something that was in the first picture has left the patch's side. Furniture has not. */
static gboolean
has_stirred (const SlBlobFinder *self, const SlPatch *patch)
{
  int count = 0;

  for (int y = patch->top - 2; y <= patch->bottom + 2; y++) {
    for (int x = patch->left - 2; x <= patch->right + 2; x++) {
      const float first = self->sign * self->gain * sl_grid_at (&self->first, x, y);

      count += first -
              MIN (self->sign * sl_grid_at (&self->picture, x, y),
                  self->sign * self->gain * sl_grid_at (&self->background, x, y)) >
          2 * self->least;
    }
  }
  return count >= LEAST_CELLS;
}

/* An animal that was there from the start shows only where it has moved to. The rest of it is
 * whatever joins that part and looks the same, and the floor under it is like the floor there.
 * That guess takes in any furniture that it touches, so it is made afresh for each picture. */
void
sl_blob_uncover (SlBlobFinder *self, float body_level, float floor_level)
{
  const float level = self->level;

  self->level = (self->gain * floor_level + body_level) / 2;
  if (sl_patch_fill (&self->hidden, self->body.deepest, looks_like_body, self) &&
      has_stirred (self, &self->hidden)) {
    SL_FOR_EACH_CELL (&self->hidden, x, y) {
      float *behind = &sl_grid_row (&self->background, y)[x];

      if (self->sign * (self->gain * *behind - self->level) > 0) {
        g_array_append_vals (self->guesses, &(Guess){ { (guint16) x, (guint16) y }, *behind }, 1);
        *behind = floor_level;
      }
    }
  }
  sl_patch_unmark (&self->hidden);
  self->level = level;
}

void
sl_blob_absorb_ghost (const SlBlobFinder *self)
{
  SL_FOR_EACH_CELL (&self->shape, x, y)
    sl_grid_row (&self->background, y)[x] = sl_grid_row (&self->picture, y)[x] / self->gain;
}

static gboolean
is_near_target (const SlSighting *sighting, SlPoint at)
{
  for (const SlTarget *target = sighting->targets; target < sighting->targets + sighting->n_targets;
       target++) {
    const SlRect box = target->box;

    /* Half its size again on each side takes in its tail and its shadow. */
    if (target->found && fabs (at.x - box.x - box.width / 2.0) <= box.width + 4 &&
        fabs (at.y - box.y - box.height / 2.0) <= box.height + 4)
      return TRUE;
  }
  return FALSE;
}

gboolean
sl_blob_finder_learn (SlBlobFinder *self, const SlScene *scene, const SlSighting *sighting)
{
  const float step = (float) MIN (sighting->stamp.duration * scene->row_step, 1);
  int revealed = 0;

  for (int y = 0; y < self->picture.height && self->learns; y++) {
    const float *now = sl_grid_row (&self->picture, y), *excess = sl_grid_row (&self->excess, y);
    float *background = sl_grid_row (&self->background, y);

    revealed += scene->kernels->learn (background, now, excess, self->picture.width, 1 / self->gain,
        self->least, step / DRIFT_TIME, REVEAL_RATE);
    for (int x = 0; x < self->picture.width && self->row_peaks[y] >= self->least / 2; x++) {
      if (excess[x] >= self->least / 2 &&
          !is_near_target (sighting, sl_scene_to_frame (scene, self->cell, x, y)))
        background[x] += step / ABSORB_TIME * (now[x] / self->gain - background[x]);
    }
  }
  return revealed > 0;
}
