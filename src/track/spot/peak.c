/* Finds bright spots in a scene.
 *
 * A coarse centre-surround filter scores blocks of 8x8 pixels, which favours a spot over a smaller
 * and brighter glint. The best blocks are then measured at full resolution. */
#include "track/spot/peak.h"

#include <math.h>
#include <string.h>

#include "track/quantile.h"

#define CELL 4
#define BLOCK_AREA (4 * CELL * CELL)
#define SURROUND_CELLS 4
#define WINDOW (2 * CELL + 4)

/* A spot's minimum contrast, in standard deviations of the noise. */
#define MIN_DEVIATIONS 7

/* A spot's minimum contrast, in 8-bit codes. */
#define MIN_CODES 12

/* A spot of fewer pixels is taken for a hot pixel. */
#define MIN_PIXELS 3

/* A spot covers at most MAX_PIXELS, or the picture's area over the divisor if that is more. */
#define MAX_PIXELS 8192
#define PICTURE_AREA_DIVISOR 32

/* Above this many pixels a spot's strength falls, by up to half, so that a window ranks below a
 * brighter dot. */
#define LARGE_AREA 128.0

/* Above this many pixels a spot's strength also falls as 1 / area. */
#define HUGE_AREA 1600.0

/* The number of blocks that are measured around each predicted position. */
#define TRIES_IN_A_CIRCLE 3

/* A search of a whole arena measures two blocks for each target, and this many more. */
#define EXTRA_TRIES 6

/* The surround is taken above its median, so that a dot at the edge of a pale body must stand out
 * from the body, and not only from the floor. */
#define SURROUND_QUANTILE 0.7

struct SlPeakFinder {
  SlGrid cells, blocks, scores;
  SlPatch patch, coarse_patch;

  const SlScene *scene;

  /* The state for the current picture. */
  SlPeakLevels levels;
  float min_contrast, seen_level;
  gboolean has_seen;

  /* The state for the current search. */
  const SlZone *arena;
  SlBounds bounds;
  int level;
  SlCandidates *found;
};

SlPeakFinder *
sl_peak_finder_new (SlPool *pool, const SlScene *scene)
{
  SlPeakFinder *self = SL_POOL_NEW (pool, SlPeakFinder, 1);

  if (!self)
    return NULL;
  self->scene = scene;
  self->cells = sl_scene_grid_new (pool, scene, CELL);
  self->blocks = sl_scene_grid_new (pool, scene, CELL);
  self->scores = sl_scene_grid_new (pool, scene, CELL);
  self->patch = sl_patch_new (pool, scene->width, scene->height,
      MAX (MAX_PIXELS / scene->row_step, scene->width * scene->height / PICTURE_AREA_DIVISOR));
  self->coarse_patch = sl_patch_new (pool, self->cells.width, self->cells.height,
      self->patch.capacity * scene->row_step / (CELL * CELL));
  return pool->has_failed ? NULL : self;
}

static float
find_min_contrast (const SlScene *scene, const SlPeakLevels *levels)
{
  /* The minimum is scaled up to 10 bits at most, since 16-bit words often hold far fewer bits. */
  return MAX (MIN_DEVIATIONS * levels->noise, MIN_CODES * MIN ((scene->max_value + 1) / 256.0F, 4));
}

/* The pixels of a block and two more on each side, with 0 outside the scene. */
typedef struct {
  int left, top;
  int values[WINDOW][WINDOW];
} Window;

static void
read_window (Window *window, const SlScene *scene, int left, int top)
{
  *window = (Window){ .left = left, .top = top };
  for (int y = MAX (top, 0); y < MIN (top + WINDOW, scene->height); y++) {
    for (int x = MAX (left, 0); x < MIN (left + WINDOW, scene->width); x++)
      window->values[y - top][x - left] = sl_scene_at (scene, x, y);
  }
}

/* Returns a pixel's value, capped at its brightest 4-neighbour's, which suppresses hot pixels. */
static int
supported (const Window *window, int x, int y)
{
  const int (*row)[WINDOW] = &window->values[y - window->top], i = x - window->left;
  const int beside = MAX (row[0][i - 1], row[0][i + 1]), over = MAX (row[-1][i], row[1][i]);

  return MIN (row[0][i], MAX (beside, over));
}

