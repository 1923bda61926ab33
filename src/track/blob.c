/* Finds the bodies that differ from the background. */
#include <math.h>
#include <string.h>

#include "track/blob-private.h"

/* A real body differs from the picture around it by at least this share of its excess. */
#define LEAST_OUTLINE 0.3

/* Anything larger that joins a body is taken for a wall. */
#define LARGEST_BODY_SHARE 10

/* Sums over a body, each cell weighted by how surely it belongs. */
typedef struct {
  double weight, x, y, excess, picture, background;
  double ring, n_ring;
} Sums;

/* Pixels a side: four above standard definition, and one only for a small frame. */
static int
cell_size (const SlScene *scene)
{
  const gint64 pixels = (gint64) scene->width * scene->height * scene->row_step;

  return pixels > 600000 ? 4 : pixels > 100000 || scene->row_step == 2 ? 2 : 1;
}

SlBlobFinder *
sl_blob_finder_new (const SlScene *scene, const SlScene *background, gboolean dark)
{
  SlBlobFinder *self = g_new0 (SlBlobFinder, 1);
  SlGrid *grids[] = { &self->picture, &self->first, &self->background, &self->raw, &self->excess };

  self->cell = cell_size (scene);
  self->sign = dark ? -1 : 1;
  for (gsize i = 0; i < G_N_ELEMENTS (grids); i++)
    *grids[i] = sl_scene_grid_new (scene, self->cell);

  const int width = self->picture.width, height = self->picture.height;

  self->row_peaks = g_new0 (float, height);
  self->area = sl_patch_new (width, height, width * height);
  self->shape = sl_patch_new (width, height, width * height);
  self->hidden = sl_patch_new (width, height, width * height / LARGEST_BODY_SHARE + 1);
  self->body = sl_body_map_new (width, height);
  self->guesses = g_array_new (FALSE, FALSE, sizeof (Guess));
  self->learns = !background;
  self->has_background = background != NULL;
  if (background)
    sl_scene_reduce (background, &self->background, self->cell, 255.0F / background->most);
  return self;
}

void
sl_blob_finder_free (SlBlobFinder *self)
{
  sl_body_map_clear (&self->body);
  sl_patch_clear (&self->hidden);
  sl_patch_clear (&self->shape);
  sl_patch_clear (&self->area);
  g_free (self->row_peaks);
  sl_grid_clear (&self->excess);
  sl_grid_clear (&self->raw);
  sl_grid_clear (&self->background);
  sl_grid_clear (&self->first);
  sl_grid_clear (&self->picture);
  g_array_unref (self->guesses);
  g_free (self);
}

const SlGrid *
sl_blob_finder_picture (const SlBlobFinder *self)
{
  return &self->picture;
}

static void
map_excess (SlBlobFinder *self, const SlTrackKernels *kernels)
{
  const SlGrid *raw = &self->raw;

  for (int y = 0; y < raw->height; y++) {
    kernels->difference (sl_grid_row (raw, y), sl_grid_row (&self->picture, y), self->sign,
        sl_grid_row (&self->background, y), -self->sign * self->gain, raw->width);
    sl_grid_extend (raw, y);
  }
  for (int y = 0; y < raw->height; y++)
    self->row_peaks[y] = kernels->blur (sl_grid_row (&self->excess, y),
        (const float *[]){
            sl_grid_row (raw, y - 1), sl_grid_row (raw, y), sl_grid_row (raw, y + 1) },
        raw->width);
}

/* The blur spills excess onto dark furniture, where it would be more than all of the light. */
static inline float
contrast (const SlBlobFinder *self, int x, int y)
{
  const float excess = sl_grid_row (&self->excess, y)[x];

  return self->sign > 0
      ? excess
      : MIN (excess / (self->gain * sl_grid_row (&self->background, y)[x] + DARK_OFFSET), 1);
}

static inline gboolean
differs (gconstpointer data, int x, int y)
{
  const SlBlobFinder *self = data;

  return sl_grid_row (&self->excess, y)[x] > self->least / 2;
}

static inline gboolean
is_solid (gconstpointer data, int x, int y)
{
  const SlBlobFinder *self = data;

  return differs (self, x, y) && contrast (self, x, y) > self->level;
}

