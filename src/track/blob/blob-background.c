/* Maintains the background model, and estimates the illumination and the noise. */
#include <string.h>

#include "track/blob/blob-private.h"
#include "track/quantile.h"

/* The time constant for losing the faint trace of an object that has gone, in seconds. */
#define REVEAL_TIME 1

/* The time constant for following slow drift, in seconds. */
#define DRIFT_TIME 10

/* The time constant for absorbing an object that is not a target, in seconds. */
#define ABSORB_TIME 30

/* Shade that lasts for fewer seconds than this, as a passer-by's does, is not learnt. */
#define MIN_SHADE_TIME 3

/* A break in the shade of more seconds than this restarts the count. */
#define MAX_SHADE_BREAK 1.5

/* A background that is darker than the picture by this factor is too coarsely quantized to be
 * scaled up, so it is replaced. */
#define LIT_FACTOR 1.5F

/* The light is uneven if the 15th and 85th percentiles of its gain differ by more than this share
 * of the median. */
#define MAX_EVEN_SPREAD 0.12F

/* The gain and the noise are estimated on a lattice of SAMPLES x SAMPLES cells. */
#define SAMPLES 24

/* Noise is measured between cells this far apart, so that uneven light does not count as noise. */
#define NOISE_SPACING 3

/* The illumination gain is a divisor, so it is kept above zero in the dark. */
#define MIN_GAIN 0.05F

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
  sl_scene_reduce (self->scene, &self->picture, self->cell, 255.0F / self->scene->max_value);
  sl_blob_drop_guesses (self);
  if (!self->has_background)
    start_background (self);
}

void
sl_blob_finder_restart_if_lit (SlBlobFinder *self, double open_share)
{
  int lighter = 0;

  for (int i = 0; i < SAMPLES * SAMPLES && self->learns; i++) {
    const SlCell at = sl_grid_sample (&self->picture, i, SAMPLES);

    lighter += sl_grid_at (&self->picture, at.x, at.y) >
        LIT_FACTOR * sl_grid_at (&self->background, at.x, at.y) + MIN_CODES / 2.0F;
  }
  if (lighter > open_share * SAMPLES * SAMPLES / 2)
    start_background (self);
}

static void
measure_gain (SlBlobFinder *self)
{
  float ratios[SAMPLES * SAMPLES];
  int count = 0, lit = 0;

  for (int i = 0; i < SAMPLES * SAMPLES; i++) {
    const SlCell at = sl_grid_sample (&self->picture, i, SAMPLES);
    const float before = sl_grid_at (&self->background, at.x, at.y);

    if (before > DARK_OFFSET)
      ratios[lit++] = sl_grid_at (&self->picture, at.x, at.y) / before;
    count += before > 0;
  }
  self->gain = lit > count / 4 ? fmaxf (sl_quantile (ratios, lit, 0.5), MIN_GAIN) : 1;
  self->is_uneven = lit > count / 4 &&
      sl_quantile (ratios, lit, 0.85) - sl_quantile (ratios, lit, 0.15) >
          MAX_EVEN_SPREAD * self->gain;
}

static float
residual (const SlBlobFinder *self, int x, int y)
{
  return sl_grid_at (&self->picture, x, y) - self->gain * sl_grid_at (&self->background, x, y);
}

/* Cells with a black background, such as masked ones, are left out of the estimate. */
float
sl_blob_measure_light (SlBlobFinder *self)
{
  float steps[SAMPLES * SAMPLES];
  int count = 0;

  measure_gain (self);
  for (int i = 0; i < SAMPLES * SAMPLES; i++) {
    const SlCell at = sl_grid_sample (&self->picture, i, SAMPLES);

    steps[count] =
        fabsf (residual (self, at.x, at.y) - residual (self, at.x + NOISE_SPACING, at.y));
    count += sl_grid_at (&self->background, at.x, at.y) > 0;
  }
  /* A difference has sqrt (2) times the noise of one cell, and the blur roughly halves the
   * noise. */
  return SL_DEVIATIONS_PER_MEDIAN * sl_quantile (steps, count, 0.5) / (2 * (float) G_SQRT2);
}

