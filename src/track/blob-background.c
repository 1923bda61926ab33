/* Learns the background that bodies are found against. */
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
  sl_grid_copy (&self->first, &self->picture);
  sl_grid_copy (&self->background, &self->picture);
  self->has_background = TRUE;
}

void
sl_blob_finder_load (SlBlobFinder *self)
{
  sl_scene_reduce (self->scene, &self->picture, self->cell, 255.0F / self->scene->most);
  sl_blob_drop_guesses (self);
  if (!self->has_background)
    start_background (self);
}

static SlCell
sample_cell (const SlBlobFinder *self, int i)
{
  return (SlCell){ (guint16) ((2 * (i % SAMPLES) + 1) * self->picture.width / (2 * SAMPLES)),
    (guint16) ((2 * (i / SAMPLES) + 1) * self->picture.height / (2 * SAMPLES)) };
}

void
sl_blob_finder_restart_if_lit (SlBlobFinder *self, double open_share)
{
  int lighter = 0;

  for (int i = 0; i < SAMPLES * SAMPLES && self->learns; i++) {
    const SlCell at = sample_cell (self, i);

    lighter += sl_grid_at (&self->picture, at.x, at.y) >
        LIT_FACTOR * sl_grid_at (&self->background, at.x, at.y) + MIN_CODES / 2.0F;
  }
  if (lighter > open_share * SAMPLES * SAMPLES / 2)
    start_background (self);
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
  /* The blur leaves about half of the noise. */
  return SL_DEVIATIONS_PER_MEDIAN * sl_quantile (work, count, 0.5) / 2;
}

void
sl_blob_absorb_ghost (const SlBlobFinder *self, const SlPatch *shape)
{
  SL_FOR_EACH_CELL (shape, x, y)
    sl_grid_row (&self->background, y)[x] = sl_grid_row (&self->picture, y)[x] / self->gain;
}

/* Half a target's size again on each side takes in its tail and its shadow. */
static void
mark_targets (const SlBlobFinder *self, const SlTarget *targets, int n_targets, guint8 mark)
{
  for (const SlTarget *target = targets; target < targets + n_targets; target++) {
    const SlRect box = target->box;
    const int margin_x = box.width / 2 + 4, margin_y = box.height / 2 + 4;
    const int left = MAX (box.x - margin_x, 0) / self->cell,
              right = MIN ((box.x + box.width + margin_x) / self->cell, self->picture.width - 1),
              bottom = MIN ((box.y + box.height + margin_y) / self->cell, self->picture.height - 1);

    for (int y = MAX (box.y - margin_y, 0) / self->cell; y <= bottom && target->found; y++)
      memset (sl_patch_mark (&self->scratch, left, y), mark, right - left + 1);
  }
}

void
sl_blob_finder_learn (SlBlobFinder *self, const SlTarget *targets, int n_targets, double seconds)
{
  const float step = (float) MIN (seconds, 1);

  if (!self->learns)
    return;
  mark_targets (self, targets, n_targets, 1);
  for (int y = 0; y < self->picture.height; y++)
    self->scene->kernels->learn (sl_grid_row (&self->background, y),
        sl_grid_row (&self->picture, y), sl_grid_row (&self->excess, y),
        sl_patch_mark (&self->scratch, 0, y), self->picture.width,
        (SlLearningRates){
            1 / self->gain, self->least, REVEAL_RATE, step / DRIFT_TIME, step / ABSORB_TIME });
  mark_targets (self, targets, n_targets, 0);
}