/* A triangular smoothing filter: two 3-tap box filters in cascade, with a gain of 9. */
static int
tent (int a, int b, int c, int d, int e)
{
  return a + 2 * b + 3 * c + 2 * d + e;
}

/* Returns the pixel of the block at which the 5x5 triangular filter peaks. */
static SlCell
find_brightest_part (const Window *window, int width, int height)
{
  int across[WINDOW][2 * CELL], best = -1;
  SlCell centre = { 0 };

  for (int y = 0; y < WINDOW; y++) {
    const int *row = window->values[y];

    for (int x = 0; x < 2 * CELL; x++)
      across[y][x] = tent (row[x], row[x + 1], row[x + 2], row[x + 3], row[x + 4]);
  }
  for (int y = 0; y < height; y++) {
    for (int x = 0; x < width; x++) {
      const int sum = tent (
          across[y][x], across[y + 1][x], across[y + 2][x], across[y + 3][x], across[y + 4][x]);

      if (sum > best) {
        best = sum;
        centre = (SlCell){ (guint16) (window->left + 2 + x), (guint16) (window->top + 2 + y) };
      }
    }
  }
  return centre;
}

/* Sets `seed` to the brightest pixel in the brightest part of a block, and returns its value. */
static int
find_seed (const SlScene *scene, SlCell block, SlCell *seed)
{
  const int rows = CELL / scene->row_step, left = block.x * CELL, top = block.y * rows;
  int peak = -1;
  Window window;

  read_window (&window, scene, left - 2, top - 2);

  const SlCell centre = find_brightest_part (
      &window, MIN (2 * CELL, scene->width - left), MIN (2 * rows, scene->height - top));

  for (int i = 0; i < 9; i++) {
    const int x = CLAMP (centre.x + i % 3 - 1, 0, scene->width - 1),
              y = CLAMP (centre.y + i / 3 - 1, 0, scene->height - 1);

    if (supported (&window, x, y) > peak) {
      peak = supported (&window, x, y);
      *seed = (SlCell){ (guint16) x, (guint16) y };
    }
  }
  return peak;
}

/* Returns the level around a spot, from the smallest ring of cells that is clear of the spot. */
static float
surround (const SlPeakFinder *self, SlCell seed, int peak)
{
  static const int ring[12][2] = { { 3, 0 }, { 3, 2 }, { 2, 3 }, { 0, 3 }, { -2, 3 }, { -3, 2 },
    { -3, 0 }, { -3, -2 }, { -2, -3 }, { 0, -3 }, { 2, -3 }, { 3, -2 } };
  const int x = seed.x / CELL, y = seed.y * self->scene->row_step / CELL;
  const float enough = peak - MAX (peak - self->levels.median, self->min_contrast) / 4;
  float level = peak;

  for (int scale = 1; scale <= 8 && level > enough; scale *= 2) {
    float values[12];
    int count = 0;

    for (int i = 0; i < 12; i++) {
      const int at_x = x + scale * ring[i][0], at_y = y + scale * ring[i][1];

      if (at_x >= 0 && at_y >= 0 && at_x < self->cells.width && at_y < self->cells.height)
        values[count++] = sl_grid_at (&self->cells, at_x, at_y);
    }
    level = count > 0 ? sl_quantile (values, count, SURROUND_QUANTILE) : self->levels.median;
  }
  return level;
}

static inline gboolean
is_lit (gconstpointer data, int x, int y)
{
  const SlPeakFinder *self = data;

  return sl_scene_at (self->scene, x, y) > self->level;
}

static inline gboolean
is_cell_lit (gconstpointer data, int x, int y)
{
  const SlPeakFinder *self = data;

  return sl_grid_row (&self->cells, y)[x] > self->level;
}

/* Flood-fills from the seed, and returns whether the patch is small enough for a spot. A first fill
 * over the cells rejects most large patches much faster. */
static gboolean
fill_spot (SlPeakFinder *self, SlCell seed)
{
  const SlCell cell = { seed.x / CELL, seed.y * self->scene->row_step / CELL };
  gboolean bounded = sl_patch_fill (&self->coarse_patch, cell, is_cell_lit, self);

  sl_patch_unmark (&self->coarse_patch);
  if (!bounded)
    return FALSE;
  bounded = sl_patch_fill (&self->patch, seed, is_lit, self);
  sl_patch_unmark (&self->patch);
  return bounded && self->patch.count <= self->scene->width * self->scene->height / 2;
}

