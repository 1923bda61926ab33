/* Measures the body in a shape, and tells real bodies from ghosts and shadows. */
#include "track/blob/blob-private.h"
#include "track/blob/moments.h"

/* A real body differs from the picture around it by at least this share of its excess. */
#define MIN_OUTLINE 0.3

/* With polarity=either, a ghost's edge is at most this share as strong in the picture as in the
 * background. */
#define MAX_GHOST_EDGE 0.5

/* A shape's edge is at this share of its peak contrast. */
#define EDGE_SHARE 0.5F

/* With polarity=either the edge is lower, since a floor or a coat of two colours can leave one part
 * of a body with much less contrast than another. */
#define EITHER_EDGE_SHARE 0.35F

/* In a shifted edge, at most this share of the cells has a level that is not found nearby in the
 * background. */
#define MAX_UNEXPLAINED_SHARE 0.2

/* Sums over a body's cells, weighted by their soft membership, and over a ring around the body. */
typedef struct {
  SlMoments moments;
  double excess, contrast, picture, background;
  double ring, n_ring;
  gboolean is_clipped;
} Sums;

float
sl_blob_edge_level (const SlBlobFinder *self, const SlPatch *patch)
{
  float max_contrast = 0;

  SL_FOR_EACH_CELL (patch, x, y)
    max_contrast = MAX (max_contrast, sl_blob_contrast (self, x, y));
  return max_contrast * (self->sign == 0 ? EITHER_EDGE_SHARE : EDGE_SHARE);
}

static void
add_cell (const SlBlobFinder *self, Sums *sums, int x, int y)
{
  const float contrast = sl_blob_contrast (self, x, y);
  const double weight = CLAMP (0.5 + 1.5 * (contrast / self->level - 1), 0, 1);

  sl_moments_add (&sums->moments, x, y, weight);
  sums->excess += weight * sl_grid_row (&self->raw, y)[x];
  sums->contrast += weight * contrast;
  sums->picture += weight * sl_grid_row (&self->picture, y)[x];
  sums->background += weight * sl_grid_row (&self->background, y)[x];
  sums->is_clipped |= weight > 0.5 &&
      (x == 0 || y == 0 || x == self->picture.width - 1 || y == self->picture.height - 1);
}

static Sums
sum_body (const SlBlobFinder *self)
{
  const SlOpening *opening = &self->opening;
  Sums sums = { 0 };

  for (int y = opening->top; y <= opening->bottom; y++) {
    const float *picture = sl_grid_row (&self->picture, y);

    for (int x = opening->left; x <= opening->right; x++) {
      const int distance = sl_opening_distance (opening, x, y);

      if (distance <= SL_OPENING_CELL + 1) {
        if (sl_blob_differs (self, x, y))
          add_cell (self, &sums, x, y);
      } else if (distance <= 3 * SL_OPENING_CELL) {
        sums.ring += picture[x];
        sums.n_ring++;
      }
    }
  }
  return sums;
}

static float
slope (const SlGrid *grid, int x, int y)
{
  return fabsf (sl_grid_at (grid, x + 1, y) - sl_grid_at (grid, x - 1, y)) +
      fabsf (sl_grid_at (grid, x, y + 1) - sl_grid_at (grid, x, y - 1));
}

/* A ghost's outline is in the background but not in the picture. The floor's own edges are in both,
 * so only the difference between the two gradients counts. */
static SlShapeKind
kind_by_edges (const SlBlobFinder *self)
{
  const SlOpening *opening = &self->opening;
  double in_picture = 0, in_background = 0;

  for (int y = opening->top; y <= opening->bottom; y++) {
    for (int x = opening->left; x <= opening->right; x++) {
      if (sl_opening_distance (opening, x, y) > 2 * SL_OPENING_CELL)
        continue;

      const float gained =
          slope (&self->picture, x, y) - self->gain * slope (&self->background, x, y);

      in_picture += gained > self->min_excess ? gained : 0;
      in_background -= gained < -self->min_excess ? gained : 0;
    }
  }
  if (in_picture > MAX_GHOST_EDGE * in_background)
    return SL_SHAPE_BODY;
  return in_background > 0 ? SL_SHAPE_GHOST : SL_SHAPE_SHADE;
}