static Sums
sum_body (const SlBlobFinder *self)
{
  const SlBodyMap *body = &self->body;
  Sums sums = { 0 };

  for (int y = body->top; y <= body->bottom; y++) {
    for (int x = body->left; x <= body->right; x++) {
      const int distance = sl_body_map_distance (body, x, y);
      const float value = sl_grid_row (&self->picture, y)[x];

      if (distance <= SL_BODY_CELL + 1) {
        const double weight = differs (self, x, y)
            ? CLAMP (0.5 + 1.5 * (contrast (self, x, y) / self->level - 1), 0, 1)
            : 0;

        sums.weight += weight;
        sums.x += weight * x;
        sums.y += weight * y;
        sums.excess += weight * sl_grid_row (&self->raw, y)[x];
        sums.picture += weight * value;
        sums.background += weight * sl_grid_row (&self->background, y)[x];
      } else if (distance <= 3 * SL_BODY_CELL) {
        sums.ring += value;
        sums.n_ring++;
      }
    }
  }
  return sums;
}

static void
measure_shape (SlBlobFinder *self, const SlScene *scene, SlBlobPass pass, SlCandidates *found)
{
  sl_body_map_cut (&self->body, &self->shape);

  const Sums sums = sum_body (self);

  if (sums.weight < LEAST_CELLS || sums.n_ring == 0)
    return;

  const double excess = sums.excess / sums.weight, area = sums.weight * self->cell * self->cell;
  const double outline = self->sign * (sums.picture / sums.weight - sums.ring / sums.n_ring);

  /* A ghost's outline is in the background, and not in the picture. */
  if (outline < LEAST_OUTLINE * excess) {
    if (self->learns && pass != SL_BLOB_LOOK)
      sl_blob_absorb_ghost (self);
    return;
  }
  sl_candidates_add (found,
      &(SlTarget){
          .found = TRUE,
          .at = sl_scene_to_frame (scene, self->cell, sums.x / sums.weight, sums.y / sums.weight),
          .box = sl_scene_box (scene, self->cell, &self->shape),
          .area = area,
          .strength = area * excess,
          .confidence = sl_confidence (excess, self->least / 2),
      });
  if (self->learns && pass == SL_BLOB_UNCOVER)
    sl_blob_uncover (
        self, (float) (sums.picture / sums.weight), (float) (sums.background / sums.weight));
}

/* An area that differs can hold several bodies, joined by their shadows. A body's edge is where
 * the contrast is half the area's greatest. */
static void
split_area (SlBlobFinder *self, const SlScene *scene, SlBlobPass pass, SlCandidates *found)
{
  self->level = 0;
  SL_FOR_EACH_CELL (&self->area, x, y)
    self->level = MAX (self->level, contrast (self, x, y) / 2);
  SL_FOR_EACH_CELL (&self->area, x, y) {
    if (*sl_patch_mark (&self->shape, x, y) || sl_grid_row (&self->excess, y)[x] <= self->least ||
        !is_solid (self, x, y))
      continue;
    sl_patch_fill (&self->shape, (SlCell){ (guint16) x, (guint16) y }, is_solid, self);
    measure_shape (self, scene, pass, found);
  }
}

static void
search (SlBlobFinder *self, const SlScene *scene, SlBlobPass pass, SlCandidates *found)
{
  const int width = self->picture.width, height = self->picture.height;

  found->count = 0;
  map_excess (self, scene->kernels);
  memset (self->area.marks, 0, (gsize) width * height);
  memset (self->shape.marks, 0, (gsize) width * height);

  for (int y = 0; y < height; y++) {
    const float *row = sl_grid_row (&self->excess, y);

    for (int x = 0; x < width && self->row_peaks[y] > self->least; x++) {
      if (row[x] > self->least && !*sl_patch_mark (&self->area, x, y)) {
        sl_patch_fill (&self->area, (SlCell){ (guint16) x, (guint16) y }, differs, self);
        split_area (self, scene, pass, found);
      }
    }
  }
}

void
sl_blob_finder_run (
    SlBlobFinder *self, const SlScene *scene, int threshold, SlBlobPass pass, SlCandidates *found)
{
  const float noise = sl_blob_measure_light (self);

  self->least = threshold < 0 ? MAX (LEAST_CODES, LEAST_DEVIATIONS * noise)
                              : threshold * 255.0F / scene->most;
  search (self, scene, pass, found);
  if (pass == SL_BLOB_UNCOVER && self->guesses->len > 0)
    search (self, scene, SL_BLOB_LEARN, found);
}

gboolean
sl_blob_finder_sees (const SlBlobFinder *self, const SlScene *scene, int x, int y)
{
  return sl_grid_at (&self->excess, x / self->cell, y * scene->row_step / self->cell) > self->least;
}