/* The centroid's weights fall to zero at the patch's edge, so the position does not jump when a
 * pixel enters or leaves the patch. */
static SlTarget
measure_patch (const SlPeakFinder *self, int peak, float base)
{
  const SlPatch *patch = &self->patch;
  double total = 0, x = 0, y = 0, area = 0;

  for (const SlSpan *span = patch->spans; span < patch->spans + patch->n_spans; span++) {
    const int half = (int) (peak + base) / 2;
    gint64 sum = 0, moment = 0;
    int over_half = 0;

    for (int column = span->x; column < span->end; column++) {
      const int value = sl_scene_at (self->scene, column, span->y),
                weight = MIN (value, peak) - self->level;

      sum += weight;
      moment += (guint32) weight * column;
      over_half += value > half;
    }
    total += (double) sum;
    x += (double) moment;
    y += (double) sum * span->y;
    area += over_half * self->scene->row_step;
  }
  return (SlTarget){
    .found = TRUE,
    .at = sl_scene_to_frame (self->scene, 0, x / total, y / total),
    .box = sl_scene_box (self->scene, 0, patch),
    .area = area,
    .contrast = peak - MIN (base, self->levels.median),
    .strength = (peak - base) * MIN (area, BLOCK_AREA) * CLAMP (LARGE_AREA / area, 0.5, 1) *
        MIN (1, HUGE_AREA / area),
    .confidence = self->levels.threshold < 0
        ? sl_confidence (peak - base, self->min_contrast)
        : sl_confidence (peak - base, MIN (self->min_contrast, (peak - base) / 2)),
  };
}

static gboolean
is_known (const SlPeakFinder *self, SlPoint at)
{
  for (int i = 0; i < self->found->count; i++) {
    if (sl_distance (at, self->found->items[i].at) <
        MAX (2, sqrt (self->found->items[i].area / G_PI)))
      return TRUE;
  }
  return FALSE;
}

static void
measure_spot (SlPeakFinder *self, SlCell block)
{
  const int threshold = self->levels.threshold;
  SlCell seed = { 0 };
  const int peak = find_seed (self->scene, block, &seed);
  const float base = surround (self, seed, peak);

  if (threshold < 0 ? peak - base <= self->min_contrast : peak <= threshold || peak <= base)
    return;
  if (is_known (self, sl_scene_to_frame (self->scene, 0, seed.x, seed.y)))
    return;

  /* A spot that merges with something larger at 1/4 of its contrast may separate at 3/4. */
  for (int quarters = 1; quarters <= 3; quarters += 2) {
    self->level = (int) (base + (peak - base) * quarters / 4);
    if (!fill_spot (self, seed))
      continue;

    const SlTarget target = measure_patch (self, peak, base);

    if (self->patch.count >= MIN_PIXELS && !is_known (self, target.at) &&
        (!self->arena || sl_zone_contains (self->arena, target.at))) {
      self->seen_level = self->has_seen ? MIN (self->seen_level, self->level) : self->level;
      self->has_seen = TRUE;
      sl_candidates_add (self->found, &target);
    }
    return;
  }
}

/* Returns the range of blocks that overlap a rectangle of the frame. */
static SlRect
blocks_within (const SlPeakFinder *self, SlBounds bounds)
{
  const SlGrid *scores = &self->scores;
  const int left = (int) CLAMP (bounds.left / CELL - 1, 0, scores->width),
            top = (int) CLAMP (bounds.top / CELL - 1, 0, scores->height);

  return (SlRect){ left, top, (int) CLAMP (bounds.right / CELL + 1, left, scores->width) - left,
    (int) CLAMP (bounds.bottom / CELL + 1, top, scores->height) - top };
}

/* Measures the best blocks in a square of the frame, with non-maximum suppression: each measured
 * block and its neighbours have their scores cleared. */
