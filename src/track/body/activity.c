/* Measures how much of the picture changes on and around a body. */
#include "track/body/activity.h"

#include <math.h>

#include "track/quantile.h"

/* A reference picture is one to two times this many seconds old. */
#define SPACING 0.095

/* A changed cell differs by at least this many standard deviations of the noise. */
#define MIN_DEVIATIONS 5

/* A changed cell also differs by this share of the body's contrast, which is more than compression
 * artefacts do. */
#define MIN_CONTRAST_SHARE 0.2

/* An edge that shifts by up to this share of the body's length, as in breathing, is not a
 * change. */
#define BREATH_SHARE 0.025

/* The cap on that shift, in cells. */
#define MAX_BREATH_CELLS 0.9

/* The body's ellipse is enlarged by this factor and this many cells, to take in head and limbs. */
#define SURROUND_FACTOR 1.5
#define SURROUND_CELLS 2

/* The noise is estimated on a lattice of SAMPLES x SAMPLES cells. */
#define SAMPLES 12

SlActivity
sl_activity_new (SlPool *pool, const SlScene *scene, const SlGrid *picture, int cell)
{
  SlActivity self = { scene, picture, .cell = cell };

  for (int i = 0; i < 2; i++)
    self.kept[i].grid = sl_scene_grid_new (pool, scene, cell);
  return self;
}

void
sl_activity_forget (SlActivity *self)
{
  self->kept[0].is_kept = self->kept[1].is_kept = FALSE;
}

static float
change_at (const SlActivity *self, int x, int y)
{
  return fabsf (sl_grid_row (self->picture, y)[x] -
      self->gain / self->reference->gain * sl_grid_row (&self->reference->grid, y)[x]);
}

static gboolean
is_old (const SlActivity *self, const SlKeptPicture *kept)
{
  return kept->is_kept && self->time - kept->time >= SPACING;
}

void
sl_activity_begin (SlActivity *self, double time, float gain)
{
  float changes[SAMPLES * SAMPLES];
  int count = 0;

  self->time = time;
  self->gain = gain;
  self->reference = is_old (self, &self->kept[1]) ? &self->kept[1]
      : is_old (self, &self->kept[0])             ? &self->kept[0]
                                                  : NULL;
  for (int i = 0; i < SAMPLES * SAMPLES && self->reference; i++) {
    const SlCell at = sl_grid_sample (self->picture, i, SAMPLES);

    /* Black cells, such as masked ones, have no noise and are left out. */
    changes[count] = change_at (self, at.x, at.y);
    count += sl_grid_row (self->picture, at.y)[at.x] > 0;
  }
  self->noise = SL_DEVIATIONS_PER_MEDIAN * sl_quantile (changes, count, 0.5);
}

/* Counts the cells of a row whose change exceeds both the threshold and the change that the local
 * gradient would cause by moving `shift` cells. */
static int
count_changes (const SlActivity *self, int y, int left, int right, float threshold, float shift)
{
  const SlGrid *reference = &self->reference->grid;
  const float *now = sl_grid_row (self->picture, y), *before = sl_grid_row (reference, y),
              *above = sl_grid_row (reference, y - 1), *below = sl_grid_row (reference, y + 1);
  const float gain = self->gain / self->reference->gain;
  const int end = MIN (right + 1, reference->width - 1);
  int count = 0;

  for (int x = MAX (left, 1); x < end; x++) {
    const float across = MAX (fabsf (before[x - 1] - before[x]), fabsf (before[x + 1] - before[x]));
    const float down = MAX (fabsf (above[x] - before[x]), fabsf (below[x] - before[x]));
    const float allowed = shift * gain * MAX (across, down);

    count += fabsf (now[x] - gain * before[x]) > MAX (threshold, allowed);
  }
  return count;
}

void
sl_activity_measure (const SlActivity *self, SlTarget *target)
{
  if (!self->reference || !target->found)
    return;

  const SlEllipse *ellipse = &target->ellipse;
  const SlPoint at = sl_scene_to_cells (self->scene, self->cell, target->at);
  const double a = SURROUND_FACTOR * ellipse->length / 2 / self->cell + SURROUND_CELLS,
               b = SURROUND_FACTOR * ellipse->width / 2 / self->cell + SURROUND_CELLS;
  const double c = cos (ellipse->angle), s = sin (ellipse->angle);
  /* `reach` is the ellipse's half height, and `slant` is dx/dy of its rows' midpoints. */
  const double reach = hypot (a * s, b * c), slant = (a * a - b * b) * c * s / (reach * reach);
  const float threshold = (float) MAX (
      MIN_DEVIATIONS * self->noise, MIN_CONTRAST_SHARE * target->strength / target->area);
  const float shift = (float) MIN (BREATH_SHARE * ellipse->length / self->cell, MAX_BREATH_CELLS);
  const int bottom = (int) MIN (at.y + reach, self->picture->height - 1);
  int count = 0;

  for (int y = (int) ceil (MAX (at.y - reach, 0)); y <= bottom; y++) {
    const double dy = y - at.y, middle = at.x + slant * dy;
    const double half = a * b * sqrt (MAX (reach * reach - dy * dy, 0)) / (reach * reach);

    count += count_changes (self, y, (int) ceil (MAX (middle - half, 0)),
        (int) floor (MIN (middle + half, self->picture->width - 1)), threshold, shift);
  }
  target->activity = count * self->cell * self->cell / target->area;
  target->activity_time = self->time - self->reference->time;
}

void
sl_activity_end (SlActivity *self)
{
  if (self->kept[1].is_kept && !is_old (self, &self->kept[1]))
    return;

  const SlGrid spare = self->kept[0].grid;

  sl_grid_copy (&spare, self->picture);
  self->kept[0] = self->kept[1];
  self->kept[1] = (SlKeptPicture){ spare, self->gain, self->time, TRUE };
}