static guint8 *
hold_at (const SlBlobFinder *self, int x, int y)
{
  return &self->holds[(gsize) y * self->picture.width + x];
}

static gboolean
has_stayed_in_shade (const SlBlobFinder *self, int x, int y)
{
  Shading *shading = &self->shadings[(gsize) y * self->picture.width + x];

  if (shading->until == 0 || self->clock - shading->until > MAX_SHADE_BREAK)
    shading->since = (float) self->clock;
  shading->until = (float) self->clock;
  return shading->until - shading->since >= MIN_SHADE_TIME;
}

/* A cell that matches the first picture is safe to absorb at once. Cells under an animal are
 * skipped, so that the animal is not absorbed with the shade that falls on it. */
void
sl_blob_absorb (const SlBlobFinder *self, const SlPatch *shape, SlShapeKind kind)
{
  SL_FOR_EACH_CELL (shape, x, y) {
    const float now = sl_grid_row (&self->picture, y)[x] / self->gain;

    if (*hold_at (self, x, y) != SL_HELD_UNDER_ANIMAL &&
        (kind == SL_SHAPE_GHOST ||
            fabsf (now - sl_grid_row (&self->first, y)[x]) < self->min_excess / 2 ||
            has_stayed_in_shade (self, x, y)))
      sl_grid_row (&self->background, y)[x] = now;
  }
}

static void
mark_hold (const SlBlobFinder *self, SlRect box, int margin_x, int margin_y, guint8 mark)
{
  const int left = MAX (box.x - margin_x, 0) / self->cell,
            right = MIN ((box.x + box.width + margin_x) / self->cell, self->picture.width - 1),
            bottom = MIN ((box.y + box.height + margin_y) / self->cell, self->picture.height - 1);

  for (int y = MAX (box.y - margin_y, 0) / self->cell; y <= bottom; y++)
    memset (hold_at (self, left, y), mark, right - left + 1);
}

/* A margin of half the target's size on each side covers its tail and its shadow. */
static void
mark_holds (const SlBlobFinder *self, const SlBlobHold *holds, int n_holds)
{
  memset (self->holds, SL_NOT_HELD, (gsize) self->picture.width * self->picture.height);
  for (const SlBlobHold *hold = holds; hold < holds + n_holds; hold++)
    mark_hold (
        self, hold->box, hold->box.width / 2 + 4, hold->box.height / 2 + 4, SL_HELD_NEAR_TARGET);
  for (const SlBlobHold *hold = holds; hold < holds + n_holds; hold++) {
    if (hold->has_travelled)
      mark_hold (self, hold->box, self->cell, self->cell, SL_HELD_UNDER_ANIMAL);
  }
}

void
sl_blob_finder_learn (SlBlobFinder *self, const SlBlobHold *holds, int n_holds, double seconds)
{
  const float step = (float) MIN (seconds, 1);

  if (!self->learns)
    return;
  self->clock += step;
  mark_holds (self, holds, n_holds);
  /* No single gain fits a picture that is partly in a passing shadow, so learning pauses. */
  self->uneven_time = self->is_uneven ? self->uneven_time + step : 0;
  if (self->is_uneven && self->uneven_time < MIN_SHADE_TIME)
    return;
  for (int y = 0; y < self->picture.height; y++)
    self->scene->kernels->learn (sl_grid_row (&self->background, y),
        sl_grid_row (&self->picture, y), sl_grid_row (&self->excess, y), hold_at (self, 0, y),
        self->picture.width,
        (SlLearningRates){ 1 / self->gain, self->min_excess, step / REVEAL_TIME, step / DRIFT_TIME,
            step / ABSORB_TIME });
}
