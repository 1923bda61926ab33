/* Subtracts the background, and segments the difference into shapes. */
#include <string.h>

#include "track/blob/blob-private.h"

/* Cells shrink until each arena is this many cells across, since small arenas hold small
 * animals. */
#define MIN_ARENA_CELLS 40

/* A shape whose bounding box is over this many times its area is costly to measure, and is charged
 * to the budget. */
#define SPARSE_FACTOR 16

/* A search's budget, in visits for each cell of the arena's bounding box. */
#define BUDGET_PER_CELL 4

/* A shape is a fragment of something large, such as a passer-by, if the area around it is too large
 * for an animal and is over this many times the shape's size. */
#define FRAGMENT_FACTOR 20

/* A shape may be a tail or a limb if it has under this share of the strength of the strongest shape
 * in its area. */
#define MAX_LIMB_SHARE 0.4

/* The largest frames that count as standard definition and as small (such as 320x240). */
#define MAX_SD_PIXELS 600000
#define MAX_SMALL_PIXELS 100000

/* Returns a cell's side in pixels: 4 above standard definition, and 1 only for a small frame or
 * arena. */
static int
cell_size (const SlScene *scene, const GArray *arenas)
{
  const gint64 pixels = (gint64) scene->width * scene->height * scene->row_step;
  int cell = pixels > MAX_SD_PIXELS ? 4 : pixels > MAX_SMALL_PIXELS ? 2 : 1;

  SL_FOR_EACH_ARENA (arenas, arena) {
    const SlBounds bounds = arena->zone ? sl_zone_bounds (arena->zone) : (SlBounds){ 0 };
    const double side = sqrt ((bounds.right - bounds.left) * (bounds.bottom - bounds.top));

    while (arena->zone && cell > 1 && side < cell * MIN_ARENA_CELLS)
      cell /= 2;
  }
  return MAX (cell, scene->row_step);
}

SlBlobFinder *
sl_blob_finder_new (SlPool *pool, const SlScene *scene, const SlScene *background,
    const GArray *arenas, SlPolarity polarity)
{
  SlBlobFinder *self = SL_POOL_NEW (pool, SlBlobFinder, 1);

  if (!self)
    return NULL;

  SlGrid *grids[] = { &self->picture, &self->first, &self->background, &self->raw, &self->excess };

  self->scene = scene;
  self->cell = cell_size (scene, arenas);
  self->sign = polarity == SL_POLARITY_EITHER ? 0.0F : polarity == SL_POLARITY_DARK ? -1.0F : 1.0F;
  for (gsize i = 0; i < G_N_ELEMENTS (grids); i++)
    *grids[i] = sl_scene_grid_new (pool, scene, self->cell);

  const int width = self->picture.width, height = self->picture.height;

  self->arenas = sl_arena_map_new (pool, arenas, width, height, self->cell);
  self->row_peaks = SL_POOL_NEW (pool, float, height);
  self->area = sl_patch_new (pool, width, height, width * height);
  self->shapes = sl_patch_new (pool, width, height, width * height);
  self->scratch = sl_patch_new (pool, width, height, width * height);
  self->opening = sl_opening_new (pool, width, height);
  self->guesses = SL_POOL_NEW (pool, Guess, (gsize) width * height);
  self->sleepers =
      SL_POOL_NEW (pool, Sleeper, (gsize) SLEEPERS_PER_TARGET * sl_arenas_count_targets (arenas));
  self->holds = SL_POOL_NEW (pool, guint8, (gsize) width * height);
  self->shadings = SL_POOL_NEW (pool, Shading, (gsize) width * height);
  self->learns = !background;
  self->has_background = background != NULL;
  if (pool->has_failed)
    return NULL;
  if (background)
    sl_scene_reduce (background, &self->background, self->cell, 255.0F / background->max_value);
  return self;
}

const SlGrid *
sl_blob_finder_picture (const SlBlobFinder *self)
{
  return &self->picture;
}

int
sl_blob_finder_cell (const SlBlobFinder *self)
{
  return self->cell;
}

float
sl_blob_finder_gain (const SlBlobFinder *self)
{
  return self->gain;
}