static void
search_square (SlPeakFinder *self, SlPoint centre, double radius, int tries)
{
  const SlGrid *scores = &self->scores;
  const SlBounds *limit = &self->bounds;
  const SlRect box = blocks_within (self,
      (SlBounds){ MAX (centre.x - radius, limit->left), MAX (centre.y - radius, limit->top),
          MIN (centre.x + radius, limit->right), MIN (centre.y + radius, limit->bottom) });
  float min_score = self->levels.threshold < 0 ? self->min_contrast * MIN_PIXELS / BLOCK_AREA : 0;

  for (; tries > 0; tries--) {
    SlCell best = { 0 };
    float score = min_score;

    for (int y = box.y; y < box.y + box.height; y++) {
      const float greatest =
          self->scene->kernels->greatest (sl_grid_row (scores, y) + box.x, box.width, score);

      best.y = greatest > score ? (guint16) y : best.y;
      score = greatest;
    }
    if (score == min_score)
      return;
    for (best.x = (guint16) box.x; sl_grid_row (scores, best.y)[best.x] < score;)
      best.x++;
    for (int dy = -1; dy <= 1; dy++)
      memset (sl_grid_row (scores, best.y + dy) + best.x - 1, 0, 3 * sizeof (float));

    const SlPoint at = sl_scene_to_frame (self->scene, CELL, best.x + 0.5, best.y + 0.5);

    /* A block on a known spot does not use up a try, or one large spot would hide all others. */
    if (is_known (self, at) || (self->arena && sl_zone_distance (self->arena, at) > CELL))
      tries++;
    else
      measure_spot (self, best);
  }
}

void
sl_peak_finder_load (SlPeakFinder *self, const SlPeakLevels *levels)
{
  const SlGrid *cells = &self->cells, *blocks = &self->blocks;

  self->levels = *levels;
  self->min_contrast = find_min_contrast (self->scene, levels);
  self->seen_level = levels->median + self->min_contrast;
  self->has_seen = FALSE;

  sl_scene_reduce (self->scene, cells, CELL, 1);
  for (int y = 0; y < cells->height; y++) {
    self->scene->kernels->block (
        sl_grid_row (blocks, y), sl_grid_row (cells, y), sl_grid_row (cells, y + 1), cells->width);
    sl_grid_extend (blocks, y);
  }
}

void
sl_peak_finder_search (SlPeakFinder *self, const SlSearch *search, SlCandidates *found)
{
  const SlGrid *blocks = &self->blocks;

  self->found = found;
  self->arena = search->arena;
  self->bounds =
      search->arena ? sl_zone_bounds (search->arena) : (SlBounds){ 0, 0, G_MAXINT, G_MAXINT };

  /* The scores are recomputed, since a neighbouring arena's search may have cleared some. */
  const SlRect box = blocks_within (self, self->bounds);

  for (int y = box.y; y < box.y + box.height; y++)
    self->scene->kernels->stand_out (sl_grid_row (&self->scores, y) + box.x,
        sl_grid_row (blocks, y) + box.x, sl_grid_row (blocks, y - SURROUND_CELLS) + box.x,
        sl_grid_row (blocks, y + SURROUND_CELLS) + box.x, box.width, SURROUND_CELLS);

  for (int i = 0; i < search->n_circles; i++)
    search_square (self, search->centres[i], search->radii[i], TRIES_IN_A_CIRCLE);
  if (search->wanted > 0)
    search_square (self, (SlPoint){ 0 }, G_MAXINT, 2 * search->wanted + EXTRA_TRIES);
}

float
sl_peak_finder_seen_level (const SlPeakFinder *self)
{
  return self->levels.threshold < 0 ? self->seen_level : (float) self->levels.threshold;
}

float
sl_find_first (const SlScene *scene, const SlPeakLevels *levels, SlCandidates *found)
{
  const float min_contrast = find_min_contrast (scene, levels);
  float level = levels->threshold;
  int range[2] = { G_MAXUINT16, 0 };

  for (int y = 0; y < scene->height && levels->threshold < 0; y++) {
    scene->pixels->extend_range (range, sl_scene_row (scene, y), scene->width);
    level = levels->median + MAX (min_contrast, (range[1] - levels->median) / 2);
  }
  for (int y = 0; y < scene->height; y++) {
    const guint16 *row = sl_scene_row (scene, y);

    range[1] = 0;
    scene->pixels->extend_range (range, row, scene->width);
    for (int x = 0; range[1] > level; x++) {
      if (row[x] > level) {
        const SlPoint at = sl_scene_to_frame (scene, 0, x, y);

        sl_candidates_add (found,
            &(SlTarget){
                TRUE, at, { x, (int) at.y, 1, 1 }, .area = 1, .strength = 1, .confidence = 1 });
        return level;
      }
    }
  }
  return level;
}