static SlShapeKind
kind_by_ring (const SlBlobFinder *self, const Sums *sums)
{
  const double outline = sums->picture / sums->moments.weight - sums->ring / sums->n_ring;

  return self->sign * outline < MIN_OUTLINE * sums->excess / sums->moments.weight ? SL_SHAPE_SHADE
                                                                                  : SL_SHAPE_BODY;
}

SlShapeKind
sl_blob_measure (SlBlobFinder *self, const SlPatch *shape, SlBody *body, float *floor_level)
{
  sl_opening_run (&self->opening, shape);

  const Sums sums = sum_body (self);
  const double weight = MAX (sums.moments.weight, 1e-6), cell_area = self->cell * self->cell;
  const double excess = sums.excess / weight, area = weight * cell_area;

  *body = (SlBody){
    .target = {
        .at = sl_scene_to_frame (
            self->scene, self->cell, sums.moments.x / weight, sums.moments.y / weight),
        .box = sl_scene_box (self->scene, self->cell, shape),
        .area = area,
        .contrast = sums.contrast / weight,
        .strength = area * excess,
        .confidence = sl_confidence (excess, self->min_excess / 2),
    },
    .thickness = 2.0 * self->cell * self->opening.depth / SL_OPENING_CELL,
    .level = sums.picture / weight / self->gain,
    .excess = excess / self->gain,
    .is_clipped = sums.is_clipped,
    .is_speck = weight < MIN_CELLS,
    .shape = *shape,
    .shape_area = shape->count * cell_area,
  };
  *floor_level = (float) (sums.background / weight);
  if (weight < MIN_CELLS / 2.0 || sums.n_ring == 0 || excess <= 0)
    return SL_SHAPE_NOISE;
  body->target.found = TRUE;
  body->target.ellipse = sl_moments_ellipse (&sums.moments, self->cell);
  return self->sign == 0 ? kind_by_edges (self) : kind_by_ring (self, &sums);
}

/* Flicker and uneven light give the floor an excess of its own, which is subtracted. */
double
sl_blob_weigh (const SlBlobFinder *self, const SlPatch *area)
{
  double contrast = 0, excess = 0;

  if (area->left == 0 || area->top == 0 || area->right == area->width - 1 ||
      area->bottom == area->height - 1)
    return 0;
  SL_FOR_EACH_CELL (area, x, y) {
    contrast += sl_blob_contrast (self, x, y);
    excess += sl_grid_row (&self->excess, y)[x];
  }
  return contrast *
      (1 - area->count / excess * sl_grid_median_around (&self->excess, sl_patch_box (area)));
}

/* Whether the background has the cell's level within `reach` cells. */
static gboolean
is_near_in_background (const SlBlobFinder *self, int x, int y, int reach)
{
  const float level = sl_grid_row (&self->picture, y)[x] / self->gain, slack = self->min_excess / 2;
  gboolean has_darker = FALSE, has_lighter = FALSE;

  for (int row = y - reach; row <= y + reach; row++) {
    for (int column = x - reach; column <= x + reach; column++) {
      has_darker |= sl_grid_at (&self->background, column, row) < level + slack;
      has_lighter |= sl_grid_at (&self->background, column, row) > level - slack;
    }
  }
  return has_darker && has_lighter;
}

gboolean
sl_blob_is_shifted_edge (const SlBlobFinder *self, const SlPatch *shape)
{
  int n_unexplained = 0;

  SL_FOR_EACH_CELL (shape, x, y) {
    n_unexplained += !is_near_in_background (self, x, y, self->cell > 2 ? 1 : 2);
    if (n_unexplained > MAX_UNEXPLAINED_SHARE * shape->count)
      return FALSE;
  }
  return TRUE;
}