static void
map_excess (SlBlobFinder *self, SlRect box)
{
  const SlTrackKernels *kernels = self->scene->kernels;
  const SlGrid *raw = &self->raw;
  const float sign = self->sign == 0 ? 1 : self->sign;

  for (int y = box.y; y < box.y + box.height; y++) {
    float *row = sl_grid_row (raw, y) + box.x;

    kernels->difference (row, sl_grid_row (&self->picture, y) + box.x, sign,
        sl_grid_row (&self->background, y) + box.x, -sign * self->gain, box.width);
    for (int x = 0; x < box.width && self->sign == 0; x++)
      row[x] = fabsf (row[x]);
    sl_grid_extend (raw, y);
  }
  for (int y = box.y; y < box.y + box.height; y++) {
    const float peak = kernels->blur (sl_grid_row (&self->excess, y) + box.x,
        (const float *[]){ sl_grid_row (raw, y - 1) + box.x, sl_grid_row (raw, y) + box.x,
            sl_grid_row (raw, y + 1) + box.x },
        box.width);

    self->row_peaks[y] = box.width == raw->width ? peak : MAX (self->row_peaks[y], peak);
  }
}

float
sl_blob_finder_compare (SlBlobFinder *self, int threshold)
{
  const float noise = sl_blob_measure_light (self);

  self->min_excess = threshold < 0 ? MAX (MIN_CODES, MIN_DEVIATIONS * noise)
                                   : threshold * 255.0F / self->scene->max_value;
  map_excess (self, (SlRect){ 0, 0, self->picture.width, self->picture.height });
  return self->min_excess;
}

static inline gboolean
is_solid (gconstpointer data, int x, int y)
{
  const SlBlobFinder *self = data;

  return sl_blob_differs (self, x, y) && sl_blob_contrast (self, x, y) > self->level;
}

/* A full list keeps the strongest bodies. */
static void
add_body (SlBodies *found, const SlBody *body)
{
  SlBody *weakest = found->items;

  if (found->count < SL_MAX_CANDIDATES) {
    found->items[found->count++] = *body;
    return;
  }
  for (SlBody *item = found->items; item < found->items + found->count; item++)
    weakest = item->target.strength < weakest->target.strength ? item : weakest;
  if (body->target.strength > weakest->target.strength)
    *weakest = *body;
}

static gboolean
can_afford (SlBlobFinder *self, const SlPatch *shape)
{
  const gint64 box = (gint64) (shape->right - shape->left + 1) * (shape->bottom - shape->top + 1);

  if (box <= (gint64) SPARSE_FACTOR * shape->count)
    return TRUE;
  self->budget -= box;
  return self->budget >= 0;
}

static gboolean
is_fragment (const SlBlobFinder *self, const SlPatch *shape)
{
  const SlRect arena = self->arenas.boxes[self->arena];

  return self->area.count > MAX_AREA_SHARE * arena.width * arena.height &&
      self->area.count > FRAGMENT_FACTOR * shape->count;
}

static void
take_shape (SlBlobFinder *self, const SlBlobSearch *search, const SlPatch *shape, SlBodies *found)
{
  SlBody body;
  float floor_level;

  if (shape->count < MIN_CELLS / 2 || !can_afford (self, shape))
    return;

  const SlShapeKind kind = sl_blob_measure (self, shape, &body, &floor_level);

  body.is_part = is_fragment (self, shape) ||
      (kind == SL_SHAPE_BODY && self->seeks_animals && sl_blob_is_shifted_edge (self, shape));
  if (kind == SL_SHAPE_BODY)
    add_body (found, &body);
  if (!self->learns || search->pass == SL_BLOB_LOOK)
    return;
  if (kind == SL_SHAPE_GHOST || kind == SL_SHAPE_SHADE)
    sl_blob_absorb (self, shape, kind);
  else if (search->pass == SL_BLOB_UNCOVER && !search->has_travelled (search->data, &body))
    sl_blob_uncover (self, (float) body.level, floor_level);
}

/* Flags the weak bodies of one area as parts. */
static void
mark_limbs (SlBody *first, const SlBody *end)
{
  double greatest = 0;

  for (const SlBody *body = first; body < end; body++)
    greatest = MAX (greatest, body->target.strength);
  for (SlBody *body = first; body < end; body++)
    body->is_part |= body->target.strength < MAX_LIMB_SHARE * greatest;
}

/* If exactly one of the current area's bodies is not a part, that body gets the area's mass. */
static void
weigh_owner (const SlBlobFinder *self, SlBody *first, const SlBody *end)
{
  SlBody *owner = NULL;

  for (SlBody *body = first; body < end; body++) {
    if (!body->is_part && owner)
      return;
    owner = body->is_part ? owner : body;
  }
  if (owner)
    owner->mass = sl_blob_weigh (self, &self->area);
}

/* An area can hold several shapes, joined by their shadows. The shapes of one search never overlap,
 * so they share one array of spans. Returns the first unused span. */
static SlSpan *
split_area (SlBlobFinder *self, const SlBlobSearch *search, SlSpan *spans, SlBodies *found)
{
  SlBody *first = found->items + found->count;

  self->level = sl_blob_edge_level (self, &self->area);
  SL_FOR_EACH_CELL (&self->area, x, y) {
    if (*sl_patch_mark (&self->shapes, x, y) ||
        sl_grid_row (&self->excess, y)[x] <= self->min_excess || !is_solid (self, x, y))
      continue;

    SlPatch shape = self->shapes;

    shape.spans = spans;
    sl_patch_fill (&shape, (SlCell){ (guint16) x, (guint16) y }, is_solid, self);
    take_shape (self, search, &shape, found);
    spans += shape.n_spans;
  }
  mark_limbs (first, found->items + found->count);
  if (search->n_targets > 1)
    weigh_owner (self, first, found->items + found->count);
  return spans;
}

static void
search_box (SlBlobFinder *self, const SlBlobSearch *search, SlRect box, SlBodies *found)
{
  const float min_excess = self->min_excess;
  SlSpan *spans = self->shapes.spans;
  int top = box.y + box.height, bottom = box.y; /* the range of rows that have marks */

  found->count = 0;
  self->budget = (gint64) BUDGET_PER_CELL * box.width * box.height;
  for (int y = box.y; y < box.y + box.height; y++) {
    const float *row = sl_grid_row (&self->excess, y);

    if (self->row_peaks[y] <= min_excess ||
        self->scene->kernels->greatest (row + box.x, box.width, 0) <= min_excess)
      continue;
    for (int x = box.x; x < box.x + box.width; x++) {
      if (row[x] > min_excess && !*sl_patch_mark (&self->area, x, y) &&
          sl_blob_differs (self, x, y)) {
        sl_patch_fill (&self->area, (SlCell){ (guint16) x, (guint16) y }, sl_blob_differs, self);
        spans = split_area (self, search, spans, found);
        top = MIN (top, self->area.top);
        bottom = MAX (bottom, self->area.bottom);
      }
    }
  }
  for (int y = top; y <= bottom; y++) {
    memset (sl_patch_mark (&self->area, box.x, y), 0, box.width);
    memset (sl_patch_mark (&self->shapes, box.x, y), 0, box.width);
  }
}

void
sl_blob_finder_search (SlBlobFinder *self, const SlBlobSearch *search, SlBodies *found)
{
  const SlRect box = self->arenas.boxes[search->arena];
  const gsize n_guesses = self->n_guesses;

  self->arena = search->arena;
  self->seeks_animals = search->pass == SL_BLOB_UNCOVER;
  self->first_sleeper = self->sleepers + (gsize) SLEEPERS_PER_TARGET * search->first_target;
  self->end_sleeper = self->first_sleeper + (gsize) SLEEPERS_PER_TARGET * search->n_targets;
  search_box (self, search, box, found);
  if (self->learns && search->pass != SL_BLOB_LOOK)
    sl_blob_uncover_sleepers (self);
  if (self->n_guesses > n_guesses) {
    SlBlobSearch again = *search;

    again.pass = SL_BLOB_LEARN;
    map_excess (self, box);
    search_box (self, &again, box, found);
  }
  for (int i = 0; i < found->count; i++)
    found->items[i].target.shape = i + 1;
}

double
sl_blob_finder_distance (const SlBlobFinder *self, const SlBody *body, SlPoint at)
{
  const SlPoint point = sl_scene_to_cells (self->scene, self->cell, at);
  const SlPatch *shape = &body->shape;
  double min_squared = INFINITY;

  for (const SlSpan *span = shape->spans; span < shape->spans + shape->n_spans; span++) {
    const double dx = point.x - CLAMP (point.x, span->x, span->end - 1), dy = point.y - span->y;

    min_squared = MIN (min_squared, dx * dx + dy * dy);
  }
  return self->cell * sqrt (min_squared);
}

gboolean
sl_blob_finder_sees (const SlBlobFinder *self, int x, int y)
{
  return sl_grid_at (&self->excess, x / self->cell, y * self->scene->row_step / self->cell) >
      self->min_excess;
}
